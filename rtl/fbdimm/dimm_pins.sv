// Drives one DIMM's DDR2 bus. A command is at the pins two clocks after it comes in.
module dimm_pins
  import dram_pkg::*;
  import fbdimm_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input dfi_settings_t settings_i,
    input command_t      command_i,

    output logic                  drains_o,
    input  logic [  BeatBits-1:0] write_beat_i,
    input  logic [BeatBits/8-1:0] write_strobe_i,

    output logic [RanksPerDimm-1:0] is_self_refreshing_o,

    output logic  [RanksPerDimm-1:0] cke_o,
    output logic  [RanksPerDimm-1:0] cs_n_o,
    output logic  [RanksPerDimm-1:0] odt_o,
    output pins_t                    command_o,
    output logic                     wrdata_en_o,
    output logic  [    BeatBits-1:0] wrdata_o,
    output logic  [  BeatBits/8-1:0] wrdata_mask_o,
    output logic                     rddata_en_o
);
  logic is_activate_q, rank_q;
  order_t order_q;
  logic [2:0] unused_dimm;
  assign unused_dimm = command_i.dimm;

  function automatic pins_t pins_for(logic is_activate, order_t order);
    if (is_activate) return {PinsActivate, order[17:0]};
    case (order.op)
      OpRead: return '{PinsRead, order.bank, 15'(order.address)};
      OpWrite: return '{PinsWrite, order.bank, 15'(order.address)};
      OpPrecharge: return '{PinsPrecharge, order.bank, 15'(order.address)};
      OpRefresh: return '{PinsRefresh, '0, '0};
      OpModeRegister: return '{PinsModeRegisterSet, order.bank, 15'(order.address)};
      OpPower: return order.address == ToSelfRefresh ? '{PinsRefresh, '0, '0} : NoCommand;
      default: return NoCommand;
    endcase
  endfunction

  always_ff @(posedge clk_i) begin
    pins_t pins;
    pins = pins_for(is_activate_q, order_q);
    {rank_q, is_activate_q, order_q} <= {command_i.rank, command_i.is_activate, command_i.order};
    command_o <= pins;
    cs_n_o <= ~(RanksPerDimm'(pins.strobes != PinsNothing) << rank_q);
    if (!is_activate_q && order_q.op == OpPower) begin
      cke_o[rank_q] <= order_q.address == ToAwake;
      is_self_refreshing_o[rank_q] <= order_q.address == ToSelfRefresh;
    end
    if (rst_i) begin
      {is_activate_q, order_q, cke_o, is_self_refreshing_o} <= '0;
      command_o <= NoCommand;
      cs_n_o <= '1;
    end
  end

  // ---- Data and termination ----

  logic is_read, is_write;
  logic [Beats-1:0] write_beat;

  assign is_read  = !command_i.is_activate && command_i.order.op == OpRead;
  assign is_write = !command_i.is_activate && command_i.order.op == OpWrite;
  assign drains_o = |write_beat;

  bursts #(
      .RANKS(RanksPerDimm)
  ) u_bursts (
      .clk_i,
      .rst_i,
      .settings_i,
      .burst_i     ({is_read, is_write, 4'(command_i.rank)}),
      .write_beat_o(write_beat),
      .odt_o,
      .wrdata_en_o,
      .rddata_en_o
  );

  always_ff @(posedge clk_i) begin
    if (drains_o && !rst_i) {wrdata_o, wrdata_mask_o} <= {write_beat_i, ~write_strobe_i};
    else {wrdata_o, wrdata_mask_o} <= '0;
  end
endmodule

// Turns commands and transfers into the signals of the DFI-style device port.
//
// A command is at the pins two clocks after it is applied. That leaves room for ODT, which at the
// shortest write latency has to rise before the WR.
module dfi
  import dram_pkg::*;
#(
    parameter int RANKS = 2
) (
    input logic clk_i,
    input logic rst_i,

    input dfi_settings_t             settings_i,
    input logic                      is_burst_of_four_i,
    input logic                      auto_precharges_i,
    input logic          [RANKS-1:0] populated_i,

    // Initialisation speaks to all ranks.
    input logic  init_cke_i,
    input pins_t init_command_i,

    // The command that is applied in this cycle.
    input issue_t                issue_i,
    input location_t             at_i,
    input logic                  is_write_i,
    input upkeep_t               upkeep_i,
    input logic      [      3:0] upkeep_rank_i,
    input logic      [RANKS-1:0] awake_i,

    input  line_t write_line_i,
    output logic  write_sent_o,

    output logic  [     RANKS-1:0] cke_o,
    output logic  [     RANKS-1:0] cs_n_o,
    output logic  [     RANKS-1:0] odt_o,
    output pins_t                  command_o,
    output logic                   wrdata_en_o,
    output logic  [  BeatBits-1:0] wrdata_o,
    output logic  [BeatBits/8-1:0] wrdata_mask_o,
    output logic                   rddata_en_o
);
  // ---- Commands ----

  pins_t command_d, command_q, second_burst_q;
  logic [3:0] rank_d, rank_q, second_rank_q;

  pins_t whole_line;
  assign whole_line = '{
          strobes: is_write_i ? PinsWrite : PinsRead,
          bank: at_i.bank,
          address: {4'b0, auto_precharges_i, at_i.line, 3'b0}
      };

  always_comb begin
    command_d = NoCommand;
    rank_d = at_i.rank;
    if (issue_i.access) begin
      command_d = whole_line;
      if (is_burst_of_four_i) command_d.address &= ~A10;
    end
    if (issue_i.second_burst) begin
      command_d = second_burst_q;
      command_d.address |= 15'd4;
      rank_d = second_rank_q;
    end
    if (issue_i.activate) command_d = '{PinsActivate, at_i.bank, at_i.row};
    if (issue_i.precharge) command_d = '{PinsPrecharge, at_i.bank, '0};
    if (issue_i.upkeep) begin
      rank_d = upkeep_rank_i;
      case (upkeep_i.kind)
        ClosePage: command_d = '{PinsPrecharge, upkeep_i.bank, '0};
        PrechargeAll: command_d = '{PinsPrecharge, '0, A10};
        Refresh, SelfRefreshEntry: command_d = '{PinsRefresh, '0, '0};
        default: ;  // the others only move CKE
      endcase
    end
  end

  always_ff @(posedge clk_i) begin
    if (issue_i.access) {second_burst_q, second_rank_q} <= {whole_line, at_i.rank};
    rank_q <= rank_d;
    if (rst_i) begin
      {command_q, command_o} <= {2{NoCommand}};
      {cke_o, cs_n_o} <= {RANKS'(0), ~RANKS'(0)};
    end else begin
      command_q <= command_d;
      cke_o <= init_cke_i ? populated_i & awake_i : '0;
      if (init_command_i.strobes != PinsNothing) begin
        command_o <= init_command_i;
        cs_n_o <= ~populated_i;
      end else begin
        command_o <= command_q;
        cs_n_o <= ~(RANKS'(command_q.strobes != PinsNothing) << rank_q);
      end
    end
  end

  // ---- Data and termination ----

  logic [Beats-1:0] write_beat;
  assign write_sent_o = write_beat[Beats-1];

  bursts #(
      .RANKS(RANKS)
  ) u_bursts (
      .clk_i,
      .rst_i,
      .settings_i,
      .burst_i     ({issue_i.access && !is_write_i, issue_i.access && is_write_i, at_i.rank}),
      .write_beat_o(write_beat),
      .odt_o,
      .wrdata_en_o,
      .rddata_en_o
  );

  always_ff @(posedge clk_i) begin
    {wrdata_o, wrdata_mask_o} <= '0;
    for (int beat = 0; beat < Beats; beat++) begin
      if (write_beat[beat] && !rst_i) begin
        wrdata_o <= write_line_i.data[beat*BeatBits+:BeatBits];
        wrdata_mask_o <= ~write_line_i.strobe[beat*BeatBits/8+:BeatBits/8];
      end
    end
  end
endmodule

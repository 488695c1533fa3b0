// The advanced memory buffer of one DIMM.
//
// It passes every southbound frame on unread, and meanwhile picks out its own commands and write
// data. A frame that fails its CRC makes it stop, park its ranks and send alerts.
module amb
  import dram_pkg::*;
  import fbdimm_pkg::*;
#(
    parameter int WRITE_FIFO_WORDS = 36  // even, and at least 32
) (
    input logic clk_i,
    input logic rst_i,

    input logic            [2:0] position_i,  // 0 is next to the controller
    input chain_settings_t       settings_i,

    input  south_frame_t south_i,
    output south_frame_t south_o,
    input  north_frame_t north_i,  // not read by the last AMB
    output north_frame_t north_o,

    // The DIMM's DDR2 bus.
    output logic  [RanksPerDimm-1:0] cke_o,
    output logic  [RanksPerDimm-1:0] cs_n_o,
    output logic  [RanksPerDimm-1:0] odt_o,
    output pins_t                    command_o,
    output logic                     wrdata_en_o,
    output logic  [    BeatBits-1:0] wrdata_o,
    output logic  [  BeatBits/8-1:0] wrdata_mask_o,
    output logic                     rddata_en_o,
    input  logic                     rddata_valid_i,
    input  logic  [    BeatBits-1:0] rddata_i,

    output amb_state_e state_o
);
  // ---- Pass-through ----

  south_frame_t frame_q, slow_frame_q;
  assign south_o = settings_i.is_slow ? slow_frame_q : frame_q;

  always_ff @(posedge clk_i) begin
    frame_q <= rst_i ? SouthIdle : south_i;
    slow_frame_q <= rst_i ? SouthIdle : frame_q;
  end

  // ---- Decoding ----

  south_body_t body;
  // Half of the CRC's check is done as the frame comes in.
  logic [21:0] syndrome_q;
  logic is_intact, is_control, is_running, is_obeyed;

  always_ff @(posedge clk_i) syndrome_q <= rst_i ? '0 : south_i.crc ^ south_crc(south_i.body);

  assign body = frame_q.body;
  assign is_intact = syndrome_q == '0;
  assign is_control = body.kind == ControlFrame;
  assign is_running = state_o == AmbRunning;
  assign is_obeyed = is_intact && is_running;

  function automatic command_t if_mine(command_t command);
    return command.dimm == position_i ? command : '0;
  endfunction

  // B and C wait one clock longer than A.
  command_t a_q, b_or_c_q, late_q, command_q, own_command;
  logic [RanksPerDimm-1:0] is_self_refreshing;

  always_ff @(posedge clk_i) begin
    {a_q, b_or_c_q} <= '0;
    if (is_obeyed) a_q <= if_mine(body.a);
    if (is_obeyed && body.kind == CommandFrame) begin
      b_or_c_q <= if_mine(body.payload[71:48]) | if_mine(body.payload[47:24]);
    end
    late_q <= b_or_c_q;
    command_q <= a_q | late_q | own_command;
    if (rst_i) {a_q, b_or_c_q, late_q, command_q} <= '0;
  end

  parking u_parking (
      .clk_i,
      .rst_i,
      .gap_i    (settings_i.park_gap),
      .ranks_i  ({{1'b0, position_i, 1'b1} < settings_i.ranks, 1'b1} & ~is_self_refreshing),
      .park_i   (!is_intact || is_control && body.payload == ResetPayload),
      .resume_i (is_intact && is_control && body.payload == ResumePayload),
      .command_o(own_command),
      .state_o
  );

  // ---- The DDR2 side ----

  logic drains;
  logic [BeatBits-1:0] write_beat;
  logic [BeatBits/8-1:0] write_strobe;

  write_fifo #(
      .WORDS(WRITE_FIFO_WORDS)
  ) u_write_fifo (
      .clk_i,
      .rst_i     (rst_i || !is_running),
      .position_i,
      .push_i    (is_intact && body.kind inside {DataFrame0, DataFrame1}),
      .dimm_bit_i(body.kind == DataFrame1),
      .word_i    (body.payload),
      .pop_i     (drains),
      .beat_o    (write_beat),
      .strobe_o  (write_strobe)
  );

  dimm_pins u_pins (
      .clk_i,
      .rst_i,
      .settings_i          ({settings_i.write_latency, settings_i.has_termination}),
      .command_i           (command_q),
      .drains_o            (drains),
      // After an error, a burst that is under way must store nothing more.
      .write_beat_i        (is_running ? write_beat : '0),
      .write_strobe_i      (is_running ? write_strobe : '0),
      .is_self_refreshing_o(is_self_refreshing),
      .cke_o,
      .cs_n_o,
      .odt_o,
      .command_o,
      .wrdata_en_o,
      .wrdata_o,
      .wrdata_mask_o,
      .rddata_en_o
  );

  merger u_merger (
      .clk_i,
      .rst_i,
      .position_i,
      .last_dimm_i    (settings_i.last_dimm),
      .is_slow_i      (settings_i.is_slow),
      .is_variable_i  (settings_i.is_variable),
      .write_latency_i(settings_i.write_latency),
      .alerts_i       (!is_running),
      .sync_i         (is_obeyed && is_control && body.payload == SyncPayload),
      .rddata_valid_i,
      .rddata_i,
      .north_i,
      .north_o
  );
endmodule

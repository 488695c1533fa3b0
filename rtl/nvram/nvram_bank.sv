// One bank: its open row, and the write that it is programming.
//
// Picking a command starts from its flags, so they are registers.
module nvram_bank
  import nvram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input nv_bank_settings_t settings_i,

    // The command that was picked for this bank in the last cycle.
    input nv_kinds_t        command_i,
    input logic      [31:0] row_i,

    output logic        is_open_o,
    output logic [31:0] row_o,
    output logic        is_free_o,         // it can take a command
    output logic        is_programming_o,
    output logic        finishes_o,        // this is the programming's last cycle
    output logic        is_paused_o,
    output logic        can_pause_o
);
  // The clocks from a pick to the next cycle after it is applied.
  localparam logic [15:0] Lag = 2;

  // ---- A timer, which compares each gap before it knows the command ----

  logic [15:0] hold_q;

  always_ff @(posedge clk_i) begin
    if (command_i != '0) begin
      hold_q <= {16{command_i.activate}} & settings_i.t_read
          | {16{command_i.read}} & 16'(settings_i.t_burst)
          | {16{command_i.write}} & 16'(settings_i.t_data)
          | {16{command_i.pause}} & settings_i.t_pause;
      is_free_o <= !(command_i.activate && settings_i.t_read > Lag
          || command_i.read && 16'(settings_i.t_burst) > Lag
          || command_i.write && 16'(settings_i.t_data) > Lag
          || command_i.pause && settings_i.t_pause > Lag);
    end else if (!is_free_o) begin
      hold_q <= hold_q - 1'b1;
      is_free_o <= hold_q == Lag + 1'b1;
    end
    if (rst_i) is_free_o <= 1'b1;
  end

  // ---- Programming ----

  // The clocks until the write is done, plus the two from a pick to the pins.
  logic [19:0] left_q;
  // With fewer left than this, a write is over sooner than a pause.
  logic [19:0] least_left_q;
  logic [ 3:0] pauses_q;

  assign finishes_o = is_programming_o && left_q == 20'd3;

  always_ff @(posedge clk_i) begin
    least_left_q <= 20'(settings_i.t_pause) + 20'd5;
    if (is_programming_o) begin
      left_q <= left_q - 1'b1;
      can_pause_o <= pauses_q != '0 && left_q > least_left_q;
    end
    if (finishes_o) is_programming_o <= 1'b0;

    if (command_i.activate) {is_open_o, row_o} <= {1'b1, row_i};
    if (command_i.write) begin
      is_programming_o <= 1'b1;
      left_q <= settings_i.t_program;
      pauses_q <= settings_i.max_pauses;
      can_pause_o <= settings_i.max_pauses != '0 && settings_i.t_program >= least_left_q;
    end
    if (command_i.pause) {is_programming_o, is_paused_o, pauses_q} <= {2'b01, pauses_q - 1'b1};
    if (command_i.resume) begin
      {is_programming_o, is_paused_o} <= 2'b10;
      can_pause_o <= can_pause_o && pauses_q != '0;
    end

    if (rst_i) {is_open_o, is_programming_o, is_paused_o} <= '0;
  end
endmodule

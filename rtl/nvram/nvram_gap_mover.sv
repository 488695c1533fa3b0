// Sees one gap move at a time through the queue, and saves Start and Gap when its copy is done.
//
// The move's write keeps its slot until the save is over. That holds back later writes to the
// moved word, and the next move, which overwrites the old copy. So whenever the power fails, the
// saved registers point at every write that was answered.
module nvram_gap_mover
  import nvram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic [15:0] t_save_i,

    input  logic    starts_i,         // the move's read enters the queue
    input  logic    has_read_i,       // it leaves, with its word
    input  logic    is_programmed_i,  // the move's write is done
    output logic    is_saved_d_o,     // if that is done, it may leave in the next cycle
    input  logic    ends_i,           // that write leaves
    input  record_t record_i,
    output logic    saves_o,

    output gap_state_e        state_o,
    output logic       [31:0] moves_o,

    // The non-volatile store. The record stays until the next.
    output logic    save_valid_o,
    output record_t saved_o
);
  logic [15:0] left_q;

  assign saves_o = state_o == GapWriting && is_programmed_i;

  always_ff @(posedge clk_i) begin
    if (saves_o) left_q <= t_save_i;
    else if (left_q != '0) left_q <= left_q - 1'b1;
    is_saved_d_o <= saves_o ? t_save_i <= 16'd1 :
        state_o == GapSaving ? left_q <= 16'd2 : t_save_i == '0;

    if (rst_i) begin
      state_o <= GapResting;
      {moves_o, save_valid_o, saved_o} <= '0;
    end else begin
      if (starts_i) state_o <= GapReading;
      if (has_read_i) state_o <= GapWriting;
      if (saves_o) {state_o, saved_o} <= {GapSaving, record_i};
      if (ends_i) {state_o, moves_o} <= {GapResting, moves_o + 1'b1};
      save_valid_o <= saves_o;
    end
  end
endmodule

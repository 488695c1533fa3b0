// What each slot does next, and from that the slots that may compete for a command, and the one
// to answer.
//
// Picking and answering start from those two, so they are registers, made from the next state.
module nvram_progress
  import nvram_pkg::*;
#(
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    input logic       compares_writes_i,
    input logic [9:0] pass_limit_i,

    // The new access.
    input logic                fills_i,
    input logic                forwards_i,
    input purpose_t            purpose_i,
    input logic [   DEPTH-1:0] free_i,
    input logic [SlotBits-1:0] free_index_i,

    input logic [DEPTH-1:0] writes_i,
    input logic [DEPTH-1:0] moves_i,
    input logic [DEPTH-1:0] chained_d_i,

    // What happens to the slots in this cycle.
    input logic             applies_i,       // any command
    input logic [DEPTH-1:0] read_i,
    input logic [DEPTH-1:0] written_i,
    input logic [DEPTH-1:0] pausing_bank_i,  // a PAUSE is applied to their bank
    input logic [DEPTH-1:0] resumed_i,
    input logic [DEPTH-1:0] sensed_i,
    input logic [DEPTH-1:0] finishing_i,     // their bank's programming has its last cycle
    input logic [DEPTH-1:0] leaving_i,

    // Whether, from the next cycle, the gap move's write has its word; and may leave once done.
    input logic move_has_word_i,
    input logic move_is_saved_i,

    output logic [   DEPTH-1:0] to_read_o,
    output logic [   DEPTH-1:0] to_write_o,
    output logic [   DEPTH-1:0] paused_o,
    output logic [   DEPTH-1:0] unwritten_o,
    output logic [   DEPTH-1:0] done_o,
    output logic [   DEPTH-1:0] wanting_o,
    output logic [   DEPTH-1:0] retired_o,        // the oldest that is finished
    output logic [SlotBits-1:0] retired_index_o
);
  typedef logic [DEPTH-1:0] slots_t;

  slots_t filled, copied, blind, to_read, to_write, paused_d, done;
  slots_t programming_q, programmed_q;

  // The new access apart, since it is known last.
  assign filled = fills_i ? free_i : '0;
  assign copied = forwards_i ? free_i : '0;
  assign blind = purpose_i.is_write && !compares_writes_i ? filled : '0;
  assign to_read = to_read_o & ~read_i;
  assign to_write = to_write_o & ~written_i | sensed_i & writes_i;
  assign paused_d = paused_o & ~resumed_i | programming_q & pausing_bank_i;
  assign done = done_o & ~leaving_i | sensed_i & ~writes_i | programmed_q;
  assign unwritten_o = ~(programming_q | programmed_q | done_o);

  always_ff @(posedge clk_i) begin
    to_read_o <= to_read | filled & ~copied & ~blind;
    to_write_o <= to_write | blind;
    paused_o <= paused_d;
    programming_q <= programming_q & ~finishing_i | written_i;
    programmed_q <= programming_q & finishing_i;
    done_o <= done | copied;
    if (rst_i) {to_read_o, to_write_o, paused_o, programming_q, programmed_q, done_o} <= '0;
  end

  // ---- Ageing ----

  slots_t waiting, oldest_waiting_d, oldest_waiting, lacking_word;
  // Commands since the oldest waiting slot last had a RD, a WR or a RESUME.
  logic [9:0] passes_q;
  logic advances, is_last_pass_q, is_overdue_d, is_overdue_q;

  assign waiting = to_read | to_write | paused_d;
  assign advances = |((read_i | written_i | resumed_i) & oldest_waiting);
  assign is_overdue_d = pass_limit_i == '0 ||
      !advances && (is_overdue_q || applies_i && is_last_pass_q);
  assign lacking_word = move_has_word_i ? '0 :
      moves_i & to_write | (purpose_i.is_move ? blind : '0);

  nvram_oldest #(
      .DEPTH(DEPTH)
  ) u_waiting (
      .clk_i,
      .rst_i,
      .fills_i,
      .filled_index_i(free_index_i),
      .members_i     (waiting),
      .newcomer_i    (filled & ~copied),
      .oldest_d_o    (oldest_waiting_d),
      .oldest_o      (oldest_waiting)
  );

  always_ff @(posedge clk_i) begin
    wanting_o <= (is_overdue_d ? oldest_waiting_d : waiting | filled & ~copied) & ~chained_d_i &
        ~lacking_word | paused_d;
    // Commands are two clocks apart, so this is up to date for the next.
    is_last_pass_q <= 11'(passes_q) + 11'd1 == 11'(pass_limit_i);
    if (applies_i) begin
      passes_q <= advances ? '0 : passes_q + 1'b1;
      is_overdue_q <= is_overdue_d;
    end
    if (rst_i) {wanting_o, passes_q, is_overdue_q} <= '0;
  end

  // ---- Answering ----

  slots_t retired_d;

  nvram_oldest #(
      .DEPTH(DEPTH)
  ) u_finished (
      .clk_i,
      .rst_i,
      .fills_i,
      .filled_index_i(free_index_i),
      .members_i     (done & ~(moves_i & writes_i & (move_is_saved_i ? ~done_o : '1))),
      .newcomer_i    (copied),
      .oldest_d_o    (retired_d),
      .oldest_o      (retired_o)
  );

  always_ff @(posedge clk_i) retired_index_o <= SlotBits'(index_of(64'(retired_d)));
endmodule

// The reads and writes that the controller holds, a word in each slot.
//
// Accesses to one word form a chain, and each waits for the one before it. A read is spared that
// if the chain ends in a write of its whole line, which it copies. A write joins the slot at the
// end of the chain if that has yet to write and lacks its line.
//
// A slot is named by a one-hot mask, and by an index too where it addresses a RAM.
module nvram_queue
  import nvram_pkg::*;
#(
    parameter  int DEPTH      = 32,
    parameter  int WORD_LINES = 1,
    localparam int SlotBits   = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    // The access at the entrance, and where it goes.
    input  logic                        valid_i,
    input  nv_location_t                location_i,
    input  purpose_t                    purpose_i,
    input  logic         [        15:0] id_i,
    input  logic                        line_i,
    input  logic                        is_whole_i,      // it writes every byte of its line
    input  logic                        is_hit_i,        // its row is open
    input  logic         [   DEPTH-1:0] same_bank_i,
    input  logic         [   DEPTH-1:0] same_row_i,
    input  logic         [   DEPTH-1:0] source_i,
    input  logic         [SlotBits-1:0] source_index_i,
    output logic                        takes_o,
    output logic                        fills_o,         // a slot of its own
    output logic                        forwards_o,
    output logic                        merges_o,
    output logic                        has_free_slot_o,
    output logic         [SlotBits-1:0] slot_index_o,
    output logic         [   DEPTH-1:0] free_o,
    output logic         [SlotBits-1:0] free_index_o,

    // The slot, if any, for which each kind of command was picked in the last cycle.
    input logic [DEPTH-1:0] activated_i,
    input logic [DEPTH-1:0] read_i,
    input logic [DEPTH-1:0] written_i,
    input logic             was_open_i,   // an ACT's bank had a row

    input logic [DEPTH-1:0] unwritten_i,  // it waits for a RD, for that one's data or for a WR

    // One line of a finished slot leaves, and the slot with its last.
    input  logic                retires_i,
    input  logic [   DEPTH-1:0] retired_i,
    input  logic [SlotBits-1:0] retired_index_i,
    output logic [        15:0] retired_id_o,
    output logic                retired_line_o,
    output logic [         1:0] retired_row_o,
    output logic                retired_copy_o,   // it was forwarded
    output logic [   DEPTH-1:0] leaving_o,

    output nv_location_t             locations_o [DEPTH],
    output logic         [DEPTH-1:0] same_bank_o [DEPTH],
    output logic         [DEPTH-1:0] rivals_o    [DEPTH],  // a read and a write of one bank
    output logic         [DEPTH-1:0] writes_o,
    output logic         [DEPTH-1:0] moves_o,
    output logic         [DEPTH-1:0] hits_o,
    output logic         [DEPTH-1:0] chain_ends_o,
    output logic         [DEPTH-1:0] chained_d_o,
    output logic         [      6:0] level_o
);
  typedef logic [DEPTH-1:0] slots_t;
  typedef logic [WORD_LINES-1:0] lines_t;

  // For each line of a word, the slots that must still answer it, and those that a read may copy.
  slots_t unanswered_q[WORD_LINES], whole_q[WORD_LINES];
  slots_t same_row_q[DEPTH], waits_for_q[DEPTH];
  slots_t used_q, chained_q, copies_q, missed_q, conflicted_q;

  function automatic slots_t set_to(slots_t flags, slots_t slot, logic value);
    return flags & ~slot | (value ? slot : '0);
  endfunction

  // ---- Slots that move on ----

  slots_t has_two_lines, released;
  logic [15:0] ids[2];

  assign has_two_lines = WORD_LINES > 1 ? unanswered_q[0] & unanswered_q[WORD_LINES-1] : '0;
  assign leaving_o = retires_i ? retired_i & (moves_o | ~has_two_lines) : '0;
  assign retired_line_o = WORD_LINES > 1 && (retired_i & unanswered_q[0]) == '0;
  assign retired_id_o = ids[retired_line_o];
  assign retired_row_o = {|(retired_i & conflicted_q), |(retired_i & missed_q)};
  assign retired_copy_o = |(retired_i & copies_q);
  // A read is out of the way once it is issued, and a write once it is answered.
  assign released = read_i & ~writes_o | leaving_o & writes_o;

  // ---- The new access ----

  lines_t lines;
  slots_t filled, taken, lacking, copyable;
  logic is_stored;

  assign lines = purpose_i.is_move ? '1 : lines_t'(1) << line_i;
  assign is_stored = purpose_i.is_write && !purpose_i.is_move;

  always_comb begin
    {lacking, copyable} = '1;
    for (int l = 0; l < WORD_LINES; l++) begin
      if (lines[l]) {lacking, copyable} &= {~unanswered_q[l], whole_q[l]};
    end
  end

  assign merges_o = WORD_LINES > 1 && valid_i && is_stored &&
      |(source_i & writes_o & ~moves_o & unwritten_i & ~written_i & lacking);
  assign fills_o = valid_i && !merges_o && has_free_slot_o;
  assign takes_o = fills_o || merges_o;
  assign forwards_o = fills_o && !purpose_i.is_write && |(source_i & copyable);
  assign slot_index_o = merges_o ? source_index_i : free_index_o;
  assign filled = fills_o ? free_o : '0;
  assign taken = merges_o ? source_i : filled;

  always_comb begin
    chained_d_o = chained_q;
    if (released != '0) begin
      for (int s = 0; s < DEPTH; s++) if (|(waits_for_q[s] & released)) chained_d_o[s] = 1'b0;
    end
    chained_d_o = set_to(chained_d_o, filled, |(source_i & ~released));
  end

  if (WORD_LINES == 1) begin : g_narrow
    assign ids[1] = '0;
  end

  for (genvar l = 0; l < WORD_LINES; l++) begin : g_line
    logic [15:0] ids_q[DEPTH];
    slots_t answered, entered;

    assign ids[l] = ids_q[retired_index_i];
    assign answered = retires_i && retired_line_o == 1'(l) ? retired_i : '0;
    assign entered = lines[l] ? taken : filled;

    always_ff @(posedge clk_i) begin
      if (takes_o && lines[l]) ids_q[slot_index_o] <= id_i;
      unanswered_q[l] <= set_to(unanswered_q[l] & ~answered, entered, lines[l]);
      whole_q[l] <= set_to(whole_q[l], entered, lines[l] && is_stored && is_whole_i);
    end
  end

  // Each relation is a matrix, of which a new access writes its row and its column.
  always_ff @(posedge clk_i) begin
    if (fills_o) begin
      slots_t rivals;
      rivals = same_bank_i & (purpose_i.is_write ? ~writes_o : writes_o);
      for (int s = 0; s < DEPTH; s++) begin
        if (free_o[s]) {locations_o[s], waits_for_q[s]} <= {location_i, source_i};
        same_bank_o[s] <= free_o[s] ? same_bank_i : set_to(same_bank_o[s], free_o, same_bank_i[s]);
        same_row_q[s] <= free_o[s] ? same_row_i : set_to(same_row_q[s], free_o, same_row_i[s]);
        rivals_o[s] <= free_o[s] ? rivals : set_to(rivals_o[s], free_o, rivals[s]);
        {same_bank_o[s][s], same_row_q[s][s], rivals_o[s][s], waits_for_q[s][s]} <= 4'b1100;
      end
    end
  end

  always_ff @(posedge clk_i) begin
    slots_t in_bank, in_row;
    logic is_hit;

    {in_bank, in_row} = '0;
    if (activated_i != '0) begin
      for (int s = 0; s < DEPTH; s++) begin
        if (activated_i[s]) {in_bank, in_row} |= {same_bank_o[s], same_row_q[s]};
      end
    end
    is_hit = |(activated_i & same_bank_i) ? |(activated_i & same_row_i) : is_hit_i;

    hits_o <= set_to(hits_o & ~in_bank | in_bank & in_row, filled, is_hit);
    missed_q <= set_to(missed_q, activated_i, !was_open_i) & ~filled;
    conflicted_q <= set_to(conflicted_q, activated_i, was_open_i) & ~filled;
    writes_o <= set_to(writes_o, filled, purpose_i.is_write);
    moves_o <= set_to(moves_o, filled, purpose_i.is_move);
    copies_q <= set_to(copies_q, filled, forwards_o);
    chained_q <= chained_d_o;
  end

  // ---- Room ----

  always_ff @(posedge clk_i) begin
    slots_t used;
    logic leaves;

    used = used_q & ~leaving_o | filled;
    leaves = leaving_o != '0;
    if (fills_o || leaves) begin
      for (int s = DEPTH - 1; s >= 0; s--) begin
        if (!used[s] || s == DEPTH - 1) {free_o, free_index_o} <= {slots_t'(1) << s, SlotBits'(s)};
      end
    end
    {used_q, has_free_slot_o} <= {used, used != '1};
    chain_ends_o <= ~released & chain_ends_o;
    if (fills_o && !forwards_o) chain_ends_o <= ~released & chain_ends_o & ~source_i | free_o;
    if (fills_o != leaves) level_o <= fills_o ? level_o + 1'b1 : level_o - 1'b1;

    if (rst_i) begin
      {used_q, chain_ends_o, level_o, free_index_o} <= '0;
      {free_o, has_free_slot_o} <= {slots_t'(1), 1'b1};
    end
  end
endmodule

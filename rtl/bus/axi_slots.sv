// A ring with a slot for each request in flight. Answers come in any order; slots leave in theirs.
module axi_slots #(
    parameter  int SLOTS    = 32,  // a power of two
    localparam int SlotBits = $clog2(SLOTS)
) (
    input logic clk_i,
    input logic rst_i,

    output logic                has_free_o,
    output logic [SlotBits-1:0] free_o,
    input  logic                claim_i,
    input  logic                is_refused_i,  // the slot only keeps a place, and gets no answer

    input logic                answer_i,
    input logic [SlotBits-1:0] answered_i,

    output logic                oldest_is_done_o,
    output logic [SlotBits-1:0] oldest_o,
    input  logic                release_i
);
  // All slots from the oldest up to the awaited one are done. That pointer keeps the look-up of a
  // flag out of the paths that release a slot.
  logic [SlotBits-1:0] awaited_q;
  logic [SLOTS-1:0] is_answered_q;

  logic arrives, has_one_free, has_one_done;
  assign arrives = is_answered_q[awaited_q];
  assign has_one_free = free_o + 1'b1 == oldest_o;
  assign has_one_done = oldest_o + 1'b1 == awaited_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {free_o, awaited_q, oldest_o, is_answered_q} <= '0;
      has_free_o <= 1'b1;
      oldest_is_done_o <= 1'b0;
    end else begin
      if (claim_i) free_o <= free_o + 1'b1;
      if (arrives) awaited_q <= awaited_q + 1'b1;
      if (release_i) oldest_o <= oldest_o + 1'b1;
      is_answered_q <= is_answered_q & ~(SLOTS'(1) << awaited_q)
          | (answer_i ? SLOTS'(1) << answered_i : '0) | SLOTS'(claim_i && is_refused_i) << free_o;
      has_free_o <= release_i || has_free_o && !(claim_i && has_one_free);
      oldest_is_done_o <= arrives || oldest_is_done_o && !(release_i && has_one_done);
    end
  end
endmodule

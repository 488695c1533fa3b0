// The requests whose RD or WR has been issued, until their response is taken.
//
// An access is confirmed when its answer is due and the link has shown no error. Until then the
// queue keeps it, so an error need only empty this list.
module in_flight
  import dram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,
    input logic is_down_i,

    // An access that is applied in this cycle. Its slot follows in the next.
    output logic       has_room_o,
    output logic       is_empty_o,  // none awaits its confirmation
    input  logic       start_i,
    input  tag_t       tag_i,
    input  logic [5:0] latency_i,   // from its frame at the output to the first of its answer
    input  logic [5:0] slot_i,

    input  logic                is_faulty_i,
    input  logic [LineBits-1:0] line_i,
    output logic                confirms_o,
    output logic                releases_o,       // one cycle later
    output logic [         5:0] released_slot_o,

    // The oldest confirmed access. It is popped into the response register, and taken from there.
    output logic                done_o,
    output tag_t                tag_o,
    output logic [LineBits-1:0] read_line_o,
    input  logic                pop_i,
    input  logic                taken_i
);
  // Enough to keep both links busy on the longest chain.
  localparam int Depth = 32;
  // Two clocks from `due_q` to the output, three more frames, and the receiver's register.
  localparam logic [5:0] ToLastFrame = 6;

  // Bit n is set if an access is due in n cycles.
  logic [63:0] due_q;
  logic [5:0] unconfirmed_q, confirmed_q;
  logic has_started_q, has_no_answer, unused_empty;
  tag_t started_tag_q, due_tag;
  logic [5:0] due_slot;

  assign confirms_o = due_q[0] && !is_faulty_i && !is_down_i;

  fifo #(
      .WIDTH($bits(tag_t) + 6),
      .DEPTH(Depth)
  ) u_unconfirmed (
      .clk_i,
      .rst_i  (rst_i || is_down_i),
      .push_i (has_started_q),
      .data_i ({started_tag_q, slot_i}),
      .pop_i  (confirms_o),
      .empty_o(unused_empty),
      .data_o ({due_tag, due_slot})
  );

  fifo #(
      .WIDTH($bits(tag_t) + LineBits),
      .DEPTH(Depth)
  ) u_answers (
      .clk_i,
      .rst_i,
      .push_i (confirms_o),
      .data_i ({due_tag, line_i}),
      .pop_i,
      .empty_o(has_no_answer),
      .data_o ({tag_o, read_line_o})
  );

  always_ff @(posedge clk_i) begin
    started_tag_q   <= tag_i;
    released_slot_o <= due_slot;
    if (rst_i || is_down_i) begin
      {due_q, unconfirmed_q, has_started_q, releases_o} <= '0;
    end else begin
      due_q <= due_q >> 1 | 64'(start_i) << latency_i + ToLastFrame;
      unconfirmed_q <= unconfirmed_q + 6'(start_i) - 6'(confirms_o);
      has_started_q <= start_i;
      releases_o <= confirms_o;
    end
    confirmed_q <= rst_i ? '0 : confirmed_q + 6'(confirms_o) - 6'(taken_i);
  end

  assign has_room_o = unconfirmed_q + confirmed_q < 6'(Depth);
  assign is_empty_o = unconfirmed_q == '0;
  assign done_o = !has_no_answer;
endmodule

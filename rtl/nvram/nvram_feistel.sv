// The fixed permutation that scatters neighbouring addresses: three rounds, one a clock.
//
// A result beyond the last word goes round again. The addresses behind it are dropped and read
// anew from a ring, which keeps them in order with no stall in the pipeline.
module nvram_feistel
  import nvram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic [31:0]       words_i,
    input logic [ 4:0]       bits_i,   // of an address; 0 permutes nothing
    input logic [ 2:0][15:0] keys_i,

    // At most PortDepth addresses are inside.
    input logic        push_i,
    input logic [30:0] word_i,
    input logic        is_write_i,

    output logic        valid_o,
    output logic [30:0] word_o,
    output logic        is_write_o,
    input  logic        replays_i    // all that came after the result of two clocks ago
);
  localparam int RingBits = $clog2(PortDepth);

  // An address goes through as two halves, so that no round has to shift.
  typedef struct packed {
    logic [15:0] high;
    logic [15:0] low;
  } halves_t;

  // The half that a round scrambles has its key already, and goes straight to the multiplier.
  typedef struct packed {
    logic [15:0] keyed;
    logic [15:0] other;
  } round_t;

  logic [4:0] low_bits, split_q;
  logic [15:0] low_mask_q, high_mask_q, split_mask_q;
  halves_t limit_q;

  assign low_bits = bits_i - (bits_i >> 1);

  function automatic halves_t split(logic [31:0] word);
    return '{16'(word >> split_q), word[15:0] & split_mask_q};
  endfunction

  always_ff @(posedge clk_i) begin
    low_mask_q <= ~(16'hffff << low_bits);
    high_mask_q <= ~(16'hffff << (bits_i >> 1));
    split_q <= bits_i == '0 ? 5'd16 : low_bits;
    split_mask_q <= bits_i == '0 ? '1 : ~(16'hffff << low_bits);
    limit_q <= split(words_i);
  end

  // x(2x + 1) permutes the values of a half, so a round favours none. The shifts bring its upper
  // bits down, since its lowest depend on few of the input's.
  function automatic logic [15:0] scramble(logic [15:0] keyed);
    logic [15:0] product;
    product = keyed * {keyed[14:0], 1'b1} & low_mask_q;
    return product ^ product >> 2 ^ product >> 5 ^ product >> 9;
  endfunction

  halves_t ring_q[PortDepth], entering, result_q;
  logic [PortDepth-1:0] writes_q;
  round_t first_q, second_q, third_q;
  // The oldest address inside, the next to start, and the first free place.
  logic [RingBits:0] head_q, next_q, tail_q;
  logic [1:0][RingBits:0] earlier_heads_q;
  logic [3:0] is_valid_q;
  logic repeats, finishes, starts;

  assign repeats  = is_valid_q[3] && result_q >= limit_q;
  assign finishes = is_valid_q[3] && !repeats;
  assign starts   = next_q != tail_q;
  assign entering = repeats ? result_q : ring_q[next_q[RingBits-1:0]];

  always_ff @(posedge clk_i) begin
    if (push_i) begin
      ring_q[tail_q[RingBits-1:0]]   <= split(32'(word_i));
      writes_q[tail_q[RingBits-1:0]] <= is_write_i;
    end
    first_q <= '{entering.high ^ keys_i[0], entering.low};
    second_q <= '{first_q.other ^ keys_i[1] ^ scramble(first_q.keyed), first_q.keyed ^ keys_i[0]};
    third_q <= '{
        second_q.other ^ keys_i[2] ^ scramble(second_q.keyed) & high_mask_q,
        second_q.keyed ^ keys_i[1]
    };
    result_q <= '{third_q.keyed ^ keys_i[2], third_q.other ^ scramble(third_q.keyed)};
    word_o <= 31'(result_q.high) << split_q | 31'(result_q.low);
    is_write_o <= writes_q[head_q[RingBits-1:0]];
    earlier_heads_q <= {earlier_heads_q[0], head_q};

    if (push_i) tail_q <= tail_q + 1'b1;
    if (replays_i) begin
      {head_q, next_q} <= {2{earlier_heads_q[1]}};
      {is_valid_q, valid_o} <= '0;
    end else begin
      if (finishes) head_q <= head_q + 1'b1;
      if (repeats) next_q <= head_q + 1'b1;
      else if (starts) next_q <= next_q + 1'b1;
      is_valid_q <= repeats ? 4'b0001 : {is_valid_q[2:0], starts};
      valid_o <= finishes;
    end
    if (rst_i) {head_q, next_q, tail_q, is_valid_q, valid_o} <= '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i && push_i) begin
      assert (32'(word_i) < words_i) else $error("a request lies beyond the NVRAM's capacity");
    end
  end
`endif
endmodule

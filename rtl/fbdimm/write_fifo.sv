// Holds a DIMM's write data, in words of 72 bits, until a WR drains it two words a clock.
//
// A line's DIMM is known only from its third frame. So every AMB stores every line, and takes back
// those that turn out to be another's.
module write_fifo
  import dram_pkg::*;
  import fbdimm_pkg::*;
#(
    parameter int WORDS = 36
) (
    input logic clk_i,
    input logic rst_i,

    input logic [2:0] position_i,

    input logic        push_i,
    input logic        dimm_bit_i,
    input logic [71:0] word_i,

    input  logic                  pop_i,
    output logic [  BeatBits-1:0] beat_o,
    output logic [BeatBits/8-1:0] strobe_o
);
  localparam int Pairs = WORDS / 2;
  typedef logic [$clog2(Pairs)-1:0] index_t;

  function automatic index_t next(index_t index);
    return index == index_t'(Pairs - 1) ? '0 : index + 1'b1;
  endfunction

  logic [71:0] even_q[Pairs], odd_q[Pairs];
  index_t head_q, tail_q, line_start_q;
  logic [2:0] word_q, dimm_q;

  assign beat_o   = {odd_q[head_q][63:0], even_q[head_q][63:0]};
  assign strobe_o = {odd_q[head_q][71:64], even_q[head_q][71:64]};

  always_ff @(posedge clk_i) begin
    if (push_i && !word_q[0]) even_q[tail_q] <= word_i;
    if (push_i && word_q[0]) odd_q[tail_q] <= word_i;
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {head_q, tail_q, line_start_q, word_q} <= '0;
    end else begin
      if (pop_i) head_q <= next(head_q);
      if (push_i) begin
        word_q <= word_q + 1'b1;
        if (word_q < 3'd3) dimm_q <= {dimm_bit_i, dimm_q[2:1]};
        if (word_q[0]) tail_q <= next(tail_q);
        if (word_q == 3'(WordsPerLine - 1)) begin
          if (dimm_q == position_i) line_start_q <= next(tail_q);
          else tail_q <= line_start_q;
        end
      end
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i && pop_i) assert (head_q != tail_q) else $error("a WR came before its data");
  end
`endif
endmodule

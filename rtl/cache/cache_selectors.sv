// The working set of the data's selector bits: a direct-mapped cache of their lines in memory.
//
// A line has the selectors of SELECTOR_GRAIN pairs.
module cache_selectors #(
    parameter int LINES          = 1024,
    parameter int SELECTOR_GRAIN = 1
) (
    input logic clk_i,

    // Empties the place of this pair's line. Reset does not, but every pair is loaded before use.
    input logic        forgets_i,
    input logic [16:0] forgotten_i,

    // Two clocks later: whether this pair's are here, and the bits to take from its second block.
    input  logic [ 16:0] pair_i,
    output logic [ 16:0] line_o,
    output logic         is_hit_o,
    output logic [511:0] mask_o,

    input logic         installs_i,  // that pair's line
    input logic [511:0] data_i
);
  localparam int IndexBits = $clog2(LINES);
  localparam int GrainBits = $clog2(SELECTOR_GRAIN);
  localparam int PerPair = 512 / SELECTOR_GRAIN;

  // A job reads them after the cycle in which it installs them.
  (* no_rw_check *) logic [511:0] lines_q[LINES];
  (* no_rw_check *) logic [17:0] numbers_q[LINES];
  logic [511:0] read_line_q, line_q;
  logic [17:0] read_number_q, number_q;
  logic [IndexBits-1:0] index, written_index;
  logic [PerPair-1:0] selectors;

  assign line_o = pair_i >> GrainBits;
  assign index = IndexBits'(line_o);
  assign written_index = forgets_i ? IndexBits'(forgotten_i >> GrainBits) : index;
  assign is_hit_o = number_q == {1'b1, line_o};
  assign selectors = line_q[32'(pair_i)%SELECTOR_GRAIN*PerPair+:PerPair];

  if (SELECTOR_GRAIN == 1) begin : g_one_each
    assign mask_o = selectors;
  end else begin : g_shared
    always_comb begin
      for (int s = 0; s < PerPair; s++) begin
        mask_o[s*SELECTOR_GRAIN+:SELECTOR_GRAIN] = {SELECTOR_GRAIN{selectors[s]}};
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (installs_i) lines_q[index] <= data_i;
    if (installs_i || forgets_i) numbers_q[written_index] <= {installs_i, line_o};
    {read_line_q, read_number_q} <= {lines_q[index], numbers_q[index]};
    {line_q, number_q} <= {read_line_q, read_number_q};
  end
endmodule

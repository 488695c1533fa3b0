// The cache's SRAM: its tags, and one bit of each block's data. A cell that may be faulty reads
// whatever the solver likes, anew each time, and so does a port that was not read.
module faulty_sram
  import grouping_pkg::*;
#(
    parameter int GRAIN = 1
) (
    input logic    clk_i,
    input layout_t layout_i,

    input logic [Ways-1:0][31:0] tag_noise_i,
    input logic                  data_noise_i,

    input  logic                  set_i,
    input  logic                  reads_tags_i,
    input  logic [Ways-1:0]       written_ways_i,
    input  logic [    31:0]       tag_i,
    output logic [Ways-1:0][31:0] tags_o,

    input  logic [1:0] block_i,
    input  logic       reads_data_i,
    input  logic       writes_data_i,
    input  logic       data_i,
    output logic       data_o
);
  localparam int TagBits = 32 - $clog2(Sets);

  logic [Blocks-1:0][31:0] tags_q;
  logic [Blocks-1:0] data_q;
  logic [Ways-1:0][31:0] read_tags, is_sound;

  for (genvar w = 0; w < Ways; w++) begin : g_way
    assign read_tags[w] = set_i ? tags_q[Ways+w] : tags_q[w];
    for (genvar b = 0; b < 32; b++) begin : g_cell
      assign is_sound[w][b] = reads_tags_i && b < TagBits
                              && !may_fail(layout_i, {set_i, 1'(w)}, layout_i.tag_selectors[b/GRAIN]);
    end
  end

  always_ff @(posedge clk_i) begin
    for (int b = 0; b < Blocks; b++) begin
      if (set_i == 1'(b / Ways) && written_ways_i[b%Ways]) tags_q[b] <= tag_i;
    end
    if (writes_data_i) data_q[block_i] <= data_i;

    tags_o <= read_tags & is_sound | tag_noise_i & ~is_sound;
    data_o <= reads_data_i && !may_fail(layout_i, block_i, layout_i.data_selector) ?
        data_q[block_i] : data_noise_i;
  end
endmodule

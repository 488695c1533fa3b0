// March C- over every block's tag and data at once:
//   up (w0); up (r0, w1); up (r1, w0); down (r0, w1); down (r1, w0); up (r0).
//
// Each read is repeated, since a cell that reads at random passes any one of them half the time.
module cache_self_test
  import cache_pkg::*;
#(
    parameter int SETS = 2048,
    parameter int WAYS = 8
) (
    input logic clk_i,
    input logic rst_i,

    input  logic       is_testing_i,
    input  logic [7:0] reads_i,
    output logic       is_done_o,

    output tag_access_t             tag_access_o,
    output data_access_t            access_o,
    input  tag_t         [WAYS-1:0] tags_i,
    input  logic         [   511:0] data_i,

    // Two clocks after a read that was wrong: its block, and the cells. Otherwise zero.
    output logic           fails_o,
    output block_t         block_o,
    output tag_t           tag_o,
    output logic   [511:0] data_o
);
  localparam int WayBits = $clog2(WAYS);
  localparam block_t LastBlock = block_t'(SETS * WAYS - 1);
  localparam tag_t TagMask = '1 >> $clog2(SETS);
  localparam logic [2:0] LastElement = 3'd5;

  logic [2:0] element_q;
  logic [7:0] reads_left_q;
  block_t passed_q, block, read_block_q, checked_block_q;
  logic reads_q, writes, is_last_block, has_read_q, expected_q;

  assign block = element_q == 3'd3 || element_q == 3'd4 ? LastBlock ^ passed_q : passed_q;
  assign writes = is_testing_i && !reads_q && element_q != LastElement;
  assign is_last_block = passed_q == LastBlock;
  assign is_done_o = !reads_q && element_q == LastElement && is_last_block;

  always_comb begin
    {tag_access_o, access_o} = '0;
    if (reads_q || writes) {tag_access_o.index, access_o.block} = {17'(block >> WayBits), block};
    {tag_access_o.reads, access_o.reads} = {2{reads_q}};
    if (writes) begin
      {tag_access_o.written_ways, access_o.strobe} = {16'b1 << WayBits'(block), {64{1'b1}}};
      if (element_q[0]) {tag_access_o.tag, access_o.data} = {TagMask, {512{1'b1}}};
    end
  end

  always_ff @(posedge clk_i) begin
    if (rst_i || !is_testing_i || is_done_o) begin
      {element_q, reads_q, passed_q} <= '0;
    end else if (reads_q) begin
      {reads_q, reads_left_q} <= {reads_left_q != 8'd1, reads_left_q - 1'b1};
    end else begin
      {reads_q, reads_left_q} <= {(element_q != '0 || is_last_block) && reads_i != '0, reads_i};
      passed_q <= passed_q + 1'b1 & LastBlock;
      if (is_last_block) element_q <= element_q + 1'b1;
    end
    {has_read_q, expected_q, read_block_q} <= {reads_q && !rst_i, !element_q[0], block};
  end

  // One flag for all the cells would take too long.
  logic [16:0] wrong_words_q;

  assign fails_o = wrong_words_q != '0;
  assign block_o = fails_o ? checked_block_q : '0;

  always_ff @(posedge clk_i) begin
    logic [16:0][31:0] wrong;
    wrong = '0;
    if (has_read_q && !rst_i) begin
      wrong = {tags_i[WayBits'(read_block_q)], data_i} ^ {(32 + 512) {expected_q}};
      wrong[16] &= TagMask;
    end
    for (int word = 0; word < 17; word++) wrong_words_q[word] <= wrong[word] != '0;
    {tag_o, data_o, checked_block_q} <= {wrong, read_block_q};
  end
endmodule

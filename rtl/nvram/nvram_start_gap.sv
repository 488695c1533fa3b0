// Start-Gap: maps each word to its place, and follows every so many writes with a gap move.
//
// The table changes before the next request is looked up, and the move's read and write go down
// the same path as the requests. So each request comes wholly before a move or wholly after it,
// and the queue keeps that order.
module nvram_start_gap
  import nvram_pkg::*;
#(
    parameter int REGIONS = 16
) (
    input logic clk_i,
    input logic rst_i,

    input logic [31:0] words_i,
    input logic [ 4:0] region_bits_i,
    input logic [15:0] interval_i,     // 0 never moves
    input logic        restores_i,
    input record_t     restored_i,

    input logic        valid_i,
    input logic [30:0] word_i,
    input logic        is_write_i,

    // Two clocks later: this write brings a move, and leaves this record. The requests that have
    // come since are dropped, and must come again, but not in the next clock.
    output logic    moves_o,
    output record_t record_o,

    // Four clocks later.
    output logic        valid_o,
    output logic [31:0] place_o,
    output purpose_t    purpose_o
);
  localparam int IndexBits = $clog2(REGIONS);

  typedef logic [IndexBits-1:0] index_t;

  typedef struct packed {
    logic [31:0] start;
    logic [31:0] gap;
  } row_t;

  logic [31:0] last_word_q, region_mask_q, last_mask_q;
  logic [15:0] last_write_q;
  index_t last_region_q;
  logic is_levelling_q;

  always_ff @(posedge clk_i) begin
    last_word_q <= words_i - 1'b1;
    region_mask_q <= ~('1 << region_bits_i);
    last_region_q <= IndexBits'(last_word_q >> region_bits_i);
    last_mask_q <= last_word_q & region_mask_q;
    last_write_q <= interval_i - 1'b1;
    is_levelling_q <= interval_i != '0;
  end

  // A request, in the three clocks after it came; and a move, in the three after moves_o.
  logic [2:0] is_valid_q, is_write_q, moves_q;
  index_t [2:0] regions_q;
  index_t region;

  assign region = IndexBits'(word_i >> region_bits_i);

  always_ff @(posedge clk_i) begin
    is_valid_q <= rst_i ? '0 : {is_valid_q[1], moves_o ? 2'b00 : {is_valid_q[0], valid_i}};
    is_write_q <= {is_write_q[1:0], is_write_i};
    regions_q <= {regions_q[1:0], region};
    moves_q <= rst_i ? '0 : {moves_q[1:0], moves_o};
  end

  // ---- The tables. What is read from a row while it is written is never used ----

  (* no_rw_check *) row_t table_q[REGIONS];
  (* no_rw_check *) logic [15:0] counts_q[REGIONS];  // writes since the last move
  row_t read_row_q, row_q, moved_q;
  logic [15:0] read_count_q, count_q, count, next_count;
  logic restores, counts;
  index_t restored;

  assign restores = restores_i && 32'(restored_i.region) < REGIONS;
  assign restored = IndexBits'(restored_i.region);

  always_ff @(posedge clk_i) begin
    if (restores || moves_q[0]) begin
      table_q[restores?restored : regions_q[2]] <=
          restores ? {restored_i.start, restored_i.gap} : moved_q;
    end
    if (restores || moves_q[0] || counts) begin
      counts_q[restores?restored : moves_q[0]?regions_q[2] : regions_q[1]] <=
          restores || moves_q[0] ? '0 : next_count;
    end
    {read_row_q, read_count_q} <= {table_q[region], counts_q[region]};
    // Block RAM takes most of a clock to answer.
    {row_q, count_q} <= {read_row_q, read_count_q};
  end

  // ---- Counting. The table lacks the last two clocks' writes ----

  logic [15:0] last_count_q, recent_count_q;
  logic has_counted_q, is_recent_q, follows;

  assign counts = is_valid_q[1] && is_write_q[1] && is_levelling_q;
  assign follows = counts && regions_q[0] == regions_q[1];
  assign count = is_recent_q ? recent_count_q : count_q;
  assign next_count = count + 1'b1;
  assign moves_o = counts && count == last_write_q;

  always_ff @(posedge clk_i) begin
    {has_counted_q, last_count_q} <= {counts, next_count};
    is_recent_q <= follows || has_counted_q && regions_q[0] == regions_q[2];
    recent_count_q <= follows ? next_count : last_count_q;
  end

  // ---- The word within its region ----

  logic [30:0] word_q;
  logic [31:0] offset, last_offset, offset_q, last_offset_q, lowered_q, region_base_q;
  row_t moved;

  assign offset = 32'(word_q) & region_mask_q;
  assign last_offset = regions_q[0] == last_region_q ? last_mask_q : region_mask_q;
  assign record_o = '{RegionIndexBits'(regions_q[1]), moved.start, moved.gap};

  always_comb begin
    moved = '{row_q.start, row_q.gap - 1'b1};
    if (row_q.gap == '0) begin
      moved = '{row_q.start == last_offset_q ? '0 : row_q.start + 1'b1, last_offset_q + 1'b1};
    end
  end

  always_ff @(posedge clk_i) begin
    word_q <= word_i;
    {offset_q, last_offset_q} <= {offset, last_offset};
    lowered_q <= offset + ~last_offset;  // less the region's words
    region_base_q <= (32'(word_q) & ~region_mask_q) + 32'(regions_q[0]);
    moved_q <= moved;
  end

  // ---- Rotating by Start, then stepping over Gap ----

  logic [31:0] wrapped, rotated_q, base_q, gap_q;
  logic is_move;

  assign wrapped = lowered_q + row_q.start;
  assign is_move = moves_q[2:1] != '0;

  always_ff @(posedge clk_i) begin
    // A move reads the new gap, and writes the old.
    if (moves_q[0]) rotated_q <= moved_q.gap;
    else if (moves_q[1]) rotated_q <= gap_q;
    else begin
      rotated_q <= wrapped[31] ? offset_q + row_q.start : wrapped;
      {base_q, gap_q} <= {region_base_q, row_q.gap};
    end

    valid_o <= !rst_i && (is_valid_q[2] || is_move);
    // Subtracting the complement adds one more, with no wait for the comparison.
    place_o <= !is_move && rotated_q >= gap_q ? base_q - ~rotated_q : base_q + rotated_q;
    purpose_o <= '{is_write: is_move ? moves_q[2] : is_write_q[2], is_move: is_move};
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i) assert (!(valid_i && moves_q[0])) else $error("a request met a gap move");
  end
`endif
endmodule

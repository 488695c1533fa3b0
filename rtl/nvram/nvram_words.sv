// The data of the queue's slots, and the comparison that decides which cells a write programs.
module nvram_words #(
    parameter  int DEPTH      = 32,
    parameter  int WORD_LINES = 1,
    localparam int SlotBits   = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    // A request's line enters a slot, or a read copies the slot that has its line.
    input logic                fills_i,
    input logic                stores_i,
    input logic                has_data_i,
    input logic [SlotBits-1:0] slot_i,
    input logic [SlotBits-1:0] source_i,
    input logic                line_i,
    input logic [       511:0] data_i,
    input logic [        63:0] strobe_i,

    input logic                          sensed_i,
    input logic [  SlotBits-1:0]         sensed_slot_i,
    input logic [WORD_LINES-1:0][511:0] sensed_word_i,

    // What a finished read found. What it was in the last cycle of keeps_i is a gap move's word.
    input  logic [SlotBits-1:0] retired_i,
    input  logic                retired_copy_i,
    input  logic                retired_line_i,
    input  logic                keeps_i,
    output logic [       511:0] retired_data_o,

    // A WR's word, from the next cycle. Both are zero where no cell is programmed.
    input  logic                          writes_i,
    input  logic [  SlotBits-1:0]         written_i,
    input  logic                          writes_move_i,
    input  logic                          compares_i,
    output logic [WORD_LINES-1:0][511:0] wrdata_o,
    output logic [WORD_LINES-1:0][511:0] wrmask_o,
    output logic [          47:0]         bits_programmed_o
);
  logic [511:0] found[2];

  assign retired_data_o = found[retired_line_i];
  if (WORD_LINES == 1) begin : g_narrow
    assign found[1] = '0;
  end

  for (genvar l = 0; l < WORD_LINES; l++) begin : g_line
    logic [511:0] data_q[DEPTH], sensed_q[DEPTH], moved_q;
    logic [63:0] strobes_q[DEPTH];
    logic stores_here;

    assign stores_here = stores_i && line_i == 1'(l);
    assign found[l] = retired_copy_i ? data_q[retired_i] : sensed_q[retired_i];

    always_ff @(posedge clk_i) begin
      // Every other access copies, so this need not wait to know whether it is forwarded.
      if (stores_here || fills_i) begin
        data_q[slot_i] <= has_data_i ? data_i : data_q[source_i];
        strobes_q[slot_i] <= stores_here ? strobe_i : '0;
      end
      if (sensed_i) sensed_q[sensed_slot_i] <= sensed_word_i[l];
      if (keeps_i) moved_q <= found[l];
    end

    always_ff @(posedge clk_i) begin
      if (rst_i || !writes_i) begin
        {wrdata_o[l], wrmask_o[l]} <= '0;
      end else begin
        logic [511:0] value, cells;
        value = writes_move_i ? moved_q : data_q[written_i];
        for (int b = 0; b < 64; b++) cells[8*b+:8] = {8{writes_move_i || strobes_q[written_i][b]}};
        if (compares_i) cells &= value ^ sensed_q[written_i];
        {wrdata_o[l], wrmask_o[l]} <= {value & cells, cells};
      end
    end
  end

  logic is_at_pins_q;

  always_ff @(posedge clk_i) is_at_pins_q <= !rst_i && writes_i;

  nvram_bit_counter #(
      .WIDTH(512 * WORD_LINES)
  ) u_bits (
      .clk_i,
      .rst_i,
      .valid_i(is_at_pins_q),
      .word_i (wrmask_o),
      .total_o(bits_programmed_o)
  );
endmodule

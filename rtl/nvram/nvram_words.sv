// The data of the queue's slots, and the comparison that decides which cells a write programs.
//
// A signal that reaches every bit of a word takes half a clock to spread. So each comes straight
// from a register, and what a RAM gives is registered before it is chosen or compared.
module nvram_words #(
    parameter  int DEPTH      = 32,
    parameter  int WORD_LINES = 1,
    localparam int SlotBits   = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    // The access at the entrance is put in the free slot in every cycle, whether or not it enters.
    // A request's write brings its line, and any other copies the slot that may have its word.
    input logic                has_free_slot_i,
    input logic                merges_i,
    input logic                has_data_i,
    input logic [SlotBits-1:0] slot_i,
    input logic [SlotBits-1:0] source_i,
    input logic                line_i,
    input logic [       511:0] data_i,
    input logic [        63:0] strobe_i,

    input logic                          sensed_i,
    input logic [  SlotBits-1:0]         sensed_slot_i,
    input logic [WORD_LINES-1:0][511:0] sensed_word_i,

    // What a finished slot copied, and what it read. In the last cycle of keeps_i, one of the two
    // is a gap move's word.
    input  logic [SlotBits-1:0] retired_i,
    input  logic                retired_line_i,
    input  logic                keeps_i,
    input  logic                keeps_copy_i,
    output logic [       511:0] copied_o,
    output logic [       511:0] sensed_o,

    // A WR's word, in the next cycle. Both are zero where no cell is programmed.
    input  logic                          writes_i,
    input  logic [  SlotBits-1:0]         written_i,
    input  logic                          writes_move_i,
    input  logic                          compares_i,
    output logic [WORD_LINES-1:0][511:0] wrdata_o,
    output logic [WORD_LINES-1:0][511:0] wrmask_o,
    output logic [          47:0]         bits_programmed_o
);
  logic [511:0] copied[2], sensed[2];
  logic is_at_pins_q, is_move_q;

  assign copied_o = copied[retired_line_i];
  assign sensed_o = sensed[retired_line_i];
  if (WORD_LINES == 1) begin : g_narrow
    assign {copied[1], sensed[1]} = '0;
  end

  always_ff @(posedge clk_i) {is_at_pins_q, is_move_q} <= {!rst_i && writes_i, writes_move_i};

  for (genvar l = 0; l < WORD_LINES; l++) begin : g_line
    logic [511:0] data_q[DEPTH], sensed_q[DEPTH], moved_q, new_q, old_q, value, named;
    logic [63:0] strobes_q[DEPTH], bytes_q;
    logic is_its_line;

    assign is_its_line = line_i == 1'(l);
    assign copied[l] = data_q[retired_i];
    assign sensed[l] = sensed_q[retired_i];

    always_ff @(posedge clk_i) begin
      if (merges_i ? is_its_line : has_free_slot_i) begin
        data_q[slot_i] <= has_data_i ? data_i : data_q[source_i];
        strobes_q[slot_i] <= is_its_line ? strobe_i : '0;
      end
      if (sensed_i) sensed_q[sensed_slot_i] <= sensed_word_i[l];
      if (keeps_i) moved_q <= keeps_copy_i ? copied[l] : sensed[l];

      new_q   <= data_q[written_i];
      old_q   <= sensed_q[written_i];
      bytes_q <= rst_i || !writes_i ? '0 : strobes_q[written_i] | {64{writes_move_i}};
    end

    always_comb for (int b = 0; b < 64; b++) named[8*b+:8] = {8{bytes_q[b]}};

    assign value = is_move_q ? moved_q : new_q;
    assign wrmask_o[l] = named & ({512{!compares_i}} | value ^ old_q);
    assign wrdata_o[l] = value & wrmask_o[l];
  end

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

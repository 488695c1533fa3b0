// Adds up the ones of the words that it is given, each five clocks later.
module nvram_bit_counter #(
    parameter int WIDTH = 512  // a multiple of 256, up to 1024
) (
    input logic clk_i,
    input logic rst_i,

    input  logic             valid_i,
    input  logic [WIDTH-1:0] word_i,
    output logic [     47:0] total_o
);
  // A word is spread over the chip, so a clock adds only four counts.
  localparam int Pieces = WIDTH / 16;
  localparam int Groups = Pieces / 4;
  localparam int Blocks = Groups / 4;

  logic [3:0] is_valid_q;
  logic [WIDTH-1:0] word_q;
  logic [Pieces-1:0][4:0] in_piece_q;
  logic [Groups-1:0][6:0] in_group_q;
  logic [Blocks-1:0][8:0] in_block_q;

  always_ff @(posedge clk_i) begin
    word_q <= word_i;
    if (is_valid_q[0]) begin
      for (int p = 0; p < Pieces; p++) in_piece_q[p] <= 5'($countones(word_q[16*p+:16]));
    end
    if (is_valid_q[1]) begin
      for (int g = 0; g < Groups; g++) begin
        in_group_q[g] <= 7'(in_piece_q[4*g]) + 7'(in_piece_q[4*g+1]) + 7'(in_piece_q[4*g+2]) +
            7'(in_piece_q[4*g+3]);
      end
    end
    if (is_valid_q[2]) begin
      for (int b = 0; b < Blocks; b++) begin
        in_block_q[b] <= 9'(in_group_q[4*b]) + 9'(in_group_q[4*b+1]) + 9'(in_group_q[4*b+2]) +
            9'(in_group_q[4*b+3]);
      end
    end
    if (is_valid_q[3]) begin
      logic [47:0] total;
      total = total_o;
      for (int b = 0; b < Blocks; b++) total += 48'(in_block_q[b]);
      total_o <= total;
    end
    is_valid_q <= {is_valid_q[2:0], valid_i};
    if (rst_i) {is_valid_q, total_o} <= '0;
  end
endmodule

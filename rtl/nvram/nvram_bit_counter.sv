// Adds up the ones of the words that it is given, each four clocks later.
module nvram_bit_counter #(
    parameter int WIDTH = 512  // a multiple of 128, up to 1024
) (
    input logic clk_i,
    input logic rst_i,

    input  logic             valid_i,
    input  logic [WIDTH-1:0] word_i,
    output logic [     47:0] total_o
);
  localparam int PieceBits = 16;
  localparam int GroupPieces = 8;
  localparam int Groups = WIDTH / PieceBits / GroupPieces;

  logic [2:0] is_valid_q;
  logic [WIDTH-1:0] word_q;
  logic [4:0] in_piece_q[Groups][GroupPieces];
  logic [7:0] in_group_q[Groups];

  always_ff @(posedge clk_i) begin
    word_q <= word_i;
    is_valid_q <= rst_i ? '0 : {is_valid_q[1:0], valid_i};
    if (rst_i) begin
      total_o <= '0;
    end else if (is_valid_q[2]) begin
      logic [47:0] total;
      total = total_o;
      for (int g = 0; g < Groups; g++) total += 48'(in_group_q[g]);
      total_o <= total;
    end
  end

  for (genvar g = 0; g < Groups; g++) begin : g_group
    always_ff @(posedge clk_i) begin
      if (is_valid_q[0]) begin
        for (int p = 0; p < GroupPieces; p++) begin
          in_piece_q[g][p] <= 5'($countones(word_q[PieceBits*(GroupPieces*g+p)+:PieceBits]));
        end
      end
      if (is_valid_q[1]) begin
        logic [7:0] in_group;
        in_group = '0;
        for (int p = 0; p < GroupPieces; p++) in_group += 8'(in_piece_q[g][p]);
        in_group_q[g] <= in_group;
      end
    end
  end
endmodule

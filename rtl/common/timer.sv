// Keeps one command a minimum distance after another.
//
// hold_i comes in the cycle after the first command was picked. done_o is high again from the
// cycle in which the second may be picked, gap_i clocks after the first. It cannot show a gap
// below 2. A hold never shortens an earlier one.
module timer #(
    parameter int WIDTH = 6
) (
    input logic clk_i,
    input logic rst_i,

    input  logic             hold_i,
    input  logic [WIDTH-1:0] gap_i,
    output logic             done_o
);
  // Two clocks have passed by the time the counter holds the gap.
  localparam logic [WIDTH-1:0] Lag = 2;

  logic [WIDTH-1:0] count_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      count_q <= '0;
      done_o  <= 1'b1;
    end else if (hold_i && gap_i >= count_q) begin
      count_q <= gap_i;
      done_o  <= gap_i <= Lag;
    end else if (!done_o) begin
      count_q <= count_q - 1'b1;
      done_o  <= count_q == Lag + 1'b1;
    end
  end
endmodule

// Keeps one command a minimum distance after another.
//
// hold_i comes in the cycle after the first command was picked. done_o is high again from the
// cycle in which the second may be picked, gap_i clocks after the first. It cannot show a gap
// below 2. A hold restarts it, so rules with different gaps that can overlap need a timer each.
module timer #(
    parameter int WIDTH = 6
) (
    input logic clk_i,
    input logic rst_i,

    input  logic             hold_i,
    input  logic [WIDTH-1:0] gap_i,
    output logic             done_o
);
  logic done_d;

  countdown #(
      .WIDTH(WIDTH)
  ) u_countdown (
      .clk_i,
      .rst_i,
      .hold_i,
      .gap_i,
      .done_d_o(done_d)
  );

  always_ff @(posedge clk_i) done_o <= rst_i ? 1'b1 : done_d;
endmodule

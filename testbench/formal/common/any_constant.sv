// A value that the solver chooses once: a register that has no initial value and never changes.
module any_constant #(
    parameter int WIDTH = 1
) (
    input  logic             clk_i,
    output logic [WIDTH-1:0] value_o
);
  always_ff @(posedge clk_i) value_o <= value_o;
endmodule

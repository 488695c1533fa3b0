// A timer without its output register, for modules that combine several rules into one register.
//
// done_d_o is what the timer's done_o would be in the next cycle.
module countdown #(
    parameter int WIDTH = 6
) (
    input logic clk_i,
    input logic rst_i,

    input  logic             hold_i,
    input  logic [WIDTH-1:0] gap_i,
    output logic             done_d_o
);
  // Two clocks have passed by the time the counter holds the gap.
  localparam logic [WIDTH-1:0] Lag = 2;

  logic [WIDTH-1:0] count_q;
  logic is_running;

  assign is_running = count_q > Lag + 1'b1;
  assign done_d_o   = hold_i ? gap_i <= Lag : !is_running;

  always_ff @(posedge clk_i) begin
    if (rst_i) count_q <= '0;
    else if (hold_i) count_q <= gap_i;
    else if (is_running) count_q <= count_q - 1'b1;
  end
endmodule

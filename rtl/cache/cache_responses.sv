// The responses that the host has yet to take.
module cache_responses #(
    parameter int WIDTH = 8
) (
    input logic clk_i,
    input logic rst_i,

    output logic             has_room_o,
    input  logic             push_i,
    input  logic [WIDTH-1:0] data_i,

    // All zero while not valid.
    output logic             valid_o,
    input  logic             ready_i,
    output logic [WIDTH-1:0] data_o
);
  localparam int Depth = 8;

  logic [WIDTH-1:0] oldest;
  logic [3:0] held_q;
  logic is_empty, leaves;

  assign has_room_o = held_q < 4'(Depth);
  assign valid_o = !is_empty;
  assign leaves = valid_o && ready_i;
  assign data_o = is_empty ? '0 : oldest;

  always_ff @(posedge clk_i) held_q <= rst_i ? '0 : held_q + 4'(push_i) - 4'(leaves);

  fifo #(
      .WIDTH(WIDTH),
      .DEPTH(Depth)
  ) u_fifo (
      .clk_i,
      .rst_i,
      .push_i,
      .data_i,
      .pop_i  (leaves),
      .empty_o(is_empty),
      .data_o (oldest)
  );
endmodule

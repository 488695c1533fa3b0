// Two registers before a response port, so that no logic behind it depends on ready_i.
module response_buffer #(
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
  logic [WIDTH-1:0] spare_q;

  always_ff @(posedge clk_i) begin
    if (has_room_o) spare_q <= data_i;

    if (rst_i) begin
      has_room_o <= 1'b1;
      valid_o <= 1'b0;
      data_o <= '0;
    end else if (!valid_o || ready_i) begin
      has_room_o <= 1'b1;
      valid_o <= push_i || !has_room_o;
      if (!has_room_o) data_o <= spare_q;
      else if (push_i) data_o <= data_i;
      else data_o <= '0;
    end else if (push_i) begin
      has_room_o <= 1'b0;
    end
  end
endmodule

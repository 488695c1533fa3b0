// The response port. Tags go through a response_buffer, and their lines wait in two places in turn.
//
// A place takes both lines that a read may return. The tag then chooses among all four.
module nvram_responses (
    input logic clk_i,
    input logic rst_i,

    output logic         has_room_o,
    input  logic         push_i,
    input  logic [ 18:0] tag_i,
    input  logic         is_read_i,
    input  logic         is_copy_i,
    input  logic [511:0] copied_i,
    input  logic [511:0] sensed_i,

    // All zero while not valid, and the data of a write too.
    output logic         valid_o,
    input  logic         ready_i,
    output logic [ 18:0] tag_o,
    output logic [511:0] data_o
);
  logic [511:0] lines_q[4];
  logic [3:0] shown;
  logic place_q;

  for (genvar i = 0; i < 4; i++) begin : g_line
    always_ff @(posedge clk_i) begin
      if (has_room_o && place_q == 1'(i / 2)) lines_q[i] <= i % 2 == 1 ? copied_i : sensed_i;
    end
  end

  always_ff @(posedge clk_i) place_q <= !rst_i && place_q != push_i;

  always_comb begin
    data_o = '0;
    for (int i = 0; i < 4; i++) data_o |= {512{shown[i]}} & lines_q[i];
  end

  response_buffer #(
      .WIDTH(19 + 4)
  ) u_tags (
      .clk_i,
      .rst_i,
      .has_room_o,
      .push_i,
      .data_i({tag_i, 4'(is_read_i) << {place_q, is_copy_i}}),
      .valid_o,
      .ready_i,
      .data_o({tag_o, shown})
  );
endmodule

// The registers behind the controller's response port.
//
// A line is copied in parts while the port holds it, so the read buffer is a part wide and not a
// line. The response is taken with the last part.
module axi_responses #(
    parameter int PART_WIDTH = 128
) (
    input logic clk_i,
    input logic rst_i,

    input  logic         rsp_valid_i,
    output logic         rsp_ready_o,
    input  logic [ 15:0] rsp_id_i,
    input  logic         rsp_write_i,
    input  logic [511:0] rsp_data_i,

    output logic [          15:0] id_o,
    output logic                  store_o,
    output logic [           5:0] offset_o,
    output logic [PART_WIDTH-1:0] data_o,
    output logic                  answers_read_o,
    output logic                  answers_write_o
);
  localparam logic [5:0] LastOffset = 6'(64 - PART_WIDTH / 8);

  logic [5:0] offset_q;
  assign rsp_ready_o = offset_q == LastOffset;

  always_ff @(posedge clk_i) begin
    if (rst_i) {offset_q, store_o, answers_read_o, answers_write_o} <= '0;
    else begin
      if (rsp_valid_i) begin
        if (rsp_write_i && !rsp_ready_o) offset_q <= LastOffset;
        else offset_q <= offset_q + 6'(PART_WIDTH / 8) & LastOffset;
      end
      store_o <= rsp_valid_i && !rsp_write_i;
      answers_read_o <= rsp_valid_i && rsp_ready_o && !rsp_write_i;
      answers_write_o <= rsp_valid_i && rsp_ready_o && rsp_write_i;
    end

    id_o <= rsp_id_i;
    offset_o <= offset_q;
    data_o <= PART_WIDTH'(rsp_data_i >> {offset_q & LastOffset, 3'b0});
  end
endmodule

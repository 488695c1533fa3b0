// The register before the controller's request port, at which reads and writes take turns.
//
// It is filled only while it is empty, so none of its wide enables depends on req_ready_i.
module axi_requests (
    input logic clk_i,
    input logic rst_i,

    input  logic        read_valid_i,
    output logic        read_ready_o,
    input  logic [15:0] read_id_i,
    input  logic [31:0] read_line_address_i,

    input  logic         write_valid_i,
    output logic         write_ready_o,
    input  logic [ 15:0] write_id_i,
    input  logic [ 31:0] write_line_address_i,
    input  logic [511:0] write_data_i,
    input  logic [ 63:0] write_strobe_i,

    // A read leaves the last write's data and strobes in place.
    output logic         req_valid_o,
    input  logic         req_ready_i,
    output logic [ 15:0] req_id_o,
    output logic [ 31:0] req_line_address_o,
    output logic         req_write_o,
    output logic [511:0] req_data_o,
    output logic [ 63:0] req_strobe_o
);
  logic takes_read, takes_write, valid_d, is_writes_turn_d, is_writes_turn_q;
  assign takes_read = read_valid_i && read_ready_o;
  assign takes_write = write_valid_i && write_ready_o;
  assign valid_d = takes_read || takes_write || req_valid_o && !req_ready_i;

  // The turn stays where it is until the other side waits, so a lone stream never waits for it.
  always_comb begin
    if (is_writes_turn_q) is_writes_turn_d = !read_valid_i || write_valid_i && !write_ready_o;
    else is_writes_turn_d = write_valid_i && (!read_valid_i || read_ready_o);
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {is_writes_turn_q, read_ready_o, write_ready_o} <= '0;
      {req_valid_o, req_id_o, req_line_address_o, req_write_o, req_data_o, req_strobe_o} <= '0;
    end else begin
      is_writes_turn_q <= is_writes_turn_d;
      read_ready_o <= !valid_d && !is_writes_turn_d;
      write_ready_o <= !valid_d && is_writes_turn_d;
      req_valid_o <= valid_d;
      if (takes_read || takes_write) begin
        req_write_o <= is_writes_turn_q;
        req_id_o <= is_writes_turn_q ? write_id_i : read_id_i;
        req_line_address_o <= is_writes_turn_q ? write_line_address_i : read_line_address_i;
      end
      if (takes_write) {req_data_o, req_strobe_o} <= {write_data_i, write_strobe_i};
    end
  end
endmodule

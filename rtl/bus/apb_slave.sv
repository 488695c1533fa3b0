// An APB4 slave for the register port of any of the controllers. Register n is at address 4 n.
//
// A transfer has two wait states. One that is not of a whole register gets PSLVERR and does nothing.
module apb_slave (
    input logic clk_i,
    input logic rst_i,  // synchronous

    input  logic        apb_psel_i,
    input  logic        apb_penable_i,
    input  logic        apb_pwrite_i,
    input  logic [11:0] apb_paddr_i,
    input  logic [31:0] apb_pwdata_i,
    input  logic [ 3:0] apb_pstrb_i,
    output logic        apb_pready_o,
    output logic [31:0] apb_prdata_o,
    output logic        apb_pslverr_o,

    // To the controller's ports of the same names.
    output logic        reg_valid_o,
    output logic        reg_write_o,
    output logic [ 9:0] reg_address_o,
    output logic [31:0] reg_wdata_o,
    input  logic [31:0] reg_rdata_i
);
  logic sets_up, is_whole, is_accessing_q, is_answering_q, is_whole_q;
  assign sets_up  = apb_psel_i && !apb_penable_i;
  assign is_whole = apb_paddr_i[1:0] == '0 && (!apb_pwrite_i || &apb_pstrb_i);

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {is_accessing_q, is_answering_q, apb_pready_o, apb_prdata_o, apb_pslverr_o} <= '0;
      {is_whole_q, reg_valid_o, reg_write_o, reg_address_o, reg_wdata_o} <= '0;
    end else begin
      {is_accessing_q, is_answering_q, apb_pready_o} <= {sets_up, is_accessing_q, is_answering_q};
      reg_valid_o <= sets_up && is_whole;
      if (sets_up) begin
        is_whole_q <= is_whole;
        reg_write_o <= apb_pwrite_i;
        reg_address_o <= apb_paddr_i[11:2];
        reg_wdata_o <= apb_pwrite_i ? apb_pwdata_i : '0;
      end
      apb_prdata_o  <= is_answering_q && is_whole_q && !reg_write_o ? reg_rdata_i : '0;
      apb_pslverr_o <= is_answering_q && !is_whole_q;
    end
  end
endmodule

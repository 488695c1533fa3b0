// The controller with a register on every port, so that paths from and to its ports are timed.
module registered_controller #(
    parameter int CHANNELS    = 1,
    parameter int RANKS       = 1,
    parameter int QUEUE_DEPTH = 8
) (
    input logic clk_i,

    input logic rst_i,
    input logic req_valid_i,
    input logic [15:0] req_id_i,
    input logic [31:0] req_line_address_i,
    input logic req_write_i,
    input logic [511:0] req_data_i,
    input logic [63:0] req_strobe_i,
    input logic rsp_ready_i,
    input logic reg_valid_i,
    input logic reg_write_i,
    input logic [9:0] reg_address_i,
    input logic [31:0] reg_wdata_i,
    input logic [CHANNELS-1:0] dfi_rddata_valid_i,
    input logic [CHANNELS-1:0][127:0] dfi_rddata_i,

    output logic ready_o,
    output logic req_ready_o,
    output logic rsp_valid_o,
    output logic [15:0] rsp_id_o,
    output logic rsp_write_o,
    output logic [1:0] rsp_row_o,
    output logic [511:0] rsp_data_o,
    output logic [31:0] reg_rdata_o,
    output logic [CHANNELS-1:0][RANKS-1:0] dfi_cke_o,
    output logic [CHANNELS-1:0][RANKS-1:0] dfi_cs_n_o,
    output logic [CHANNELS-1:0][RANKS-1:0] dfi_odt_o,
    output logic [CHANNELS-1:0] dfi_ras_n_o,
    output logic [CHANNELS-1:0] dfi_cas_n_o,
    output logic [CHANNELS-1:0] dfi_we_n_o,
    output logic [CHANNELS-1:0][2:0] dfi_bank_o,
    output logic [CHANNELS-1:0][14:0] dfi_address_o,
    output logic [CHANNELS-1:0] dfi_wrdata_en_o,
    output logic [CHANNELS-1:0][127:0] dfi_wrdata_o,
    output logic [CHANNELS-1:0][15:0] dfi_wrdata_mask_o,
    output logic [CHANNELS-1:0] dfi_rddata_en_o,
    output logic [CHANNELS-1:0][6:0] queue_level_o,
    output logic [CHANNELS-1:0] write_batch_o,
    output logic [CHANNELS-1:0][RANKS-1:0][1:0] power_state_o,
    output logic [CHANNELS-1:0][RANKS-1:0][3:0] refreshes_owed_o,
    output logic [CHANNELS-1:0][RANKS-1:0][7:0][1:0] bank_state_o
);
  logic rst_q;
  logic req_valid_q;
  logic [15:0] req_id_q;
  logic [31:0] req_line_address_q;
  logic req_write_q;
  logic [511:0] req_data_q;
  logic [63:0] req_strobe_q;
  logic rsp_ready_q;
  logic reg_valid_q;
  logic reg_write_q;
  logic [9:0] reg_address_q;
  logic [31:0] reg_wdata_q;
  logic [CHANNELS-1:0] dfi_rddata_valid_q;
  logic [CHANNELS-1:0][127:0] dfi_rddata_q;

  logic ready_d;
  logic req_ready_d;
  logic rsp_valid_d;
  logic [15:0] rsp_id_d;
  logic rsp_write_d;
  logic [1:0] rsp_row_d;
  logic [511:0] rsp_data_d;
  logic [31:0] reg_rdata_d;
  logic [CHANNELS-1:0][RANKS-1:0] dfi_cke_d;
  logic [CHANNELS-1:0][RANKS-1:0] dfi_cs_n_d;
  logic [CHANNELS-1:0][RANKS-1:0] dfi_odt_d;
  logic [CHANNELS-1:0] dfi_ras_n_d;
  logic [CHANNELS-1:0] dfi_cas_n_d;
  logic [CHANNELS-1:0] dfi_we_n_d;
  logic [CHANNELS-1:0][2:0] dfi_bank_d;
  logic [CHANNELS-1:0][14:0] dfi_address_d;
  logic [CHANNELS-1:0] dfi_wrdata_en_d;
  logic [CHANNELS-1:0][127:0] dfi_wrdata_d;
  logic [CHANNELS-1:0][15:0] dfi_wrdata_mask_d;
  logic [CHANNELS-1:0] dfi_rddata_en_d;
  logic [CHANNELS-1:0][6:0] queue_level_d;
  logic [CHANNELS-1:0] write_batch_d;
  logic [CHANNELS-1:0][RANKS-1:0][1:0] power_state_d;
  logic [CHANNELS-1:0][RANKS-1:0][3:0] refreshes_owed_d;
  logic [CHANNELS-1:0][RANKS-1:0][7:0][1:0] bank_state_d;

  always_ff @(posedge clk_i) begin
    rst_q <= rst_i;
    req_valid_q <= req_valid_i;
    req_id_q <= req_id_i;
    req_line_address_q <= req_line_address_i;
    req_write_q <= req_write_i;
    req_data_q <= req_data_i;
    req_strobe_q <= req_strobe_i;
    rsp_ready_q <= rsp_ready_i;
    reg_valid_q <= reg_valid_i;
    reg_write_q <= reg_write_i;
    reg_address_q <= reg_address_i;
    reg_wdata_q <= reg_wdata_i;
    dfi_rddata_valid_q <= dfi_rddata_valid_i;
    dfi_rddata_q <= dfi_rddata_i;

    ready_o <= ready_d;
    req_ready_o <= req_ready_d;
    rsp_valid_o <= rsp_valid_d;
    rsp_id_o <= rsp_id_d;
    rsp_write_o <= rsp_write_d;
    rsp_row_o <= rsp_row_d;
    rsp_data_o <= rsp_data_d;
    reg_rdata_o <= reg_rdata_d;
    dfi_cke_o <= dfi_cke_d;
    dfi_cs_n_o <= dfi_cs_n_d;
    dfi_odt_o <= dfi_odt_d;
    dfi_ras_n_o <= dfi_ras_n_d;
    dfi_cas_n_o <= dfi_cas_n_d;
    dfi_we_n_o <= dfi_we_n_d;
    dfi_bank_o <= dfi_bank_d;
    dfi_address_o <= dfi_address_d;
    dfi_wrdata_en_o <= dfi_wrdata_en_d;
    dfi_wrdata_o <= dfi_wrdata_d;
    dfi_wrdata_mask_o <= dfi_wrdata_mask_d;
    dfi_rddata_en_o <= dfi_rddata_en_d;
    queue_level_o <= queue_level_d;
    write_batch_o <= write_batch_d;
    power_state_o <= power_state_d;
    refreshes_owed_o <= refreshes_owed_d;
    bank_state_o <= bank_state_d;
  end

  dram_controller #(
      .CHANNELS   (CHANNELS),
      .RANKS      (RANKS),
      .QUEUE_DEPTH(QUEUE_DEPTH)
  ) u_controller (
      .clk_i,
      .rst_i             (rst_q),
      .ready_o           (ready_d),
      .req_valid_i       (req_valid_q),
      .req_ready_o       (req_ready_d),
      .req_id_i          (req_id_q),
      .req_line_address_i(req_line_address_q),
      .req_write_i       (req_write_q),
      .req_data_i        (req_data_q),
      .req_strobe_i      (req_strobe_q),
      .rsp_valid_o       (rsp_valid_d),
      .rsp_ready_i       (rsp_ready_q),
      .rsp_id_o          (rsp_id_d),
      .rsp_write_o       (rsp_write_d),
      .rsp_row_o         (rsp_row_d),
      .rsp_data_o        (rsp_data_d),
      .reg_valid_i       (reg_valid_q),
      .reg_write_i       (reg_write_q),
      .reg_address_i     (reg_address_q),
      .reg_wdata_i       (reg_wdata_q),
      .reg_rdata_o       (reg_rdata_d),
      .dfi_cke_o         (dfi_cke_d),
      .dfi_cs_n_o        (dfi_cs_n_d),
      .dfi_odt_o         (dfi_odt_d),
      .dfi_ras_n_o       (dfi_ras_n_d),
      .dfi_cas_n_o       (dfi_cas_n_d),
      .dfi_we_n_o        (dfi_we_n_d),
      .dfi_bank_o        (dfi_bank_d),
      .dfi_address_o     (dfi_address_d),
      .dfi_wrdata_en_o   (dfi_wrdata_en_d),
      .dfi_wrdata_o      (dfi_wrdata_d),
      .dfi_wrdata_mask_o (dfi_wrdata_mask_d),
      .dfi_rddata_en_o   (dfi_rddata_en_d),
      .dfi_rddata_valid_i(dfi_rddata_valid_q),
      .dfi_rddata_i      (dfi_rddata_q),
      .queue_level_o     (queue_level_d),
      .write_batch_o     (write_batch_d),
      .power_state_o     (power_state_d),
      .refreshes_owed_o  (refreshes_owed_d),
      .bank_state_o      (bank_state_d)
  );
endmodule

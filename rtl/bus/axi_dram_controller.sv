// The DDR2 controller with standard buses: AXI4 for the memory, APB4 for the registers, DFI out.
//
// All three run on the memory clock. No output depends on an input of the same cycle.
// docs/buses.md describes the ports.
module axi_dram_controller #(
    // As in dram_controller.
    parameter int CHANNELS    = 1,
    parameter int RANKS       = 2,
    parameter int QUEUE_DEPTH = 32,
    // As in axi_slave.
    parameter int DATA_WIDTH  = 128,
    parameter int ADDR_WIDTH  = 32,
    parameter int ID_WIDTH    = 4,
    parameter int READ_SLOTS  = 64,
    parameter int WRITE_SLOTS = 64
) (
    input logic clk_i,
    input logic rst_i,  // synchronous

    output logic ready_o,  // initialisation is over

    input  logic                    axi_awvalid_i,
    output logic                    axi_awready_o,
    input  logic [    ID_WIDTH-1:0] axi_awid_i,
    input  logic [  ADDR_WIDTH-1:0] axi_awaddr_i,
    input  logic [             7:0] axi_awlen_i,
    input  logic [             2:0] axi_awsize_i,
    input  logic [             1:0] axi_awburst_i,
    input  logic                    axi_wvalid_i,
    output logic                    axi_wready_o,
    input  logic [  DATA_WIDTH-1:0] axi_wdata_i,
    input  logic [DATA_WIDTH/8-1:0] axi_wstrb_i,
    input  logic                    axi_wlast_i,
    output logic                    axi_bvalid_o,
    input  logic                    axi_bready_i,
    output logic [    ID_WIDTH-1:0] axi_bid_o,
    output logic [             1:0] axi_bresp_o,
    input  logic                    axi_arvalid_i,
    output logic                    axi_arready_o,
    input  logic [    ID_WIDTH-1:0] axi_arid_i,
    input  logic [  ADDR_WIDTH-1:0] axi_araddr_i,
    input  logic [             7:0] axi_arlen_i,
    input  logic [             2:0] axi_arsize_i,
    input  logic [             1:0] axi_arburst_i,
    output logic                    axi_rvalid_o,
    input  logic                    axi_rready_i,
    output logic [    ID_WIDTH-1:0] axi_rid_o,
    output logic [  DATA_WIDTH-1:0] axi_rdata_o,
    output logic [             1:0] axi_rresp_o,
    output logic                    axi_rlast_o,

    input  logic        apb_psel_i,
    input  logic        apb_penable_i,
    input  logic        apb_pwrite_i,
    input  logic [11:0] apb_paddr_i,
    input  logic [31:0] apb_pwdata_i,
    input  logic [ 3:0] apb_pstrb_i,
    output logic        apb_pready_o,
    output logic [31:0] apb_prdata_o,
    output logic        apb_pslverr_o,

    output logic [CHANNELS-1:0][RANKS-1:0] dfi_cke_o,
    output logic [CHANNELS-1:0][RANKS-1:0] dfi_cs_n_o,
    output logic [CHANNELS-1:0][RANKS-1:0] dfi_odt_o,
    output logic [CHANNELS-1:0]            dfi_ras_n_o,
    output logic [CHANNELS-1:0]            dfi_cas_n_o,
    output logic [CHANNELS-1:0]            dfi_we_n_o,
    output logic [CHANNELS-1:0][      2:0] dfi_bank_o,
    output logic [CHANNELS-1:0][     14:0] dfi_address_o,
    output logic [CHANNELS-1:0]            dfi_wrdata_en_o,
    output logic [CHANNELS-1:0][    127:0] dfi_wrdata_o,
    output logic [CHANNELS-1:0][     15:0] dfi_wrdata_mask_o,
    output logic [CHANNELS-1:0]            dfi_rddata_en_o,
    input  logic [CHANNELS-1:0]            dfi_rddata_valid_i,
    input  logic [CHANNELS-1:0][    127:0] dfi_rddata_i
);
  logic reg_valid, reg_write;
  logic [9:0] reg_address;
  logic [31:0] reg_wdata, reg_rdata;
  logic [26:0] capacity_pages;

  apb_slave u_apb (
      .reg_valid_o  (reg_valid),
      .reg_write_o  (reg_write),
      .reg_address_o(reg_address),
      .reg_wdata_o  (reg_wdata),
      .reg_rdata_i  (reg_rdata),
      .*
  );

  dram_capacity #(
      .CHANNELS(CHANNELS),
      .RANKS   (RANKS)
  ) u_capacity (
      .clk_i,
      .rst_i,
      .reg_valid_i  (reg_valid),
      .reg_write_i  (reg_write),
      .reg_address_i(reg_address),
      .reg_wdata_i  (reg_wdata[4:0]),
      .pages_o      (capacity_pages)
  );

  logic req_valid, req_ready, req_write, rsp_valid, rsp_ready, rsp_write;
  logic [15:0] req_id, rsp_id;
  logic [31:0] req_line_address;
  logic [511:0] req_data, rsp_data;
  logic [63:0] req_strobe;

  axi_slave #(
      .DATA_WIDTH (DATA_WIDTH),
      .ADDR_WIDTH (ADDR_WIDTH),
      .ID_WIDTH   (ID_WIDTH),
      .READ_SLOTS (READ_SLOTS),
      .WRITE_SLOTS(WRITE_SLOTS)
  ) u_axi (
      .capacity_pages_i  (capacity_pages),
      .req_valid_o       (req_valid),
      .req_ready_i       (req_ready),
      .req_id_o          (req_id),
      .req_line_address_o(req_line_address),
      .req_write_o       (req_write),
      .req_data_o        (req_data),
      .req_strobe_o      (req_strobe),
      .rsp_valid_i       (rsp_valid),
      .rsp_ready_o       (rsp_ready),
      .rsp_id_i          (rsp_id),
      .rsp_write_i       (rsp_write),
      .rsp_data_i        (rsp_data),
      .*
  );

  logic [1:0] unused_row;
  logic [CHANNELS-1:0] unused_write_batch;
  logic [CHANNELS-1:0][6:0] unused_queue_level;
  logic [CHANNELS-1:0][RANKS-1:0][1:0] unused_power_state;
  logic [CHANNELS-1:0][RANKS-1:0][3:0] unused_refreshes_owed;
  logic [CHANNELS-1:0][RANKS-1:0][7:0][1:0] unused_bank_state;

  dram_controller #(
      .CHANNELS   (CHANNELS),
      .RANKS      (RANKS),
      .QUEUE_DEPTH(QUEUE_DEPTH)
  ) u_controller (
      .req_valid_i       (req_valid),
      .req_ready_o       (req_ready),
      .req_id_i          (req_id),
      .req_line_address_i(req_line_address),
      .req_write_i       (req_write),
      .req_data_i        (req_data),
      .req_strobe_i      (req_strobe),
      .rsp_valid_o       (rsp_valid),
      .rsp_ready_i       (rsp_ready),
      .rsp_id_o          (rsp_id),
      .rsp_write_o       (rsp_write),
      .rsp_row_o         (unused_row),
      .rsp_data_o        (rsp_data),
      .reg_valid_i       (reg_valid),
      .reg_write_i       (reg_write),
      .reg_address_i     (reg_address),
      .reg_wdata_i       (reg_wdata),
      .reg_rdata_o       (reg_rdata),
      .queue_level_o     (unused_queue_level),
      .write_batch_o     (unused_write_batch),
      .power_state_o     (unused_power_state),
      .refreshes_owed_o  (unused_refreshes_owed),
      .bank_state_o      (unused_bank_state),
      .*
  );
endmodule

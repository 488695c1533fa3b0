// An AXI4 slave for the request and response ports of any of the controllers.
//
// Reads are answered in their order and writes in theirs, whatever their ids. No output depends on
// an input of the same cycle. docs/buses.md describes the ports.
module axi_slave
  import axi_slave_pkg::*;
#(
    parameter int DATA_WIDTH  = 128,  // 32, 64, ... 512
    parameter int ADDR_WIDTH  = 32,   // 12 to 64
    parameter int ID_WIDTH    = 4,    // 1 to 32
    parameter int READ_SLOTS  = 64,   // 2, 4, ... 256 lines in flight
    parameter int WRITE_SLOTS = 64    // likewise
) (
    input logic clk_i,
    input logic rst_i,  // synchronous

    input logic [26:0] capacity_pages_i,  // of 4 KiB, at most 2^26; a burst beyond gets DECERR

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

    // To the controller's ports of the same names.
    output logic         req_valid_o,
    input  logic         req_ready_i,
    output logic [ 15:0] req_id_o,
    output logic [ 31:0] req_line_address_o,
    output logic         req_write_o,
    output logic [511:0] req_data_o,
    output logic [ 63:0] req_strobe_o,
    input  logic         rsp_valid_i,
    output logic         rsp_ready_o,
    input  logic [ 15:0] rsp_id_i,
    input  logic         rsp_write_i,
    input  logic [511:0] rsp_data_i
);
  localparam int ReadSlotBits = $clog2(READ_SLOTS);
  localparam int WriteSlotBits = $clog2(WRITE_SLOTS);
  // No narrower than a clock of a DDR2 bus, so that copying a line takes no longer than reading it.
  localparam int PartWidth = DATA_WIDTH > 128 ? DATA_WIDTH : 128;

  if (DATA_WIDTH < 32 || 512 % DATA_WIDTH != 0) begin : g_bad_data_width
    $fatal(1, "DATA_WIDTH must be 32, 64, 128, 256 or 512");
  end
  if (ADDR_WIDTH < 12 || ADDR_WIDTH > 64 || ID_WIDTH < 1 || ID_WIDTH > 32) begin : g_bad_width
    $fatal(1, "ADDR_WIDTH must be 12 to 64, and ID_WIDTH 1 to 32");
  end
  if (READ_SLOTS < 2 || 256 % READ_SLOTS != 0 || WRITE_SLOTS < 2 || 256 % WRITE_SLOTS != 0)
  begin : g_bad_slots
    $fatal(1, "READ_SLOTS and WRITE_SLOTS must be powers of two from 2 to 256");
  end

  // ---- The controller's ports. A request's id is its slot ----

  logic read_valid, read_ready, write_valid, write_ready, stores, answers_read, answers_write;
  logic [ReadSlotBits-1:0] read_slot;
  logic [WriteSlotBits-1:0] write_slot;
  logic [31:0] read_line_address, write_line_address;
  logic [511:0] write_data;
  logic [63:0] write_strobe;
  logic [15:0] answered;
  logic [5:0] part_offset;
  logic [PartWidth-1:0] part;

  logic unused_answered;
  assign unused_answered = ^answered;

  axi_requests u_requests (
      .read_valid_i        (read_valid),
      .read_ready_o        (read_ready),
      .read_id_i           (16'(read_slot)),
      .read_line_address_i (read_line_address),
      .write_valid_i       (write_valid),
      .write_ready_o       (write_ready),
      .write_id_i          (16'(write_slot)),
      .write_line_address_i(write_line_address),
      .write_data_i        (write_data),
      .write_strobe_i      (write_strobe),
      .*
  );

  axi_responses #(
      .PART_WIDTH(PartWidth)
  ) u_responses (
      .id_o           (answered),
      .store_o        (stores),
      .offset_o       (part_offset),
      .data_o         (part),
      .answers_read_o (answers_read),
      .answers_write_o(answers_write),
      .*
  );

  // ---- Writes ----

  logic aw_valid, aw_ready;
  logic [ID_WIDTH-1:0] aw_id;
  logic [PageBits-1:0] aw_page;
  burst_t aw_burst;

  axi_address #(
      .DATA_WIDTH(DATA_WIDTH),
      .ADDR_WIDTH(ADDR_WIDTH),
      .ID_WIDTH  (ID_WIDTH)
  ) u_aw (
      .clk_i,
      .rst_i,
      .capacity_pages_i,
      .valid_i  (axi_awvalid_i),
      .ready_o  (axi_awready_o),
      .id_i     (axi_awid_i),
      .address_i(axi_awaddr_i),
      .len_i    (axi_awlen_i),
      .size_i   (axi_awsize_i),
      .kind_i   (axi_awburst_i),
      .valid_o  (aw_valid),
      .ready_i  (aw_ready),
      .id_o     (aw_id),
      .page_o   (aw_page),
      .burst_o  (aw_burst)
  );

  axi_writes #(
      .DATA_WIDTH(DATA_WIDTH),
      .ID_WIDTH  (ID_WIDTH),
      .SLOTS     (WRITE_SLOTS)
  ) u_writes (
      .clk_i,
      .rst_i,
      .burst_valid_i  (aw_valid),
      .burst_ready_o  (aw_ready),
      .id_i           (aw_id),
      .page_i         (aw_page),
      .burst_i        (aw_burst),
      .wvalid_i       (axi_wvalid_i),
      .wready_o       (axi_wready_o),
      .wdata_i        (axi_wdata_i),
      .wstrb_i        (axi_wstrb_i),
      .wlast_i        (axi_wlast_i),
      .request_valid_o(write_valid),
      .request_ready_i(write_ready),
      .slot_o         (write_slot),
      .line_address_o (write_line_address),
      .data_o         (write_data),
      .strobe_o       (write_strobe),
      .answer_i       (answers_write),
      .answered_i     (answered[WriteSlotBits-1:0]),
      .bvalid_o       (axi_bvalid_o),
      .bready_i       (axi_bready_i),
      .bid_o          (axi_bid_o),
      .bresp_o        (axi_bresp_o)
  );

  // ---- Reads ----

  logic ar_valid, ar_ready, has_free, claims, is_refused, begins, oldest_is_done, releases;
  logic [ID_WIDTH-1:0] ar_id, begun_id;
  logic [PageBits-1:0] ar_page;
  logic [ReadSlotBits-1:0] oldest;
  burst_t ar_burst, begun_burst;

  axi_address #(
      .DATA_WIDTH(DATA_WIDTH),
      .ADDR_WIDTH(ADDR_WIDTH),
      .ID_WIDTH  (ID_WIDTH)
  ) u_ar (
      .clk_i,
      .rst_i,
      .capacity_pages_i,
      .valid_i  (axi_arvalid_i),
      .ready_o  (axi_arready_o),
      .id_i     (axi_arid_i),
      .address_i(axi_araddr_i),
      .len_i    (axi_arlen_i),
      .size_i   (axi_arsize_i),
      .kind_i   (axi_arburst_i),
      .valid_o  (ar_valid),
      .ready_i  (ar_ready),
      .id_o     (ar_id),
      .page_o   (ar_page),
      .burst_o  (ar_burst)
  );

  axi_reads #(
      .ID_WIDTH(ID_WIDTH)
  ) u_reads (
      .clk_i,
      .rst_i,
      .burst_valid_i  (ar_valid),
      .burst_ready_o  (ar_ready),
      .id_i           (ar_id),
      .page_i         (ar_page),
      .burst_i        (ar_burst),
      .has_free_i     (has_free),
      .claim_o        (claims),
      .is_refused_o   (is_refused),
      .request_valid_o(read_valid),
      .request_ready_i(read_ready),
      .line_address_o (read_line_address),
      .begins_o       (begins),
      .id_o           (begun_id),
      .burst_o        (begun_burst)
  );

  axi_slots #(
      .SLOTS(READ_SLOTS)
  ) u_read_slots (
      .clk_i,
      .rst_i,
      .has_free_o      (has_free),
      .free_o          (read_slot),
      .claim_i         (claims),
      .is_refused_i    (is_refused),
      .answer_i        (answers_read),
      .answered_i      (answered[ReadSlotBits-1:0]),
      .oldest_is_done_o(oldest_is_done),
      .oldest_o        (oldest),
      .release_i       (releases)
  );

  axi_read_data #(
      .DATA_WIDTH(DATA_WIDTH),
      .ID_WIDTH  (ID_WIDTH),
      .SLOTS     (READ_SLOTS),
      .PART_WIDTH(PartWidth)
  ) u_read_data (
      .clk_i,
      .rst_i,
      .begins_i        (begins),
      .id_i            (begun_id),
      .burst_i         (begun_burst),
      .store_i         (stores),
      .store_slot_i    (answered[ReadSlotBits-1:0]),
      .store_offset_i  (part_offset),
      .store_data_i    (part),
      .oldest_is_done_i(oldest_is_done),
      .oldest_i        (oldest),
      .release_o       (releases),
      .rvalid_o        (axi_rvalid_o),
      .rready_i        (axi_rready_i),
      .rid_o           (axi_rid_o),
      .rdata_o         (axi_rdata_o),
      .rresp_o         (axi_rresp_o),
      .rlast_o         (axi_rlast_o)
  );
endmodule

// A PHY for simulation, from one channel's DFI port to DDR2's pins. It has delays and no training.
//
// CK rises in the middle of a controller clock, so commands pass straight through. Write data is
// centred on DQS. Read data is taken with DQS, and is valid two clocks after its enable.
`timescale 1ps / 1ps

module ddr2_phy #(
    parameter int RANKS    = 2,
    parameter int CLOCK_PS = 3000
) (
    input logic clk_i,
    input logic rst_i,

    input  logic [RANKS-1:0] dfi_cke_i,
    input  logic [RANKS-1:0] dfi_cs_n_i,
    input  logic [RANKS-1:0] dfi_odt_i,
    input  logic             dfi_ras_n_i,
    input  logic             dfi_cas_n_i,
    input  logic             dfi_we_n_i,
    input  logic [      2:0] dfi_bank_i,
    input  logic [     14:0] dfi_address_i,
    input  logic             dfi_wrdata_en_i,
    input  logic [    127:0] dfi_wrdata_i,
    input  logic [     15:0] dfi_wrdata_mask_i,
    input  logic             dfi_rddata_en_i,
    output logic             dfi_rddata_valid_o,
    output logic [    127:0] dfi_rddata_o,

    output wire             ck_o,
    output wire             ck_n_o,
    output wire [RANKS-1:0] cke_o,
    output wire [RANKS-1:0] cs_n_o,
    output wire [RANKS-1:0] odt_o,
    output wire             ras_n_o,
    output wire             cas_n_o,
    output wire             we_n_o,
    output wire [      2:0] ba_o,
    output wire [     14:0] a_o,
    output wire [      7:0] dm_o,
    inout  wire [     63:0] dq_io,
    inout  wire [      7:0] dqs_io,
    inout  wire [      7:0] dqs_n_io
);
  localparam int Quarter = CLOCK_PS / 4;

  // ---- Commands ----

  // DDR2 wants CKE and ODT low from the moment it has power, before any flip-flop is reset.
  assign {ck_o, ck_n_o} = {!clk_i, clk_i};
  assign {cke_o, odt_o} = rst_i ? '0 : {dfi_cke_i, dfi_odt_i};
  assign cs_n_o = rst_i ? '1 : dfi_cs_n_i;
  assign {ras_n_o, cas_n_o, we_n_o} = {dfi_ras_n_i, dfi_cas_n_i, dfi_we_n_i};
  assign {ba_o, a_o} = {dfi_bank_i, dfi_address_i};

  // ---- Writes ----

  logic drives_data = 1'b0, has_strobed = 1'b0, strobe = 1'b0, writes, drives_strobe;
  logic [63:0] data;
  logic [7:0] mask;

  assign writes = dfi_wrdata_en_i && !rst_i;
  // Half a clock of preamble, and half a clock of postamble.
  assign drives_strobe = writes || has_strobed;
  assign dqs_io = drives_strobe ? {8{strobe}} : 'z;
  assign dqs_n_io = drives_strobe ? {8{!strobe}} : 'z;
  assign dq_io = drives_data ? data : 'z;
  assign dm_o = drives_data ? mask : '0;

  initial
    forever begin
      @(posedge clk_i) strobe = 1'b0;
      #(Quarter) {drives_data, mask, data} = {writes, dfi_wrdata_mask_i[7:0], dfi_wrdata_i[63:0]};
      @(negedge clk_i) {strobe, has_strobed} = {2{writes}};
      #(Quarter) {mask, data} = {dfi_wrdata_mask_i[15:8], dfi_wrdata_i[127:64]};
    end

  // ---- Reads ----

  // The gate hides the strobes of writes, and a bus that nobody drives.
  bit gate_q, was_open_q;
  always @(negedge clk_i) gate_q <= dfi_rddata_en_i && !rst_i;

  wire [127:0] captured;
  for (genvar lane = 0; lane < 8; lane++) begin : g_lane
    // A chip changes DQ with DQS, so the middle of its data is a quarter of a clock later.
    wire late_strobe;
    assign #(Quarter) late_strobe = dqs_io[lane];

    logic [7:0] first;
    logic [15:0] pair;
    assign {captured[64+8*lane+:8], captured[8*lane+:8]} = pair;

    initial
      forever begin
        wait (gate_q && late_strobe === 1'b1) first = dq_io[8*lane+:8];
        wait (late_strobe !== 1'b1) pair = {dq_io[8*lane+:8], first};
      end
  end

  always @(posedge clk_i) begin
    was_open_q <= gate_q;
    dfi_rddata_valid_o <= was_open_q;
    // An X shows up a controller that uses data which is not valid.
    dfi_rddata_o <= was_open_q ? captured : 'x;
  end
endmodule

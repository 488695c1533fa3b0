// One channel's board: the PHY, and ranks of whichever chip DDR2_MODEL names.
`timescale 1ps / 1ps
`include "ddr2_part.svh"

module ddr2_channel #(
    parameter int RANKS     = 2,
    parameter int POPULATED = 2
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
    output logic [    127:0] dfi_rddata_o
);
  localparam int Lanes = `DDR2_DQ_BITS / 8;

  wire ck, ck_n, ras_n, cas_n, we_n;
  wire [RANKS-1:0] cke, cs_n, odt;
  wire [2:0] ba;
  wire [14:0] a;
  wire [7:0] dm, dqs, dqs_n;
  wire [63:0] dq;
  // Only the largest chips have every address pin, and Verilator misses that they read DM.
  wire unused_pins = ^{ba, a, dm};

  ddr2_phy #(
      .RANKS   (RANKS),
      .CLOCK_PS(int'(`DDR2_T_CK_PS))
  ) u_phy (
      .*,
      .ck_o    (ck),
      .ck_n_o  (ck_n),
      .cke_o   (cke),
      .cs_n_o  (cs_n),
      .odt_o   (odt),
      .ras_n_o (ras_n),
      .cas_n_o (cas_n),
      .we_n_o  (we_n),
      .ba_o    (ba),
      .a_o     (a),
      .dm_o    (dm),
      .dq_io   (dq),
      .dqs_io  (dqs),
      .dqs_n_io(dqs_n)
  );

  for (genvar rank = 0; rank < POPULATED; rank++) begin : g_rank
    for (genvar chip = 0; chip < 8 / Lanes; chip++) begin : g_chip
      wire [Lanes-1:0] unused_rdqs_n;
      `DDR2_MODEL u_chip (
          .ck     (ck),
          .ck_n   (ck_n),
          .cke    (cke[rank]),
          .cs_n   (cs_n[rank]),
          .ras_n  (ras_n),
          .cas_n  (cas_n),
          .we_n   (we_n),
          .dm_rdqs(dm[Lanes*chip+:Lanes]),
          .ba     (ba[`DDR2_BANK_BITS-1:0]),
          .addr   (a[`DDR2_ROW_BITS-1:0]),
          .dq     (dq[8*Lanes*chip+:8*Lanes]),
          .dqs    (dqs[Lanes*chip+:Lanes]),
          .dqs_n  (dqs_n[Lanes*chip+:Lanes]),
          .rdqs_n (unused_rdqs_n),
          .odt    (odt[rank])
      );
    end
  end
endmodule

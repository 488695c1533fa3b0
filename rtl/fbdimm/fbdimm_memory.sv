// The FB-DIMM controller with a chain of AMBs on each channel: all that lies between a request and
// the DIMMs' DDR2 pins. This is the top that the lockstep runs.
module fbdimm_memory
  import dram_pkg::*;
  import fbdimm_pkg::*;
#(
    parameter  int CHANNELS    = 1,   // 1, 2, 4 or 8
    parameter  int DIMMS       = 8,   // 1 to 8: the most that a channel can be populated with
    parameter  int QUEUE_DEPTH = 48,  // 2 to 64, for each channel
    localparam int Ranks       = DIMMS * RanksPerDimm
) (
    input logic clk_i,
    input logic rst_i,  // synchronous

    output logic ready_o,  // initialisation is over

    // Requests, one 64-byte line each.
    input  logic         req_valid_i,
    output logic         req_ready_o,
    input  logic [ 15:0] req_id_i,
    input  logic [ 31:0] req_line_address_i,
    input  logic         req_write_i,
    input  logic [511:0] req_data_i,
    input  logic [ 63:0] req_strobe_i,

    // Responses, one for each request, in any order.
    output logic         rsp_valid_o,
    input  logic         rsp_ready_i,
    output logic [ 15:0] rsp_id_o,
    output logic         rsp_write_o,
    output logic [  1:0] rsp_row_o,
    output logic [511:0] rsp_data_o,

    // Registers.
    input  logic        reg_valid_i,
    input  logic        reg_write_i,
    input  logic [ 9:0] reg_address_i,
    input  logic [31:0] reg_wdata_i,
    output logic [31:0] reg_rdata_o,

    // Bits to flip in this cycle, on the way into one DIMM's AMB or out of it. Tie them to zero.
    input logic [  2:0] fault_channel_i,
    input logic [  2:0] fault_dimm_i,
    input logic [119:0] fault_south_i,
    input logic [167:0] fault_north_i,

    // Each DIMM's devices.
    output logic [CHANNELS-1:0][Ranks-1:0]        dfi_cke_o,
    output logic [CHANNELS-1:0][Ranks-1:0]        dfi_cs_n_o,
    output logic [CHANNELS-1:0][Ranks-1:0]        dfi_odt_o,
    output logic [CHANNELS-1:0][DIMMS-1:0]        dfi_ras_n_o,
    output logic [CHANNELS-1:0][DIMMS-1:0]        dfi_cas_n_o,
    output logic [CHANNELS-1:0][DIMMS-1:0]        dfi_we_n_o,
    output logic [CHANNELS-1:0][DIMMS-1:0][  2:0] dfi_bank_o,
    output logic [CHANNELS-1:0][DIMMS-1:0][ 14:0] dfi_address_o,
    output logic [CHANNELS-1:0][DIMMS-1:0]        dfi_wrdata_en_o,
    output logic [CHANNELS-1:0][DIMMS-1:0][127:0] dfi_wrdata_o,
    output logic [CHANNELS-1:0][DIMMS-1:0][ 15:0] dfi_wrdata_mask_o,
    output logic [CHANNELS-1:0][DIMMS-1:0]        dfi_rddata_en_o,
    input  logic [CHANNELS-1:0][DIMMS-1:0]        dfi_rddata_valid_i,
    input  logic [CHANNELS-1:0][DIMMS-1:0][127:0] dfi_rddata_i,

    // The frames that are sent to each AMB, and that it sends north, before any bit is flipped.
    output logic [CHANNELS-1:0][DIMMS-1:0][119:0] south_o,
    output logic [CHANNELS-1:0][DIMMS-1:0][167:0] north_o,

    // Status.
    output logic [CHANNELS-1:0][      1:0]           link_state_o,
    output logic [CHANNELS-1:0][DIMMS-1:0][1:0]      amb_state_o,
    output logic [CHANNELS-1:0][      6:0]           queue_level_o,
    output logic [CHANNELS-1:0][Ranks-1:0][1:0]      power_state_o,
    output logic [CHANNELS-1:0][Ranks-1:0][3:0]      refreshes_owed_o,
    output logic [CHANNELS-1:0][Ranks-1:0][7:0][1:0] bank_state_o
);
  south_frame_t [CHANNELS-1:0] first_south;
  north_frame_t [CHANNELS-1:0] first_north;
  chain_settings_t chain;

  fbdimm_controller #(
      .CHANNELS   (CHANNELS),
      .DIMMS      (DIMMS),
      .QUEUE_DEPTH(QUEUE_DEPTH)
  ) u_controller (
      .south_o(first_south),
      .north_i(first_north),
      .chain_o(chain),
      .*
  );

  for (genvar c = 0; c < CHANNELS; c++) begin : g_channel
    // Hop d lies between AMB d and its neighbour to the north.
    south_frame_t south[DIMMS+1];
    north_frame_t north[DIMMS+1];
    south_frame_t unused_south;

    assign south[0] = first_south[c];
    assign unused_south = south[DIMMS];
    assign north[DIMMS] = NorthIdle;
    assign first_north[c] = north[0];

    for (genvar d = 0; d < DIMMS; d++) begin : g_dimm
      logic is_hit;
      north_frame_t sent_north;
      logic [2:0] strobes;
      amb_state_e state;

      assign is_hit = fault_channel_i == 3'(c) && fault_dimm_i == 3'(d);
      assign north[d] = is_hit ? sent_north ^ fault_north_i : sent_north;
      assign south_o[c][d] = south[d];
      assign north_o[c][d] = sent_north;
      assign amb_state_o[c][d] = state;
      assign {dfi_ras_n_o[c][d], dfi_cas_n_o[c][d], dfi_we_n_o[c][d]} = strobes;

      amb u_amb (
          .clk_i,
          // A slot that is not populated stays in reset.
          .rst_i         (rst_i || 5'(RanksPerDimm * d) >= chain.ranks),
          .position_i    (3'(d)),
          .settings_i    (chain),
          .south_i       (is_hit ? south[d] ^ fault_south_i : south[d]),
          .south_o       (south[d+1]),
          .north_i       (north[d+1]),
          .north_o       (sent_north),
          .cke_o         (dfi_cke_o[c][RanksPerDimm*d+:RanksPerDimm]),
          .cs_n_o        (dfi_cs_n_o[c][RanksPerDimm*d+:RanksPerDimm]),
          .odt_o         (dfi_odt_o[c][RanksPerDimm*d+:RanksPerDimm]),
          .command_o     ({strobes, dfi_bank_o[c][d], dfi_address_o[c][d]}),
          .wrdata_en_o   (dfi_wrdata_en_o[c][d]),
          .wrdata_o      (dfi_wrdata_o[c][d]),
          .wrdata_mask_o (dfi_wrdata_mask_o[c][d]),
          .rddata_en_o   (dfi_rddata_en_o[c][d]),
          .rddata_valid_i(dfi_rddata_valid_i[c][d]),
          .rddata_i      (dfi_rddata_i[c][d]),
          .state_o       (state)
      );
    end
  end
endmodule

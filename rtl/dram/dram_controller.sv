// The DDR2 controller: one request port and one response port, shared by all channels.
//
// Sizes are parameters; every timing and policy is a register. No output depends on an input of
// the same cycle. docs/controller.md describes the ports.
module dram_controller
  import dram_pkg::*;
#(
    parameter int CHANNELS    = 1,  // 1, 2, 4 or 8
    parameter int RANKS       = 2,  // 1 to 16: the most that a channel can be populated with
    parameter int QUEUE_DEPTH = 32  // 2 to 64, for each channel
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

    // Devices.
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
    input  logic [CHANNELS-1:0][    127:0] dfi_rddata_i,

    // Status.
    output logic [CHANNELS-1:0][      6:0]           queue_level_o,
    output logic [CHANNELS-1:0]                      write_batch_o,
    output logic [CHANNELS-1:0][RANKS-1:0][1:0]      power_state_o,
    output logic [CHANNELS-1:0][RANKS-1:0][3:0]      refreshes_owed_o,
    output logic [CHANNELS-1:0][RANKS-1:0][7:0][1:0] bank_state_o
);
  logic init_cke, unused_start;
  logic [4:0] unused_ranks;
  channel_settings_t settings;
  timeouts_t [RANKS-1:0] timeouts;
  pins_t init_command;
  logic [RANKS-1:0] populated, refresh_due;
  logic [CHANNELS-1:0] has_room, inserts;
  entry_t entry;
  line_t line;

  // No register is wider than 24 bits.
  logic [7:0] unused_wdata;
  assign unused_wdata = reg_wdata_i[31:24];
  assign reg_rdata_o[31:24] = '0;

  front_end #(
      .CHANNELS(CHANNELS),
      .RANKS   (RANKS)
  ) u_front_end (
      .clk_i,
      .rst_i,
      .reg_valid_i,
      .reg_write_i,
      .reg_address_i,
      .reg_wdata_i      (reg_wdata_i[23:0]),
      .reg_rdata_o      (reg_rdata_o[23:0]),
      .start_o          (unused_start),
      .ranks_o          (unused_ranks),
      .populated_o      (populated),
      .settings_o       (settings),
      .timeouts_o       (timeouts),
      .ready_o,
      .init_cke_o       (init_cke),
      .init_command_o   (init_command),
      .doubles_refresh_i(1'b0),
      .refresh_due_o    (refresh_due),
      .req_valid_i,
      .req_ready_o,
      .req_id_i,
      .req_line_address_i,
      .req_write_i,
      .req_data_i,
      .req_strobe_i,
      .has_room_i       (has_room),
      .insert_o         (inserts),
      .entry_o          (entry),
      .line_o           (line)
  );

  logic [CHANNELS-1:0] done, pop, taken;
  tag_t [CHANNELS-1:0] tags;
  logic [CHANNELS-1:0][LineBits-1:0] read_lines;

  for (genvar c = 0; c < CHANNELS; c++) begin : g_channel
    logic [2:0] strobes;
    assign {dfi_ras_n_o[c], dfi_cas_n_o[c], dfi_we_n_o[c]} = strobes;

    channel #(
        .RANKS      (RANKS),
        .QUEUE_DEPTH(QUEUE_DEPTH)
    ) u_channel (
        .clk_i,
        .rst_i,
        .settings_i      (settings),
        .timeouts_i      (timeouts),
        .populated_i     (populated),
        .ready_i         (ready_o),
        .init_cke_i      (init_cke),
        .init_command_i  (init_command),
        .refresh_due_i   (refresh_due),
        .has_room_o      (has_room[c]),
        .insert_i        (inserts[c]),
        .entry_i         (entry),
        .line_i          (line),
        .done_o          (done[c]),
        .tag_o           (tags[c]),
        .read_line_o     (read_lines[c]),
        .pop_i           (pop[c]),
        .taken_i         (taken[c]),
        .cke_o           (dfi_cke_o[c]),
        .cs_n_o          (dfi_cs_n_o[c]),
        .odt_o           (dfi_odt_o[c]),
        .command_o       ({strobes, dfi_bank_o[c], dfi_address_o[c]}),
        .wrdata_en_o     (dfi_wrdata_en_o[c]),
        .wrdata_o        (dfi_wrdata_o[c]),
        .wrdata_mask_o   (dfi_wrdata_mask_o[c]),
        .rddata_en_o     (dfi_rddata_en_o[c]),
        .rddata_valid_i  (dfi_rddata_valid_i[c]),
        .rddata_i        (dfi_rddata_i[c]),
        .queue_level_o   (queue_level_o[c]),
        .is_write_batch_o(write_batch_o[c]),
        .bank_states_o   (bank_state_o[c]),
        .power_o         (power_state_o[c]),
        .owed_o          (refreshes_owed_o[c])
    );
  end

  response_port #(
      .CHANNELS(CHANNELS)
  ) u_responses (
      .clk_i,
      .rst_i,
      .done_i (done),
      .tags_i (tags),
      .lines_i(read_lines),
      .pop_o  (pop),
      .taken_o(taken),
      .valid_o(rsp_valid_o),
      .ready_i(rsp_ready_i),
      .tag_o  ({rsp_id_o, rsp_write_o, rsp_row_o}),
      .data_o (rsp_data_o)
  );
endmodule

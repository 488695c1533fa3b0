// The NVRAM controller, with Start-Gap wear levelling.
//
// Sizes are parameters; every timing and policy is a register. No output depends on an input of
// the same cycle. docs/nvram.md describes the ports.
module nvram_controller
  import nvram_pkg::*;
#(
    parameter  int BANKS       = 16,  // 2, 4, ... 64: the most that the Banks register can use
    parameter  int QUEUE_DEPTH = 32,  // 2 to 64
    parameter  int WORD_LINES  = 1,   // 1 or 2: the lines that one RD or WR moves
    parameter  int REGIONS     = 16,  // 2, 4, ... 4096: the most that Start-Gap can have
    localparam int WordBits    = 512 * WORD_LINES
) (
    input logic clk_i,
    input logic rst_i,  // synchronous

    output logic ready_o,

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

    // The device.
    output logic [         2:0] nv_command_o,
    output logic [         5:0] nv_bank_o,
    output logic [        31:0] nv_row_o,
    output logic [         9:0] nv_column_o,
    output logic [WordBits-1:0] nv_wrdata_o,
    output logic [WordBits-1:0] nv_wrmask_o,
    input  logic                nv_rddata_valid_i,
    input  logic [WordBits-1:0] nv_rddata_i,

    // The non-volatile store of Start and Gap.
    output logic        nv_save_o,
    output logic [11:0] nv_region_o,
    output logic [31:0] nv_start_o,
    output logic [31:0] nv_gap_o,

    // Status.
    output logic [      6:0]      nv_queue_level_o,
    output logic                  nv_write_batch_o,
    output logic [      1:0]      nv_gap_state_o,
    output logic [BANKS-1:0][1:0] nv_bank_state_o,
    output logic [     47:0]      nv_bits_programmed_o
);
  nv_settings_t settings;
  record_t restored, next_record;
  logic restores;
  logic [31:0] gap_moves, forwarded;

  nvram_registers u_registers (
      .clk_i,
      .rst_i,
      .valid_i          (reg_valid_i),
      .write_i          (reg_write_i),
      .addr_i           (reg_address_i),
      .wdata_i          (reg_wdata_i),
      .rdata_o          (reg_rdata_o),
      .start_o          (ready_o),
      .settings_o       (settings),
      .restores_o       (restores),
      .record_o         (restored),
      .gap_moves_i      (gap_moves),
      .forwarded_i      (forwarded),
      .bits_programmed_i(nv_bits_programmed_o)
  );

  logic has_access, pops, pops_request, access_line, access_is_whole, saves;
  nv_location_t access_location;
  purpose_t access_purpose;
  logic [15:0] access_id;
  logic [511:0] access_data;
  logic [63:0] access_strobe;

  nvram_front_end #(
      .WORD_LINES(WORD_LINES),
      .REGIONS   (REGIONS)
  ) u_front_end (
      .clk_i,
      .rst_i,
      .ready_i       (ready_o),
      .settings_i    (settings),
      .restores_i    (restores),
      .restored_i    (restored),
      .req_valid_i,
      .req_ready_o,
      .req_id_i,
      .req_line_address_i,
      .req_write_i,
      .req_data_i,
      .req_strobe_i,
      .valid_o       (has_access),
      .pop_i         (pops),
      .location_o    (access_location),
      .purpose_o     (access_purpose),
      .pops_request_i(pops_request),
      .id_o          (access_id),
      .line_o        (access_line),
      .is_whole_o    (access_is_whole),
      .data_o        (access_data),
      .strobe_o      (access_strobe),
      .record_o      (next_record),
      .saves_i       (saves)
  );

  gap_state_e gap_state;
  logic is_saved_d, move_starts, move_has_read, move_is_programmed, move_ends;

  assign nv_gap_state_o = gap_state;

  nvram_gap_mover u_gap_mover (
      .clk_i,
      .rst_i,
      .t_save_i       (settings.t_save),
      .starts_i       (move_starts),
      .has_read_i     (move_has_read),
      .is_programmed_i(move_is_programmed),
      .is_saved_d_o   (is_saved_d),
      .ends_i         (move_ends),
      .record_i       (next_record),
      .saves_o        (saves),
      .state_o        (gap_state),
      .moves_o        (gap_moves),
      .save_valid_o   (nv_save_o),
      .saved_o        ({nv_region_o, nv_start_o, nv_gap_o})
  );

  logic has_room, answers, answer_is_copy;
  logic [18:0] answer_tag;
  logic [511:0] copied, sensed;

  nvram_channel #(
      .BANKS     (BANKS),
      .DEPTH     (QUEUE_DEPTH),
      .WORD_LINES(WORD_LINES)
  ) u_channel (
      .clk_i,
      .rst_i,
      .settings_i          (settings),
      .valid_i             (has_access),
      .pop_o               (pops),
      .location_i          (access_location),
      .purpose_i           (access_purpose),
      .pops_request_o      (pops_request),
      .id_i                (access_id),
      .line_i              (access_line),
      .is_whole_i          (access_is_whole),
      .data_i              (access_data),
      .strobe_i            (access_strobe),
      .gap_state_i         (gap_state),
      .is_saved_d_i        (is_saved_d),
      .move_starts_o       (move_starts),
      .move_has_read_o     (move_has_read),
      .move_is_programmed_o(move_is_programmed),
      .move_ends_o         (move_ends),
      .has_room_i          (has_room),
      .answers_o           (answers),
      .answer_tag_o        (answer_tag),
      .answer_is_copy_o    (answer_is_copy),
      .copied_o            (copied),
      .sensed_o            (sensed),
      .command_o           (nv_command_o),
      .address_o           ({nv_bank_o, nv_row_o, nv_column_o}),
      .wrdata_o            (nv_wrdata_o),
      .wrmask_o            (nv_wrmask_o),
      .rddata_valid_i      (nv_rddata_valid_i),
      .rddata_i            (nv_rddata_i),
      .level_o             (nv_queue_level_o),
      .is_write_batch_o    (nv_write_batch_o),
      .bank_states_o       (nv_bank_state_o),
      .forwarded_o         (forwarded),
      .bits_programmed_o   (nv_bits_programmed_o)
  );

  nvram_responses u_responses (
      .clk_i,
      .rst_i,
      .has_room_o(has_room),
      .push_i    (answers),
      .tag_i     (answer_tag),
      .is_read_i (!answer_tag[2]),
      .is_copy_i (answer_is_copy),
      .copied_i  (copied),
      .sensed_i  (sensed),
      .valid_o   (rsp_valid_o),
      .ready_i   (rsp_ready_i),
      .tag_o     ({rsp_id_o, rsp_write_o, rsp_row_o}),
      .data_o    (rsp_data_o)
  );
endmodule

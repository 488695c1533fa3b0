// All between a mapped access and its response: the queue, the scheduler, the banks and the pins.
module nvram_channel
  import nvram_pkg::*;
#(
    parameter int BANKS      = 16,
    parameter int DEPTH      = 32,
    parameter int WORD_LINES = 1
) (
    input logic clk_i,
    input logic rst_i,

    input nv_settings_t settings_i,

    input  logic         valid_i,
    output logic         pop_o,
    input  nv_location_t location_i,
    input  purpose_t     purpose_i,

    // The rest of the oldest request that has not entered the queue.
    output logic         pops_request_o,
    input  logic [ 15:0] id_i,
    input  logic         line_i,
    input  logic         is_whole_i,
    input  logic [511:0] data_i,
    input  logic [ 63:0] strobe_i,

    // The gap move in the queue.
    input  gap_state_e gap_state_i,
    input  logic       is_saved_d_i,
    output logic       move_starts_o,
    output logic       move_has_read_o,
    output logic       move_is_programmed_o,
    output logic       move_ends_o,

    input  logic         has_room_i,
    output logic         answers_o,
    output logic [ 18:0] answer_tag_o,
    output logic         answer_is_copy_o,
    output logic [511:0] copied_o,
    output logic [511:0] sensed_o,

    output nv_command_e                          command_o,
    output nv_location_t                         address_o,
    output logic         [WORD_LINES-1:0][511:0] wrdata_o,
    output logic         [WORD_LINES-1:0][511:0] wrmask_o,
    input  logic                                 rddata_valid_i,
    input  logic         [WORD_LINES-1:0][511:0] rddata_i,

    output logic [      6:0]      level_o,
    output logic                  is_write_batch_o,
    output logic [BANKS-1:0][1:0] bank_states_o,
    output logic [     31:0]      forwarded_o,
    output logic [     47:0]      bits_programmed_o
);
  localparam int SlotBits = $clog2(DEPTH);

  // The access at the entrance.
  nv_location_t location;
  purpose_t purpose;
  logic has_access, is_move_read, is_stored, is_hit, takes, fills, forwards, merges, has_free_slot;

  nv_location_t locations[DEPTH];
  logic [DEPTH-1:0] in_bank[BANKS], same_bank[DEPTH], rivals[DEPTH];
  logic [DEPTH-1:0] in_its_bank, in_its_row, source, free, chain_ends, chained_d;
  logic [DEPTH-1:0] writes, moves, hits, to_read, to_write, paused, unwritten, done, wanting;
  logic [DEPTH-1:0] picked, activated, read, written, pausing, resumed, pausing_bank;
  logic [DEPTH-1:0] awaited, finishing, retired, leaving;
  logic [SlotBits-1:0] source_index, free_index, slot_index;
  logic [SlotBits-1:0] picked_index, sensed_index, retired_index;
  logic [BANKS-1:0] is_free, is_programming, is_paused, can_pause;
  logic applies, was_open, retired_line, is_move_copied_q;
  // The gap is not resting. As one bit, it lets a single LUT decide whether an access enters.
  logic is_moving_q;

  assign pops_request_o = takes && !purpose.is_move;

  assign move_starts_o = takes && is_move_read;
  assign move_has_read_o = has_room_i && |(retired & moves & ~writes);
  assign move_is_programmed_o = |(done & moves & writes);
  assign move_ends_o = has_room_i && |(retired & moves & writes);

  assign answers_o = has_room_i && |(retired & ~moves);
  assign answer_tag_o[2] = |(retired & writes);

  always_ff @(posedge clk_i) begin
    is_moving_q <= !rst_i && (is_moving_q ? !move_ends_o : move_starts_o);
    if (move_starts_o) is_move_copied_q <= forwards;
    if (rst_i) forwarded_o <= '0;
    else if (forwards && !purpose.is_move) forwarded_o <= forwarded_o + 1'b1;
  end

  nvram_entrance #(
      .DEPTH(DEPTH)
  ) u_entrance (
      .clk_i,
      .rst_i,
      .valid_i,
      .pop_o,
      .location_i,
      .purpose_i,
      .locations_i   (locations),
      .chain_ends_i  (chain_ends),
      .valid_o       (has_access),
      .location_o    (location),
      .purpose_o     (purpose),
      .is_stored_o   (is_stored),
      .is_move_read_o(is_move_read),
      .same_bank_o   (in_its_bank),
      .same_row_o    (in_its_row),
      .source_o      (source),
      .source_index_o(source_index),
      .takes_i       (takes),
      .fills_i       (fills),
      .free_i        (free),
      .free_index_i  (free_index)
  );

  nvram_queue #(
      .DEPTH     (DEPTH),
      .WORD_LINES(WORD_LINES)
  ) u_queue (
      .clk_i,
      .rst_i,
      .valid_i        (has_access && !(is_move_read && is_moving_q)),
      .location_i     (location),
      .purpose_i      (purpose),
      .id_i,
      .line_i,
      .is_whole_i,
      .is_hit_i       (is_hit),
      .same_bank_i    (in_its_bank),
      .same_row_i     (in_its_row),
      .source_i       (source),
      .source_index_i (source_index),
      .takes_o        (takes),
      .fills_o        (fills),
      .forwards_o     (forwards),
      .merges_o       (merges),
      .has_free_slot_o(has_free_slot),
      .slot_index_o   (slot_index),
      .free_o         (free),
      .free_index_o   (free_index),
      .activated_i    (activated),
      .read_i         (read),
      .written_i      (written),
      .was_open_i     (was_open),
      .unwritten_i    (unwritten),
      .retires_i      (has_room_i),
      .retired_i      (retired),
      .retired_index_i(retired_index),
      .retired_id_o   (answer_tag_o[18:3]),
      .retired_line_o (retired_line),
      .retired_row_o  (answer_tag_o[1:0]),
      .retired_copy_o (answer_is_copy_o),
      .leaving_o      (leaving),
      .locations_o    (locations),
      .same_bank_o    (same_bank),
      .rivals_o       (rivals),
      .writes_o       (writes),
      .moves_o        (moves),
      .hits_o         (hits),
      .chain_ends_o   (chain_ends),
      .chained_d_o    (chained_d),
      .level_o
  );

  nvram_progress #(
      .DEPTH(DEPTH)
  ) u_progress (
      .clk_i,
      .rst_i,
      .compares_writes_i(settings_i.compares_writes),
      .pass_limit_i     (settings_i.pass_limit),
      .fills_i          (fills),
      .forwards_i       (forwards),
      .purpose_i        (purpose),
      .free_i           (free),
      .free_index_i     (free_index),
      .writes_i         (writes),
      .moves_i          (moves),
      .chained_d_i      (chained_d),
      .applies_i        (applies),
      .read_i           (read),
      .written_i        (written),
      .pausing_bank_i   (pausing_bank),
      .resumed_i        (resumed),
      .sensed_i         (rddata_valid_i ? awaited : '0),
      .finishing_i      (finishing),
      .leaving_i        (leaving),
      .move_has_word_i  (move_has_read_o || gap_state_i == GapWriting),
      .move_is_saved_i  (is_saved_d_i),
      .to_read_o        (to_read),
      .to_write_o       (to_write),
      .paused_o         (paused),
      .unwritten_o      (unwritten),
      .done_o           (done),
      .wanting_o        (wanting),
      .retired_o        (retired),
      .retired_index_o  (retired_index)
  );

  nvram_scheduler #(
      .BANKS(BANKS),
      .DEPTH(DEPTH)
  ) u_scheduler (
      .clk_i,
      .rst_i,
      .settings_i,
      .fills_i         (fills),
      .fills_write_i   (fills && purpose.is_write),
      .filled_index_i  (free_index),
      .in_bank_i       (in_bank),
      .same_bank_i     (same_bank),
      .rivals_i        (rivals),
      .wanting_i       (wanting),
      .writes_i        (writes),
      .hits_i          (hits),
      .to_read_i       (to_read),
      .to_write_i      (to_write),
      .paused_i        (paused),
      .is_free_i       (is_free),
      .is_programming_i(is_programming),
      .is_paused_i     (is_paused),
      .can_pause_i     (can_pause),
      .applies_o       (applies),
      .picked_o        (picked),
      .activated_o     (activated),
      .read_o          (read),
      .written_o       (written),
      .pausing_o       (pausing),
      .resumed_o       (resumed),
      .picked_index_o  (picked_index),
      .pausing_bank_o  (pausing_bank),
      .is_write_batch_o
  );

  nvram_bank_group #(
      .BANKS(BANKS),
      .DEPTH(DEPTH)
  ) u_banks (
      .clk_i,
      .rst_i,
      .settings_i      (settings_i.bank),
      .bank_i          (location.bank),
      .row_i           (location.row),
      .fills_i         (fills),
      .free_i          (free),
      .is_hit_o        (is_hit),
      .locations_i     (locations),
      .picked_i        (picked),
      .activated_i     (activated),
      .read_i          (read),
      .written_i       (written),
      .pausing_i       (pausing),
      .resumed_i       (resumed),
      .was_open_o      (was_open),
      .in_bank_o       (in_bank),
      .finishing_o     (finishing),
      .is_free_o       (is_free),
      .is_programming_o(is_programming),
      .is_paused_o     (is_paused),
      .can_pause_o     (can_pause),
      .command_o,
      .address_o,
      .states_o        (bank_states_o)
  );

  nvram_reads #(
      .DEPTH(DEPTH)
  ) u_reads (
      .clk_i,
      .rst_i,
      .reads_i        (read != '0),
      .read_index_i   (picked_index),
      .arrives_i      (rddata_valid_i),
      .awaited_o      (awaited),
      .awaited_index_o(sensed_index)
  );

  nvram_words #(
      .DEPTH     (DEPTH),
      .WORD_LINES(WORD_LINES)
  ) u_words (
      .clk_i,
      .rst_i,
      .has_free_slot_i(has_free_slot),
      .merges_i       (merges),
      .has_data_i     (is_stored),
      .slot_i         (slot_index),
      .source_i       (source_index),
      .line_i,
      .data_i,
      .strobe_i,
      .sensed_i       (rddata_valid_i),
      .sensed_slot_i  (sensed_index),
      .sensed_word_i  (rddata_i),
      .retired_i      (retired_index),
      .retired_line_i (retired_line),
      .keeps_i        (gap_state_i == GapReading),
      .keeps_copy_i   (is_move_copied_q),
      .copied_o,
      .sensed_o,
      .writes_i       (written != '0),
      .written_i      (picked_index),
      .writes_move_i  (|(written & moves)),
      .compares_i     (settings_i.compares_writes),
      .wrdata_o,
      .wrmask_o,
      .bits_programmed_o
  );
endmodule

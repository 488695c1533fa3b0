// One channel: a two-stage pipeline that picks a command in one cycle and applies it in the next.
module channel
  import dram_pkg::*;
#(
    parameter int RANKS       = 2,
    parameter int QUEUE_DEPTH = 32
) (
    input logic clk_i,
    input logic rst_i,

    input channel_settings_t             settings_i,
    input timeouts_t         [RANKS-1:0] timeouts_i,
    input logic              [RANKS-1:0] populated_i,

    input logic              ready_i,
    input logic              init_cke_i,
    input pins_t             init_command_i,
    input logic  [RANKS-1:0] refresh_due_i,

    // Requests.
    output logic   has_room_o,
    input  logic   insert_i,
    input  entry_t entry_i,
    input  line_t  line_i,

    // Responses.
    output logic                done_o,
    output tag_t                tag_o,
    output logic [LineBits-1:0] read_line_o,
    input  logic                pop_i,
    input  logic                taken_i,

    // The device port.
    output logic  [     RANKS-1:0] cke_o,
    output logic  [     RANKS-1:0] cs_n_o,
    output logic  [     RANKS-1:0] odt_o,
    output pins_t                  command_o,
    output logic                   wrdata_en_o,
    output logic  [  BeatBits-1:0] wrdata_o,
    output logic  [BeatBits/8-1:0] wrdata_mask_o,
    output logic                   rddata_en_o,
    input  logic                   rddata_valid_i,
    input  logic  [  BeatBits-1:0] rddata_i,

    // Status.
    output logic         [      6:0]            queue_level_o,
    output logic                                is_write_batch_o,
    output bank_state_e  [RANKS-1:0][Banks-1:0] bank_states_o,
    output power_state_e [RANKS-1:0]            power_o,
    output logic         [RANKS-1:0][      3:0] owed_o
);
  localparam int Depth = QUEUE_DEPTH;
  localparam int SlotBits = $clog2(Depth);

  // All but the pins stays in reset until the devices are initialised.
  logic held;
  assign held = rst_i || !ready_i;

  // The command that is applied in this cycle.
  issue_t issue;
  logic [Depth-1:0] activate_slot, access_slot, precharge_slot;
  target_t [RANKS-1:0] activate, access, precharge;
  location_t picked;
  tag_t tag;
  upkeep_t upkeep;
  logic [3:0] upkeep_rank;

  // One bit for each request.
  logic [Depth-1:0] valid, writes, blocked, started, leaving, eligible;
  logic [Depth-1:0] activated_bank, activated_row;
  logic [Depth-1:0] row_matches, can_access, can_activate, can_precharge;

  logic [RANKS-1:0][Banks-1:0][Depth-1:0] in_bank;
  logic [Depth-1:0][Depth-1:0] same_bank;
  logic [SlotBits-1:0] free_slot;
  logic [6:0] write_count;
  logic entering, line_valid, write_sent, can_transfer, rank_wishes;
  line_t queued_line, write_line;

  rank_ready_t [RANKS-1:0] ranks_ready;
  logic [RANKS-1:0][Banks-1:0][14:0] open_rows;
  logic [RANKS-1:0] has_request, awake, bus_may_read, bus_may_write;

  always_comb begin
    for (int r = 0; r < RANKS; r++) awake[r] = power_o[r] == Awake;
  end

  queue #(
      .DEPTH(Depth)
  ) u_queue (
      .clk_i,
      .rst_i           (held),
      .is_in_order_i   (settings_i.is_in_order),
      .has_room_o,
      .free_slot_o     (free_slot),
      .insert_i,
      .entry_i,
      .line_i,
      .entering_o      (entering),
      .activate_i      (issue.activate),
      .access_i        (issue.access),
      .precharge_i     (issue.precharge),
      .activate_slot_i (activate_slot),
      .access_slot_i   (access_slot),
      .precharge_slot_i(precharge_slot),
      .picked_o        (picked),
      .tag_o           (tag),
      .leaving_o       (leaving),
      .activated_bank_o(activated_bank),
      .activated_row_o (activated_row),
      .line_valid_o    (line_valid),
      .line_o          (queued_line),
      .same_bank_o     (same_bank),
      .valid_o         (valid),
      .writes_o        (writes),
      .blocked_o       (blocked),
      .started_o       (started),
      .level_o         (queue_level_o),
      .write_count_o   (write_count)
  );

  targets #(
      .RANKS(RANKS),
      .DEPTH(Depth)
  ) u_targets (
      .clk_i,
      .insert_i,
      .insert_slot_i   (free_slot),
      .insert_rank_i   (entry_i.at.rank),
      .insert_bank_i   (entry_i.at.bank),
      .valid_i         (valid),
      .has_request_o   (has_request),
      .in_bank_o       (in_bank),
      .activate_i      (issue.activate),
      .access_i        (issue.access),
      .precharge_i     (issue.precharge),
      .activate_slot_i (activate_slot),
      .access_slot_i   (access_slot),
      .precharge_slot_i(precharge_slot),
      .activate_o      (activate),
      .access_o        (access),
      .precharge_o     (precharge)
  );

  scheduler #(
      .DEPTH(Depth)
  ) u_scheduler (
      .clk_i,
      .rst_i           (held),
      .settings_i      (settings_i.scheduler),
      .valid_i         (valid),
      .writes_i        (writes),
      .blocked_i       (blocked),
      .started_i       (started),
      .leaving_i       (leaving),
      .write_count_i   (write_count),
      .eligible_o      (eligible),
      .is_write_batch_o
  );

  readiness #(
      .RANKS(RANKS),
      .DEPTH(Depth)
  ) u_readiness (
      .clk_i,
      .ranks_ready_i   (ranks_ready),
      .open_rows_i     (open_rows),
      .bus_may_read_i  (bus_may_read),
      .bus_may_write_i (bus_may_write),
      .in_bank_i       (in_bank),
      .writes_i        (writes),
      .insert_rank_i   (entry_i.at.rank),
      .insert_bank_i   (entry_i.at.bank),
      .insert_row_i    (entry_i.at.row),
      .entering_i      (entering),
      .entering_slot_i (free_slot),
      .activated_bank_i(activated_bank),
      .activated_row_i (activated_row),
      .row_matches_o   (row_matches),
      .can_access_o    (can_access),
      .can_activate_o  (can_activate),
      .can_precharge_o (can_precharge)
  );

  multiplexer #(
      .DEPTH(Depth)
  ) u_multiplexer (
      .clk_i,
      .rst_i             (held),
      .is_burst_of_four_i(settings_i.is_burst_of_four),
      .insert_i,
      .insert_slot_i     (free_slot),
      .eligible_i        (eligible),
      .row_matches_i     (row_matches),
      .can_access_i      (can_access),
      .can_activate_i    (can_activate),
      .can_precharge_i   (can_precharge),
      .same_bank_i       (same_bank),
      .can_transfer_i    (can_transfer),
      .rank_wishes_i     (rank_wishes),
      .issue_o           (issue),
      .access_slot_o     (access_slot),
      .activate_slot_o   (activate_slot),
      .precharge_slot_o  (precharge_slot)
  );

  rank_group #(
      .RANKS(RANKS)
  ) u_ranks (
      .clk_i,
      .rst_i          (held),
      .bank_settings_i(settings_i.bank),
      .rank_settings_i(settings_i.rank),
      .delays_i       (settings_i.delays),
      .timeouts_i,
      .populated_i,
      .has_request_i  (has_request),
      .refresh_due_i,
      .activate_i     (activate),
      .access_i       (access),
      .precharge_i    (precharge),
      .is_write_i     (tag.is_write),
      .row_i          (picked.row),
      .keep_up_i      (issue.upkeep),
      .upkeep_o       (upkeep),
      .upkeep_rank_o  (upkeep_rank),
      .ready_o        (ranks_ready),
      .rows_o         (open_rows),
      .wishes_o       (rank_wishes),
      .bank_states_o,
      .power_o,
      .owed_o
  );

  data_bus #(
      .RANKS(RANKS)
  ) u_data_bus (
      .clk_i,
      .rst_i      (held),
      .settings_i (settings_i.bus),
      .access_i   (issue.access),
      .is_write_i (tag.is_write),
      .rank_i     (picked.rank),
      .may_read_o (bus_may_read),
      .may_write_o(bus_may_write)
  );

  transfers u_transfers (
      .clk_i,
      .rst_i       (held),
      .has_room_o  (can_transfer),
      .start_i     (issue.access),
      .tag_i       (tag),
      .line_valid_i(line_valid),
      .line_i      (queued_line),
      .write_line_o(write_line),
      .write_sent_i(write_sent),
      .read_valid_i(rddata_valid_i),
      .read_beat_i (rddata_i),
      .done_o,
      .tag_o,
      .read_line_o,
      .pop_i,
      .taken_i
  );

  dfi #(
      .RANKS(RANKS)
  ) u_dfi (
      .clk_i,
      .rst_i,
      .settings_i        (settings_i.dfi),
      .is_burst_of_four_i(settings_i.is_burst_of_four),
      .auto_precharges_i (settings_i.bank.page_policy == PageClosed),
      .populated_i,
      .init_cke_i,
      .init_command_i,
      .issue_i           (issue),
      .at_i              (picked),
      .is_write_i        (tag.is_write),
      .upkeep_i          (upkeep),
      .upkeep_rank_i     (upkeep_rank),
      .awake_i           (awake),
      .write_line_i      (write_line),
      .write_sent_o      (write_sent),
      .cke_o,
      .cs_n_o,
      .odt_o,
      .command_o,
      .wrdata_en_o,
      .wrdata_o,
      .wrdata_mask_o,
      .rddata_en_o
  );
endmodule

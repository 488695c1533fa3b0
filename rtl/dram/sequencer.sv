// A channel's requests and ranks: which commands could go now, and what each does once it is
// applied. What carries them to the devices, and how many at once, is the channel's business.
module sequencer
  import dram_pkg::*;
#(
    parameter  int RANKS       = 2,
    parameter  int QUEUE_DEPTH = 32,
    // Reads and writes have a link each, and a command can be lost on the way.
    parameter  bit IS_BUFFERED = 1'b0,
    localparam int SlotBits    = $clog2(QUEUE_DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    input channel_settings_t             settings_i,
    input timeouts_t         [RANKS-1:0] timeouts_i,
    input logic              [RANKS-1:0] populated_i,
    input logic              [RANKS-1:0] refresh_due_i,
    input retention_t                    retention_i,

    output logic   has_room_o,
    input  logic   insert_i,
    input  entry_t entry_i,
    input  line_t  line_i,

    input  logic  [RANKS-1:0] bus_may_read_i,
    input  logic  [RANKS-1:0] bus_may_write_i,
    input  logic              can_transfer_i,
    output bids_t             bids_o,

    // The ranks that the last cycle's bids were for.
    output logic [3:0] access_rank_o,
    output logic [3:0] upkeep_rank_o,
    output logic [3:0] activate_rank_o,
    output logic [3:0] precharge_rank_o,

    // Those of them that are applied in this cycle.
    input  issue_t    issue_i,
    output location_t accessed_o,
    output tag_t      tag_o,
    output upkeep_t   upkeep_o,
    output location_t activated_o,
    output location_t precharged_o,

    // In the cycle after an access: its slot, and its data if it is a write.
    output logic  [SlotBits-1:0] left_slot_o,
    output logic                 line_valid_o,
    output line_t                line_o,

    output logic         [      6:0]            queue_level_o,
    output logic                                is_write_batch_o,
    output bank_state_e  [RANKS-1:0][Banks-1:0] bank_states_o,
    output power_state_e [RANKS-1:0]            power_o,
    output logic         [RANKS-1:0][      3:0] owed_o
);
  localparam int Depth = QUEUE_DEPTH;

  logic held;
  assign held = rst_i || retention_i.is_down;

  logic [$bits(bus_settings_t)+$bits(dfi_settings_t):0] unused_settings;
  assign unused_settings = {settings_i.bus, settings_i.dfi, settings_i.is_burst_of_four};

  // One bit for each request.
  logic [Depth-1:0] valid, writes, blocked, started, leaving, eligible;
  logic [Depth-1:0] activate_slot, access_slot, precharge_slot, activated_bank, activated_row;
  logic [Depth-1:0] row_matches, can_access, can_activate, can_precharge;

  logic [Depth-1:0] in_rank[RANKS], in_bank[RANKS][Banks];
  logic [Depth-1:0][Depth-1:0] same_bank;
  logic [SlotBits-1:0] free_slot;
  logic [6:0] write_count;
  logic entering, rank_wishes;

  target_t [RANKS-1:0] activate, access, precharge;
  rank_ready_t ranks_ready[RANKS];
  logic [Banks-1:0][14:0] open_rows[RANKS];
  logic [RANKS-1:0] has_request;

  function automatic logic [3:0] rank_of(logic [Depth-1:0] slot);
    logic [3:0] found;
    found = '0;
    for (int index = 0; index < RANKS; index++) if (|(slot & in_rank[index])) found |= 4'(index);
    return found;
  endfunction

  assign access_rank_o = rank_of(access_slot);
  assign activate_rank_o = rank_of(activate_slot);
  assign precharge_rank_o = rank_of(precharge_slot);

  queue #(
      .DEPTH  (Depth),
      .RETAINS(IS_BUFFERED)
  ) u_queue (
      .clk_i,
      .rst_i,
      .is_in_order_i   (settings_i.is_in_order),
      .retention_i,
      .has_room_o,
      .free_slot_o     (free_slot),
      .insert_i,
      .entry_i,
      .line_i,
      .entering_o      (entering),
      .activate_i      (issue_i.activate),
      .access_i        (issue_i.access),
      .precharge_i     (issue_i.precharge),
      .activate_slot_i (activate_slot),
      .access_slot_i   (access_slot),
      .precharge_slot_i(precharge_slot),
      .activated_o,
      .accessed_o,
      .precharged_o,
      .tag_o,
      .leaving_o       (leaving),
      .activated_bank_o(activated_bank),
      .activated_row_o (activated_row),
      .left_slot_o,
      .line_valid_o,
      .line_o,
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
      .in_rank_o       (in_rank),
      .in_bank_o       (in_bank),
      .activate_i      (issue_i.activate),
      .access_i        (issue_i.access),
      .precharge_i     (issue_i.precharge),
      .activate_slot_i (activate_slot),
      .access_slot_i   (access_slot),
      .precharge_slot_i(precharge_slot),
      .activate_o      (activate),
      .access_o        (access),
      .precharge_o     (precharge)
  );

  scheduler #(
      .DEPTH         (Depth),
      .BATCHES_WRITES(!IS_BUFFERED)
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
      .bus_may_read_i,
      .bus_may_write_i,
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
      .insert_i,
      .insert_slot_i   (free_slot),
      .eligible_i      (eligible),
      .row_matches_i   (row_matches),
      .can_access_i    (can_access),
      .can_activate_i  (can_activate),
      .can_precharge_i (can_precharge),
      .same_bank_i     (same_bank),
      .can_transfer_i,
      .rank_wishes_i   (rank_wishes),
      .bids_o,
      .issue_i,
      .access_slot_o   (access_slot),
      .activate_slot_o (activate_slot),
      .precharge_slot_o(precharge_slot)
  );

  rank_group #(
      .RANKS(RANKS)
  ) u_ranks (
      .clk_i,
      .rst_i          (held),
      .is_parked_i    (retention_i.is_down),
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
      .is_write_i     (tag_o.is_write),
      .row_i          (activated_o.row),
      .keep_up_i      (issue_i.upkeep),
      .upkeep_o,
      .upkeep_rank_o,
      .ready_o        (ranks_ready),
      .rows_o         (open_rows),
      .wishes_o       (rank_wishes),
      .bank_states_o,
      .power_o,
      .owed_o
  );
endmodule

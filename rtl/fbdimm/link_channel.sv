// One FB-DIMM channel: the DDR2 sequencer, behind a pair of links in place of a bus.
module link_channel
  import dram_pkg::*;
  import fbdimm_pkg::*;
#(
    parameter  int DIMMS       = 8,
    parameter  int QUEUE_DEPTH = 48,
    localparam int Ranks       = DIMMS * RanksPerDimm
) (
    input logic clk_i,
    input logic rst_i,

    input channel_settings_t                  settings_i,
    input chain_settings_t                    chain_i,
    input timeouts_t         [Ranks-1:0]      timeouts_i,
    input logic              [Ranks-1:0]      populated_i,
    input logic              [DIMMS-1:0][9:0] throttles_i,
    input logic              [      7:0]      retry_limit_i,
    input logic              [      5:0]      sync_interval_i,

    input logic                 ready_i,
    input command_t             init_command_i,
    input logic     [Ranks-1:0] refresh_due_i,
    input logic     [      5:0] sync_count_i,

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

    output south_frame_t south_o,
    input  north_frame_t north_i,

    // Status.
    output link_state_e                         state_o,
    output logic         [     15:0]            replays_o,
    output logic         [      6:0]            queue_level_o,
    output bank_state_e  [Ranks-1:0][Banks-1:0] bank_states_o,
    output power_state_e [Ranks-1:0]            power_o,
    output logic         [Ranks-1:0][      3:0] owed_o
);
  // ---- Latencies, which change only before the start ----

  logic [5:0] last_latency_q;
  logic [7:0][4:0] leads_q;

  always_ff @(posedge clk_i) begin
    if (!ready_i) begin
      last_latency_q <= 6'(AmbTurnaround) + 6'(chain_i.write_latency)
                        + 6'(round_trip(chain_i.is_slow, chain_i.last_dimm));
      for (int d = 0; d < 8; d++) begin
        leads_q[d] <= chain_i.is_variable ? round_trip(chain_i.is_slow, chain_i.last_dimm - 3'(d))
                                          : '0;
      end
    end
  end

  logic [$bits({chain_i.ranks, chain_i.has_termination})-1:0] unused_chain;
  assign unused_chain = {chain_i.ranks, chain_i.has_termination};

  // ---- Replay: the requests come back as one that has just been inserted would ----

  logic is_down, held, queue_has_room, releases;
  logic [1:0] was_down_q;
  logic [5:0] released_slot;

  assign is_down = state_o != LinkUp;
  assign held = rst_i || !ready_i || is_down;
  assign has_room_o = queue_has_room && !is_down && was_down_q == '0;

  always_ff @(posedge clk_i) was_down_q <= rst_i ? '0 : {was_down_q[0], is_down};

  // ---- Commands ----

  bids_t bids;
  issue_t issue;
  logic [3:0] access_rank, upkeep_rank, activate_rank, precharge_rank;
  location_t accessed, activated, precharged;
  tag_t tag;
  upkeep_t upkeep;
  command_t [2:0] commands;

  logic [Ranks-1:0] bus_may_read, bus_may_write;
  logic has_spare_slots, can_transfer, line_valid, unused_write_batch;
  logic [$clog2(QUEUE_DEPTH)-1:0] left_slot;
  line_t write_line;

  sequencer #(
      .RANKS      (Ranks),
      .QUEUE_DEPTH(QUEUE_DEPTH),
      .IS_BUFFERED(1'b1)
  ) u_sequencer (
      .clk_i,
      .rst_i           (rst_i || !ready_i),
      .settings_i,
      .timeouts_i,
      .populated_i,
      .refresh_due_i,
      .retention_i     ({releases, released_slot, is_down, was_down_q == 2'b10}),
      .has_room_o      (queue_has_room),
      .insert_i,
      .entry_i,
      .line_i,
      .bus_may_read_i  (bus_may_read),
      .bus_may_write_i (bus_may_write),
      .can_transfer_i  (can_transfer),
      .bids_o          (bids),
      .access_rank_o   (access_rank),
      .upkeep_rank_o   (upkeep_rank),
      .activate_rank_o (activate_rank),
      .precharge_rank_o(precharge_rank),
      .issue_i         (issue),
      .accessed_o      (accessed),
      .tag_o           (tag),
      .upkeep_o        (upkeep),
      .activated_o     (activated),
      .precharged_o    (precharged),
      .left_slot_o     (left_slot),
      .line_valid_o    (line_valid),
      .line_o          (write_line),
      .queue_level_o,
      .is_write_batch_o(unused_write_batch),
      .bank_states_o,
      .power_o,
      .owed_o
  );

  slot_arbiter u_arbiter (
      .clk_i,
      .rst_i            (rst_i || !ready_i),
      .is_down_i        (is_down),
      .bids_i           (bids),
      .access_rank_i    (access_rank),
      .upkeep_rank_i    (upkeep_rank),
      .activate_rank_i  (activate_rank),
      .precharge_rank_i (precharge_rank),
      .has_spare_slots_i(has_spare_slots),
      .issue_o          (issue),
      .accessed_i       (accessed),
      .is_write_i       (tag.is_write),
      .auto_precharges_i(settings_i.bank.page_policy == PageClosed),
      .upkeep_i         (upkeep),
      .activated_i      (activated),
      .precharged_i     (precharged),
      .slots_o          (commands)
  );

  logic [4:0] lead;
  assign lead = leads_q[access_rank[3:1]];

  link_bus #(
      .DIMMS(DIMMS)
  ) u_bus (
      .clk_i,
      .rst_i            (held),
      .settings_i       (settings_i.bus),
      .leads_i          (leads_q[DIMMS-1:0]),
      .throttles_i,
      .sync_interval_i,
      .sync_count_i,
      .access_i         (issue.access),
      .is_write_i       (tag.is_write),
      .rank_i           (access_rank),
      .lead_i           (lead),
      .may_read_o       (bus_may_read),
      .may_write_o      (bus_may_write),
      .has_spare_slots_o(has_spare_slots)
  );

  // ---- The links ----

  logic sent_sync, is_faulty, is_status, confirms, is_unburdened;
  logic [LineBits-1:0] received_line;

  southbound u_southbound (
      .clk_i,
      .rst_i,
      .state_i      (state_o),
      .is_sync_due_i(sync_count_i == SyncBuilt),
      .slots_i      ({commands[2:1], commands[0] | init_command_i}),
      .line_valid_i (line_valid),
      .line_i       (write_line),
      .frame_o      (south_o),
      .is_sync_o    (sent_sync)
  );

  northbound u_northbound (
      .clk_i,
      .rst_i,
      .last_dimm_i(chain_i.last_dimm),
      .latency_i  (last_latency_q),
      .is_up_i    (!is_down),
      .sent_sync_i(sent_sync),
      .frame_i    (north_i),
      .is_faulty_o(is_faulty),
      .is_status_o(is_status),
      .line_o     (received_line)
  );

  in_flight u_in_flight (
      .clk_i,
      .rst_i,
      .is_down_i      (is_down),
      .has_room_o     (can_transfer),
      .is_empty_o     (is_unburdened),
      .start_i        (issue.access),
      .tag_i          (tag),
      .latency_i      (last_latency_q - 6'(lead)),
      .slot_i         (6'(left_slot)),
      .is_faulty_i    (is_faulty),
      .line_i         (received_line),
      .confirms_o     (confirms),
      .releases_o     (releases),
      .released_slot_o(released_slot),
      .done_o,
      .tag_o,
      .read_line_o,
      .pop_i,
      .taken_i
  );

  // A status frame is progress only if no request waits for the link.
  logic is_unneeded;
  assign is_unneeded = is_unburdened && (queue_level_o == '0 || !can_transfer);

  recovery u_recovery (
      .clk_i,
      .rst_i,
      .park_gap_i    (chain_i.park_gap),
      .retry_limit_i,
      .is_ready_i    (ready_i),
      .is_faulty_i   (is_faulty),
      .has_progress_i(confirms || is_status && is_unneeded),
      .state_o,
      .replays_o
  );
endmodule

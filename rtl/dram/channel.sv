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
  // All but the pins stays in reset until the devices are initialised.
  logic held;
  assign held = rst_i || !ready_i;

  // The command that is applied in this cycle.
  bids_t bids;
  issue_t issue;
  location_t activated, accessed, precharged, picked;
  tag_t tag;
  upkeep_t upkeep;
  logic [3:0] upkeep_rank;

  logic line_valid, write_sent, can_transfer;
  line_t queued_line, write_line;
  logic [RANKS-1:0] awake, bus_may_read, bus_may_write;
  logic [2:0][3:0] unused_ranks;
  logic [$clog2(QUEUE_DEPTH)-1:0] unused_slot;

  always_comb begin
    for (int r = 0; r < RANKS; r++) awake[r] = power_o[r] == Awake;

    picked = activated | accessed | precharged;
    picked.row = activated.row;
    picked.line = accessed.line;
  end

  sequencer #(
      .RANKS      (RANKS),
      .QUEUE_DEPTH(QUEUE_DEPTH)
  ) u_sequencer (
      .clk_i,
      .rst_i           (held),
      .settings_i,
      .timeouts_i,
      .populated_i,
      .refresh_due_i,
      .retention_i     ('0),
      .has_room_o,
      .insert_i,
      .entry_i,
      .line_i,
      .bus_may_read_i  (bus_may_read),
      .bus_may_write_i (bus_may_write),
      .can_transfer_i  (can_transfer),
      .bids_o          (bids),
      .access_rank_o   (unused_ranks[0]),
      .upkeep_rank_o   (upkeep_rank),
      .activate_rank_o (unused_ranks[1]),
      .precharge_rank_o(unused_ranks[2]),
      .issue_i         (issue),
      .accessed_o      (accessed),
      .tag_o           (tag),
      .upkeep_o        (upkeep),
      .activated_o     (activated),
      .precharged_o    (precharged),
      .left_slot_o     (unused_slot),
      .line_valid_o    (line_valid),
      .line_o          (queued_line),
      .queue_level_o,
      .is_write_batch_o,
      .bank_states_o,
      .power_o,
      .owed_o
  );

  arbiter u_arbiter (
      .clk_i,
      .rst_i             (held),
      .is_burst_of_four_i(settings_i.is_burst_of_four),
      .bids_i            (bids),
      .issue_o           (issue)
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

// Spaces RD and WR commands for both links, for each DIMM's own data bus and for its throttle.
module link_bus
  import dram_pkg::*;
  import fbdimm_pkg::*;
#(
    parameter int DIMMS = 8
) (
    input logic clk_i,
    input logic rst_i,

    input bus_settings_t                   settings_i,
    input logic          [DIMMS-1:0][4:0] leads_i,          // how much sooner than the last
    input logic          [DIMMS-1:0][9:0] throttles_i,
    input logic          [      5:0]      sync_interval_i,
    input logic          [      5:0]      sync_count_i,

    // An access that is applied in this cycle.
    input logic       access_i,
    input logic       is_write_i,
    input logic [3:0] rank_i,
    input logic [4:0] lead_i,

    output logic [DIMMS-1:0][RanksPerDimm-1:0] may_read_o,
    output logic [DIMMS-1:0][RanksPerDimm-1:0] may_write_o,
    // Slots B and C are free for the commands that are applied in this cycle.
    output logic                               has_spare_slots_o
);
  // ---- Southbound: a line of write data takes eight frames, and makes way for a sync frame ----

  logic meets_sync, is_south_free, is_payload_free;
  logic [3:0] data_frames;

  assign meets_sync = sync_count_i <= SyncPicked + 6'd1
                      || sync_count_i >= sync_interval_i + SyncPicked - 6'(WordsPerLine - 2);
  assign data_frames = 4'(WordsPerLine) + 4'(meets_sync);

  timer #(
      .WIDTH(4)
  ) u_south (
      .clk_i,
      .rst_i,
      .hold_i(access_i && is_write_i),
      .gap_i (data_frames),
      .done_o(is_south_free)
  );

  // B and C leave one frame ahead of their A, and are granted one cycle after their pick.
  timer #(
      .WIDTH(4)
  ) u_payload (
      .clk_i,
      .rst_i,
      .hold_i(access_i && is_write_i),
      .gap_i (data_frames + 4'd2),
      .done_o(is_payload_free)
  );

  assign has_spare_slots_o = is_payload_free && sync_count_i != SyncPicked + 6'd2;

  // ---- Northbound: answers come in order, and read data meets neither data nor status ----

  // The greatest lead with which an access would be answered two clocks after the last access,
  // and after the last read.
  logic [4:0] after_access_q, after_read_q;

  always_ff @(posedge clk_i) begin
    if (after_access_q != '1) after_access_q <= after_access_q + 1'b1;
    if (after_read_q != '1) after_read_q <= after_read_q + 1'b1;
    if (access_i) after_access_q <= lead_i;
    if (access_i && !is_write_i) after_read_q <= lead_i;
    if (rst_i) {after_access_q, after_read_q} <= '1;
  end

  for (genvar d = 0; d < DIMMS; d++) begin : g_dimm
    logic is_accessed, is_cool, is_in_order, is_north_free;
    logic [RanksPerDimm-1:0] may_read, may_write;
    logic [5:0] past_lead;

    assign is_accessed = access_i && rank_i[3:1] == 3'(d);
    assign past_lead = sync_count_i - 6'(leads_i[d]);
    assign is_in_order = after_access_q >= leads_i[d];
    assign is_north_free = after_read_q >= leads_i[d] + 5'(Beats - 2) && past_lead > SyncPicked;

    data_bus #(
        .RANKS(RanksPerDimm)
    ) u_data_bus (
        .clk_i,
        .rst_i,
        .settings_i,
        .access_i   (is_accessed),
        .is_write_i,
        .rank_i     (4'(rank_i[0])),
        .may_read_o (may_read),
        .may_write_o(may_write)
    );

    timer #(
        .WIDTH(10)
    ) u_throttle (
        .clk_i,
        .rst_i,
        .hold_i(is_accessed),
        .gap_i (throttles_i[d]),
        .done_o(is_cool)
    );

    assign may_read_o[d]  = is_cool && is_in_order && is_north_free ? may_read : '0;
    assign may_write_o[d] = is_cool && is_in_order && is_south_free ? may_write : '0;
  end
endmodule

// The FB-DIMM controller: the DDR2 controller's ports and registers, with a pair of links for each
// channel in place of its device port. docs/fbdimm.md describes it.
module fbdimm_controller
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

    // Links: one frame a clock each way. The AMBs take their settings from here too.
    output south_frame_t    [CHANNELS-1:0] south_o,
    input  north_frame_t    [CHANNELS-1:0] north_i,
    output chain_settings_t                chain_o,

    // Status.
    output logic [CHANNELS-1:0][      1:0]           link_state_o,
    output logic [CHANNELS-1:0][      6:0]           queue_level_o,
    output logic [CHANNELS-1:0][Ranks-1:0][1:0]      power_state_o,
    output logic [CHANNELS-1:0][Ranks-1:0][3:0]      refreshes_owed_o,
    output logic [CHANNELS-1:0][Ranks-1:0][7:0][1:0] bank_state_o
);
  // Time for a step of the initialisation to reach the last rank of the longest chain.
  localparam int InitSlack = 48;

  logic start, init_cke, doubles_refresh;
  logic [4:0] ranks;
  channel_settings_t settings;
  timeouts_t [Ranks-1:0] timeouts;
  pins_t init_step;
  logic [Ranks-1:0] populated, refresh_due;
  logic [CHANNELS-1:0] has_room, inserts;
  entry_t entry;
  line_t line;

  logic [23:0] shared_rdata, link_rdata;
  logic [7:0] unused_wdata;
  assign unused_wdata = reg_wdata_i[31:24];
  assign reg_rdata_o  = 32'({shared_rdata | link_rdata});

  front_end #(
      .CHANNELS  (CHANNELS),
      .RANKS     (Ranks),
      .INIT_SLACK(InitSlack)
  ) u_front_end (
      .clk_i,
      .rst_i,
      .reg_valid_i,
      .reg_write_i,
      .reg_address_i,
      .reg_wdata_i      (reg_wdata_i[23:0]),
      .reg_rdata_o      (shared_rdata),
      .start_o          (start),
      .ranks_o          (ranks),
      .populated_o      (populated),
      .settings_o       (settings),
      .timeouts_o       (timeouts),
      .ready_o,
      .init_cke_o       (init_cke),
      .init_command_o   (init_step),
      .doubles_refresh_i(doubles_refresh),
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

  // ---- What the links share ----

  logic [5:0] sync_interval, sync_count_q;
  logic [7:0] retry_limit;
  logic [CHANNELS-1:0][DIMMS-1:0][9:0] throttles;
  logic [CHANNELS-1:0][23:0] status;
  command_t init_command;

  logic is_slow, is_variable;
  logic [10:0] park_gap;

  assign chain_o = '{
          ranks: ranks,
          last_dimm: 3'(5'(ranks - 1'b1) >> 1),
          is_slow: is_slow,
          is_variable: is_variable,
          write_latency: settings.dfi.write_latency,
          has_termination: settings.dfi.has_termination,
          park_gap: park_gap
      };

  link_registers #(
      .CHANNELS(CHANNELS),
      .DIMMS   (DIMMS)
  ) u_link_registers (
      .clk_i,
      .rst_i,
      .valid_i          (reg_valid_i),
      .write_i          (reg_write_i),
      .addr_i           (reg_address_i),
      .wdata_i          (reg_wdata_i[10:0]),
      .rdata_o          (link_rdata),
      .start_i          (start),
      .status_i         (status),
      .is_slow_o        (is_slow),
      .is_variable_o    (is_variable),
      .sync_interval_o  (sync_interval),
      .park_gap_o       (park_gap),
      .retry_limit_o    (retry_limit),
      .doubles_refresh_o(doubles_refresh),
      .throttles_o      (throttles)
  );

  init_fanout u_init_fanout (
      .clk_i,
      .rst_i,
      .ranks_i  (ranks),
      .cke_i    (init_cke),
      .step_i   (init_step),
      .command_o(init_command)
  );

  always_ff @(posedge clk_i) begin
    if (rst_i || !start || sync_count_q + 1'b1 == sync_interval) sync_count_q <= '0;
    else sync_count_q <= sync_count_q + 1'b1;
  end

  // ---- Channels and their responses ----

  logic [CHANNELS-1:0] done, pop, taken;
  tag_t [CHANNELS-1:0] tags;
  logic [CHANNELS-1:0][LineBits-1:0] read_lines;

  for (genvar c = 0; c < CHANNELS; c++) begin : g_channel
    link_state_e state;
    logic [15:0] replays;
    assign link_state_o[c] = state;
    assign status[c] = 24'({state, replays});

    link_channel #(
        .DIMMS      (DIMMS),
        .QUEUE_DEPTH(QUEUE_DEPTH)
    ) u_channel (
        .clk_i,
        .rst_i,
        .settings_i     (settings),
        .chain_i        (chain_o),
        .timeouts_i     (timeouts),
        .populated_i    (populated),
        .throttles_i    (throttles[c]),
        .retry_limit_i  (retry_limit),
        .sync_interval_i(sync_interval),
        .ready_i        (ready_o),
        .init_command_i (init_command),
        .refresh_due_i  (refresh_due),
        .sync_count_i   (sync_count_q),
        .has_room_o     (has_room[c]),
        .insert_i       (inserts[c]),
        .entry_i        (entry),
        .line_i         (line),
        .done_o         (done[c]),
        .tag_o          (tags[c]),
        .read_line_o    (read_lines[c]),
        .pop_i          (pop[c]),
        .taken_i        (taken[c]),
        .south_o        (south_o[c]),
        .north_i        (north_i[c]),
        .state_o        (state),
        .replays_o      (replays),
        .queue_level_o  (queue_level_o[c]),
        .bank_states_o  (bank_state_o[c]),
        .power_o        (power_state_o[c]),
        .owed_o         (refreshes_owed_o[c])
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

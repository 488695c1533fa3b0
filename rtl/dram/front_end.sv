// What a controller's channels share: the registers, initialisation, the refresh clock and the
// request port.
module front_end
  import dram_pkg::*;
#(
    parameter int CHANNELS   = 1,
    parameter int RANKS      = 2,
    parameter int INIT_SLACK = 0
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        reg_valid_i,
    input  logic        reg_write_i,
    input  logic [ 9:0] reg_address_i,
    input  logic [23:0] reg_wdata_i,
    output logic [23:0] reg_rdata_o,

    output logic                          start_o,
    output logic              [      4:0] ranks_o,
    output logic              [RANKS-1:0] populated_o,
    output channel_settings_t             settings_o,
    output timeouts_t         [RANKS-1:0] timeouts_o,

    output logic  ready_o,
    output logic  init_cke_o,
    output pins_t init_command_o,

    input  logic             doubles_refresh_i,
    output logic [RANKS-1:0] refresh_due_o,

    input  logic         req_valid_i,
    output logic         req_ready_o,
    input  logic [ 15:0] req_id_i,
    input  logic [ 31:0] req_line_address_i,
    input  logic         req_write_i,
    input  logic [511:0] req_data_i,
    input  logic [ 63:0] req_strobe_i,

    input  logic   [CHANNELS-1:0] has_room_i,
    output logic   [CHANNELS-1:0] insert_o,
    output entry_t                entry_o,
    output line_t                 line_o
);
  // ---- Registers, initialisation and the refresh clock ----

  logic [13:0] t_refi;
  map_settings_t map_settings;
  init_settings_t init_settings;

  registers #(
      .RANKS(RANKS)
  ) u_registers (
      .clk_i,
      .rst_i,
      .valid_i   (reg_valid_i),
      .write_i   (reg_write_i),
      .addr_i    (reg_address_i),
      .wdata_i   (reg_wdata_i),
      .rdata_o   (reg_rdata_o),
      .ready_i   (ready_o),
      .start_o,
      .ranks_o,
      .t_refi_o  (t_refi),
      .map_o     (map_settings),
      .init_o    (init_settings),
      .channel_o (settings_o),
      .timeouts_o
  );

  always_ff @(posedge clk_i) begin
    for (int r = 0; r < RANKS; r++) populated_o[r] <= r == 0 || ranks_o > 5'(r);
  end

  init #(
      .SLACK(INIT_SLACK)
  ) u_init (
      .clk_i,
      .rst_i,
      .start_i   (start_o),
      .settings_i(init_settings),
      .t_rpa_i   (settings_o.rank.t_rpa),
      .t_rfc_i   (settings_o.rank.t_rfc),
      .cke_o     (init_cke_o),
      .command_o (init_command_o),
      .ready_o
  );

  refresher #(
      .RANKS(RANKS)
  ) u_refresher (
      .clk_i,
      .rst_i   (rst_i || !ready_o),
      .t_refi_i(doubles_refresh_i ? t_refi >> 1 : t_refi),
      .ranks_i (ranks_o),
      .due_o   (refresh_due_o)
  );

  // ---- The request register, which holds a mapped request until its channel has room ----

  logic is_mapped_q, is_write_q;
  logic [15:0] id_q;
  logic [2:0] mapped_channel;
  location_t mapped_location;

  assign insert_o = is_mapped_q ? has_room_i & CHANNELS'(1) << mapped_channel : '0;
  assign entry_o = '{mapped_location, id_q, is_write_q};
  assign req_ready_o = ready_o && (!is_mapped_q || |insert_o);

  address_map #(
      .CHANNELS(CHANNELS),
      .RANKS   (RANKS)
  ) u_address_map (
      .clk_i,
      .settings_i(map_settings),
      .ranks_i   (ranks_o),
      .load_i    (req_ready_o),
      .address_i (req_line_address_i),
      .channel_o (mapped_channel),
      .location_o(mapped_location)
  );

  always_ff @(posedge clk_i) begin
    if (rst_i) is_mapped_q <= 1'b0;
    else if (req_ready_o) is_mapped_q <= req_valid_i;

    if (req_ready_o) begin
      id_q <= req_id_i;
      is_write_q <= req_write_i;
      line_o <= '{strobe: req_strobe_i, data: req_data_i};
    end
  end
endmodule

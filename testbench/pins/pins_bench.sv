// The DDR2 controller from power-up, as `twindimm rtl` exports it, with chips on its pins.
`timescale 1ps / 1ps
`include "twindimm_setup.svh"
`include "ddr2_part.svh"

module pins_bench #(
    parameter int SEED     = 1,
    parameter int REQUESTS = 200,
    parameter int NAP      = 32,
    parameter int REST     = 1000
);
  localparam int Channels = `TWINDIMM_CHANNELS;
  localparam int Ranks = `TWINDIMM_RANKS;
  localparam int ClockPs = `TWINDIMM_CLOCK_PS;
  localparam time LongestStart = `DDR2_T_POWER_UP_PS + 64'(10_000 * ClockPs);

  logic clk_i = 1'b0, rst_i = 1'b1, ready_o, is_done;
  logic req_valid_i, req_ready_o, req_write_i, rsp_valid_o, rsp_ready_i, rsp_write_o;
  logic [15:0] req_id_i, rsp_id_o;
  logic [31:0] req_line_address_i;
  logic [511:0] req_data_i, rsp_data_o;
  logic [63:0] req_strobe_i;
  logic [1:0] rsp_row_o;
  logic reg_valid_i = 1'b0, reg_write_i;
  logic [9:0] reg_address_i;
  logic [31:0] reg_wdata_i, reg_rdata_o;

  wire [Channels*Ranks-1:0] dfi_cke_o, dfi_cs_n_o, dfi_odt_o;
  wire [Channels-1:0] dfi_ras_n_o, dfi_cas_n_o, dfi_we_n_o;
  wire [Channels-1:0] dfi_wrdata_en_o, dfi_rddata_en_o, dfi_rddata_valid_i, write_batch_o;
  wire [Channels*3-1:0] dfi_bank_o;
  wire [Channels*15-1:0] dfi_address_o;
  wire [Channels*128-1:0] dfi_wrdata_o, dfi_rddata_i;
  wire [Channels*16-1:0] dfi_wrdata_mask_o;
  wire [Channels*7-1:0] queue_level_o;
  wire [Channels*Ranks*2-1:0] power_state_o;
  wire [Channels*Ranks*4-1:0] refreshes_owed_o;
  wire [Channels*Ranks*16-1:0] bank_state_o;

`ifdef NETLIST
  `TWINDIMM_TOP u_controller (.*);
`else
  `TWINDIMM_TOP #(`TWINDIMM_PARAMETERS) u_controller (.*);
`endif

  for (genvar c = 0; c < Channels; c++) begin : g_channel
    ddr2_channel #(
        .RANKS    (Ranks),
        .POPULATED(`DDR2_RANKS)
    ) u_channel (
        .clk_i,
        .rst_i,
        .dfi_cke_i         (dfi_cke_o[Ranks*c+:Ranks]),
        .dfi_cs_n_i        (dfi_cs_n_o[Ranks*c+:Ranks]),
        .dfi_odt_i         (dfi_odt_o[Ranks*c+:Ranks]),
        .dfi_ras_n_i       (dfi_ras_n_o[c]),
        .dfi_cas_n_i       (dfi_cas_n_o[c]),
        .dfi_we_n_i        (dfi_we_n_o[c]),
        .dfi_bank_i        (dfi_bank_o[3*c+:3]),
        .dfi_address_i     (dfi_address_o[15*c+:15]),
        .dfi_wrdata_en_i   (dfi_wrdata_en_o[c]),
        .dfi_wrdata_i      (dfi_wrdata_o[128*c+:128]),
        .dfi_wrdata_mask_i (dfi_wrdata_mask_o[16*c+:16]),
        .dfi_rddata_en_i   (dfi_rddata_en_o[c]),
        .dfi_rddata_valid_o(dfi_rddata_valid_i[c]),
        .dfi_rddata_o      (dfi_rddata_i[128*c+:128])
    );
  end

  pins_client #(
      .CAPACITY(`TWINDIMM_LINES),
      .SEED    (SEED),
      .REQUESTS(REQUESTS),
      .NAP     (NAP),
      .REST    (REST)
  ) u_client (
      .clk_i,
      .ready_i           (ready_o),
      .req_valid_o       (req_valid_i),
      .req_ready_i       (req_ready_o),
      .req_id_o          (req_id_i),
      .req_line_address_o(req_line_address_i),
      .req_write_o       (req_write_i),
      .req_data_o        (req_data_i),
      .req_strobe_o      (req_strobe_i),
      .rsp_valid_i       (rsp_valid_o),
      .rsp_ready_o       (rsp_ready_i),
      .rsp_id_i          (rsp_id_o),
      .rsp_write_i       (rsp_write_o),
      .rsp_data_i        (rsp_data_o),
      .is_done_o         (is_done)
  );

  initial
    forever begin
      #(ClockPs / 2) clk_i = 1'b1;
      #(ClockPs - ClockPs / 2) clk_i = 1'b0;
    end

  // ---- Reset, and the exported register writes ----

  logic [47:0] writes[0:`TWINDIMM_WRITES-1];
  initial begin
    $readmemh("twindimm_setup.hex", writes);
    repeat (2) @(posedge clk_i);
    @(negedge clk_i) rst_i = 1'b0;
    for (int index = 0; index < `TWINDIMM_WRITES; index++) begin
      @(negedge clk_i) {reg_valid_i, reg_write_i} = 2'b11;
      {reg_address_i, reg_wdata_i} = writes[index][41:0];
    end
    @(negedge clk_i) {reg_valid_i, reg_write_i, reg_address_i, reg_wdata_i} = {1'b0, 43'bx};
    #(LongestStart) if (!ready_o) $fatal(1, "ERROR at %0d ps: hang: ready_o stays low", $time);
  end

  // ---- No X at any output, on any clock after reset ----

  `define KNOWN(port) \
  if (^port === 1'bx) $fatal(1, "ERROR at %0d ps: X on %s: %h", $time, `"port`", port);

  int clocks;
  always @(posedge clk_i) begin
    if (!rst_i) begin
      clocks <= clocks + 1;
      `KNOWN(ready_o)
      `KNOWN(req_ready_o)
      `KNOWN(rsp_valid_o)
      `KNOWN(rsp_id_o)
      `KNOWN(rsp_write_o)
      `KNOWN(rsp_row_o)
      `KNOWN(rsp_data_o)
      `KNOWN(reg_rdata_o)
      `KNOWN(dfi_cke_o)
      `KNOWN(dfi_cs_n_o)
      `KNOWN(dfi_odt_o)
      `KNOWN(dfi_ras_n_o)
      `KNOWN(dfi_cas_n_o)
      `KNOWN(dfi_we_n_o)
      `KNOWN(dfi_bank_o)
      `KNOWN(dfi_address_o)
      `KNOWN(dfi_wrdata_en_o)
      `KNOWN(dfi_wrdata_o)
      `KNOWN(dfi_wrdata_mask_o)
      `KNOWN(dfi_rddata_en_o)
      `KNOWN(queue_level_o)
      `KNOWN(write_batch_o)
      `KNOWN(power_state_o)
      `KNOWN(refreshes_owed_o)
      `KNOWN(bank_state_o)
    end
  end

  // ---- What the first channel's ranks went through ----

  int refreshes, power_downs, self_refreshes;
  logic [Ranks-1:0] was_enabled;
  wire [Ranks-1:0] falls = was_enabled & ~dfi_cke_o[Ranks-1:0];
  wire is_refresh = {dfi_ras_n_o[0], dfi_cas_n_o[0], dfi_we_n_o[0]} == 3'b001;
  always @(posedge clk_i) begin
    was_enabled <= dfi_cke_o[Ranks-1:0];
    if (ready_o && falls != 0 && is_refresh) self_refreshes <= self_refreshes + 1;
    else if (ready_o && falls != 0) power_downs <= power_downs + 1;
    else if (ready_o && is_refresh) refreshes <= refreshes + 1;
  end

  initial begin
    if ($test$plusargs("vcd")) begin
      $dumpfile("pins.vcd");
      $dumpvars(1, pins_bench, g_channel[0].u_channel);
    end
    wait (is_done);
    $display("%0d refreshes, %0d power-downs and %0d self-refreshes", refreshes, power_downs,
             self_refreshes);
    $display("PASS: %0d clocks with no X at an output", clocks);
    $finish;
  end
endmodule

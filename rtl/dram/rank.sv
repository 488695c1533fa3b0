// One rank: its banks, and the timings that they share.
module rank
  import dram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,
    input logic is_parked_i,  // the reset leaves the rank in self-refresh

    input bank_settings_t bank_settings_i,
    input rank_settings_t settings_i,
    input sleep_delays_t  delays_i,
    input timeouts_t      timeouts_i,

    input logic has_request_i,
    input logic refresh_due_i,

    // The command that is applied in this cycle, if it is for this rank.
    input target_t        activate_i,
    input target_t        access_i,
    input target_t        precharge_i,
    input logic           is_write_i,
    input logic    [14:0] row_i,
    input logic           keep_up_i,
    input upkeep_t        upkeep_i,

    output rank_ready_t                  ready_o,
    output logic       [Banks-1:0][14:0] rows_o,
    output logic                         wishes_o,
    output upkeep_t                      wish_o,

    output bank_state_e  [Banks-1:0] bank_states_o,
    output power_state_e             power_o,
    output logic         [      3:0] owed_o
);
  logic [Banks-1:0] can_activate, can_access, can_precharge;
  logic [Banks-1:0] is_open, is_recovered, is_settled, is_expired;

  for (genvar b = 0; b < Banks; b++) begin : g_bank
    logic is_kept_up;
    assign is_kept_up = upkeep_i.kind == PrechargeAll
                        || upkeep_i.kind == ClosePage && upkeep_i.bank == 3'(b);

    bank u_bank (
        .clk_i,
        .rst_i,
        .settings_i     (bank_settings_i),
        .activate_i     (activate_i.banks[b]),
        .access_i       (access_i.banks[b]),
        .precharge_i    (precharge_i.banks[b] || keep_up_i && is_kept_up),
        .is_write_i,
        .row_i,
        .can_activate_o (can_activate[b]),
        .can_access_o   (can_access[b]),
        .can_precharge_o(can_precharge[b]),
        .is_recovered_o (is_recovered[b]),
        .is_settled_o   (is_settled[b]),
        .is_expired_o   (is_expired[b]),
        .is_open_o      (is_open[b]),
        .row_o          (rows_o[b]),
        .state_o        (bank_states_o[b])
    );
  end

  // ---- tRRD, and tFAW as one countdown for each of the last four ACTs ----

  logic rrd_done_d, may_activate_q;
  logic [3:0] faw_done_d;
  logic [1:0] oldest_activate_d, oldest_activate_q;

  countdown u_rrd (
      .clk_i,
      .rst_i,
      .hold_i  (activate_i.rank),
      .gap_i   (settings_i.t_rrd),
      .done_d_o(rrd_done_d)
  );

  for (genvar i = 0; i < 4; i++) begin : g_faw
    countdown u_faw (
        .clk_i,
        .rst_i,
        .hold_i  (activate_i.rank && oldest_activate_q == 2'(i)),
        .gap_i   (settings_i.t_faw),
        .done_d_o(faw_done_d[i])
    );
  end

  assign oldest_activate_d = oldest_activate_q + 2'(activate_i.rank);

  always_ff @(posedge clk_i) begin
    oldest_activate_q <= rst_i ? '0 : oldest_activate_d;
    may_activate_q <= rst_i ? 1'b1 : rrd_done_d && faw_done_d[oldest_activate_d];
  end

  // ---- What an access holds up ----

  logic wtr_done, read_sleep_done, write_sleep_done;

  timer u_wtr (
      .clk_i,
      .rst_i,
      .hold_i(access_i.rank && is_write_i),
      .gap_i (settings_i.write_to_read),
      .done_o(wtr_done)
  );

  timer u_read_sleep (
      .clk_i,
      .rst_i,
      .hold_i(access_i.rank && !is_write_i),
      .gap_i (settings_i.read_to_sleep),
      .done_o(read_sleep_done)
  );

  timer u_write_sleep (
      .clk_i,
      .rst_i,
      .hold_i(access_i.rank && is_write_i),
      .gap_i (settings_i.write_to_sleep),
      .done_o(write_sleep_done)
  );

  // ---- Refresh and power ----

  logic is_serving, is_dll_locked;

  upkeep u_upkeep (
      .clk_i,
      .rst_i,
      .is_parked_i,
      .t_rpa_i        (settings_i.t_rpa),
      .t_rfc_i        (settings_i.t_rfc),
      .t_cke_i        (settings_i.t_cke),
      .t_xsrd_i       (settings_i.t_xsrd),
      .max_owed_i     (settings_i.max_owed),
      .delays_i,
      .timeouts_i,
      .has_request_i,
      .refresh_due_i,
      .is_stale_i     (activate_i.rank || access_i.rank || precharge_i.rank),
      .has_open_row_i (|is_open),
      .is_recovered_i (&is_recovered),
      .is_settled_i   (&is_settled),
      .is_bus_quiet_i (read_sleep_done && write_sleep_done),
      .expired_i      (is_expired),
      .apply_i        (keep_up_i),
      .kind_i         (upkeep_i.kind),
      .wishes_o,
      .wish_o,
      .is_serving_o   (is_serving),
      .is_dll_locked_o(is_dll_locked),
      .power_o,
      .owed_o
  );

  assign ready_o = '{
          is_serving: is_serving,
          may_activate: may_activate_q,
          may_read: wtr_done && is_dll_locked,
          can_activate: can_activate,
          can_access: can_access,
          can_precharge: can_precharge
      };

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i && (activate_i.rank || access_i.rank || precharge_i.rank)) begin
      assert (power_o == Awake) else $error("a command to a sleeping rank");
      assert ((activate_i.banks & is_open) == '0) else $error("ACT to an open bank");
      assert ((access_i.banks & ~is_open) == '0) else $error("RD or WR to a closed bank");
    end
  end
`endif
endmodule

// What one rank does on its own account: refresh, page timeouts, power-down and self-refresh.
module upkeep
  import dram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,
    input logic is_parked_i,  // the reset leaves the rank in self-refresh

    input logic          [5:0] t_rpa_i,
    input logic          [9:0] t_rfc_i,
    input logic          [9:0] t_cke_i,
    input logic          [9:0] t_xsrd_i,
    input logic          [3:0] max_owed_i,
    input sleep_delays_t       delays_i,
    input timeouts_t           timeouts_i,

    input logic has_request_i,
    input logic refresh_due_i,

    // The banks. They are stale while a command of the queue's is being applied to them.
    input logic             is_stale_i,
    input logic             has_open_row_i,
    input logic             is_recovered_i,
    input logic             is_settled_i,
    input logic             is_bus_quiet_i,
    input logic [Banks-1:0] expired_i,

    // A wish that was granted in the last cycle.
    input logic    apply_i,
    input upkeep_e kind_i,

    output logic    wishes_o,
    output upkeep_t wish_o,

    output logic               is_serving_o,
    output logic               is_dll_locked_o,
    output power_state_e       power_o,
    output logic         [3:0] owed_o
);
  // ---- Idle timeouts ----

  logic is_wanted_q;
  // The top bit stops the count.
  logic [24:0] idle_q;
  logic past_power_down_q, past_precharge_power_down_q, past_self_refresh_q;

  function automatic logic has_run_out(logic [23:0] timeout);
    return !has_request_i && !is_wanted_q && idle_q >= {1'b0, timeout} && timeout != '1;
  endfunction

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {is_wanted_q, past_power_down_q, past_precharge_power_down_q, past_self_refresh_q} <= '0;
    end else begin
      is_wanted_q <= has_request_i;
      past_power_down_q <= has_run_out(timeouts_i.power_down);
      past_precharge_power_down_q <= has_run_out(timeouts_i.precharge_power_down);
      past_self_refresh_q <= has_run_out(timeouts_i.self_refresh);
    end
    if (rst_i || is_wanted_q) idle_q <= '0;
    else if (!idle_q[24]) idle_q <= idle_q + 1'b1;
  end

  // ---- Timers ----

  logic is_free, cke_done;
  logic [9:0] busy_for;

  always_comb begin
    case (kind_i)
      PrechargeAll: busy_for = 10'(t_rpa_i);
      Refresh: busy_for = t_rfc_i;
      PowerDownEntry: busy_for = delays_i.power_down_entry;
      PowerDownExit:
      busy_for = power_o == ActivePowerDown ? delays_i.active_power_down_exit
                                            : delays_i.precharge_power_down_exit;
      SelfRefreshEntry: busy_for = delays_i.self_refresh_entry;
      SelfRefreshExit: busy_for = delays_i.self_refresh_exit;
      default: busy_for = '0;
    endcase
  end

  timer #(
      .WIDTH(10)
  ) u_busy (
      .clk_i,
      .rst_i,
      .hold_i(apply_i),
      .gap_i (busy_for),
      .done_o(is_free)
  );

  timer #(
      .WIDTH(10)
  ) u_cke (
      .clk_i,
      .rst_i,
      .hold_i(apply_i && kind_i == PowerDownExit),
      .gap_i (t_cke_i),
      .done_o(cke_done)
  );

  timer #(
      .WIDTH(10)
  ) u_xsrd (
      .clk_i,
      .rst_i,
      .hold_i(apply_i && kind_i == SelfRefreshExit),
      .gap_i (t_xsrd_i),
      .done_o(is_dll_locked_o)
  );

  // ---- Power state and refresh debt ----

  logic owes_more, pays;
  assign owes_more = refresh_due_i && power_o != SelfRefresh && owed_o != '1;
  assign pays = apply_i && kind_i == Refresh;

  power_state_e power_d;
  logic [3:0] owed_d;
  // What the priority list asks about the two, worked out a cycle ahead.
  logic is_awake_q, owes_q, must_refresh_q;
  // The rows were closed for a refresh, which a request must not put off again.
  logic owed_at_pick_q, is_committed_d, is_committed_q;

  assign is_committed_d = apply_i ? kind_i == PrechargeAll && owed_at_pick_q : is_committed_q;

  always_comb begin
    power_d = power_o;
    owed_d  = owed_o;
    if (owes_more != pays) owed_d = owes_more ? owed_o + 1'b1 : owed_o - 1'b1;
    if (apply_i) begin
      case (kind_i)
        PowerDownEntry: power_d = has_open_row_i ? ActivePowerDown : PrechargePowerDown;
        PowerDownExit: power_d = Awake;
        SelfRefreshEntry: begin
          power_d = SelfRefresh;
          // The entry is a refresh too, for one that has fallen due since the pick.
          owed_d  = '0;
        end
        SelfRefreshExit: begin
          power_d = Awake;
          // JEDEC asks for one REF before the next self-refresh.
          owed_d  = 4'd1;
        end
        default: ;
      endcase
    end
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      power_o <= is_parked_i ? SelfRefresh : Awake;
      owed_o <= '0;
      is_awake_q <= !is_parked_i;
      {owes_q, owed_at_pick_q, is_committed_q} <= '0;
      must_refresh_q <= max_owed_i == '0;
    end else begin
      power_o <= power_d;
      owed_o <= owed_d;
      is_awake_q <= power_d == Awake;
      owes_q <= owed_d != '0;
      owed_at_pick_q <= owes_q;
      is_committed_q <= is_committed_d;
      must_refresh_q <= owed_d >= max_owed_i || is_committed_d;
    end
  end

  // ---- The priority list ----

  logic refreshes, closes, sleeps, may_sleep, is_right_depth, is_legal;
  assign refreshes = must_refresh_q || owes_q && !is_wanted_q;
  assign closes = refreshes || past_precharge_power_down_q || past_self_refresh_q;
  assign sleeps = past_power_down_q || past_precharge_power_down_q || past_self_refresh_q;
  assign may_sleep = is_settled_i && is_bus_quiet_i && cke_done && is_dll_locked_o;
  assign is_right_depth = sleeps && !past_self_refresh_q
                          && !(past_precharge_power_down_q && power_o == ActivePowerDown);

  always_comb begin
    wish_o.bank = '0;
    for (int b = Banks - 1; b >= 0; b--) if (expired_i[b]) wish_o.bank = 3'(b);

    if (power_o == SelfRefresh) begin
      wish_o.kind = SelfRefreshExit;
      is_legal = !past_self_refresh_q;
    end else if (!is_awake_q) begin
      wish_o.kind = PowerDownExit;
      is_legal = !is_right_depth || owes_q || |expired_i;
    end else if (closes && has_open_row_i) begin
      wish_o.kind = PrechargeAll;
      is_legal = is_recovered_i;
    end else if (refreshes) begin
      wish_o.kind = Refresh;
      is_legal = is_settled_i;
    end else if (|expired_i) begin
      wish_o.kind = ClosePage;
      is_legal = 1'b1;
    end else begin
      wish_o.kind = past_self_refresh_q ? SelfRefreshEntry : PowerDownEntry;
      is_legal = sleeps && may_sleep;
    end
  end

  assign wishes_o = is_legal && is_free && !apply_i && !is_stale_i;
  assign is_serving_o = is_awake_q && is_free && !apply_i && !must_refresh_q;
endmodule

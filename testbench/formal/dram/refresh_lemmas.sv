// The controller counts a refresh as due about when the monitor does, or sooner. Once it owes
// MaxOwed, the clocks that it can still need for a REF fall in every clock, and fit the account.
module refresh_lemmas
  import dram_pkg::*;
  import inner_pkg::*;
  import refresh_pkg::*;
(
    input logic clk_i,
    input logic is_running_i,

    input rig_pkg::fixed_t        fixed_i,
    input logic            [ 5:0] bank_time_i,
    input logic            [ 9:0] entry_i,
    input logic            [ 9:0] exit_i,
    input logic            [10:0] longest_i,
    input account_t        [ 1:0] accounts_i,   // of the next two clocks
    input inner_t                 inner_i
);
  rank_t rank;
  account_t ahead;  // it has seen all that the controller has applied
  logic signed [4:0] limit, owed;

  assign {rank, ahead} = {inner_i.rank, accounts_i[1]};
  assign {limit, owed} = {5'(fixed_i.settings.rank.max_owed), 5'(rank.owed)};

  // ---- The two counts ----

  // The refresher's lag behind the monitor, at most.
  localparam logic signed [17:0] Lag = 18'sd3;

  // Times in the refresher's unit, which is a clock divided by the number of ranks.
  function automatic logic signed [17:0] scaled(logic signed [17:0] clocks);
    return fixed_i.ranks == 5'd2 ? clocks <<< 1 : clocks;
  endfunction

  logic signed [17:0] t_refi, count, until_due, allowed;
  assign t_refi = 18'(fixed_i.t_refi);
  assign count = 18'(inner_i.refresh_count);
  assign until_due = inner_i.is_refreshed_next ? count : count + t_refi;
  assign allowed = scaled(18'(ahead.left) + Lag);

  // It lets the counts be proved before what they help to prove.
  logic was_late_q;
  always_ff @(posedge clk_i) was_late_q <= is_running_i && (was_late_q || ahead.debt > limit);

  always_comb begin
    if (is_running_i) begin
      count_pauses : assert (ahead.is_self_refreshing == (rank.power == SelfRefresh));
      count_in_period : assert (ahead.left != '0 && ahead.left <= fixed_i.t_refi);
      count_in_range : assert (count >= scaled(-18'sd1) && count <= t_refi);
      count_refill : assert (inner_i.refresh_refill == 15'(fixed_i.t_refi) - 15'(fixed_i.ranks));
      if (!ahead.is_self_refreshing && !was_late_q) begin
        if (ahead.debt == owed) count_in_step : assert (until_due <= allowed);
        if (ahead.debt > owed) begin
          count_behind : assert (ahead.debt == owed + 5'sd1 && until_due + scaled(t_refi) <= allowed);
        end
      end
    end
  end

  // ---- Upper bounds on the banks' waits ----

  logic [Banks-1:0] is_open, is_recovered, is_settled;
  logic is_draining;
  // Stopwatches that no bank's lags behind.
  logic [5:0] since_use_q, since_drain_q;

  assign is_draining = is_open != '0 || is_recovered != '1;

  always_ff @(posedge clk_i) begin
    since_use_q   <= rank.is_used ? 6'd3 : since_use_q + 6'(since_use_q != '1);
    since_drain_q <= is_draining ? 6'd1 : since_drain_q + 6'(since_drain_q != '1);
  end

  for (genvar b = 0; b < Banks; b++) begin : g_bank
    bank_t bank;
    assign bank = rank.banks[b];
    assign {is_open[b], is_recovered[b], is_settled[b]} = {
      bank.is_open, bank.is_recovered, bank.is_settled
    };

    bank_lemmas u_bank (.is_running_i, .settings_i(fixed_i.settings.bank), .bank_i(bank));

    always_comb begin
      if (is_running_i) begin
        if (!bank.is_recovered) begin
          watch_recovery :
          assert (bank.since_activate >= since_use_q && since_use_q <= bank_time_i
                  && (!bank.is_used || bank.since_use >= 10'(since_use_q)));
        end else if (!is_draining && bank.is_closing) begin
          watch_closing : assert (since_drain_q <= (bank.closes_itself ? 6'd2 : 6'd1));
        end else if (!is_draining && !bank.is_settled) begin
          watch_settling : assert (bank.since_use >= 10'(since_drain_q) && since_drain_q <= bank_time_i);
        end
      end
    end
  end

  // ---- The clocks until a REF is applied, at most ----

  // Each of PDX, PREA and REF waits for the timers, and then for its turn: a wish can lose to an
  // upkeep, a second burst and an upkeep again, but to no more.
  logic [9:0] busy, banks, waits;
  logic [1:0] turns;
  logic [13:0] later, needs, needed_q;
  logic was_urgent_q, is_pressed, was_pressed_q, is_just_woken;

  always_comb begin
    busy  = rank.busy.done ? '0 : rank.busy.count < 10'd3 ? 10'd3 : rank.busy.count;
    banks = {3'd0, 7'(bank_time_i) + 7'd4 - {1'b0, is_draining ? since_use_q : since_drain_q}};
    if (is_draining ? is_recovered == '1 : is_settled == '1) banks = '0;
    waits = busy > banks ? busy : banks;

    if (inner_i.picks_second_burst) turns = 2'd2;
    else turns = inner_i.issue.access || inner_i.issue.upkeep ? 2'd0 : 2'd1;

    later = !rank.is_awake ? 14'(exit_i) + 14'(bank_time_i) + 14'd8
          : is_draining ? 14'(bank_time_i) + 14'd6 : 14'd1;
    needs = later + (rank.is_kept_up ? '1 : waits != '0 ? 14'(waits) : 14'(turns));
  end

  // The picks that were made before the refresh became urgent have been applied.
  assign is_pressed = was_urgent_q && owed >= limit && rank.power != SelfRefresh;
  // Only the exit from self-refresh can take longer than the longest wait.
  assign is_just_woken = ahead.debt <= 5'sd0 && 14'(rank.busy.count) < ahead.left;

  always_ff @(posedge clk_i) begin
    was_urgent_q <= is_running_i && owed >= limit;
    was_pressed_q <= is_running_i && is_pressed && !(rank.is_kept_up && rank.upkeep == Refresh);
    needed_q <= needs;
  end

  always_comb begin
    if (is_running_i) begin
      state_flags : assert (has_true_flags(rank) && (owed < limit || rank.must_refresh));
      state_is_free : assert (!rank.busy.done || rank.busy.count <= 10'd3);
      if (!rank.is_awake) state_asleep : assert (is_settled == '1 && !rank.is_used);
      if (was_urgent_q) state_serves_none : assert (!rank.is_used);
      if (rank.is_kept_up) begin
        state_kind :
        assert (rank.power == SelfRefresh ? rank.upkeep == SelfRefreshExit
                : !rank.is_awake ? rank.upkeep == PowerDownExit
                : was_urgent_q ? rank.upkeep == (is_draining ? PrechargeAll : Refresh)
                : rank.upkeep inside {ClosePage, PrechargeAll, Refresh}
                  || rank.upkeep inside {PowerDownEntry, SelfRefreshEntry} && is_settled == '1);
        state_is_idle : assert (rank.busy.done);
      end

      watch_use : assert (is_recovered == '1 || since_use_q >= 6'd3);
      watch_drain : assert (is_settled == '1 || is_draining || since_drain_q != '0);

      if (rank.power != SelfRefresh && rank.busy.count > 10'd3) begin
        busy_briefly :
        assert (rank.is_awake ? 11'(rank.busy.count) <= longest_i || is_just_woken
                              : rank.busy.count <= entry_i);
      end
      if (was_pressed_q) need_falls : assert (needs < needed_q);
      if (rank.power != SelfRefresh && ahead.debt > 5'sd0) begin
        need_is_short : assert (needs + 14'd7 < fixed_i.t_refi);
      end

      time_is_kept : assert (accounts_i[0].debt <= limit && ahead.debt <= limit && !was_late_q);
      if (ahead.debt == limit) begin
        time_suffices :
        assert (is_pressed ? needs < ahead.left : 18'(ahead.left) + 18'sd6 >= t_refi);
      end
    end
  end
endmodule

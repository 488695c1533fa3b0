// Refresh is never late: a rank never owes more than MaxOwed, which is at most JEDEC's 8.
module refresh_proof
  import dram_pkg::*;
  import ddr2_pkg::*;
  import refresh_pkg::*;
#(
    parameter int RANKS       = 2,
    parameter int QUEUE_DEPTH = 4,
    parameter bit EXAMPLE     = 1'b0,
    parameter bit LEMMAS      = 1'b1
) (
    input logic               clk_i,
    input rig_pkg::stimulus_t stimulus_i
);
  logic is_running;
  rig_pkg::fixed_t fixed;
  channel_settings_t settings;
  rank_pins_t pins;

  channel_rig #(
      .RANKS      (RANKS),
      .QUEUE_DEPTH(QUEUE_DEPTH),
      .EXAMPLE    (EXAMPLE)
  ) u_rig (
      .clk_i,
      .stimulus_i,
      .is_running_o(is_running),
      .fixed_o     (fixed),
      .settings_o  (settings),
      .pins_o      (pins)
  );

  // ---- tREFI leaves time to wake, close the rows and refresh ----

  localparam logic [13:0] Overhead = 14'd20;

  logic forgives;
  logic [5:0] bank_time;  // no timing of a bank is longer
  logic [9:0] entry, exit;  // nor any power-down entry or exit
  logic [10:0] longest;  // the longest that a rank can be busy

  any_constant #(.WIDTH(38)) u_choices (.clk_i, .value_o({forgives, bank_time, entry, exit, longest}));

  always_comb begin
    assume (settings.rank.max_owed >= 4'd1 && settings.rank.max_owed <= 4'd8);
    assume (bank_time >= 6'd3 && settings.bank.t_rp <= bank_time);
    assume (settings.bank.t_ras <= bank_time && settings.bank.t_rc <= bank_time);
    assume (settings.bank.read_to_precharge <= bank_time && settings.rank.t_rpa <= bank_time);
    assume (settings.bank.write_to_precharge <= bank_time);
    assume (settings.delays.power_down_entry <= entry && entry >= 10'd2);
    assume (settings.delays.active_power_down_exit <= exit && exit >= 10'd2);
    assume (settings.delays.precharge_power_down_exit <= exit);
    assume (longest >= 11'(entry) + 11'(exit) && longest >= 11'(settings.rank.t_rfc));
    assume (longest >= 11'(bank_time));
    assume (fixed.t_refi >= 14'(longest) + 14'(bank_time) + Overhead);
    assume (14'(settings.delays.self_refresh_exit) < fixed.t_refi);
  end

  // ---- The property ----

  account_t account_q, account_d;
  logic is_at_limit, has_worked_q, has_slept_q;

  assign account_d   = book(account_q, fixed.t_refi, forgives, pins);
  assign is_at_limit = account_q.debt == 5'(settings.rank.max_owed);

  always_ff @(posedge clk_i) begin
    account_q <= is_running ? account_d : opened(fixed.t_refi);
    has_worked_q <= is_running && (has_worked_q || pins.is_selected && pins.strobes == Wr);
    has_slept_q <= is_running && (has_slept_q || !pins.cke);
  end

  always_comb begin
    if (is_running) begin
      is_on_time : assert (account_q.debt <= signed'(5'(settings.rank.max_owed)));

      if (is_at_limit && pins.is_selected && pins.strobes == Ref && pins.cke) begin
        refreshes_at_limit_after_work : cover (has_worked_q);
        refreshes_at_limit_after_sleep : cover (has_slept_q);
      end
    end
  end

  if (LEMMAS) begin : g_lemmas
    inner_pkg::inner_t inner;

    channel_probe #(.RANKS(RANKS)) u_probe (.fixed_i(fixed), .inner_o(inner));
    queue_lemmas #(.RANKS(RANKS), .DEPTH(QUEUE_DEPTH)) u_queue (
        .is_running_i(is_running),
        .ranks_i     (fixed.ranks)
    );
    refresh_lemmas u_refresh (
        .clk_i,
        .is_running_i(is_running),
        .fixed_i     (fixed),
        .bank_time_i (bank_time),
        .entry_i     (entry),
        .exit_i      (exit),
        .longest_i   (longest),
        .accounts_i  ({book(account_d, fixed.t_refi, forgives, inner.next_pins), account_d}),
        .inner_i     (inner)
    );
  end
endmodule

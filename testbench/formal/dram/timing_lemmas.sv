// No wait of the monitor's outlasts the timer that stands for it in the controller.
module timing_lemmas
  import dram_pkg::*;
  import ddr2_pkg::*;
  import inner_pkg::*;
(
    input logic            is_running_i,
    input rig_pkg::fixed_t fixed_i,
    input part_t           part_i,
    input device_t         device_i,      // of the next clock
    input inner_t          inner_i
);
  rank_t rank;
  bank_t bank;
  bus_t bus;
  bank_settings_t settings;

  assign {rank, bus, settings} = {inner_i.rank, inner_i.bus, fixed_i.settings.bank};
  assign bank = rank.banks[fixed_i.watched_bank];

  // ---- The device, once it has seen all that the controller has applied ----

  device_t ahead;
  events_t second;
  logic has_second, second_is_for_bank;
  clocks_t to_second;
  // A second burst that is yet to come counts already.
  clocks_t [Rules-1:0] waits;
  logic [Rules-1:0] is_within_gap, lets_second_go;

  assign ahead = advance(device_i, part_i, inner_i.next_pins);
  assign has_second = inner_i.picks_second_burst || inner_i.issue.second_burst;
  assign to_second = inner_i.picks_second_burst ? 10'd2 : 10'd1;
  assign second = has_second ? decode(ahead, inner_i.second_pins) : '0;
  assign second_is_for_bank = second.bank_read || second.bank_write;

  always_comb begin
    for (int r = 0; r < Rules; r++) begin
      rule_t found;
      found = rule(rule_e'(r), part_i, '0, second);
      waits[r] = found.starts ? found.gap + to_second : ahead.waits[r];
      is_within_gap[r] = ahead.waits[r] <= found.gap;
      lets_second_go[r] = !found.ends || ahead.waits[r] <= to_second;
    end
  end

  // A command that is picked now is applied in the next clock.
  function automatic logic lets_pick(clocks_t wait_left);
    return wait_left <= 10'd2;
  endfunction

  function automatic logic within_count(clocks_t wait_left, logic [9:0] count);
    return wait_left <= 10'd3 || wait_left <= count;
  endfunction

  function automatic logic within_timer(clocks_t wait_left, timer_t timer);
    return timer.done ? lets_pick(wait_left) : within_count(wait_left, timer.count);
  endfunction

  function automatic logic within_stopwatch(clocks_t wait_left, logic [9:0] since, logic [5:0] gap);
    return lets_pick(wait_left) || 11'(wait_left) + 11'(since) <= 11'(gap) + 11'd3;
  endfunction

  // ---- The pipeline ----

  always_comb begin
    if (is_running_i) begin
      next_is_legal : assert (judge(device_i, part_i, inner_i.next_pins) == '0);
      within_gaps : assert (&is_within_gap);
      second_is_legal : assert (&lets_second_go);
      if (has_second) begin
        second_is_access :
        assert (second.read || second.write || second.other_read || second.other_write);
        second_is_due : assert (part_i.is_burst_of_four);
        second_holds_bus : assert (!bus.access.done);
        second_rank : assert (bus.is_watched_last == second.any);
        second_closes : assert (inner_i.second_pins.a10 == (settings.page_policy == PageClosed));
        second_is_awake : assert (!second.any || rank.is_awake);
      end
    end
  end

  // ---- The bank ----

  bank_lemmas u_bank (.is_running_i, .settings_i(settings), .bank_i(bank));

  logic [5:0] recovery;
  logic holds_row;
  assign recovery  = bank.was_written ? settings.write_to_precharge : settings.read_to_precharge;
  assign holds_row = bank.is_open || bank.is_closing;

  always_comb begin
    if (is_running_i) begin
      open : assert (ahead.is_open == (bank.is_open || second_is_for_bank));
      closing : assert (!ahead.is_closing || bank.is_closing && !second_is_for_bank);
      if (second_is_for_bank) begin
        second_keeps_row : assert (!bank.is_recovered && bank.is_closing == inner_i.second_pins.a10);
      end

      t_rcd : assert (within_stopwatch(waits[TRcd], 10'(bank.since_activate), settings.t_rcd));
      t_ras : assert (within_stopwatch(waits[TRas], 10'(bank.since_activate), settings.t_ras));
      t_rc : assert (within_stopwatch(waits[TRc], 10'(bank.since_activate), settings.t_rc));
      t_rp : assert (holds_row || within_stopwatch(waits[TRp], bank.since_use, settings.t_rp));
      if (bank.is_used) begin
        t_rtp : assert (within_stopwatch(waits[TRtp], bank.since_use, recovery));
        t_wr : assert (within_stopwatch(waits[TWr], bank.since_use, recovery));
      end else begin
        unused : assert (lets_pick(waits[TRtp]) && lets_pick(waits[TWr]));
      end
      // So the other kind of access leaves no more to wait for than its own recovery.
      read_is_ranks :
      assert (11'(waits[TRtp]) + 11'(gap_of(ReadToWrite, part_i)) <=
              11'(gap_of(TRtp, part_i)) + 11'(waits[ReadToWrite]) || waits[TRtp] == '0);
      write_is_ranks :
      assert (11'(waits[TWr]) + 11'(gap_of(TWtr, part_i)) <=
              11'(gap_of(TWr, part_i)) + 11'(waits[TWtr]) || waits[TWr] == '0);

      accesses : assert (!bank.can_access || lets_pick(waits[TRcd]));
      activates : assert (!bank.can_activate || lets_pick(waits[TRp]) && lets_pick(waits[TRc]));
      if (bank.is_recovered) begin
        recovered :
        assert (lets_pick(waits[TRas]) && lets_pick(waits[TRtp]) && lets_pick(waits[TWr]));
      end
      closes_itself_late : assert (!bank.closes_itself || !ahead.is_closing || closes_itself(ahead));
    end
  end

  // ---- The rank and the bus ----

  for (genvar i = 0; i < 4; i++) begin : g_faw
    always_comb begin
      if (is_running_i) t_faw : assert (within_count(ahead.faw_waits[i], rank.faw_counts[i]));
    end
  end

  always_comb begin
    if (is_running_i) begin
      t_rrd : assert (within_timer(waits[TRrd], rank.rrd));
      t_faw : assert (!rank.rrd.done || lets_pick(ahead.faw_waits[3]));
      t_wtr : assert (within_timer(waits[TWtr], rank.wtr));
      reads : assert (within_timer(waits[ReadToRead], bus.access));
      writes : assert (within_timer(waits[WriteToWrite], bus.access));
      turns : assert (within_timer(waits[ReadToWrite], bus.write));
      other_reads : assert (within_timer(waits[OtherReadToRead], bus.read_switch));
      other_turns : assert (within_timer(waits[OtherReadToWrite], bus.write));
      other_writes : assert (within_timer(waits[OtherWriteToWrite], bus.write_switch));
      other_turns_back : assert (within_timer(waits[OtherWriteToRead], bus.write_to_read));
      read_order : assert (waits[OtherReadToRead] <= waits[OtherReadToWrite]);
      write_order :
      assert (one_less(waits[OtherWriteToWrite]) == waits[OtherWriteToRead]);
      if (bus.is_watched_last) begin
        last : assert (is_over(waits[OtherReadToRead]) && is_over(waits[OtherWriteToWrite]));
      end

      flags : assert (has_true_flags(rank));
      if (bank.is_precharged && !(rank.is_kept_up && rank.upkeep == PrechargeAll)) begin
        flags_precharge : assert (bank.is_open);
      end
      power : assert (ahead.is_self_refreshing == (rank.power == SelfRefresh));
      sleeps_open : assert (!bank.is_open || rank.power inside {Awake, ActivePowerDown});
      needs_refresh : assert (!ahead.needs_refresh || rank.owes && rank.power != SelfRefresh);
      read_sleep : assert (within_timer(waits[ReadToSleep], rank.read_sleep));
      write_sleep : assert (within_timer(waits[WriteToSleep], rank.write_sleep));
      t_rpa : assert (within_timer(waits[TRpa], rank.busy));
      t_rfc : assert (within_timer(waits[TRfc], rank.busy));
      t_xp : assert (within_timer(waits[TXp], rank.busy));
      t_xard : assert (within_timer(waits[TXard], rank.busy));
      t_xsnr : assert (within_timer(waits[TXsnr], rank.busy));
      t_xsrd : assert (within_timer(waits[TXsrd], rank.xsrd));
      t_cke_low : assert (within_timer(waits[TCkeLow], rank.busy));
      t_cke_high :
      assert (within_timer(waits[TCkeHigh], rank.cke) || within_timer(waits[TCkeHigh], rank.xsrd));
    end
  end
endmodule

// No command breaks a bank or rank timing, for any part and any registers that suit it.
module timing_proof
  import dram_pkg::*;
  import ddr2_pkg::*;
#(
    parameter int RANKS       = 2,
    parameter int QUEUE_DEPTH = 4,
    parameter bit LEMMAS      = 1'b1,
    parameter bit QUICK       = 1'b0   // one part, for the covers and seeds that need long runs
) (
    input logic               clk_i,
    input rig_pkg::stimulus_t stimulus_i
);
  logic is_running;
  rig_pkg::fixed_t fixed;
  channel_settings_t settings;
  rank_pins_t pins;
  part_t chosen_part, part;

  channel_rig #(
      .RANKS      (RANKS),
      .QUEUE_DEPTH(QUEUE_DEPTH),
      .QUICK      (QUICK)
  ) u_rig (
      .clk_i,
      .stimulus_i,
      .is_running_o(is_running),
      .fixed_o     (fixed),
      .settings_o  (settings),
      .pins_o      (pins)
  );

  any_constant #(.WIDTH($bits(part_t))) u_part (.clk_i, .value_o(chosen_part));
  assign part = QUICK ? rig_pkg::QuickPart : chosen_part;

  // ---- The parts that the configuration loader takes, and docs/registers.md's values or more ----

  function automatic logic suits(logic [9:0] register, clocks_t gap);
    return register >= gap && register >= 10'd2;
  endfunction

  // A register counts from a line's first burst, and a rule from its last.
  function automatic logic suits_line(logic [5:0] register, rule_e name);
    return 10'(register) >= gap_of(name, part) + (part.is_burst_of_four ? 10'd2 : 10'd0);
  endfunction

  always_comb begin
    assume (part.cl >= 3'd3 && part.cl <= 3'd6 && part.al <= 3'd5 && 6'(part.al) < part.t_rcd);
    assume (part.t_wr >= 3'd2 && part.t_wr <= 3'd6 && part.t_rtp <= 4'd12);
    assume (settings.is_burst_of_four == part.is_burst_of_four);

    assume (suits(10'(settings.bank.t_rcd), gap_of(TRcd, part)));
    assume (suits(10'(settings.bank.t_rp), gap_of(TRp, part)));
    assume (suits(10'(settings.bank.t_ras), gap_of(TRas, part)) && settings.bank.t_ras >= 6'd3);
    assume (suits(10'(settings.bank.t_rc), gap_of(TRc, part)));
    assume (suits(10'(settings.rank.t_rpa), gap_of(TRpa, part)));
    assume (suits(10'(settings.rank.t_rrd), gap_of(TRrd, part)));
    assume (suits(10'(settings.rank.t_faw), 10'(part.t_faw)));
    assume (suits(settings.rank.t_rfc, part.t_rfc));
    assume (suits(settings.rank.t_cke, part.t_cke));
    assume (suits(settings.rank.t_xsrd, part.t_xsrd) && suits(settings.rank.t_xsrd, part.t_cke));

    assume (suits_line(settings.bank.read_to_precharge, TRtp));
    assume (suits_line(settings.bank.write_to_precharge, TWr));
    assume (suits_line(settings.rank.write_to_read, TWtr));
    assume (suits_line(settings.rank.read_to_sleep, ReadToSleep));
    assume (suits_line(settings.rank.write_to_sleep, WriteToSleep));
    assume (suits_line(6'(settings.bus.read_to_write), ReadToWrite));
    assume (suits_line(6'(settings.bus.read_to_write), OtherReadToWrite));
    assume (suits_line(6'(settings.bus.rank_switch), OtherReadToRead));
    assume (suits_line(6'(settings.bus.write_to_other_read), OtherWriteToRead));

    assume (suits(settings.delays.power_down_entry, part.t_cke));
    assume (suits(settings.delays.self_refresh_entry, part.t_cke));
    assume (suits(settings.delays.precharge_power_down_exit, part.t_xp));
    assume (suits(settings.delays.active_power_down_exit, part.t_xp));
    assume (suits(settings.delays.active_power_down_exit, part.t_xard));
    assume (suits(settings.delays.self_refresh_exit, part.t_xsnr));
  end

  // ---- The properties ----

  device_t device_q;
  broken_t broken;
  events_t is;

  always_ff @(posedge clk_i) device_q <= is_running ? advance(device_q, part, pins) : Initialised;
  assign broken = is_running ? judge(device_q, part, pins) : '0;
  assign is = is_running ? decode(device_q, pins) : '0;

  always_comb begin
    bank_gaps : assert (broken.gaps[TWr:TRcd] == '0);
    rank_gaps : assert (broken.gaps[TWtr:TRpa] == '0 && !broken.t_faw);
    bus_gaps : assert (broken.gaps[OtherWriteToWrite:OtherReadToRead] == '0);
    power_gaps : assert (broken.gaps[TXsrd:ReadToSleep] == '0);
    bank_state : assert (!broken.bank_state);
    rank_state : assert (!broken.rank_state);
  end

  if (!QUICK) begin : g_any_part
    always_comb row_closes_itself : cover (is_running && closes_itself(device_q) && part.is_burst_of_four);
  end

  // These rules are met in short runs, for which the solver can choose the part too.
  for (genvar r = 0; r < Rules; r++) begin : g_rule
    if (QUICK != (r inside {TRcd, TRas, TRc, TRtp, TRpa, TRrd, TRfc, ReadToRead, OtherReadToRead,
                            TCkeHigh, TCkeLow, TXp, TXsnr, TXsrd})) begin : g_covered
      rule_t found;
      assign found = rule(rule_e'(r), part, device_q, is);
      always_comb has_no_slack : cover (found.ends && device_q.waits[r] == 10'd1);
    end
  end

  if (LEMMAS) begin : g_lemmas
    inner_pkg::inner_t inner;

    channel_probe #(.RANKS(RANKS)) u_probe (.fixed_i(fixed), .inner_o(inner));
    queue_lemmas #(.RANKS(RANKS), .DEPTH(QUEUE_DEPTH)) u_queue (
        .is_running_i(is_running),
        .ranks_i     (fixed.ranks)
    );
    timing_lemmas u_timing (
        .is_running_i(is_running),
        .fixed_i     (fixed),
        .part_i      (part),
        .device_i    (advance(device_q, part, pins)),
        .inner_i     (inner)
    );
  end
endmodule

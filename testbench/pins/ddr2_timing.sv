// Holds a chip's commands against its banks' states and its datasheet's timings, in picoseconds.
`timescale 1ps / 1ps
`include "ddr2_part.svh"

module ddr2_timing;
  import ddr2_pkg::*;

  localparam int Banks = 1 << `DDR2_BANK_BITS;
  localparam time Clock = `DDR2_T_CK_PS;
  localparam time WriteToRead = `DDR2_T_WTR_PS > 2 * Clock ? `DDR2_T_WTR_PS : 2 * Clock;
  localparam time ReadToPrecharge = `DDR2_T_RTP_PS > 2 * Clock ? `DDR2_T_RTP_PS : 2 * Clock;
  // Eight refreshes may be postponed.
  localparam time LongestRefreshGap = 9 * `DDR2_T_REFI_PS;
  localparam time Never = '1;
  typedef bit [`DDR2_BANK_BITS-1:0] bank_t;

  // From the mode registers.
  time burst, cas_latency, additive_latency, write_recovery;
  bit exits_slowly;

  // When each rule lets the next command go.
  bit [63:0] t_rcd[Banks], t_ras[Banks], t_rc[Banks], t_rp[Banks], t_rtp[Banks], t_wr[Banks];
  bit [63:0] t_faw[4], t_rrd, t_ccd, t_wtr, read_to_write, t_rfc, t_mrd;
  bit [63:0] t_cke, t_xp, t_xard, t_xsnr, t_xsrd, burst_to_sleep;
  bit [1:0] oldest_activate;
  bit [Banks-1:0] is_open;
  time refresh_by = Never, edge_at = 0;

  function automatic time later(time one, time other);
    return one > other ? one : other;
  endfunction

  task automatic keep(time allowed_at, string rule);
    `DDR2_CHECK($time >= allowed_at, $sformatf("%s is %0d ps short", rule, allowed_at - $time))
  endtask

  task automatic set_mode(int clocks_of_burst, int cl, int al, int wr, bit is_slow);
    {burst, cas_latency} = {64'(clocks_of_burst) * Clock, 64'(cl) * Clock};
    {additive_latency, write_recovery} = {64'(al) * Clock, 64'(wr) * Clock};
    exits_slowly = is_slow;
  endtask

  task automatic clock;
    if ($time - edge_at != Clock || $time > refresh_by) begin
      `DDR2_CHECK($time <= refresh_by, "refresh is late: 9 x tREFI have passed")
      `DDR2_CHECK(edge_at == 0, "the clock's period is not tCK")
    end
    edge_at = $time;
  endtask

  task automatic activate(bank_t bank);
    `DDR2_CHECK(!is_open[bank], "ACT finds its bank open")
    keep(t_rp[bank], "tRP");
    keep(t_rc[bank], "tRC");
    keep(t_rrd, "tRRD");
    if (Banks == 8) keep(t_faw[oldest_activate], "tFAW");
    is_open[bank] = 1'b1;
    t_rcd[bank] = $time + `DDR2_T_RCD_PS - additive_latency;
    t_ras[bank] = $time + `DDR2_T_RAS_PS;
    t_rc[bank] = $time + `DDR2_T_RC_PS;
    t_rrd = $time + `DDR2_T_RRD_PS;
    t_faw[oldest_activate] = $time + `DDR2_T_FAW_PS;
    oldest_activate++;
  endtask

  task automatic read(bank_t bank, bit closes);
    keep(t_wtr, "tWTR");
    keep(t_xard, "tXARD");
    keep(t_xsrd, "tXSRD");
    read_to_write = $time + burst + 2 * Clock;
    t_rtp[bank] = $time + additive_latency + burst - 2 * Clock + ReadToPrecharge;
    burst_to_sleep = $time + additive_latency + cas_latency + burst + Clock;
    if (closes) close_by_itself(bank, t_rtp[bank]);
  endtask

  task automatic write(bank_t bank, bit closes);
    time end_of_data;
    keep(read_to_write, "RD to WR");
    end_of_data = $time + additive_latency + cas_latency - Clock + burst;
    t_wtr = end_of_data - additive_latency + WriteToRead;
    t_wr[bank] = end_of_data + `DDR2_T_WR_PS;
    burst_to_sleep = end_of_data + (closes ? write_recovery + Clock : WriteToRead);
    if (closes) begin
      `DDR2_CHECK(write_recovery >= `DDR2_T_WR_PS, "MR's write recovery is less than tWR")
      close_by_itself(bank, end_of_data + write_recovery);
    end
  endtask

  task automatic close_by_itself(bank_t bank, time at);
    is_open[bank] = 1'b0;
    t_rp[bank] = later(at, t_ras[bank]) + `DDR2_T_RP_PS;
  endtask

  task automatic precharge(bank_t bank, bit is_of_all);
    if (is_open[bank]) begin
      keep(t_ras[bank], "tRAS");
      keep(t_rtp[bank], "tRTP");
      keep(t_wr[bank], "tWR");
    end
    is_open[bank] = 1'b0;
    t_rp[bank] = later(t_rp[bank], $time + `DDR2_T_RP_PS + (is_of_all && Banks == 8 ? Clock : 0));
  endtask

  task automatic command(bit [2:0] kind, bank_t bank, bit a10);
    keep(t_rfc, "tRFC");
    keep(t_mrd, "tMRD");
    keep(t_xp, "tXP");
    keep(t_xsnr, "tXSNR");
    case (kind)
      Activate: activate(bank);
      Read, Write: begin
        `DDR2_CHECK(is_open[bank], "RD or WR finds its bank closed")
        keep(t_rcd[bank], "tRCD");
        // DDR2 lets a burst of eight be cut short, but this model does not.
        keep(t_ccd, "the last burst");
        t_ccd = $time + burst;
        if (kind == Read) read(bank, a10);
        else write(bank, a10);
      end
      Precharge: begin
        if (!a10) precharge(bank, 1'b0);
        else for (int each = 0; each < Banks; each++) precharge(`DDR2_BANK_BITS'(each), 1'b1);
      end
      Refresh, ModeRegisterSet: begin
        `DDR2_CHECK(is_open == 0, "REF or MRS finds a bank open")
        for (int each = 0; each < Banks; each++) keep(t_rp[each], "tRP");
        if (kind == ModeRegisterSet) t_mrd = $time + `DDR2_T_MRD * Clock;
        else {t_rfc, refresh_by} = {$time + `DDR2_T_RFC_PS, $time + LongestRefreshGap};
      end
      default: `DDR2_CHECK(1'b0, "the command is not in DDR2's truth table")
    endcase
  endtask

  task automatic change_enable(bit is_high, bit is_self_refresh);
    keep(t_cke, "tCKE");
    t_cke = $time + `DDR2_T_CKE * Clock;
    if (!is_high) begin
      keep(burst_to_sleep, "a burst to CKE low");
      keep(t_mrd, "tMRD");
      if (is_self_refresh) {t_rfc, refresh_by} = {$time, Never};
      else keep(t_xsrd, "tXSRD");
    end else if (is_self_refresh) begin
      {t_xsnr, t_xsrd} = {$time + `DDR2_T_XSNR_PS, $time + `DDR2_T_XSRD * Clock};
      refresh_by = $time + LongestRefreshGap;
    end else begin
      t_xp = $time + `DDR2_T_XP * Clock;
      if (is_open != 0 && exits_slowly) t_xard = $time + `DDR2_T_XARDS * Clock - additive_latency;
      else if (is_open != 0) t_xard = $time + `DDR2_T_XARD * Clock;
    end
  endtask
endmodule

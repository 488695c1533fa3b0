// One bank: which row is open, and when it can take each command.
//
// Picking a command starts from these outputs, so they are registers.
module bank
  import dram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input bank_settings_t settings_i,

    // The command that is applied in this cycle.
    input logic        activate_i,
    input logic        access_i,
    input logic        precharge_i,
    input logic        is_write_i,
    input logic [14:0] row_i,

    output logic        can_activate_o,
    output logic        can_access_o,
    output logic        can_precharge_o,
    output logic        is_recovered_o,   // a precharge would break no timing
    output logic        is_settled_o,     // no timer runs
    output logic        is_expired_o,     // the page timeout asks for a precharge
    output logic        is_open_o,
    output logic [14:0] row_o,

    output bank_state_e state_o
);
  // Two stopwatches serve all the bank's rules. Each reads the distance from a command's pick to
  // the next cycle, which the outputs are being worked out for.
  localparam int AfterApply = 2;
  logic [5:0] since_activate_q;
  logic [9:0] since_use_q;  // the last access or precharge

  // The row has been read or written since it was opened, and which of the two came last.
  logic is_used_q, was_written_q;
  // An auto-precharge is to come. The device starts it in the first cycle that a PRE would be
  // legal, and it is applied one cycle later, as that PRE would be.
  logic is_closing_q, closes_itself_q;

  logic is_past_rc, awaits_timeout;
  assign is_past_rc = since_activate_q >= settings_i.t_rc;
  assign awaits_timeout = settings_i.page_policy == PageTimeout && is_open_o && is_used_q;

  logic closes, starts_closing;
  assign closes = precharge_i && is_open_o || closes_itself_q;
  assign starts_closing = access_i && settings_i.page_policy == PageClosed;

  always_ff @(posedge clk_i) begin
    logic is_idle, is_active, may_precharge, has_recovered, is_settled, is_expired, is_idle_at_once;

    // ---- Time passes, until nothing is left to wait for ----

    {is_idle, is_active, may_precharge} = {can_activate_o, can_access_o, can_precharge_o};
    {has_recovered, is_settled, is_expired} = {is_recovered_o, is_settled_o, is_expired_o};

    if (!is_settled_o || awaits_timeout && !is_expired_o) begin
      logic holds_row, is_recovered;
      logic [5:0] recovery;
      holds_row = is_open_o || is_closing_q;
      recovery = was_written_q ? settings_i.write_to_precharge : settings_i.read_to_precharge;
      is_recovered = since_activate_q >= settings_i.t_ras
                     && (!is_used_q || since_use_q >= 10'(recovery));

      if (since_activate_q != '1) since_activate_q <= since_activate_q + 1'b1;
      since_use_q <= since_use_q + 1'b1;
      closes_itself_q <= is_closing_q && is_recovered_o && !closes_itself_q;

      is_idle = !holds_row && is_past_rc && since_use_q >= 10'(settings_i.t_rp);
      is_active = is_open_o && since_activate_q >= settings_i.t_rcd;
      may_precharge = is_open_o && is_recovered;
      has_recovered = !holds_row || is_recovered;
      is_settled = is_idle || may_precharge && is_past_rc;
      is_expired = awaits_timeout && is_recovered && since_use_q >= settings_i.page_timeout;
    end

    // ---- A command overrules that ----

    if (activate_i) {since_activate_q, row_o} <= {6'(AfterApply + 1), row_i};
    if (access_i) was_written_q <= is_write_i;
    if (access_i || closes) since_use_q <= 10'(AfterApply + 1);

    // These have no `if` that clears them: synthesis would join it to the reset, which comes late.
    is_idle_at_once = is_past_rc && settings_i.t_rp <= 6'(AfterApply);
    if (activate_i) is_active = settings_i.t_rcd <= 6'(AfterApply);
    is_open_o <= (is_open_o || activate_i) && !starts_closing && !closes;
    is_used_q <= is_used_q && !activate_i || access_i;
    is_closing_q <= (is_closing_q || starts_closing) && !closes;
    can_activate_o <= closes ? is_idle_at_once : is_idle && !activate_i;
    can_access_o <= is_active && !starts_closing && !closes;
    can_precharge_o <= may_precharge && !access_i && !closes;
    is_recovered_o <= has_recovered && !activate_i && !access_i;
    is_settled_o <= closes ? is_idle_at_once : is_settled && !activate_i && !access_i;
    is_expired_o <= is_expired && !access_i && !closes;

    if (rst_i) begin
      {since_activate_q, since_use_q} <= '0;
      {can_activate_o, is_recovered_o, is_settled_o} <= '1;
      {is_open_o, is_used_q, is_closing_q, closes_itself_q} <= '0;
      {can_access_o, can_precharge_o, is_expired_o} <= '0;
    end
  end

  assign state_o = is_open_o ? (can_access_o ? Active : Activating)
                             : (can_activate_o ? Idle : Precharging);
endmodule

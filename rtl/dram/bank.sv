// One bank: which row is open, and when it can take each command.
//
// Picking a command starts from these outputs, so they are registers or one gate after them.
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
  // The row has been read or written since it was opened.
  logic is_used_q;
  // An auto-precharge is to come. The device starts it in the first cycle that a PRE would be
  // legal, and it is applied one cycle later, as that PRE would be.
  logic is_closing_q, closes_itself_q;
  logic is_precharged_q, is_timed_out_q;

  // ---- One countdown for each rule ----

  logic rcd_done_d, ras_done_d, rc_done_d, rp_done_d, read_done_d, write_done_d, page_done_d;

  countdown u_rcd (
      .clk_i,
      .rst_i,
      .hold_i  (activate_i),
      .gap_i   (settings_i.t_rcd),
      .done_d_o(rcd_done_d)
  );

  countdown u_ras (
      .clk_i,
      .rst_i,
      .hold_i  (activate_i),
      .gap_i   (settings_i.t_ras),
      .done_d_o(ras_done_d)
  );

  countdown u_rc (
      .clk_i,
      .rst_i,
      .hold_i  (activate_i),
      .gap_i   (settings_i.t_rc),
      .done_d_o(rc_done_d)
  );

  countdown u_rp (
      .clk_i,
      .rst_i,
      .hold_i  (precharge_i && is_open_o || closes_itself_q),
      .gap_i   (settings_i.t_rp),
      .done_d_o(rp_done_d)
  );

  countdown u_read (
      .clk_i,
      .rst_i,
      .hold_i  (access_i && !is_write_i),
      .gap_i   (settings_i.read_to_precharge),
      .done_d_o(read_done_d)
  );

  countdown u_write (
      .clk_i,
      .rst_i,
      .hold_i  (access_i && is_write_i),
      .gap_i   (settings_i.write_to_precharge),
      .done_d_o(write_done_d)
  );

  countdown #(
      .WIDTH(10)
  ) u_page (
      .clk_i,
      .rst_i,
      .hold_i  (access_i),
      .gap_i   (settings_i.page_timeout),
      .done_d_o(page_done_d)
  );

  // ---- The next cycle's state ----

  logic auto_precharges, is_open_d, is_used_d, is_closing_d, is_recovered_d, may_open_d;
  assign auto_precharges = access_i && settings_i.page_policy == PageClosed;
  assign is_open_d = (is_open_o || activate_i) && !precharge_i && !auto_precharges;
  assign is_used_d = is_used_q && !activate_i || access_i;
  assign is_closing_d = is_closing_q && !closes_itself_q || auto_precharges;
  assign is_recovered_d = ras_done_d && read_done_d && write_done_d;
  assign may_open_d = rc_done_d && rp_done_d && (!is_closing_q || closes_itself_q);

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {is_open_o, is_used_q, is_closing_q, closes_itself_q} <= '0;
      {can_access_o, can_precharge_o, is_timed_out_q} <= '0;
      {can_activate_o, is_recovered_o, is_precharged_q} <= '1;
    end else begin
      is_open_o <= is_open_d;
      is_used_q <= is_used_d;
      is_closing_q <= is_closing_d;
      closes_itself_q <= is_closing_q && is_recovered_o && !closes_itself_q;

      can_activate_o <= (is_open_o ? precharge_i : !activate_i) && may_open_d;
      can_access_o <= is_open_d && rcd_done_d;
      can_precharge_o <= is_open_d && is_recovered_d;
      is_recovered_o <= is_recovered_d;
      is_precharged_q <= may_open_d && !auto_precharges;
      is_timed_out_q <= settings_i.page_policy == PageTimeout && is_used_d && page_done_d;
    end
    if (activate_i) row_o <= row_i;
  end

  assign is_settled_o = is_recovered_o && is_precharged_q;
  assign is_expired_o = can_precharge_o && is_timed_out_q;
  assign state_o = is_open_o ? (can_access_o ? Active : Activating)
                             : (can_activate_o ? Idle : Precharging);

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i) begin
      assert (!(activate_i && is_open_o)) else $error("ACT to an open bank");
      assert (!(access_i && !is_open_o)) else $error("RD or WR to a closed bank");
    end
  end
`endif
endmodule

// One bank: which row is open, and when it can take each command.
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
  logic activate_done, access_done, precharge_done, page_done;
  // The row has been read or written since it was opened.
  logic is_used_q;
  // An auto-precharge is to come. The device starts it in the first cycle that a PRE would be
  // legal, and it is applied one cycle later, as that PRE would be.
  logic is_closing_q, closes_itself_q;

  timer u_activate (
      .clk_i,
      .rst_i,
      .hold_i(activate_i || precharge_i && is_open_o || closes_itself_q),
      .gap_i (is_open_o || is_closing_q ? settings_i.t_rp : settings_i.t_rc),
      .done_o(activate_done)
  );

  timer u_access (
      .clk_i,
      .rst_i,
      .hold_i(activate_i),
      .gap_i (settings_i.t_rcd),
      .done_o(access_done)
  );

  logic [5:0] recovery;
  assign recovery = is_write_i ? settings_i.write_to_precharge : settings_i.read_to_precharge;

  timer u_precharge (
      .clk_i,
      .rst_i,
      .hold_i(activate_i || access_i),
      .gap_i (is_open_o ? recovery : settings_i.t_ras),
      .done_o(precharge_done)
  );

  timer #(
      .WIDTH(10)
  ) u_page (
      .clk_i,
      .rst_i,
      .hold_i(access_i),
      .gap_i (settings_i.page_timeout),
      .done_o(page_done)
  );

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {is_open_o, is_used_q, is_closing_q, closes_itself_q} <= '0;
    end else begin
      closes_itself_q <= is_closing_q && precharge_done && !closes_itself_q;
      if (closes_itself_q) is_closing_q <= 1'b0;

      if (activate_i) begin
        is_open_o <= 1'b1;
        is_used_q <= 1'b0;
      end
      if (access_i) is_used_q <= 1'b1;
      if (access_i && settings_i.page_policy == PageClosed) begin
        is_open_o <= 1'b0;
        is_closing_q <= 1'b1;
      end
      if (precharge_i) is_open_o <= 1'b0;
    end
    if (activate_i) row_o <= row_i;
  end

  assign can_activate_o = !is_open_o && !is_closing_q && activate_done;
  assign can_access_o = is_open_o && access_done;
  assign can_precharge_o = is_open_o && precharge_done;
  assign is_recovered_o = precharge_done;
  assign is_settled_o = precharge_done && activate_done && !is_closing_q;
  assign is_expired_o = settings_i.page_policy == PageTimeout && can_precharge_o && is_used_q && page_done;

  assign state_o = is_open_o ? (access_done ? Active : Activating) : (can_activate_o ? Idle : Precharging);

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i) begin
      assert (!(activate_i && is_open_o)) else $error("ACT to an open bank");
      assert (!(access_i && !is_open_o)) else $error("RD or WR to a closed bank");
    end
  end
`endif
endmodule

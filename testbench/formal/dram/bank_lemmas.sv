// A bank's flags agree with each other and with its stopwatches.
module bank_lemmas
  import dram_pkg::*;
  import inner_pkg::*;
(
    input logic           is_running_i,
    input bank_settings_t settings_i,
    input bank_t          bank_i
);
  bank_t bank;
  logic [5:0] recovery;
  logic holds_row;

  assign bank = bank_i;
  assign recovery = bank.was_written ? settings_i.write_to_precharge : settings_i.read_to_precharge;
  assign holds_row = bank.is_open || bank.is_closing;

  always_comb begin
    if (is_running_i) begin
      if (bank.is_activated) activated : assert (bank.can_activate);
      if (bank.is_accessed) accessed : assert (bank.is_open);
      if (bank.is_precharged) precharged_late : assert (bank.is_recovered);

      if (bank.is_open) begin
        open : assert (!bank.is_closing && !bank.closes_itself && !bank.can_activate);
        precharges : assert (bank.can_precharge == bank.is_recovered);
        recovers_first : assert (bank.is_recovered || !bank.is_settled && !bank.is_expired);
        settles_late : assert (!bank.is_settled || bank.since_activate >= settings_i.t_rc);
      end else begin
        closed : assert (!bank.can_access && !bank.can_precharge && !bank.is_expired);
        idle : assert (bank.can_activate == bank.is_settled);
        if (bank.is_closing) begin
          closing : assert (bank.is_used && !bank.is_settled);
          closes_recovered : assert (!bank.closes_itself || bank.is_recovered);
        end else begin
          precharged : assert (bank.is_recovered && !bank.closes_itself);
        end
      end

      // A bank that has recovered stays so, since the longer stopwatch stops before it wraps.
      if (holds_row) was_activated : assert (bank.since_activate >= 6'd3);
      if (holds_row && bank.is_recovered && !(bank.is_settled && bank.is_expired)) begin
        stays_recovered :
        assert (bank.since_activate >= settings_i.t_ras
                && (!bank.is_used || bank.since_use >= 10'(recovery)));
      end
      if (!bank.is_settled && (bank.is_used || !holds_row)) begin
        does_not_wrap :
        assert (bank.since_use <= 10'(bank.since_activate) + 10'(holds_row && bank.is_recovered)
                + 10'(bank.closes_itself));
      end
    end
  end
endmodule

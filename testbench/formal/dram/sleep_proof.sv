// No command goes to a sleeping rank, whatever the registers hold.
module sleep_proof
  import ddr2_pkg::*;
#(
    parameter int RANKS       = 2,
    parameter int QUEUE_DEPTH = 4,
    parameter bit LEMMAS      = 1'b1
) (
    input logic               clk_i,
    input rig_pkg::stimulus_t stimulus_i
);
  logic is_running;
  rig_pkg::fixed_t fixed;
  dram_pkg::channel_settings_t unused_settings;
  rank_pins_t pins;

  channel_rig #(
      .RANKS      (RANKS),
      .QUEUE_DEPTH(QUEUE_DEPTH)
  ) u_rig (
      .clk_i,
      .stimulus_i,
      .is_running_o(is_running),
      .fixed_o     (fixed),
      .settings_o  (unused_settings),
      .pins_o      (pins)
  );

  // A command needs CKE high in its own clock and the one before. The exception is the REF with
  // which CKE falls, to enter self-refresh.
  function automatic logic is_heard(logic was_awake, rank_pins_t now);
    return !now.is_selected || now.strobes == Nop || was_awake && (now.cke || now.strobes == Ref);
  endfunction

  logic was_awake_q, has_slept_q;

  always_ff @(posedge clk_i) begin
    was_awake_q <= !is_running || pins.cke;
    has_slept_q <= is_running && (has_slept_q || !pins.cke);
  end

  always_comb begin
    if (is_running) begin
      rank_is_awake : assert (is_heard(was_awake_q, pins));

      reads_after_sleep : cover (has_slept_q && pins.is_selected && pins.strobes == Rd);
      enters_self_refresh : cover (pins.is_selected && !pins.cke);
      other_rank_works : cover (!pins.cke && pins.is_other_selected && pins.strobes == Wr);
    end
  end

  if (LEMMAS) begin : g_lemmas
    inner_pkg::inner_t inner;

    channel_probe #(.RANKS(RANKS)) u_probe (.fixed_i(fixed), .inner_o(inner));
    queue_lemmas #(.RANKS(RANKS), .DEPTH(QUEUE_DEPTH)) u_queue (
        .is_running_i(is_running),
        .ranks_i     (fixed.ranks)
    );

    always_comb begin
      if (is_running) begin
        flags : assert (inner_pkg::has_true_flags(inner.rank));
        next_is_heard : assert (is_heard(pins.cke, inner.next_pins));
        if (inner.picks_second_burst || inner.issue.second_burst) begin
          second_is_heard : assert (!inner.second_pins.is_selected || inner.rank.is_awake);
        end
      end
    end
  end
endmodule

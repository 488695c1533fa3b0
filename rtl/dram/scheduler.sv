// Decides which requests may compete for commands: write batching and the starvation guard.
module scheduler
  import dram_pkg::*;
#(
    parameter int DEPTH          = 32,
    parameter bit BATCHES_WRITES = 1'b1
) (
    input logic clk_i,
    input logic rst_i,

    input scheduler_settings_t settings_i,

    input logic [DEPTH-1:0] valid_i,
    input logic [DEPTH-1:0] writes_i,
    input logic [DEPTH-1:0] blocked_i,
    input logic [DEPTH-1:0] started_i,
    input logic [DEPTH-1:0] leaving_i,
    input logic [      6:0] write_count_i,

    output logic [DEPTH-1:0] eligible_o,
    output logic             is_write_batch_o
);
  // Requests that were queued when the ageing period began, and those that have waited through a
  // whole period. While any are overdue, they go first.
  logic [DEPTH-1:0] old_q, overdue_q;
  logic [15:0] period_left_q;

  logic [DEPTH-1:0] free, batch, favoured;
  assign free = valid_i & ~blocked_i;
  assign batch = !BATCHES_WRITES ? '1 : is_write_batch_o ? writes_i : ~writes_i;
  assign favoured = |overdue_q ? overdue_q : batch;

  logic has_reads, has_writes, ends_batch;
  assign has_reads = |(free & ~started_i & ~writes_i);
  assign has_writes = |(free & ~started_i & writes_i);
  assign ends_batch = is_write_batch_o
      ? has_reads && (!has_writes || write_count_i <= settings_i.write_low)
      : has_writes && (!has_reads || write_count_i >= settings_i.write_high);

  logic is_ageing, ends_period;
  assign is_ageing   = |valid_i && overdue_q == '0;
  assign ends_period = is_ageing && period_left_q == 16'd1;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {eligible_o, is_write_batch_o, old_q, overdue_q} <= '0;
    end else begin
      // Started requests finish in either kind of batch, which hides the next batch's ACTs.
      eligible_o <= free & (favoured | started_i) & ~leaving_i;
      if (BATCHES_WRITES && ends_batch) is_write_batch_o <= !is_write_batch_o;
      old_q <= (ends_period ? valid_i : old_q) & ~leaving_i;
      overdue_q <= (ends_period ? old_q : overdue_q) & ~leaving_i;
    end
    period_left_q <= is_ageing && !ends_period ? period_left_q - 1'b1 : settings_i.starvation_limit;
  end
endmodule

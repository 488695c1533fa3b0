// Makes a refresh fall due for each rank once per tREFI, evenly staggered over the ranks.
//
// It counts down by the number of ranks and adds tREFI back on underflow, which keeps the period
// exact when the ranks do not divide it.
module refresher #(
    parameter int RANKS = 2
) (
    input logic clk_i,
    input logic rst_i,

    input logic [13:0] t_refi_i,
    input logic [ 4:0] ranks_i,

    output logic [RANKS-1:0] due_o
);
  logic [14:0] count_q, refill_q;
  logic [3:0] next_rank_q;
  logic is_due;

  assign is_due = count_q[14];
  assign due_o  = RANKS'(is_due) << next_rank_q;

  always_ff @(posedge clk_i) begin
    refill_q <= 15'(t_refi_i) - 15'(ranks_i);
    if (rst_i) begin
      count_q <= 15'(t_refi_i);
      next_rank_q <= '0;
    end else if (is_due) begin
      count_q <= count_q + refill_q;
      next_rank_q <= RANKS == 1 || 5'(next_rank_q) + 5'd1 == ranks_i ? '0 : next_rank_q + 1'b1;
    end else begin
      count_q <= count_q - 15'(ranks_i);
    end
  end
endmodule

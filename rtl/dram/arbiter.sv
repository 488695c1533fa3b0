// Grants one command a clock, to be applied in the next: an access, then a rank's upkeep, then
// ACT, then PRE.
module arbiter
  import dram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic is_burst_of_four_i,

    input  bids_t  bids_i,
    output issue_t issue_o
);
  // The other half of a BL4 line follows its first after exactly two clocks.
  logic is_second_burst_q;

  // The priority list is too long for one clock. So an ACT and a PRE are registered as bids, and
  // give way in the next.
  issue_t bids_d, bids_q;
  logic is_taken_d, is_taken_q;

  always_comb begin
    bids_d = '0;
    is_taken_d = 1'b1;
    if (is_second_burst_q) bids_d.second_burst = 1'b1;
    else if (bids_i.access) bids_d.access = 1'b1;
    else if (bids_i.upkeep) bids_d.upkeep = 1'b1;
    else is_taken_d = 1'b0;
    bids_d.activate  = bids_i.activate;
    bids_d.precharge = bids_i.precharge;
  end

  always_comb begin
    issue_o = bids_q;
    issue_o.activate = bids_q.activate && !is_taken_q;
    issue_o.precharge = bids_q.precharge && !is_taken_q && !bids_q.activate;
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {bids_q, is_taken_q, is_second_burst_q} <= '0;
    end else begin
      bids_q <= bids_d;
      is_taken_q <= is_taken_d;
      is_second_burst_q <= issue_o.access && is_burst_of_four_i;
    end
  end
endmodule

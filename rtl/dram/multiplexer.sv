// Picks at most one command a clock, to be applied in the next.
//
// First ready: an access, then a rank's upkeep, then ACT, then PRE. First come: the oldest request
// within each kind. The command being applied has not reached the timers yet, so its bank sits
// this cycle out, and so does its kind if that is an access or an ACT.
module multiplexer
  import dram_pkg::*;
#(
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    input logic is_burst_of_four_i,

    input logic                insert_i,
    input logic [SlotBits-1:0] insert_slot_i,

    input logic [DEPTH-1:0]            eligible_i,
    input logic [DEPTH-1:0]            row_matches_i,
    input logic [DEPTH-1:0]            can_access_i,
    input logic [DEPTH-1:0]            can_activate_i,
    input logic [DEPTH-1:0]            can_precharge_i,
    input logic [DEPTH-1:0][DEPTH-1:0] same_bank_i,
    input logic [DEPTH-1:0]            picked_bank_i,
    input logic                        can_transfer_i,
    input logic                        rank_wishes_i,

    output issue_t                issue_o,
    output logic   [SlotBits-1:0] slot_o
);
  // A row stays open while an eligible request wants it.
  logic [DEPTH-1:0] behind_hit;
  always_comb begin
    for (int i = 0; i < DEPTH; i++) behind_hit[i] = |(same_bank_i[i] & row_matches_i & eligible_i);
  end

  logic [DEPTH-1:0] competing, accesses, activates, precharges;
  assign competing = issue_o.access || issue_o.precharge ? eligible_i & ~picked_bank_i : eligible_i;
  assign accesses = competing & can_access_i;
  assign activates = eligible_i & can_activate_i;
  assign precharges = competing & can_precharge_i & ~behind_hit;

  logic [SlotBits-1:0] access_slot_d, activate_slot_d, precharge_slot_d;
  logic [SlotBits-1:0] access_slot_q, activate_slot_q, precharge_slot_q;

  age_matrix #(
      .DEPTH(DEPTH),
      .SETS (3)
  ) u_ages (
      .clk_i,
      .insert_i,
      .slot_i      (insert_slot_i),
      .candidates_i({accesses, activates, precharges}),
      .oldest_o    ({access_slot_d, activate_slot_d, precharge_slot_d})
  );

  // The other half of a BL4 line follows its first after exactly two clocks.
  logic is_second_burst_q;
  issue_t issue_d;

  always_comb begin
    issue_d = '0;
    if (is_second_burst_q) issue_d.second_burst = 1'b1;
    else if (|accesses && !issue_o.access && can_transfer_i) issue_d.access = 1'b1;
    else if (rank_wishes_i) issue_d.upkeep = 1'b1;
    else if (|activates && !issue_o.activate) issue_d.activate = 1'b1;
    else if (|precharges) issue_d.precharge = 1'b1;
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      issue_o <= '0;
      is_second_burst_q <= 1'b0;
    end else begin
      issue_o <= issue_d;
      is_second_burst_q <= issue_o.access && is_burst_of_four_i;
    end
    {access_slot_q, activate_slot_q, precharge_slot_q} <= {access_slot_d, activate_slot_d, precharge_slot_d};
  end

  assign slot_o = issue_o.access ? access_slot_q : issue_o.activate ? activate_slot_q : precharge_slot_q;
endmodule

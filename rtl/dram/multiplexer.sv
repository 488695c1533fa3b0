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
    input logic                        can_transfer_i,
    input logic                        rank_wishes_i,

    // Each kind has its own one-hot slot, which counts only if that kind is issued. So neither
    // stage waits for an encoder, or for the choice among the kinds.
    output issue_t             issue_o,
    output logic   [DEPTH-1:0] access_slot_o,
    output logic   [DEPTH-1:0] activate_slot_o,
    output logic   [DEPTH-1:0] precharge_slot_o
);
  function automatic logic [DEPTH-1:0] in_banks_of(logic [DEPTH-1:0] slots);
    logic [DEPTH-1:0] found;
    found = '0;
    for (int i = 0; i < DEPTH; i++) found |= {DEPTH{slots[i]}} & same_bank_i[i];
    return found;
  endfunction

  logic [DEPTH-1:0] behind_hit, in_accessed_bank, in_precharged_bank;
  // A row stays open while an eligible request wants it.
  assign behind_hit = in_banks_of(eligible_i & row_matches_i);

  always_comb begin
    {in_accessed_bank, in_precharged_bank} = '0;
    if (issue_o.access) in_accessed_bank = in_banks_of(access_slot_o);
    if (issue_o.precharge) in_precharged_bank = in_banks_of(precharge_slot_o);
  end

  logic [DEPTH-1:0] competing, accesses, activates, precharges;
  assign competing = eligible_i & ~in_precharged_bank;
  assign accesses = competing & can_access_i;
  assign activates = eligible_i & can_activate_i;
  assign precharges = competing & can_precharge_i & ~behind_hit & ~in_accessed_bank;

  logic [DEPTH-1:0] access_slot_d, activate_slot_d, precharge_slot_d;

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

  // The priority list is too long for one clock. So an ACT and a PRE are registered as bids, and
  // give way in the next.
  issue_t bids_d, bids_q;
  logic is_taken_d, is_taken_q;

  always_comb begin
    bids_d = '0;
    is_taken_d = 1'b1;
    if (is_second_burst_q) bids_d.second_burst = 1'b1;
    else if (|accesses && !issue_o.access && can_transfer_i) bids_d.access = 1'b1;
    else if (rank_wishes_i) bids_d.upkeep = 1'b1;
    else is_taken_d = 1'b0;
    bids_d.activate  = |activates && !issue_o.activate;
    bids_d.precharge = |precharges;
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
    access_slot_o <= access_slot_d;
    activate_slot_o <= activate_slot_d;
    precharge_slot_o <= precharge_slot_d;
  end
endmodule

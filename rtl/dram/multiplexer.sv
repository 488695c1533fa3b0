// Finds the oldest request that is ready for each kind of command.
//
// The command being applied has not reached the timers yet, so its bank sits this cycle out, and
// so does its kind if that is an access or an ACT.
module multiplexer
  import dram_pkg::*;
#(
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,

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

    // An arbiter answers the bids in the next cycle.
    output bids_t  bids_o,
    input  issue_t issue_i,

    // Each kind has its own one-hot slot, which counts only if that kind is issued. So neither
    // stage waits for an encoder, or for the choice among the kinds.
    output logic [DEPTH-1:0] access_slot_o,
    output logic [DEPTH-1:0] activate_slot_o,
    output logic [DEPTH-1:0] precharge_slot_o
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
    if (issue_i.access) in_accessed_bank = in_banks_of(access_slot_o);
    if (issue_i.precharge) in_precharged_bank = in_banks_of(precharge_slot_o);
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

  assign bids_o = '{
          access: |accesses && !issue_i.access && can_transfer_i,
          upkeep: rank_wishes_i,
          activate: |activates && !issue_i.activate,
          precharge: |precharges
      };

  logic [1:0] unused_issue;
  assign unused_issue = {issue_i.second_burst, issue_i.upkeep};

  always_ff @(posedge clk_i) begin
    access_slot_o <= access_slot_d;
    activate_slot_o <= activate_slot_d;
    precharge_slot_o <= precharge_slot_d;
  end
endmodule

// Grants up to three commands a clock, each to another DIMM: an access, then a rank's upkeep, then
// ACT, then PRE.
//
// The first takes slot A of its frame. The others take B and C of the frame before, which reach
// the devices in the same cycle, so they also avoid the DIMM of that frame's A.
module slot_arbiter
  import dram_pkg::*;
  import fbdimm_pkg::*;
(
    input logic clk_i,
    input logic rst_i,
    input logic is_down_i,

    input bids_t bids_i,

    // What the last cycle's bids were for.
    input logic [3:0] access_rank_i,
    input logic [3:0] upkeep_rank_i,
    input logic [3:0] activate_rank_i,
    input logic [3:0] precharge_rank_i,
    input logic       has_spare_slots_i,

    output issue_t issue_o,

    // Those that are granted, and their slots in the next cycle.
    input  location_t       accessed_i,
    input  logic            is_write_i,
    input  logic            auto_precharges_i,
    input  upkeep_t         upkeep_i,
    input  location_t       activated_i,
    input  location_t       precharged_i,
    output command_t  [2:0] slots_o             // C, B, A
);
  localparam int Kinds = $bits(bids_t);

  // The kinds are indexed from the last in priority.
  logic [Kinds-1:0] bids_q, granted;
  logic [Kinds-1:0][3:0] ranks;
  assign ranks = {access_rank_i, upkeep_rank_i, activate_rank_i, precharge_rank_i};

  always_comb begin
    logic [7:0] taken;
    logic [1:0] used;
    taken = '0;
    used  = '0;
    for (int kind = Kinds - 1; kind >= 0; kind--) begin
      logic has_slot;
      has_slot = used == 2'd0 || used != 2'd3 && has_spare_slots_i && !taken[ranks[kind][3:1]];
      granted[kind] = bids_q[kind] && has_slot && !is_down_i;
      if (granted[kind]) begin
        taken[ranks[kind][3:1]] = 1'b1;
        if (slots_o[0] != '0) taken[slots_o[0].dimm] = 1'b1;
        used += 1'b1;
      end
    end
  end

  assign issue_o = {granted[3], 1'b0, granted[2:0]};

  function automatic command_t upkeep_command();
    case (upkeep_i.kind)
      ClosePage: return command_for(upkeep_rank_i, OpPrecharge, upkeep_i.bank, '0);
      PrechargeAll: return command_for(upkeep_rank_i, OpPrecharge, '0, A10[12:0]);
      Refresh: return command_for(upkeep_rank_i, OpRefresh, '0, '0);
      PowerDownEntry: return command_for(upkeep_rank_i, OpPower, '0, ToPowerDown);
      SelfRefreshEntry: return command_for(upkeep_rank_i, OpPower, '0, ToSelfRefresh);
      default: return command_for(upkeep_rank_i, OpPower, '0, ToAwake);
    endcase
  endfunction

  logic [$bits({accessed_i.row, activated_i.line, precharged_i.row, precharged_i.line})-1:0] unused;
  assign unused = {accessed_i.row, activated_i.line, precharged_i.row, precharged_i.line};

  // From the last in priority, each granted command pushes the others one slot on.
  always_ff @(posedge clk_i) begin
    command_t [2:0] slots;
    slots = '0;
    if (issue_o.precharge) begin
      slots[0] = command_for(precharged_i.rank, OpPrecharge, precharged_i.bank, '0);
    end
    if (issue_o.activate) begin
      slots = {slots[1:0], activated_i.rank, 2'b10, activated_i.bank, activated_i.row};
    end
    if (issue_o.upkeep) slots = {slots[1:0], upkeep_command()};
    if (issue_o.access) begin
      slots = slots << $bits(command_t);
      slots[0] = command_for(accessed_i.rank, is_write_i ? OpWrite : OpRead, accessed_i.bank,
                             {2'b0, auto_precharges_i, accessed_i.line, 3'b0});
    end
    slots_o <= rst_i ? '0 : slots;
    bids_q  <= rst_i || is_down_i ? '0 : bids_i;
  end
endmodule

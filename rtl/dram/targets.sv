// Which rank and bank each request is for, and so where the command of this cycle goes.
//
// Both are kept as sets of slots. Going from a slot to its bank, or back, then needs no decoder.
module targets
  import dram_pkg::*;
#(
    parameter  int RANKS    = 2,
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,

    input logic                insert_i,
    input logic [SlotBits-1:0] insert_slot_i,
    input logic [         3:0] insert_rank_i,
    input logic [         2:0] insert_bank_i,

    // Unpacked, since a simulator would otherwise join all their bits anew on every clock.
    input  logic [DEPTH-1:0] valid_i,
    output logic [RANKS-1:0] has_request_o,
    output logic [DEPTH-1:0] in_rank_o    [RANKS],
    output logic [DEPTH-1:0] in_bank_o    [RANKS][Banks],

    // The command that is applied in this cycle, and the slot that each kind would serve.
    input  logic                activate_i,
    input  logic                access_i,
    input  logic                precharge_i,
    input  logic    [DEPTH-1:0] activate_slot_i,
    input  logic    [DEPTH-1:0] access_slot_i,
    input  logic    [DEPTH-1:0] precharge_slot_i,
    output target_t [RANKS-1:0] activate_o,
    output target_t [RANKS-1:0] access_o,
    output target_t [RANKS-1:0] precharge_o
);
  logic [DEPTH-1:0] slot;
  assign slot = DEPTH'(1) << insert_slot_i;

  for (genvar r = 0; r < RANKS; r++) begin : g_rank
    logic [DEPTH-1:0] in_rank_q;
    logic is_for_rank;
    assign is_for_rank = insert_rank_i == 4'(r);

    always_ff @(posedge clk_i) begin
      if (insert_i) in_rank_q <= in_rank_q & ~slot | {DEPTH{is_for_rank}} & slot;
    end

    for (genvar b = 0; b < Banks; b++) begin : g_bank
      logic [DEPTH-1:0] in_bank_q;
      assign in_bank_o[r][b] = in_bank_q;

      always_ff @(posedge clk_i) begin
        if (insert_i) begin
          in_bank_q <= in_bank_q & ~slot | {DEPTH{is_for_rank && insert_bank_i == 3'(b)}} & slot;
        end
      end
    end

    function automatic target_t target_of(logic is_applied, logic [DEPTH-1:0] served);
      target_t target;
      target = '0;
      if (is_applied) begin
        target.rank = RANKS == 1 || |(served & in_rank_q);
        for (int b = 0; b < Banks; b++) target.banks[b] = |(served & in_bank_o[r][b]);
      end
      return target;
    endfunction

    assign activate_o[r] = target_of(activate_i, activate_slot_i);
    assign access_o[r] = target_of(access_i, access_slot_i);
    assign precharge_o[r] = target_of(precharge_i, precharge_slot_i);

    assign has_request_o[r] = RANKS == 1 ? |valid_i : |(valid_i & in_rank_q);
    assign in_rank_o[r] = in_rank_q;
  end
endmodule

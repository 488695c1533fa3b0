// For each request, the command it needs next and whether its bank, rank and bus can take that.
module readiness
  import dram_pkg::*;
#(
    parameter  int RANKS    = 2,
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,

    input rank_ready_t                   ranks_ready_i  [RANKS],
    input logic        [Banks-1:0][14:0] open_rows_i    [RANKS],
    input logic        [RANKS-1:0]       bus_may_read_i,
    input logic        [RANKS-1:0]       bus_may_write_i,

    input logic [DEPTH-1:0] in_bank_i[RANKS][Banks],
    input logic [DEPTH-1:0] writes_i,

    // The request that was inserted in the last cycle is compared with its bank's row.
    input logic [         3:0] insert_rank_i,
    input logic [         2:0] insert_bank_i,
    input logic [        14:0] insert_row_i,
    input logic                entering_i,
    input logic [SlotBits-1:0] entering_slot_i,

    // The slots that share the bank, and the row, of an ACT that is applied in this cycle.
    input logic [DEPTH-1:0] activated_bank_i,
    input logic [DEPTH-1:0] activated_row_i,

    // The request wants the row that its bank has open, or had open last.
    output logic [DEPTH-1:0] row_matches_o,
    output logic [DEPTH-1:0] can_access_o,
    output logic [DEPTH-1:0] can_activate_o,
    output logic [DEPTH-1:0] can_precharge_o
);
  logic [3:0] entering_rank_q;
  logic [2:0] entering_bank_q;
  logic [14:0] entering_row_q;

  // The comparison takes two clocks, which is as long as the request needs to become eligible. An
  // ACT to its bank in the meantime overrules it.
  logic [RANKS-1:0][Banks-1:0] is_match_q;
  logic [DEPTH-1:0] compared_q;

  always_ff @(posedge clk_i) begin
    entering_rank_q <= insert_rank_i;
    entering_bank_q <= insert_bank_i;
    entering_row_q  <= insert_row_i;

    if (entering_i) begin
      for (int r = 0; r < RANKS; r++) begin
        for (int b = 0; b < Banks; b++) begin
          is_match_q[r][b] <= entering_rank_q == 4'(r) && entering_bank_q == 3'(b)
                              && entering_row_q == open_rows_i[r][b];
        end
      end
    end
    compared_q <= DEPTH'(entering_i) << entering_slot_i & ~activated_bank_i;
  end

  always_ff @(posedge clk_i) begin
    logic [DEPTH-1:0] matches_d;
    matches_d = row_matches_o & ~compared_q | {DEPTH{|is_match_q}} & compared_q;
    row_matches_o <= matches_d & ~activated_bank_i | activated_bank_i & activated_row_i;
  end

  function automatic logic [DEPTH-1:0] requests_in(logic [DEPTH-1:0] members[Banks],
                                                   logic [Banks-1:0] banks);
    logic [DEPTH-1:0] found;
    found = '0;
    for (int b = 0; b < Banks; b++) found |= {DEPTH{banks[b]}} & members[b];
    return found;
  endfunction

  always_comb begin
    {can_access_o, can_activate_o, can_precharge_o} = '0;
    for (int r = 0; r < RANKS; r++) begin
      rank_ready_t ready;
      logic [DEPTH-1:0] may_transfer;
      ready = ranks_ready_i[r];
      may_transfer = writes_i & {DEPTH{bus_may_write_i[r]}}
                     | ~writes_i & {DEPTH{bus_may_read_i[r] && ready.may_read}};

      if (ready.is_serving) begin
        can_access_o |= requests_in(in_bank_i[r], ready.can_access) & row_matches_o & may_transfer;
        can_precharge_o |= requests_in(in_bank_i[r], ready.can_precharge) & ~row_matches_o;
        if (ready.may_activate) can_activate_o |= requests_in(in_bank_i[r], ready.can_activate);
      end
    end
  end
endmodule

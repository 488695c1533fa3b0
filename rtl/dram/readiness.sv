// For each request, the command it needs next and whether its bank, rank and bus can take that.
module readiness
  import dram_pkg::*;
#(
    parameter  int RANKS    = 2,
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,

    input rank_ready_t [RANKS-1:0]                  ranks_ready_i,
    input logic        [RANKS-1:0][Banks-1:0][14:0] open_rows_i,
    input logic        [RANKS-1:0]                  bus_may_read_i,
    input logic        [RANKS-1:0]                  bus_may_write_i,

    input logic [DEPTH-1:0][3:0] ranks_i,
    input logic [DEPTH-1:0][2:0] banks_i,
    input logic [DEPTH-1:0]      writes_i,

    // The request that was inserted in the last cycle is compared with its bank's row.
    input logic [         3:0] insert_rank_i,
    input logic [         2:0] insert_bank_i,
    input logic [        14:0] insert_row_i,
    input logic                entering_i,
    input logic [SlotBits-1:0] entering_slot_i,

    // An ACT that is applied in this cycle.
    input logic             activate_i,
    input logic [DEPTH-1:0] picked_bank_i,
    input logic [DEPTH-1:0] picked_row_i,

    // The request wants the row that its bank has open, or had open last.
    output logic [DEPTH-1:0] row_matches_o,
    output logic [DEPTH-1:0] can_access_o,
    output logic [DEPTH-1:0] can_activate_o,
    output logic [DEPTH-1:0] can_precharge_o
);
  localparam int RankBits = RANKS > 1 ? $clog2(RANKS) : 1;

  function automatic logic [RankBits-1:0] index_of(logic [3:0] rank);
    return RankBits'(rank & 4'(2 ** $clog2(RANKS) - 1));
  endfunction

  logic [3:0] entering_rank_q;
  logic [2:0] entering_bank_q;
  logic [14:0] entering_row_q;

  always_ff @(posedge clk_i) begin
    logic [DEPTH-1:0] matches_d;
    {entering_rank_q, entering_bank_q, entering_row_q} <= {insert_rank_i, insert_bank_i, insert_row_i};

    matches_d = row_matches_o;
    if (entering_i) begin
      matches_d[entering_slot_i] = open_rows_i[index_of(entering_rank_q)][entering_bank_q] == entering_row_q;
    end
    if (activate_i) matches_d = matches_d & ~picked_bank_i | picked_bank_i & picked_row_i;
    row_matches_o <= matches_d;
  end

  always_comb begin
    for (int i = 0; i < DEPTH; i++) begin
      rank_ready_t ready;
      logic may_transfer;
      ready = ranks_ready_i[index_of(ranks_i[i])];
      may_transfer = writes_i[i] ? bus_may_write_i[index_of(ranks_i[i])]
                                 : bus_may_read_i[index_of(ranks_i[i])] && ready.may_read;

      can_access_o[i] = ready.is_serving && ready.can_access[banks_i[i]] && row_matches_o[i] && may_transfer;
      can_activate_o[i] = ready.is_serving && ready.can_activate[banks_i[i]] && ready.may_activate;
      can_precharge_o[i] = ready.is_serving && ready.can_precharge[banks_i[i]] && !row_matches_o[i];
    end
  end
endmodule

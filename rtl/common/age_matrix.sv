// Remembers the order in which slots were filled, and finds the oldest of each of several sets.
module age_matrix #(
    parameter  int DEPTH    = 32,
    parameter  int SETS     = 1,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,

    input logic                insert_i,
    input logic [SlotBits-1:0] slot_i,

    input  logic [SETS-1:0][DEPTH-1:0] candidates_i,
    output logic [SETS-1:0][DEPTH-1:0] oldest_o       // one bit, or none for an empty set
);
  // For each slot, the slots that were filled after it.
  logic [DEPTH-1:0][DEPTH-1:0] younger_q;

  always_ff @(posedge clk_i) begin
    if (insert_i) begin
      for (int i = 0; i < DEPTH; i++) begin
        younger_q[i] <= SlotBits'(i) == slot_i ? '0 : younger_q[i] | DEPTH'(1) << slot_i;
      end
    end
  end

  always_comb begin
    for (int set = 0; set < SETS; set++) begin
      logic [DEPTH-1:0] outranked;
      outranked = '0;
      oldest_o[set] = '0;
      // The test only saves simulation time: synthesis finds it redundant.
      if (candidates_i[set] != '0) begin
        for (int i = 0; i < DEPTH; i++) begin
          outranked |= {DEPTH{candidates_i[set][i]}} & younger_q[i] & ~(DEPTH'(1) << i);
        end
        oldest_o[set] = candidates_i[set] & ~outranked;
      end
    end
  end
endmodule

// Remembers the order in which slots were filled, and finds the oldest of each of several sets.
module age_matrix #(
    parameter  int DEPTH    = 32,
    parameter  int SETS     = 1,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,

    input logic                insert_i,
    input logic [SlotBits-1:0] slot_i,

    input  logic [SETS-1:0][   DEPTH-1:0] candidates_i,
    output logic [SETS-1:0][SlotBits-1:0] oldest_o       // 0 for an empty set
);
  // For each slot, the slots that were filled before it.
  logic [DEPTH-1:0][DEPTH-1:0] older_q;

  always_ff @(posedge clk_i) begin
    if (insert_i) begin
      for (int i = 0; i < DEPTH; i++) begin
        older_q[i] <= (SlotBits'(i) == slot_i ? '1 : older_q[i]) & ~(DEPTH'(1) << slot_i);
      end
    end
  end

  always_comb begin
    oldest_o = '0;
    for (int set = 0; set < SETS; set++) begin
      for (int i = 0; i < DEPTH; i++) begin
        if (candidates_i[set][i] && (candidates_i[set] & older_q[i] & ~(DEPTH'(1) << i)) == '0) begin
          oldest_o[set] |= SlotBits'(i);
        end
      end
    end
  end
endmodule

// Keeps the oldest slot of a set in a register, by looking at what the set is about to be.
module nvram_oldest #(
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    input logic                fills_i,
    input logic [SlotBits-1:0] filled_index_i,

    // The next cycle's set: slots that are in the queue now, and the one being filled.
    input logic [DEPTH-1:0] members_i,
    input logic [DEPTH-1:0] newcomer_i,

    output logic [DEPTH-1:0] oldest_d_o,
    output logic [DEPTH-1:0] oldest_o
);
  logic [DEPTH-1:0] oldest_member;

  age_matrix #(
      .DEPTH(DEPTH)
  ) u_ages (
      .clk_i,
      .insert_i    (fills_i),
      .slot_i      (filled_index_i),
      .candidates_i(members_i),
      .oldest_o    (oldest_member)
  );

  assign oldest_d_o = oldest_member | (members_i == '0 ? newcomer_i : '0);

  always_ff @(posedge clk_i) oldest_o <= rst_i ? '0 : oldest_d_o;
endmodule

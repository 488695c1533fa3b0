// Splits a line address into channel, rank, bank, row and column, and registers the request.
//
// Any number of ranks works without a divider. Below the capacity, the top bits of the row field
// are less than the number of ranks, so the rows above are spare. A line whose rank field names a
// missing rank goes there.
module address_map
  import dram_pkg::*;
#(
    parameter int CHANNELS = 1,
    parameter int RANKS    = 2
) (
    input logic clk_i,

    input map_settings_t       settings_i,
    input logic          [4:0] ranks_i,

    input  logic            load_i,
    input  logic      [31:0] address_i,
    output logic      [ 2:0] channel_o,
    output location_t        location_o
);
  // These follow from the registers, which settle long before the first request.
  logic [3:0] rank_mask_q, row_top_shift_q;
  logic [2:0] bank_mask_q;
  logic [14:0] row_mask_q;
  // Each bit of the bank is the parity of these bits of the address, which is quicker than shifts.
  logic [2:0][31:0] bank_terms_q;

  logic [2:0] rank_bits;
  always_comb begin
    rank_bits = '0;
    for (int i = 0; i < 4; i++) if (ranks_i > 5'(1 << i)) rank_bits = 3'(i + 1);
  end

  always_ff @(posedge clk_i) begin
    rank_mask_q <= ~(4'hf << rank_bits);
    bank_mask_q <= ~(3'h7 << settings_i.bank_bits);
    row_mask_q <= ~(15'h7fff << settings_i.row_bits);
    row_top_shift_q <= settings_i.row_bits - 4'(rank_bits);
    for (int i = 0; i < 3; i++) begin
      bank_terms_q[i] <= 32'd1 << i << settings_i.bank_shift
          ^ 32'(settings_i.bank_xor && row_mask_q[i]) << i << settings_i.row_shift;
    end
  end

  function automatic location_t locate(logic [31:0] address);
    location_t at;
    logic [3:0] row_top;
    logic [4:0] rank;

    rank = {1'b0, 4'(address >> settings_i.rank_shift) & rank_mask_q};
    at.row = 15'(address >> settings_i.row_shift) & row_mask_q;
    for (int i = 0; i < 3; i++) at.bank[i] = ^(address & bank_terms_q[i]);
    row_top = 4'(at.row >> row_top_shift_q);
    if (RANKS > 2 && rank >= ranks_i) begin
      logic [14:0] flipped;
      flipped = {11'b0, row_top ^ rank[3:0]} << row_top_shift_q;
      at.row ^= flipped;
      if (settings_i.bank_xor) at.bank ^= flipped[2:0];
      rank += {1'b0, row_top};
      for (int i = 0; i < 3; i++) if (rank >= ranks_i) rank -= ranks_i;
    end
    at.rank = rank[3:0] & 4'(2 ** $clog2(RANKS) - 1);
    at.bank &= bank_mask_q;
    at.line = 7'(address >> settings_i.column_shift);
    return at;
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      channel_o  <= 3'(address_i >> settings_i.channel_shift) & 3'(CHANNELS - 1);
      location_o <= locate(address_i);
    end
  end
endmodule

// Follows the writes to a DRAM controller's registers, and says how much memory they describe.
//
// That is nothing before Start, so an early access gets an error and does not wait for ever.
module dram_capacity #(
    parameter int CHANNELS = 1,
    parameter int RANKS    = 2
) (
    input logic clk_i,
    input logic rst_i,

    input logic       reg_valid_i,
    input logic       reg_write_i,
    input logic [9:0] reg_address_i,
    input logic [4:0] reg_wdata_i,

    output logic [26:0] pages_o  // of 4 KiB
);
  // A row holds 8 KiB.
  localparam int PagesPerRow = 2;

  logic is_started_q;
  logic [4:0] ranks_q;
  logic [1:0] bank_bits_q;
  logic [3:0] row_bits_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) {ranks_q, is_started_q, bank_bits_q, row_bits_q} <= {5'd1, 7'd0};
    else if (reg_valid_i && reg_write_i && !is_started_q) begin
      case (reg_address_i)
        10'h000: is_started_q <= reg_wdata_i[0];
        10'h010: ranks_q <= dram_pkg::populated_ranks(reg_wdata_i, RANKS);
        10'h011: bank_bits_q <= reg_wdata_i[1:0];
        10'h012: row_bits_q <= reg_wdata_i[3:0];
        default: ;
      endcase
    end

    if (rst_i || !is_started_q) pages_o <= '0;
    else pages_o <= 27'(ranks_q) * 27'(CHANNELS * PagesPerRow) << bank_bits_q << row_bits_q;
  end
endmodule

// Splits a physical word address, two clocks later. Rows are dealt to the banks in turn.
//
// Any number of banks works. Dividing by the words in a row of every bank, at most 2^16, is
// multiplying by a reciprocal, which with 48 bits after the point is exact for 32-bit addresses.
module nvram_address_map
  import nvram_pkg::*;
(
    input logic clk_i,

    input logic [6:0] banks_i,
    input logic [3:0] column_bits_i,

    input  logic [31:0]  place_i,
    output nv_location_t location_o
);
  localparam int Point = 48;
  // The width of an FPGA's multipliers.
  localparam int Digit = 18;

  logic [Point:0] reciprocals[64];
  for (genvar n = 1; n <= 64; n++) begin : g_reciprocal
    assign reciprocals[n%64] = (Point + 1)'((64'd1 << Point) / 64'(n));
  end

  logic [Point:0] of_banks_q, rounded_down_q, reciprocal_q;
  logic unused_banks;

  assign unused_banks = banks_i[6];

  always_ff @(posedge clk_i) begin
    of_banks_q <= reciprocals[banks_i[5:0]];
    rounded_down_q <= of_banks_q >> column_bits_i;
    reciprocal_q <= rounded_down_q + 1'b1;
  end

  logic [1:0][Digit-1:0] place_digits;
  logic [2:0][Digit-1:0] reciprocal_digits;
  logic [2*Digit-1:0] products_q[2][3];
  logic [Point+31:0] product;
  logic [31:0] row_q;
  logic [1:0][5:0] low_rows_q;
  logic [1:0][9:0] columns_q;

  assign place_digits = (2 * Digit)'(place_i);
  assign reciprocal_digits = (3 * Digit)'(reciprocal_q);

  always_comb begin
    product = '0;
    for (int p = 0; p < 2; p++) begin
      for (int r = 0; r < 3; r++) product += (Point + 32)'(products_q[p][r]) << Digit * (p + r);
    end
  end

  always_ff @(posedge clk_i) begin
    for (int p = 0; p < 2; p++) begin
      for (int r = 0; r < 3; r++) products_q[p][r] <= place_digits[p] * reciprocal_digits[r];
    end
    row_q <= 32'(product >> Point);
    low_rows_q <= {low_rows_q[0], 6'(place_i >> column_bits_i)};
    columns_q <= {columns_q[0], place_i[9:0] & ~(10'h3ff << column_bits_i)};
  end

  // The remainder. Six small terms are quicker than the way to a multiplier and back.
  logic [5:0] fewer_q;

  always_ff @(posedge clk_i) fewer_q <= -banks_i[5:0];

  always_comb begin
    location_o = '{low_rows_q[1], row_q, columns_q[1]};
    for (int b = 0; b < 6; b++) location_o.bank += fewer_q << b & {6{row_q[b]}};
  end
endmodule

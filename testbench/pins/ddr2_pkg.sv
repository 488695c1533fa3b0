// What the parts of the DDR2 model share.
`timescale 1ps / 1ps

`define DDR2_CHECK(holds, cause) \
  begin \
    if ((holds) !== 1'b1) $fatal(1, "ERROR at %0d ps in %m: %s", $time, cause); \
  end

package ddr2_pkg;
  // RAS#, CAS# and WE#.
  localparam bit [2:0] ModeRegisterSet = 3'b000;
  localparam bit [2:0] Refresh = 3'b001;
  localparam bit [2:0] Precharge = 3'b010;
  localparam bit [2:0] Activate = 3'b011;
  localparam bit [2:0] Write = 3'b100;
  localparam bit [2:0] Read = 3'b101;
  localparam bit [2:0] Nothing = 3'b111;

  // Bank, row and column.
  localparam int CellBits = 3 + 15 + 10;
endpackage

// The types that the AXI4 slave's modules share.
package axi_slave_pkg;
  // No burst leaves its 4 KiB page, and a line address has room for this many bits of page number.
  localparam int PageBits = 26;

  typedef enum logic [1:0] {
    BurstFixed,
    BurstIncr,
    BurstWrap,
    BurstReserved
  } burst_kind_e;

  typedef enum logic [1:0] {
    RespOkay        = 2'b00,
    RespSlaveError  = 2'b10,
    RespDecodeError = 2'b11
  } resp_e;

  // A burst that is refused moves no data. Both errors have this bit of their response set.
  localparam int RefusedBit = 1;

  // What is left of a burst, from one of its beats on.
  typedef struct packed {
    resp_e       resp;
    logic [7:0]  more_beats;
    logic [5:0]  size_mask;   // a beat's bytes, less one
    logic [11:0] step_mask;   // the address bits that change from beat to beat
    logic [11:0] offset;      // in the page
  } burst_t;
endpackage

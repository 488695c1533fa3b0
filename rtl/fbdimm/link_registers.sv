// The registers that only an FB-DIMM controller has. docs/registers.md has the map.
//
// The port works as that of `registers` does, and each reads zero at the other's addresses.
module link_registers #(
    parameter int CHANNELS = 1,
    parameter int DIMMS    = 8
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        valid_i,
    input  logic        write_i,
    input  logic [ 9:0] addr_i,
    input  logic [10:0] wdata_i,
    output logic [23:0] rdata_o,

    input logic                      start_i,
    input logic [CHANNELS-1:0][23:0] status_i,

    output logic                                 is_slow_o,
    output logic                                 is_variable_o,
    output logic [         5:0]                  sync_interval_o,
    output logic [        10:0]                  park_gap_o,
    output logic [         7:0]                  retry_limit_o,
    output logic                                 doubles_refresh_o,
    // A command is applied one cycle after its pick, with the throttle of the pick's cycle.
    output logic [CHANNELS-1:0][DIMMS-1:0][9:0] throttles_o
);
  localparam logic [5:0] DefaultSyncInterval = 41;

  logic [1:0] pass_through_q;
  logic [5:0] sync_interval_q;
  logic [CHANNELS-1:0][DIMMS-1:0][9:0] throttles_q;

  assign is_slow_o = pass_through_q == 2'd2;
  assign sync_interval_o = sync_interval_q inside {[32 : 42]} ? sync_interval_q
                                                              : DefaultSyncInterval;

  always_ff @(posedge clk_i) begin
    throttles_o <= throttles_q;
    if (rst_i) begin
      {pass_through_q, is_variable_o, sync_interval_q, park_gap_o, retry_limit_o} <= '0;
      {doubles_refresh_o, throttles_q} <= '0;
    end else if (valid_i && write_i) begin
      if (!start_i) begin
        case (addr_i)
          10'h100: pass_through_q <= wdata_i[1:0];
          10'h101: is_variable_o <= wdata_i[0];
          10'h102: sync_interval_q <= wdata_i[5:0];
          10'h103: park_gap_o <= wdata_i[10:0];
          10'h104: retry_limit_o <= wdata_i[7:0];
          default: ;
        endcase
      end
      if (addr_i == 10'h110) doubles_refresh_o <= wdata_i[0];
      for (int c = 0; c < CHANNELS; c++) begin
        for (int d = 0; d < DIMMS; d++) begin
          if (addr_i == {4'h5, 3'(c), 3'(d)}) throttles_q[c][d] <= wdata_i[9:0];
        end
      end
    end
  end

  function automatic logic [23:0] read(logic [9:0] address);
    logic [23:0] value;
    case (address)
      10'h100: value = 24'(pass_through_q);
      10'h101: value = 24'(is_variable_o);
      10'h102: value = 24'(sync_interval_q);
      10'h103: value = 24'(park_gap_o);
      10'h104: value = 24'(retry_limit_o);
      10'h110: value = 24'(doubles_refresh_o);
      default: value = '0;
    endcase
    for (int c = 0; c < CHANNELS; c++) begin
      if (address == {7'h24, 3'(c)}) value = status_i[c];
      for (int d = 0; d < DIMMS; d++) begin
        if (address == {4'h5, 3'(c), 3'(d)}) value = 24'(throttles_q[c][d]);
      end
    end
    return value;
  endfunction

  always_ff @(posedge clk_i) begin
    if (rst_i) rdata_o <= '0;
    else if (valid_i) rdata_o <= read(addr_i);
  end
endmodule

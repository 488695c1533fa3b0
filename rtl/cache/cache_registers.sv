// The cache's register file, and its mode. docs/registers.md has the map.
//
// An access is always taken, and rdata_o has the register's earlier value from the next cycle.
module cache_registers
  import cache_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input  logic        valid_i,
    input  logic        write_i,
    input  logic [ 9:0] addr_i,
    input  logic [31:0] wdata_i,
    output logic [31:0] rdata_o,

    output cache_mode_e        mode_o,
    input  logic               is_flushed_i,
    input  logic               is_tested_i,
    output logic        [ 7:0] test_reads_o,
    output logic        [31:0] selector_base_o,

    // An entry for the table.
    output logic         loads_o,
    output block_t       block_o,
    output cache_entry_t entry_o,

    input cache_events_t events_i
);
  localparam int Counters = $bits(cache_events_t);

  logic run_q, sets_up;
  logic [31:0] counts_q[Counters];

  assign sets_up = valid_i && write_i && mode_o == CacheStopped && !run_q;

  always_ff @(posedge clk_i) begin
    loads_o <= sets_up && addr_i == 10'h313;
    if (valid_i && write_i && addr_i == 10'h300) run_q <= wdata_i[0];
    if (sets_up) begin
      case (addr_i)
        10'h302: test_reads_o <= wdata_i[7:0];
        10'h303: selector_base_o <= wdata_i;
        10'h310: entry_o.tag_selectors <= wdata_i;
        10'h311: entry_o.pair <= wdata_i[16:0];
        10'h312: entry_o.partner <= wdata_i[17:0];
        10'h313: {entry_o.is_paired, entry_o.is_usable, block_o} <= wdata_i[19:0];
        default: ;
      endcase
    end

    case (mode_o)
      CacheStopped: begin
        if (run_q) mode_o <= CacheRunning;
        else if (sets_up && addr_i == 10'h302) mode_o <= CacheTesting;
      end
      CacheTesting: if (is_tested_i) mode_o <= CacheStopped;
      CacheRunning: if (!run_q) mode_o <= CacheFlushing;
      default: if (is_flushed_i) mode_o <= CacheStopped;
    endcase

    for (int c = 0; c < Counters; c++) begin
      if (rst_i) counts_q[c] <= '0;
      else if (events_i[Counters-1-c]) counts_q[c] <= counts_q[c] + 1'b1;
    end
    if (rst_i) begin
      mode_o <= CacheStopped;
      {run_q, loads_o, test_reads_o, selector_base_o, block_o, entry_o} <= '0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      rdata_o <= '0;
    end else if (valid_i) begin
      case (addr_i)
        10'h300: rdata_o <= 32'(run_q);
        10'h301: rdata_o <= 32'(mode_o);
        10'h302: rdata_o <= 32'(test_reads_o);
        10'h303: rdata_o <= selector_base_o;
        10'h310: rdata_o <= entry_o.tag_selectors;
        10'h311: rdata_o <= 32'(entry_o.pair);
        10'h312: rdata_o <= 32'(entry_o.partner);
        10'h313: rdata_o <= 32'({entry_o.is_paired, entry_o.is_usable, block_o});
        10'h320, 10'h321, 10'h322, 10'h323, 10'h324: rdata_o <= counts_q[addr_i[2:0]];
        default: rdata_o <= '0;
      endcase
    end
  end
endmodule

// The register file: every timing and policy that software sets. docs/registers.md has the map.
//
// An access is always taken, and rdata_o has the register's earlier value from the next cycle.
// Once start is set, only the sleep delays and the timeouts can change.
module registers
  import dram_pkg::*;
#(
    parameter int RANKS = 2
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        valid_i,
    input  logic        write_i,
    input  logic [ 9:0] addr_i,
    input  logic [23:0] wdata_i,
    output logic [23:0] rdata_o,

    input  logic                          ready_i,
    output logic                          start_o,
    output logic              [      4:0] ranks_o,     // 1 to RANKS, whatever was written
    output logic              [     13:0] t_refi_o,
    output map_settings_t                 map_o,
    output init_settings_t                init_o,
    output channel_settings_t             channel_o,
    output timeouts_t         [RANKS-1:0] timeouts_o
);
  logic is_in_order_q;
  logic [4:0] ranks_q;
  logic [3:0] write_latency_q;
  bank_settings_t bank_q;
  rank_settings_t rank_q;
  bus_settings_t bus_q;
  scheduler_settings_t scheduler_q;
  // A command is applied one cycle after its pick, with the delays of the pick's cycle.
  sleep_delays_t delays_q, earlier_delays_q;

  assign channel_o = '{
          is_in_order: is_in_order_q,
          is_burst_of_four: !init_o.mr[0],
          bank: bank_q,
          rank: rank_q,
          delays: earlier_delays_q,
          bus: bus_q,
          scheduler: scheduler_q,
          dfi: '{write_latency: write_latency_q, has_termination: init_o.emr1[6] || init_o.emr1[2]}
      };

  always_ff @(posedge clk_i) begin
    earlier_delays_q <= delays_q;
    if (rst_i) begin
      ranks_o <= 5'd1;
      {start_o, ranks_q, t_refi_o, map_o, init_o, timeouts_o} <= '0;
      {is_in_order_q, write_latency_q, bank_q, rank_q, bus_q, scheduler_q, delays_q} <= '0;
    end else if (valid_i && write_i) begin
      if (!start_o) begin
        case (addr_i)
          10'h000: start_o <= wdata_i[0];
          10'h010: {ranks_q, ranks_o} <= {wdata_i[4:0], populated_ranks(wdata_i[4:0], RANKS)};
          10'h011: map_o.bank_bits <= wdata_i[1:0];
          10'h012: map_o.row_bits <= wdata_i[3:0];
          10'h013: map_o.column_shift <= wdata_i[4:0];
          10'h014: map_o.channel_shift <= wdata_i[4:0];
          10'h015: map_o.bank_shift <= wdata_i[4:0];
          10'h016: map_o.rank_shift <= wdata_i[4:0];
          10'h017: map_o.row_shift <= wdata_i[4:0];
          10'h018: map_o.bank_xor <= wdata_i[0];
          10'h020: init_o.mr <= wdata_i[12:0];
          10'h021: init_o.emr1 <= wdata_i[12:0];
          10'h022: init_o.emr2 <= wdata_i[12:0];
          10'h023: write_latency_q <= wdata_i[3:0];
          10'h024: init_o.t_power_up <= wdata_i[19:0];
          10'h025: init_o.t_cke_to_command <= wdata_i[9:0];
          10'h026: init_o.t_mrd <= wdata_i[3:0];
          10'h030: bank_q.t_rcd <= wdata_i[5:0];
          10'h031: bank_q.t_rp <= wdata_i[5:0];
          10'h032: bank_q.t_ras <= wdata_i[5:0];
          10'h033: bank_q.t_rc <= wdata_i[5:0];
          10'h034: bank_q.read_to_precharge <= wdata_i[5:0];
          10'h035: bank_q.write_to_precharge <= wdata_i[5:0];
          10'h036: rank_q.t_rpa <= wdata_i[5:0];
          10'h037: rank_q.t_rrd <= wdata_i[5:0];
          10'h038: rank_q.t_faw <= wdata_i[5:0];
          10'h039: rank_q.write_to_read <= wdata_i[5:0];
          10'h03a: rank_q.read_to_sleep <= wdata_i[5:0];
          10'h03b: rank_q.write_to_sleep <= wdata_i[5:0];
          10'h03c: bus_q.read_to_write <= wdata_i[3:0];
          10'h03d: bus_q.rank_switch <= wdata_i[3:0];
          10'h03e: bus_q.write_to_other_read <= wdata_i[3:0];
          10'h03f: rank_q.t_rfc <= wdata_i[9:0];
          10'h040: t_refi_o <= wdata_i[13:0];
          10'h041: rank_q.t_cke <= wdata_i[9:0];
          10'h042: rank_q.t_xsrd <= wdata_i[9:0];
          10'h050: is_in_order_q <= wdata_i[0];
          10'h051: scheduler_q.starvation_limit <= wdata_i[15:0];
          10'h052: scheduler_q.write_high <= wdata_i[6:0];
          10'h053: scheduler_q.write_low <= wdata_i[6:0];
          10'h054: bank_q.page_policy <= page_policy_e'(wdata_i[1:0]);
          10'h055: bank_q.page_timeout <= wdata_i[9:0];
          10'h056: rank_q.max_owed <= wdata_i[3:0];
          default: ;
        endcase
      end
      case (addr_i)
        10'h060: delays_q.power_down_entry <= wdata_i[9:0];
        10'h061: delays_q.active_power_down_exit <= wdata_i[9:0];
        10'h062: delays_q.precharge_power_down_exit <= wdata_i[9:0];
        10'h063: delays_q.self_refresh_entry <= wdata_i[9:0];
        10'h064: delays_q.self_refresh_exit <= wdata_i[9:0];
        default: ;
      endcase
      for (int r = 0; r < RANKS; r++) begin
        if (addr_i == {6'h08, 4'(r)}) timeouts_o[r].power_down <= wdata_i;
        if (addr_i == {6'h09, 4'(r)}) timeouts_o[r].precharge_power_down <= wdata_i;
        if (addr_i == {6'h0a, 4'(r)}) timeouts_o[r].self_refresh <= wdata_i;
      end
    end
  end

  function automatic logic [23:0] read(logic [9:0] address);
    logic [23:0] value;
    case (address)
      10'h000: value = 24'(start_o);
      10'h001: value = 24'(ready_i);
      10'h010: value = 24'(ranks_q);
      10'h011: value = 24'(map_o.bank_bits);
      10'h012: value = 24'(map_o.row_bits);
      10'h013: value = 24'(map_o.column_shift);
      10'h014: value = 24'(map_o.channel_shift);
      10'h015: value = 24'(map_o.bank_shift);
      10'h016: value = 24'(map_o.rank_shift);
      10'h017: value = 24'(map_o.row_shift);
      10'h018: value = 24'(map_o.bank_xor);
      10'h020: value = 24'(init_o.mr);
      10'h021: value = 24'(init_o.emr1);
      10'h022: value = 24'(init_o.emr2);
      10'h023: value = 24'(write_latency_q);
      10'h024: value = 24'(init_o.t_power_up);
      10'h025: value = 24'(init_o.t_cke_to_command);
      10'h026: value = 24'(init_o.t_mrd);
      10'h030: value = 24'(bank_q.t_rcd);
      10'h031: value = 24'(bank_q.t_rp);
      10'h032: value = 24'(bank_q.t_ras);
      10'h033: value = 24'(bank_q.t_rc);
      10'h034: value = 24'(bank_q.read_to_precharge);
      10'h035: value = 24'(bank_q.write_to_precharge);
      10'h036: value = 24'(rank_q.t_rpa);
      10'h037: value = 24'(rank_q.t_rrd);
      10'h038: value = 24'(rank_q.t_faw);
      10'h039: value = 24'(rank_q.write_to_read);
      10'h03a: value = 24'(rank_q.read_to_sleep);
      10'h03b: value = 24'(rank_q.write_to_sleep);
      10'h03c: value = 24'(bus_q.read_to_write);
      10'h03d: value = 24'(bus_q.rank_switch);
      10'h03e: value = 24'(bus_q.write_to_other_read);
      10'h03f: value = 24'(rank_q.t_rfc);
      10'h040: value = 24'(t_refi_o);
      10'h041: value = 24'(rank_q.t_cke);
      10'h042: value = 24'(rank_q.t_xsrd);
      10'h050: value = 24'(is_in_order_q);
      10'h051: value = 24'(scheduler_q.starvation_limit);
      10'h052: value = 24'(scheduler_q.write_high);
      10'h053: value = 24'(scheduler_q.write_low);
      10'h054: value = 24'(bank_q.page_policy);
      10'h055: value = 24'(bank_q.page_timeout);
      10'h056: value = 24'(rank_q.max_owed);
      10'h060: value = 24'(delays_q.power_down_entry);
      10'h061: value = 24'(delays_q.active_power_down_exit);
      10'h062: value = 24'(delays_q.precharge_power_down_exit);
      10'h063: value = 24'(delays_q.self_refresh_entry);
      10'h064: value = 24'(delays_q.self_refresh_exit);
      default: value = '0;
    endcase
    for (int r = 0; r < RANKS; r++) begin
      if (address == {6'h08, 4'(r)}) value = timeouts_o[r].power_down;
      if (address == {6'h09, 4'(r)}) value = timeouts_o[r].precharge_power_down;
      if (address == {6'h0a, 4'(r)}) value = timeouts_o[r].self_refresh;
    end
    return value;
  endfunction

  always_ff @(posedge clk_i) begin
    if (rst_i) rdata_o <= '0;
    else if (valid_i) rdata_o <= read(addr_i);
  end
endmodule

// One DDR2 chip at its pins, which have the names and the order of those of Micron's `ddr2`.
//
// It knows only its datasheet, ddr2_part.svh. Latencies, bursts and termination come from the mode
// registers. The first thing that it cannot follow ends the simulation.
`timescale 1ps / 1ps
`include "ddr2_part.svh"

module ddr2_model
  import ddr2_pkg::*;
(
    input  wire                        ck,
    input  wire                        ck_n,
    input  wire                        cke,
    input  wire                        cs_n,
    input  wire                        ras_n,
    input  wire                        cas_n,
    input  wire                        we_n,
    inout  wire [`DDR2_DQ_BITS/8-1:0] dm_rdqs,
    input  wire [`DDR2_BANK_BITS-1:0] ba,
    input  wire [ `DDR2_ROW_BITS-1:0] addr,
    inout  wire [  `DDR2_DQ_BITS-1:0] dq,
    inout  wire [`DDR2_DQ_BITS/8-1:0] dqs,
    inout  wire [`DDR2_DQ_BITS/8-1:0] dqs_n,
    output wire [`DDR2_DQ_BITS/8-1:0] rdqs_n,
    input  wire                        odt
);
  // Longer than the longest read latency and burst.
  localparam int Bookings = 32;

  // MR, and EMR1.
  int burst_length, cas_latency, write_recovery, additive_latency;
  bit is_interleaved, exits_slowly, has_termination;

  bit was_enabled, is_self_refreshing;
  bit [`DDR2_ROW_BITS-1:0] rows[1<<`DDR2_BANK_BITS];
  // ODT at the last four edges, latest lowest.
  bit [3:0] earlier_odt;

  // What the data pins do in each clock to come, and the cells of its two transfers.
  bit [Bookings-1:0] reads, writes;
  bit [2*CellBits-1:0] cells[Bookings];
  bit [$clog2(Bookings)-1:0] now;

  ddr2_power_up u_power_up ();
  ddr2_timing u_timing ();

  task automatic set_mode;
    case (ba[1:0])
      0: begin
        burst_length = 1 << addr[2:0];
        {is_interleaved, exits_slowly} = {addr[3], addr[12]};
        cas_latency = int'(addr[6:4]);
        write_recovery = int'(addr[11:9]) + 1;
        `DDR2_CHECK(burst_length == 4 || burst_length == 8, "MR has a reserved burst length")
        `DDR2_CHECK(cas_latency >= 2 && cas_latency <= 7, "MR has a reserved CAS latency")
        `DDR2_CHECK(!addr[7], "MR asks for the test mode")
      end
      1: begin
        additive_latency = int'(addr[5:3]);
        has_termination  = addr[6] || addr[2];
        `DDR2_CHECK(additive_latency <= 6, "EMR1 has a reserved additive latency")
        `DDR2_CHECK({addr[12:10], addr[0]} == 0, "EMR1 turns DLL, DQS# or DQ off, or RDQS on")
      end
      2: `DDR2_CHECK(addr[2:0] == 0, "EMR2 leaves a part of the array without self-refresh")
      3: `DDR2_CHECK(addr == 0, "EMR3 is not zero")
    endcase
    u_timing.set_mode(burst_length / 2, cas_latency, additive_latency, write_recovery, exits_slowly);
  endtask

  // The cell of a burst's transfer. A sequential burst wraps round within each four columns.
  function automatic bit [CellBits-1:0] cell_of(bit [2:0] transfer);
    bit [9:0] column;
    column = addr[9:0] ^ 10'(transfer);
    if (!is_interleaved) column[1:0] = addr[1:0] + transfer[1:0];
    return {3'(ba), 15'(rows[ba]), column};
  endfunction

  task automatic book_burst(bit is_write);
    bit [$clog2(Bookings)-1:0] at;
    for (int clock = 0; clock < burst_length / 2; clock++) begin
      at = now + 5'(additive_latency + cas_latency - int'(is_write) + clock);
      {reads[at], writes[at]} = {!is_write, is_write};
      cells[at] = {cell_of(3'(2 * clock + 1)), cell_of(3'(2 * clock))};
    end
  endtask

  task automatic execute(bit [2:0] command);
    `DDR2_CHECK(^{ba, addr} !== 1'bx, "the address is unknown")
    u_power_up.command(command, ba[1:0], addr[10:7]);
    u_timing.command(command, ba, addr[10]);
    case (command)
      ModeRegisterSet: set_mode;
      Activate: rows[ba] = addr;
      Read, Write: book_burst(command == Write);
      default: ;
    endcase
  endtask

  task automatic decode;
    logic [2:0] command;
    command = cs_n ? Nothing : {ras_n, cas_n, we_n};
    `DDR2_CHECK(^{cke, cs_n, command, odt} !== 1'bx, "a command pin is unknown")
    `DDR2_CHECK(ck_n !== 1'b1, "CK# is not the inverse of CK")
    if (was_enabled && !cke) is_self_refreshing = command == Refresh;
    if (command != Nothing) begin
      `DDR2_CHECK(was_enabled && (cke || command == Refresh), "a command comes while CKE is low")
      execute(command);
    end
    if (cke != was_enabled) begin
      u_power_up.change_enable(cke);
      u_timing.change_enable(cke, is_self_refreshing);
      if (cke) is_self_refreshing = 1'b0;
    end
    `DDR2_CHECK(!odt || u_power_up.is_done && !is_self_refreshing,
                "ODT is high in initialisation or self-refresh")
    was_enabled = cke;
  endtask

  // Termination follows ODT by two clocks, and a write needs it from a clock before its data.
  task automatic check_termination;
    `DDR2_CHECK(!writes[now] || &earlier_odt[3:2], "a write has no termination")
    `DDR2_CHECK(!reads[now] || !earlier_odt[2], "a read is terminated by its own chip")
  endtask

  initial
    forever begin
      @(posedge ck);
      {reads[now], writes[now]} = '0;
      now++;
      earlier_odt = {earlier_odt[2:0], odt};
      u_timing.clock;
      if ({cke, cs_n, odt} !== {was_enabled, 2'b10}) decode;
      if (has_termination) check_termination;
    end

  // The lanes learn half a clock ahead what the next clock holds.
  logic reads_q, reads_next_q, writes_q;
  logic [2*CellBits-1:0] cells_q;
  always @(negedge ck) begin
    {reads_q, reads_next_q} <= {reads[5'(now+5'd1)], reads[5'(now+5'd2)]};
    {writes_q, cells_q} <= {writes[5'(now+5'd1)], cells[5'(now+5'd1)]};
  end

  assign dm_rdqs = 'z;
  assign rdqs_n = 'z;
  for (genvar lane = 0; lane < `DDR2_DQ_BITS / 8; lane++) begin : g_lane
    ddr2_lane u_lane (
        .ck_i        (ck),
        .reads_i     (reads_q),
        .reads_next_i(reads_next_q),
        .writes_i    (writes_q),
        .cells_i     (cells_q),
        .dm_i        (dm_rdqs[lane]),
        .dq_io       (dq[8*lane+:8]),
        .dqs_io      (dqs[lane]),
        .dqs_n_io    (dqs_n[lane])
    );
  end
endmodule

// Eight data pins of a chip, with their strobe, their mask and their cells.
`timescale 1ps / 1ps
`include "ddr2_part.svh"

module ddr2_lane
  import ddr2_pkg::*;
(
    input wire ck_i,

    // From the fall of CK before a clock to the fall in it: its use, that of the clock after it,
    // and the cells of its two transfers.
    input wire                  reads_i,
    input wire                  reads_next_i,
    input wire                  writes_i,
    input wire [2*CellBits-1:0] cells_i,

    input wire       dm_i,
    inout wire [7:0] dq_io,
    inout wire       dqs_io,
    inout wire       dqs_n_io
);
  localparam time Clock = `DDR2_T_CK_PS;
  // Assumed, as is the strobe's window of a quarter of a clock each way: CK to read data, a
  // write's preamble, and how long its data must be still on each side of a strobe.
  localparam time AccessTime = Clock / 10;
  localparam time Preamble = Clock * 35 / 100;
  localparam time SetupAndHold = Clock / 10;

  // ---- Cells ----

  // A hash table of the groups of eight columns that were written. The others read X.
  localparam int Groups = 4096;
  bit [CellBits-3:0] keys[Groups];
  logic [63:0] groups[Groups];
  int groups_used;

  // Where a group is, or else where it would go.
  function automatic bit [11:0] place_of(bit [CellBits-4:0] group);
    int place;
    place = int'(group) % (Groups - 3);
    while (keys[place] != 0 && keys[place] != {1'b1, group}) place = (place + 1) % Groups;
    return 12'(place);
  endfunction

  function automatic logic [7:0] load(bit [CellBits-1:0] at);
    return 8'(groups[place_of(at[CellBits-1:3])] >> 8 * at[2:0]);
  endfunction

  task automatic store(bit [CellBits-1:0] at);
    logic [63:0] group;
    bit [11:0] place;
    place = place_of(at[CellBits-1:3]);
    if (keys[place] == 0) groups_used++;
    `DDR2_CHECK(groups_used < Groups, "the model is full: it holds 4095 lines")
    keys[place] = {1'b1, at[CellBits-1:3]};
    group = groups[place];
    group[8*at[2:0]+:8] = dq_io;
    groups[place] = group;
  endtask

  // ---- Reads ----

  logic [7:0] data;
  logic drives_data = 1'b0, drives_strobe = 1'b0, strobe = 1'b0;
  wire [10:0] late;
  assign #(AccessTime) late = {drives_strobe, strobe, drives_data, data};
  assign dq_io = late[8] ? late[7:0] : 'z;
  assign dqs_io = late[10] ? late[9] : 1'bz;
  assign dqs_n_io = late[10] ? !late[9] : 1'bz;

  bit [CellBits-1:0] second_read;
  initial
    forever begin
      wait (reads_next_i || drives_strobe) @(posedge ck_i);
      {drives_data, drives_strobe, strobe} = {reads_i, reads_i || reads_next_i, reads_i};
      if (reads_i) begin
        {second_read, data} = {cells_i[CellBits+:CellBits], load(cells_i[0+:CellBits])};
        @(negedge ck_i) {strobe, data} = {1'b0, load(second_read)};
      end
    end

  // ---- Writes ----

  time data_changed_at = 0, strobe_low_at = 0, taken_at = 0;
  initial
    forever begin
      @(dq_io, dm_i) data_changed_at = $time;
      `DDR2_CHECK(taken_at == 0 || $time >= taken_at + SetupAndHold, "DQ or DM breaks its hold")
    end
  initial forever @(dqs_io) if (dqs_io === 1'b0) strobe_low_at = $time;

  // Takes one transfer, at the edge of DQS that is due a quarter of a clock from now.
  task automatic take(bit level, bit [CellBits-1:0] at);
    `DDR2_CHECK(dqs_io === !level, "DQS is early or is not driven")
    wait (dqs_io !== !level);
    `DDR2_CHECK(dqs_io === level, "DQS is let go too soon")
    `DDR2_CHECK(!level || $time >= strobe_low_at + Preamble, "DQS is low for too short a time")
    `DDR2_CHECK($time >= data_changed_at + SetupAndHold, "DQ or DM breaks its set-up")
    `DDR2_CHECK(dm_i === 1'b1 || ^{dm_i, dq_io} !== 1'bx, "DQ or DM is unknown")
    taken_at = $time;
    if (!dm_i) store(at);
  endtask

  // Each clock of a write has two windows of half a clock, and DQS has one edge in each.
  bit [2*CellBits-1:0] written;
  int windows, edges;
  initial
    forever begin
      wait (writes_i) #(Clock / 4) written = cells_i;
      windows++;
      #(Clock / 2) windows++;
      @(negedge ck_i) #1;
    end
  initial
    forever begin
      wait (windows != edges);
      take(edges % 2 == 0, written[edges%2*CellBits+:CellBits]);
      edges++;
    end
  initial
    forever begin
      @(windows) #(Clock / 2 - 1);
      `DDR2_CHECK(edges == windows, "DQS is late")
      `DDR2_CHECK(dqs_n_io === !dqs_io, "DQS# is not the inverse of DQS")
    end
endmodule

// Holds a chip's first commands against JEDEC's initialisation sequence.
`timescale 1ps / 1ps
`include "ddr2_part.svh"

module ddr2_power_up;
  import ddr2_pkg::*;

  localparam time EnableToCommand = 400_000;
  localparam time DllLock = 200 * `DDR2_T_CK_PS;
  localparam int Steps = 11;
  localparam int AfterRefreshes = 8;

  bit is_done;
  int step;
  time enabled_at, dll_reset_at;

  task automatic change_enable(bit is_high);
    if (!is_done) begin
      `DDR2_CHECK(is_high, "CKE falls in initialisation")
      `DDR2_CHECK($time >= `DDR2_T_POWER_UP_PS, "CKE rises too soon after power-up")
      enabled_at = $time;
    end
  endtask

  task automatic command(bit [2:0] kind, bit [1:0] register, bit [10:7] address);
    bit closes_all, refreshes, is_mode, is_mr, is_emr1;
    {closes_all, refreshes} = {kind == Precharge && address[10], kind == Refresh};
    is_mode = kind == ModeRegisterSet;
    {is_mr, is_emr1} = {is_mode && register == 0, is_mode && register == 1};

    `DDR2_CHECK($time >= enabled_at + EnableToCommand, "a command comes within 400 ns of power-up")
    if (is_mr && address[8]) dll_reset_at = $time;
    if (kind == Read || is_emr1 && address[9:7] != 0) begin
      `DDR2_CHECK($time >= dll_reset_at + DllLock, "the DLL has had less than 200 clocks")
    end

    // There may be more than two refreshes.
    if (!is_done && !(step == AfterRefreshes && refreshes)) begin
      case (step)
        0, 5: `DDR2_CHECK(closes_all, "initialisation needs PREA next")
        1: `DDR2_CHECK(is_mode && register == 2, "initialisation needs EMR2 next")
        2: `DDR2_CHECK(is_mode && register == 3, "initialisation needs EMR3 next")
        3, 10: `DDR2_CHECK(is_emr1 && address[9:7] == 0, "initialisation needs EMR1 next")
        4: `DDR2_CHECK(is_mr && address[8], "initialisation needs MR with a DLL reset next")
        6, 7: `DDR2_CHECK(refreshes, "initialisation needs REF next")
        8: `DDR2_CHECK(is_mr && !address[8], "initialisation needs MR with no DLL reset next")
        default: `DDR2_CHECK(is_emr1 && &address[9:7], "initialisation needs OCD's default next")
      endcase
      step++;
      is_done = step == Steps;
    end
  endtask
endmodule

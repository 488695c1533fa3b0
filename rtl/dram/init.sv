// JEDEC's power-up sequence, sent to all ranks of all channels at once.
module init
  import dram_pkg::*;
#(
    // Clocks added after each step, for a link that takes it to the ranks one by one.
    parameter int SLACK = 0
) (
    input logic clk_i,
    input logic rst_i,

    input logic                 start_i,
    input init_settings_t       settings_i,
    input logic           [5:0] t_rpa_i,
    input logic           [9:0] t_rfc_i,

    // For the pins of the next cycle.
    output logic  cke_o,
    output pins_t command_o,

    output logic ready_o
);
  typedef enum logic [3:0] {
    PowerUp,
    ClockEnable,
    FirstPrecharge,
    Emr2,
    Emr3,
    EnableDll,
    ResetDll,
    SecondPrecharge,
    FirstRefresh,
    SecondRefresh,
    Mr,
    OcdDefault,
    OcdExit,
    Finish
  } step_e;

  localparam logic [14:0] DllResetBit = 15'h100;
  localparam logic [14:0] OcdDefaultBits = 15'h380;
  localparam logic [19:0] DllLockClocks = 200;

  step_e step_q;
  logic is_due_q, takes_step, wait_done;
  logic [19:0] wait_for;
  pins_t command;

  assign takes_step = is_due_q && start_i;

  always_comb begin
    case (step_q)
      PowerUp: wait_for = settings_i.t_power_up;
      ClockEnable: wait_for = 20'(settings_i.t_cke_to_command);
      FirstPrecharge, SecondPrecharge: wait_for = 20'(t_rpa_i);
      FirstRefresh, SecondRefresh: wait_for = 20'(t_rfc_i);
      Mr: wait_for = DllLockClocks;
      default: wait_for = 20'(settings_i.t_mrd);
    endcase
    if (step_q != PowerUp) wait_for += 20'(SLACK);

    case (step_q)
      FirstPrecharge, SecondPrecharge: command = '{PinsPrecharge, '0, A10};
      FirstRefresh, SecondRefresh: command = '{PinsRefresh, '0, '0};
      Emr2: command = '{PinsModeRegisterSet, 3'd2, 15'(settings_i.emr2)};
      Emr3: command = '{PinsModeRegisterSet, 3'd3, '0};
      EnableDll, OcdExit: command = '{PinsModeRegisterSet, 3'd1, 15'(settings_i.emr1)};
      OcdDefault: command = '{PinsModeRegisterSet, 3'd1, 15'(settings_i.emr1) | OcdDefaultBits};
      ResetDll: command = '{PinsModeRegisterSet, 3'd0, 15'(settings_i.mr) | DllResetBit};
      Mr: command = '{PinsModeRegisterSet, 3'd0, 15'(settings_i.mr)};
      default: command = NoCommand;
    endcase
  end

  timer #(
      .WIDTH(20)
  ) u_wait (
      .clk_i,
      .rst_i,
      .hold_i(takes_step),
      .gap_i (wait_for),
      .done_o(wait_done)
  );

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      step_q   <= PowerUp;
      is_due_q <= 1'b1;
      ready_o  <= 1'b0;
    end else begin
      is_due_q <= is_due_q ? !start_i : wait_done && !ready_o;
      if (takes_step && step_q == Finish) ready_o <= 1'b1;
      else if (takes_step) step_q <= step_e'(step_q + 1'b1);
    end
  end

  assign cke_o = step_q > ClockEnable || step_q == ClockEnable && takes_step;
  assign command_o = takes_step ? command : NoCommand;
endmodule

// Repeats each step of the initialisation for every rank, since a command names only one.
module init_fanout
  import dram_pkg::*;
  import fbdimm_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic [4:0] ranks_i,
    input logic       cke_i,
    input pins_t      step_i,

    output command_t command_o
);
  logic cke_q;
  logic [3:0] rank;
  logic [1:0] unused_address;

  assign rank = {command_o.dimm, command_o.rank};
  assign unused_address = step_i.address[14:13];

  function automatic op_e op_of(strobes_e strobes);
    case (strobes)
      PinsPrecharge: return OpPrecharge;
      PinsRefresh: return OpRefresh;
      default: return OpModeRegister;
    endcase
  endfunction

  always_ff @(posedge clk_i) begin
    cke_q <= cke_i && !rst_i;
    if (rst_i) command_o <= '0;
    else if (cke_i && !cke_q) command_o <= command_for('0, OpPower, '0, ToAwake);
    else if (step_i.strobes != PinsNothing) begin
      command_o <= command_for('0, op_of(step_i.strobes), step_i.bank, step_i.address[12:0]);
    end else if (command_o == '0 || 5'(rank) + 5'd1 >= ranks_i) command_o <= '0;
    else {command_o.dimm, command_o.rank} <= rank + 1'b1;
  end
endmodule

// Takes a DIMM's ranks from any state into self-refresh, with no help from the link.
//
// That keeps their data while the link is down, and leaves them in a state that the controller
// knows.
module parking
  import dram_pkg::*;
  import fbdimm_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic [            10:0] gap_i,    // between steps: longer than any timing
    input logic [RanksPerDimm-1:0] ranks_i,  // those that are there, and not yet in self-refresh
    input logic                    park_i,
    input logic                    resume_i,

    output command_t   command_o,
    output amb_state_e state_o
);
  // Step 0 lets the last commands finish. Nine REFs pay all that a rank can owe by then.
  localparam logic [3:0] Wake = 1;
  localparam logic [3:0] CloseRows = 2;
  localparam logic [3:0] Sleep = 12;
  localparam logic [3:0] Last = 13;

  logic [3:0] step_q;
  logic [10:0] clock_q;

  // Each rank gets a step's command in the clock that has its number.
  always_comb begin
    command_o = '0;
    if (state_o == AmbParking && clock_q < 11'(RanksPerDimm) && ranks_i[clock_q[0]]) begin
      case (step_q)
        '0, Last: ;
        Wake: command_o = command_for(4'(clock_q[0]), OpPower, '0, ToAwake);
        CloseRows: command_o = command_for(4'(clock_q[0]), OpPrecharge, '0, A10[12:0]);
        Sleep: command_o = command_for(4'(clock_q[0]), OpPower, '0, ToSelfRefresh);
        default: command_o = command_for(4'(clock_q[0]), OpRefresh, '0, '0);
      endcase
    end
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      state_o <= AmbRunning;
    end else if (state_o == AmbRunning) begin
      if (park_i) state_o <= AmbParking;
      {step_q, clock_q} <= '0;
    end else if (state_o == AmbParked) begin
      if (resume_i) state_o <= AmbRunning;
    end else if (12'(clock_q) + 12'd1 < 12'(gap_i)) begin
      clock_q <= clock_q + 1'b1;
    end else begin
      if (step_q == Last) state_o <= AmbParked;
      step_q  <= step_q + 1'b1;
      clock_q <= '0;
    end
  end
endmodule

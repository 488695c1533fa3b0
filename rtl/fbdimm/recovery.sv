// Brings the link back after an error, or gives it up.
//
// Reset frames make every AMB put its ranks into self-refresh. So, whatever commands were lost,
// the ranks' state is known again when the resume frames end.
module recovery
  import fbdimm_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic [10:0] park_gap_i,
    input logic [ 7:0] retry_limit_i,
    input logic        is_ready_i,     // the devices are initialised

    input logic is_faulty_i,
    input logic has_progress_i,

    output link_state_e        state_o,
    output logic        [15:0] replays_o  // stops at its maximum
);
  // An AMB parks in 14 steps. The longest chain is free of alerts 33 clocks after a resume frame.
  localparam int ResetSteps = 16;
  localparam logic [14:0] ResumeClocks = 40;

  logic [14:0] left_q;
  logic [7:0] retries_q;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      state_o <= LinkUp;
      {left_q, retries_q, replays_o} <= '0;
    end else begin
      unique case (state_o)
        LinkUp: begin
          if (!is_faulty_i) begin
            if (has_progress_i) retries_q <= '0;
          end else if (!is_ready_i || retries_q == retry_limit_i) begin
            state_o <= LinkFailed;
          end else begin
            state_o <= LinkResetting;
            left_q <= 15'(park_gap_i) * 15'(ResetSteps);
            retries_q <= retries_q + 1'b1;
            if (replays_o != '1) replays_o <= replays_o + 1'b1;
          end
        end
        LinkResetting: begin
          left_q <= left_q > 15'd1 ? left_q - 1'b1 : ResumeClocks;
          if (left_q <= 15'd1) state_o <= LinkResuming;
        end
        LinkResuming: begin
          left_q <= left_q - 1'b1;
          if (left_q == 15'd1) state_o <= LinkUp;
        end
        LinkFailed: ;
      endcase
    end
  end
endmodule

// Steps through bursts, one beat a clock and with no gap between them.
//
// A run of beats in one line shares a request. A burst that is refused is a single run.
module axi_beats
  import axi_slave_pkg::*;
#(
    parameter int TAG_WIDTH = 4  // what stays the same through a burst
) (
    input logic clk_i,
    input logic rst_i,

    input  logic                   valid_i,
    output logic                   ready_o,
    input  logic   [TAG_WIDTH-1:0] tag_i,
    input  burst_t                 burst_i,

    output logic                   valid_o,
    input  logic                   take_i,
    output logic   [TAG_WIDTH-1:0] tag_o,
    output burst_t                 beat_o,
    output logic                   is_first_o,
    output logic                   is_last_o,
    output logic                   ends_run_o
);
  logic moves, loads;
  assign moves   = !valid_o || take_i;
  assign loads   = !valid_o || is_last_o;
  assign ready_o = moves && loads;

  logic [11:0] last_byte;
  assign last_byte = beat_o.offset | 12'(beat_o.size_mask);
  assign ends_run_o = is_last_o
      || !beat_o.resp[RefusedBit] && beat_o.step_mask[6] && &last_byte[5:0];

  always_ff @(posedge clk_i) begin
    if (rst_i) valid_o <= 1'b0;
    else if (ready_o) valid_o <= valid_i;

    if (moves) begin
      is_first_o <= loads;
      if (loads) begin
        tag_o <= tag_i;
        beat_o <= burst_i;
        is_last_o <= burst_i.more_beats == '0;
      end else begin
        beat_o.offset <= beat_o.offset & ~beat_o.step_mask | last_byte + 12'd1 & beat_o.step_mask;
        beat_o.more_beats <= beat_o.more_beats - 8'd1;
        is_last_o <= beat_o.more_beats == 8'd1;
      end
    end
  end
endmodule

// An AMB's northbound side: passes on the frames of the DIMMs behind it, and merges in its own.
//
// It merges by XOR. A CRC is linear, so the result is as sound or as corrupt as the frame that
// came in: a nearer DIMM's data can never hide a farther one's alert.
module merger
  import dram_pkg::*;
  import fbdimm_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic [2:0] position_i,
    input logic [2:0] last_dimm_i,
    input logic       is_slow_i,
    input logic       is_variable_i,
    input logic [3:0] write_latency_i,

    input logic alerts_i,
    input logic sync_i,    // the frame of the last cycle was one

    input logic                rddata_valid_i,
    input logic [BeatBits-1:0] rddata_i,

    input  north_frame_t north_i,
    output north_frame_t north_o
);
  // The status always waits for the last DIMM's, and read data does in fixed-latency mode.
  logic [4:0] lead_q, data_wait_q;
  logic [5:0] status_wait_q;

  always_ff @(posedge clk_i) begin
    lead_q <= round_trip(is_slow_i, last_dimm_i - position_i);
    data_wait_q <= is_variable_i ? '0 : lead_q;
    // Three of the clocks are in registers: the frame's, `syncs_q` and the output.
    status_wait_q <= 6'(AmbTurnaround - 3) + 6'(write_latency_i) + 6'(lead_q);
  end

  logic [BeatBits-1:0] beats_q[32];
  logic [4:0] newest_q;
  logic [31:0] has_beat_q;
  logic [63:0] syncs_q;
  north_frame_t passing, slow_frame_q;

  assign passing = position_i == last_dimm_i ? NorthIdle : north_i;

  always_ff @(posedge clk_i) begin
    if (rddata_valid_i) beats_q[5'(newest_q+1'b1)] <= rddata_i;
  end

  always_ff @(posedge clk_i) begin
    north_frame_t frame;
    frame = is_slow_i ? slow_frame_q : passing;
    if (has_beat_q[data_wait_q] || syncs_q[status_wait_q]) begin
      logic [BeatBits-1:0] own;
      own = has_beat_q[data_wait_q] ? beats_q[5'(newest_q-data_wait_q)] : '0;
      own ^= BeatBits'(syncs_q[status_wait_q]) << 8 * position_i;
      frame ^= {16'b0, own, ~north_crc(144'(own))};
    end

    north_o <= rst_i ? NorthIdle : alerts_i ? NorthAlert : frame;
    slow_frame_q <= rst_i ? NorthIdle : passing;
    newest_q <= rst_i ? '0 : newest_q + 1'b1;
    has_beat_q <= rst_i ? '0 : has_beat_q << 1 | 32'(rddata_valid_i);
    syncs_q <= rst_i ? '0 : syncs_q << 1 | 64'(sync_i);
  end
endmodule

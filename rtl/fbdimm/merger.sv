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
    // Three of the clocks are in registers: the frame's, `sends_status_q` and the output.
    status_wait_q <= 6'(AmbTurnaround - 3) + 6'(write_latency_i) + 6'(lead_q);
  end

  // What to XOR into a frame. Its CRC is worked out before it waits.
  typedef struct packed {
    logic [BeatBits-1:0] data;
    logic [23:0]         crc;
  } share_t;

  function automatic share_t share_of(logic [BeatBits-1:0] data);
    return '{data, ~north_crc(144'(data))};
  endfunction

  share_t statuses[8];
  for (genvar p = 0; p < 8; p++) begin : g_status
    assign statuses[p] = share_of(BeatBits'(1) << 8 * p);
  end

  share_t beats_q[32];
  logic [4:0] free_q, due_q;
  logic [30:0] earlier_beats_q;
  logic [62:0] earlier_syncs_q;
  logic [31:0] has_beat;
  logic [63:0] syncs;
  logic sends_beat_q, sends_status_q;
  north_frame_t passing, slow_frame_q;

  assign has_beat = {earlier_beats_q, rddata_valid_i};
  assign syncs = {earlier_syncs_q, sync_i};
  assign passing = position_i == last_dimm_i ? NorthIdle : north_i;

  always_ff @(posedge clk_i) begin
    if (rddata_valid_i) beats_q[free_q] <= share_of(rddata_i);
  end

  always_ff @(posedge clk_i) begin
    north_frame_t frame;
    frame = is_slow_i ? slow_frame_q : passing;
    if (sends_beat_q) frame ^= {16'b0, beats_q[due_q]};
    if (sends_status_q) frame ^= {16'b0, statuses[position_i]};

    north_o <= rst_i ? NorthIdle : alerts_i ? NorthAlert : frame;
    slow_frame_q <= rst_i ? NorthIdle : passing;
    due_q <= free_q - data_wait_q;
    if (rst_i) begin
      {free_q, earlier_beats_q, earlier_syncs_q, sends_beat_q, sends_status_q} <= '0;
    end else begin
      free_q <= free_q + 1'b1;
      {earlier_beats_q, sends_beat_q} <= {has_beat[30:0], has_beat[data_wait_q]};
      {earlier_syncs_q, sends_status_q} <= {syncs[62:0], syncs[status_wait_q]};
    end
  end
endmodule

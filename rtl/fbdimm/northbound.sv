// Receives the northbound frames. They have no header: what one holds is known by when it comes.
module northbound
  import dram_pkg::*;
  import fbdimm_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    input logic [2:0] last_dimm_i,
    input logic [5:0] latency_i,    // from a frame at the output to the last DIMM's answer
    input logic       is_up_i,
    input logic       sent_sync_i,

    input north_frame_t frame_i,

    // About the frame of the last cycle. A status frame must show every DIMM.
    output logic                is_faulty_o,
    output logic                is_status_o,
    output logic [LineBits-1:0] line_o        // its data, above that of the three before
);
  north_frame_t frame_q;
  logic [LineBits-BeatBits-1:0] earlier_q;
  logic [63:0] syncs_q;
  logic [BeatBits-1:0] all_present;

  always_comb begin
    all_present = '0;
    for (int d = 0; d < 8; d++) all_present[8*d] = 3'(d) <= last_dimm_i;
  end

  assign is_status_o = syncs_q[latency_i];
  assign is_faulty_o = frame_q.crc != north_crc({frame_q.ecc, frame_q.data})
                       || is_status_o && frame_q.data != all_present;
  assign line_o = {frame_q.data, earlier_q};

  always_ff @(posedge clk_i) begin
    frame_q   <= rst_i ? NorthIdle : frame_i;
    earlier_q <= line_o[LineBits-1:BeatBits];
    syncs_q   <= rst_i || !is_up_i ? '0 : syncs_q << 1 | 64'(sent_sync_i);
  end
endmodule

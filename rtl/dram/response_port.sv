// The response register. Channels take turns at it, so none waits for ever behind a slow client.
module response_port
  import dram_pkg::*;
#(
    parameter int CHANNELS = 1
) (
    input logic clk_i,
    input logic rst_i,

    input  logic [CHANNELS-1:0]               done_i,
    input  tag_t [CHANNELS-1:0]               tags_i,
    input  logic [CHANNELS-1:0][LineBits-1:0] lines_i,
    output logic [CHANNELS-1:0]               pop_o,
    output logic [CHANNELS-1:0]               taken_o,

    // All zero while not valid, and the data of a write too.
    output logic                valid_o,
    input  logic                ready_i,
    output tag_t                tag_o,
    output logic [LineBits-1:0] data_o
);
  localparam int IndexBits = CHANNELS > 1 ? $clog2(CHANNELS) : 1;

  // The channel of the latest response; the one after it is asked first.
  logic [IndexBits-1:0] last_q, chosen;
  logic loads;

  always_comb begin
    chosen = CHANNELS > 1 ? last_q : '0;
    for (int turn = CHANNELS - 1; turn > 0; turn--) begin
      if (done_i[last_q+IndexBits'(turn)]) chosen = last_q + IndexBits'(turn);
    end
  end

  assign loads   = !valid_o || ready_i;
  assign pop_o   = CHANNELS'(loads && |done_i) << chosen;
  assign taken_o = CHANNELS'(valid_o && ready_i) << last_q;

  always_ff @(posedge clk_i) begin
    if (rst_i || loads && done_i == '0) {valid_o, tag_o} <= '0;
    else if (loads) {valid_o, tag_o} <= {1'b1, tags_i[chosen]};

    if (rst_i || loads && (done_i == '0 || tags_i[chosen].is_write)) data_o <= '0;
    else if (loads) data_o <= lines_i[chosen];

    if (rst_i) last_q <= IndexBits'(CHANNELS - 1);
    else if (loads && |done_i) last_q <= chosen;
  end
endmodule

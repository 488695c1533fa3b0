// The requests whose RD or WR has been issued, until their response is taken.
module transfers
  import dram_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    // An access that is applied in this cycle; a write's data follows in the next.
    output logic  has_room_o,
    input  logic  start_i,
    input  tag_t  tag_i,
    input  logic  line_valid_i,
    input  line_t line_i,

    // The oldest write's data, until its last beat is sent.
    output line_t write_line_o,
    input  logic  write_sent_i,

    input logic                read_valid_i,
    input logic [BeatBits-1:0] read_beat_i,

    // The oldest transfer. It is popped into the response register, and taken from there.
    output logic                done_o,
    output tag_t                tag_o,
    output logic [LineBits-1:0] read_line_o,
    input  logic                pop_i,
    input  logic                taken_i
);
  // Enough to keep the data bus busy at the longest read latency.
  localparam int Depth = 8;

  logic [3:0] outstanding_q, writes_sent_q;
  logic [Beats-1:0] next_beat_q, has_no_beat;
  logic has_no_tag, has_no_write;

  fifo #(
      .WIDTH($bits(tag_t)),
      .DEPTH(Depth)
  ) u_tags (
      .clk_i,
      .rst_i,
      .push_i (start_i),
      .data_i (tag_i),
      .pop_i,
      .empty_o(has_no_tag),
      .data_o (tag_o)
  );

  fifo #(
      .WIDTH($bits(line_t)),
      .DEPTH(Depth)
  ) u_write_lines (
      .clk_i,
      .rst_i,
      .push_i (line_valid_i),
      .data_i (line_i),
      .pop_i  (write_sent_i && !has_no_write),
      .empty_o(has_no_write),
      .data_o (write_line_o)
  );

  for (genvar beat = 0; beat < Beats; beat++) begin : g_read_beat
    fifo #(
        .WIDTH(BeatBits),
        .DEPTH(Depth)
    ) u_beats (
        .clk_i,
        .rst_i,
        .push_i (read_valid_i && next_beat_q[beat]),
        .data_i (read_beat_i),
        .pop_i  (pop_i && !tag_o.is_write),
        .empty_o(has_no_beat[beat]),
        .data_o (read_line_o[beat*BeatBits+:BeatBits])
    );
  end

  logic pops_write;
  assign pops_write = pop_i && tag_o.is_write;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {outstanding_q, writes_sent_q} <= '0;
      next_beat_q <= Beats'(1);
    end else begin
      if (start_i != taken_i) begin
        outstanding_q <= start_i ? outstanding_q + 1'b1 : outstanding_q - 1'b1;
      end
      if (write_sent_i != pops_write) begin
        writes_sent_q <= write_sent_i ? writes_sent_q + 1'b1 : writes_sent_q - 1'b1;
      end
      if (read_valid_i) next_beat_q <= {next_beat_q[Beats-2:0], next_beat_q[Beats-1]};
    end
  end

  assign has_room_o = outstanding_q < 4'(Depth);
  assign done_o = !has_no_tag && (tag_o.is_write ? writes_sent_q != '0 : has_no_beat == '0);
endmodule

// Copies or swaps a page, line by line, while requests to it go on.
//
// An order counts as done once it is taken. A later read of a line that has yet to move is sent
// to where its data still is. A write has its line moved next, and waits. Once a line's writes
// are on their way, the memories' own ordering does the rest.
module page_mover
  import hybrid_pkg::*;
(
    input logic clk_i,
    input logic rst_i,

    output logic         is_idle_o,
    input  logic         takes_order_i,
    input  order_t       order_i,
    input  logic   [2:0] earlier_i,      // the requests that came before it and are still held

    // The oldest request that the router holds.
    input  logic        host_valid_i,
    input  logic [31:0] host_address_i,
    input  logic        host_write_i,
    output logic        host_waits_o,
    output logic [31:0] host_address_o,
    input  logic        host_leaves_i,

    output logic     valid_o,
    output request_t request_o,
    input  logic     leaves_i,

    input logic                answered_i,
    input logic [SideBits-1:0] answered_side_i,
    input logic [       511:0] answer_data_i,

    output logic [6:0] lines_left_o  // not yet begun
);
  localparam int Sides = 2 * Lanes;

  order_t order_q;
  logic [2:0] earlier_q;
  logic [63:0] unmoved_q;
  logic [5:0] lines_q[Lanes];
  logic [511:0] data_q[Sides];
  // An even side reads the source and writes the target, and an odd one the reverse.
  logic [Sides-1:0] to_read_q, reading_q, to_write_q, writing_q, unwritten, used;
  logic is_moving;

  assign is_moving = !is_idle_o && earlier_q == '0;
  assign unwritten = to_read_q | reading_q | to_write_q;
  assign used = unwritten | writing_q;

  // ---- The host's request ----

  logic [31:0] from_source, from_target;
  logic [5:0] host_line;
  logic in_source, in_target, is_involved, is_unmoved, is_under_way;

  assign from_source = host_address_i - order_q.source;
  assign from_target = host_address_i - order_q.target;
  assign in_source = from_source < 32'(order_q.lines);
  assign in_target = from_target < 32'(order_q.lines);
  assign host_line = in_target ? from_target[5:0] : from_source[5:0];
  // A copy leaves its source as it is, so that can be read at any time.
  assign is_involved = is_moving && host_valid_i &&
      (in_target || in_source && (order_q.is_swap || host_write_i));
  assign is_unmoved = is_involved && unmoved_q[host_line];
  assign host_waits_o = is_involved && is_under_way || is_unmoved && host_write_i;
  assign host_address_o = !is_unmoved ? host_address_i :
      (in_target ? order_q.source : order_q.target) + 32'(host_line);

  always_comb begin
    is_under_way = 1'b0;
    for (int l = 0; l < Lanes; l++) begin
      is_under_way |= unwritten[2*l+:2] != '0 && lines_q[l] == host_line;
    end
  end

  // ---- The next line, and the next request ----

  logic has_lane, begins;
  logic [SideBits-2:0] lane;
  logic [SideBits-1:0] side;
  logic [5:0] next_line;
  logic [Sides-1:0] asking;

  // Reads go first, so that a swap has read both its lines before it writes either.
  assign asking = to_read_q != '0 ? to_read_q : to_write_q;
  assign valid_o = asking != '0;
  assign begins = is_moving && has_lane && unmoved_q != '0;

  always_comb begin
    {has_lane, lane, side, next_line} = '0;
    // The test only saves simulation time.
    if (!is_idle_o) begin
      for (int l = Lanes - 1; l >= 0; l--) begin
        if (used[2*l+:2] == '0) {has_lane, lane} = {1'b1, (SideBits - 1)'(l)};
      end
      for (int s = Sides - 1; s >= 0; s--) if (asking[s]) side = SideBits'(s);
      for (int n = 63; n >= 0; n--) if (unmoved_q[n]) next_line = 6'(n);
      if (is_unmoved && host_write_i) next_line = host_line;
    end
  end

  always_comb begin
    request_o.id = {MoverIds, side};
    request_o.is_write = to_read_q == '0;
    request_o.address = (side[0] == request_o.is_write ? order_q.source : order_q.target) +
        32'(lines_q[side[SideBits-1:1]]);
    request_o.strobe = '1;
    request_o.data = data_q[side];
  end

  always_ff @(posedge clk_i) begin
    logic [Sides-1:0] begun, sent, answered;
    begun = Sides'({begins && order_q.is_swap, begins}) << {lane, 1'b0};
    sent = Sides'(leaves_i) << side;
    answered = answered_i ? Sides'(1) << answered_side_i : '0;

    if (begins) lines_q[lane] <= next_line;
    if (answered_i) data_q[answered_side_i] <= answer_data_i;

    if (rst_i) begin
      is_idle_o <= 1'b1;
      {to_read_q, reading_q, to_write_q, writing_q, lines_left_o} <= '0;
    end else if (takes_order_i) begin
      is_idle_o <= 1'b0;
      order_q <= order_i;
      earlier_q <= earlier_i;
      unmoved_q <= ~({64{1'b1}} << order_i.lines);
      lines_left_o <= order_i.lines;
    end else begin
      if (is_moving && unmoved_q == '0 && used == '0) is_idle_o <= 1'b1;
      if (host_leaves_i && earlier_q != '0) earlier_q <= earlier_q - 1'b1;
      if (begins) {unmoved_q[next_line], lines_left_o} <= {1'b0, lines_left_o - 1'b1};
      to_read_q <= to_read_q & ~sent | begun;
      reading_q <= reading_q & ~answered | to_read_q & sent;
      to_write_q <= to_write_q & ~sent | reading_q & answered;
      writing_q <= writing_q & ~answered | to_write_q & sent;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i && takes_order_i) begin
      assert (order_i.lines <= 7'd64) else $error("an order has more than 64 lines");
      assert (order_i.source - order_i.target >= 32'(order_i.lines) &&
              order_i.target - order_i.source >= 32'(order_i.lines))
      else $error("an order's source and target overlap");
    end
  end
`endif
endmodule

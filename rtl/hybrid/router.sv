// Sends the host's and the page mover's requests to the memory that has their address, in one
// order, and brings the responses back. Memory 0 is the DRAM.
module router
  import hybrid_pkg::*;
#(
    parameter int MEMORIES = 3
) (
    input logic clk_i,
    input logic rst_i,

    input logic        ready_i,
    input logic [31:0] bases_i[MEMORIES],  // each memory's first line, rising

    input  logic     req_valid_i,
    output logic     req_ready_o,
    input  request_t request_i,

    output logic      rsp_valid_o,
    input  logic      rsp_ready_i,
    output response_t response_o,

    input  logic         order_valid_i,
    output logic         order_ready_o,
    input  order_t       order_i,
    output logic   [6:0] lines_left_o,

    // The memories.
    output logic      [MEMORIES-1:0] routed_valid_o,
    input  logic      [MEMORIES-1:0] routed_ready_i,
    output request_t                 routed_o,
    input  logic      [MEMORIES-1:0] answer_valid_i,
    output logic      [MEMORIES-1:0] answer_ready_o,
    input  response_t                answers_i     [MEMORIES]
);
  localparam int IndexBits = $clog2(MEMORIES);
  localparam int Depth = 4;

  // ---- Requests ----

  request_t host_request, mover_request;
  logic [2:0] held_q, held_d;
  logic [31:0] host_address;
  logic takes, is_empty, is_mover_idle, host_waits, mover_asks, is_movers_turn_q;
  logic loads, host_goes, mover_goes;

  assign req_ready_o = ready_i && held_q != 3'(Depth);
  assign order_ready_o = ready_i && is_mover_idle;
  assign takes = req_valid_i && req_ready_o;
  assign held_d = held_q + 3'(takes) - 3'(host_goes);

  fifo #(
      .WIDTH($bits(request_t)),
      .DEPTH(Depth)
  ) u_requests (
      .clk_i,
      .rst_i,
      .push_i (takes),
      .data_i (request_i),
      .pop_i  (host_goes),
      .empty_o(is_empty),
      .data_o (host_request)
  );

  assign loads = (routed_valid_o & ~routed_ready_i) == '0;
  assign host_goes = loads && !is_empty && !host_waits && !(mover_asks && is_movers_turn_q);
  assign mover_goes = loads && mover_asks && !host_goes;

  always_ff @(posedge clk_i) begin
    logic [31:0] address;
    logic [IndexBits-1:0] owner;
    address = host_goes ? host_address : mover_request.address;
    owner   = '0;
    for (int m = 1; m < MEMORIES; m++) if (address >= bases_i[m]) owner = IndexBits'(m);

    if (host_goes || mover_goes) begin
      routed_o <= host_goes ? host_request : mover_request;
      routed_o.address <= address - bases_i[owner];
      is_movers_turn_q <= host_goes;
    end
    if (loads) routed_valid_o <= host_goes || mover_goes ? MEMORIES'(1) << owner : '0;
    held_q <= held_d;
    if (rst_i) {routed_valid_o, held_q, is_movers_turn_q} <= '0;
  end

  // ---- Responses, from each memory in turn ----

  response_t answer;
  logic [IndexBits-1:0] last_q, chosen;
  logic has_room, collects, is_for_mover;

  always_comb begin
    chosen = '0;
    for (int m = MEMORIES - 1; m >= 0; m--) if (answer_valid_i[m]) chosen = IndexBits'(m);
    for (int m = MEMORIES - 1; m > 0; m--) begin
      if (answer_valid_i[m] && IndexBits'(m) > last_q) chosen = IndexBits'(m);
    end
  end

  assign answer = answers_i[chosen];
  assign collects = has_room && answer_valid_i != '0;
  assign answer_ready_o = MEMORIES'(collects) << chosen;
  assign is_for_mover = answer.id[15:SideBits] == MoverIds;

  always_ff @(posedge clk_i) begin
    if (rst_i) last_q <= '0;
    else if (collects) last_q <= chosen;
  end

  response_buffer #(
      .WIDTH($bits(response_t))
  ) u_responses (
      .clk_i,
      .rst_i,
      .has_room_o(has_room),
      .push_i    (collects && !is_for_mover),
      .data_i    (answer),
      .valid_o   (rsp_valid_o),
      .ready_i   (rsp_ready_i),
      .data_o    (response_o)
  );

  page_mover u_page_mover (
      .clk_i,
      .rst_i,
      .is_idle_o      (is_mover_idle),
      .takes_order_i  (order_valid_i && order_ready_o),
      .order_i,
      .earlier_i      (held_d),
      .host_valid_i   (!is_empty),
      .host_address_i (host_request.address),
      .host_write_i   (host_request.is_write),
      .host_waits_o   (host_waits),
      .host_address_o (host_address),
      .host_leaves_i  (host_goes),
      .valid_o        (mover_asks),
      .request_o      (mover_request),
      .leaves_i       (mover_goes),
      .answered_i     (collects && is_for_mover),
      .answered_side_i(answer.id[SideBits-1:0]),
      .answer_data_i  (answer.data),
      .lines_left_o
  );

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i && takes) begin
      assert (request_i.id[15:SideBits] != MoverIds) else $error("a request has a page mover's id");
    end
  end
`endif
endmodule

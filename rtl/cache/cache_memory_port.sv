// The cache's side of a memory controller's request and response ports.
//
// The sequencer's requests go before the lookup's fetches, so no fetch passes its line's writeback.
module cache_memory_port
  import cache_pkg::*;
#(
    parameter  int SLOTS    = 32,
    localparam int SlotBits = $clog2(SLOTS)
) (
    input logic clk_i,
    input logic rst_i,

    input logic                fetches_i,
    input logic [SlotBits-1:0] slot_i,
    input logic [        31:0] address_i,

    // The sequencer holds its request from the next cycle until there is room again.
    output logic           has_room_o,
    input  logic           sends_i,
    input  logic           sends_write_i,
    input  logic           writes_back_i,
    input  cache_request_t sent_i,
    output logic           has_writebacks_o,  // that have not been answered

    // The other answers, named by their slot, with a bit above it for selectors.
    output logic              has_answer_o,
    output logic [SlotBits:0] answered_o,
    input  logic              pops_answer_i,
    input  logic [SlotBits:0] chosen_i,
    output logic [   2+511:0] answer_o,       // its row and data, in the next cycle

    output logic           req_valid_o,
    input  logic           req_ready_i,
    output cache_request_t request_o,    // zero while not valid

    input logic         rsp_valid_i,
    input logic [ 15:0] rsp_id_i,
    input logic [  1:0] rsp_row_i,
    input logic [511:0] rsp_data_i
);
  logic [SlotBits-1:0] fetched_slot;
  logic [31:0] fetched_address;
  logic has_no_fetch, offers_fetch, has_sent_d, has_sent_q, offers_sent_d, offers_sent_q;
  logic offers_write_q;

  assign has_room_o = !has_sent_q;
  assign offers_fetch = !has_no_fetch && !offers_sent_q;
  assign req_valid_o = offers_fetch || offers_sent_q;
  assign has_sent_d = sends_i || has_sent_q && !(offers_sent_q && req_ready_i);
  // A fetch that is on offer stays so until it is taken.
  assign offers_sent_d = has_sent_d && !(offers_fetch && !req_ready_i);

  always_comb begin
    request_o = offers_write_q ? sent_i : '0;
    if (offers_sent_q) {request_o.id, request_o.address} = {sent_i.id, sent_i.address};
    if (offers_fetch) {request_o.id, request_o.address} = {16'(fetched_slot), fetched_address};
  end

  fifo #(
      .WIDTH(SlotBits + 32),
      .DEPTH(SLOTS)
  ) u_fetches (
      .clk_i,
      .rst_i,
      .push_i (fetches_i),
      .data_i ({slot_i, address_i}),
      .pop_i  (offers_fetch && req_ready_i),
      .empty_o(has_no_fetch),
      .data_o ({fetched_slot, fetched_address})
  );

  always_ff @(posedge clk_i) begin
    {has_sent_q, offers_sent_q} <= rst_i ? '0 : {has_sent_d, offers_sent_d};
    offers_write_q <= !rst_i && offers_sent_d && (has_sent_q ? sent_i.is_write : sends_write_i);
  end

  // ---- Answers ----

  // An answer is not read in the cycle in which it comes.
  (* ram_style = "block", no_rw_check *) logic [2+511:0] answers_q[2*SLOTS];
  logic [SlotBits:0] arriving;
  logic [15:0] writebacks_q;
  logic is_writeback, arrives, has_no_answer;

  assign is_writeback = (rsp_id_i & WritebackId) != '0;
  assign arrives = rsp_valid_i && !is_writeback;
  assign arriving = {(rsp_id_i & SelectorId) != '0, rsp_id_i[SlotBits-1:0]};
  assign has_answer_o = !has_no_answer;
  assign has_writebacks_o = writebacks_q != '0;

  fifo #(
      .WIDTH(SlotBits + 1),
      .DEPTH(SLOTS)
  ) u_answered (
      .clk_i,
      .rst_i,
      .push_i (arrives),
      .data_i (arriving),
      .pop_i  (pops_answer_i),
      .empty_o(has_no_answer),
      .data_o (answered_o)
  );

  always_ff @(posedge clk_i) begin
    if (arrives) answers_q[arriving] <= {rsp_row_i, rsp_data_i};
    answer_o <= answers_q[chosen_i];
    if (rst_i) writebacks_q <= '0;
    else writebacks_q <= writebacks_q + 16'(writes_back_i) - 16'(rsp_valid_i && is_writeback);
  end
endmodule

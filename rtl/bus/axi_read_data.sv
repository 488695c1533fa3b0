// The R channel: keeps the lines that have been read, and sends their beats in the bursts' order.
module axi_read_data
  import axi_slave_pkg::*;
#(
    parameter  int DATA_WIDTH = 128,
    parameter  int ID_WIDTH   = 4,
    parameter  int SLOTS      = 32,
    parameter  int PART_WIDTH = 128,  // the buffer's, which is at least DATA_WIDTH
    localparam int SlotBits   = $clog2(SLOTS)
) (
    input logic clk_i,
    input logic rst_i,

    input logic                  begins_i,
    input logic   [ID_WIDTH-1:0] id_i,
    input burst_t                burst_i,

    input logic                  store_i,
    input logic [  SlotBits-1:0] store_slot_i,
    input logic [           5:0] store_offset_i,
    input logic [PART_WIDTH-1:0] store_data_i,

    input  logic                oldest_is_done_i,
    input  logic [SlotBits-1:0] oldest_i,
    output logic                release_o,

    output logic                  rvalid_o,
    input  logic                  rready_i,
    output logic [  ID_WIDTH-1:0] rid_o,
    output logic [DATA_WIDTH-1:0] rdata_o,
    output logic [           1:0] rresp_o,
    output logic                  rlast_o
);
  localparam int Parts = SLOTS * 512 / PART_WIDTH;
  localparam int PartShift = $clog2(PART_WIDTH / 8);
  // The bits of a byte's offset that choose a beat within a part.
  localparam logic [5:0] BeatMask = 6'((PART_WIDTH - DATA_WIDTH) / 8);

  // ---- The bursts, each of which holds a slot while it waits here ----

  logic has_no_burst, wants_burst, has_beat, has_room, sends, is_last, ends_run, unused_first;
  logic [ID_WIDTH-1:0] next_id, id;
  burst_t next_burst, beat;

  logic unused_steps;
  assign unused_steps = ^{beat.more_beats, beat.size_mask, beat.step_mask, beat.offset[11:6]};

  fifo #(
      .WIDTH(ID_WIDTH + $bits(burst_t)),
      .DEPTH(SLOTS)
  ) u_bursts (
      .clk_i,
      .rst_i,
      .push_i (begins_i),
      .data_i ({id_i, burst_i}),
      .pop_i  (wants_burst && !has_no_burst),
      .empty_o(has_no_burst),
      .data_o ({next_id, next_burst})
  );

  axi_beats #(
      .TAG_WIDTH(ID_WIDTH)
  ) u_beats (
      .clk_i,
      .rst_i,
      .valid_i   (!has_no_burst),
      .ready_o   (wants_burst),
      .tag_i     (next_id),
      .burst_i   (next_burst),
      .valid_o   (has_beat),
      .take_i    (sends),
      .tag_o     (id),
      .beat_o    (beat),
      .is_first_o(unused_first),
      .is_last_o (is_last),
      .ends_run_o(ends_run)
  );

  assign sends = has_beat && oldest_is_done_i && has_room;
  assign release_o = sends && ends_run;

  // ---- The buffer. A block RAM is slow to answer, so only a register follows it ----

  typedef struct packed {
    logic [ID_WIDTH-1:0] id;
    resp_e               resp;
    logic                is_last;
    logic [5:0]          offset;
  } label_t;

  // A slot is never sent in the clock in which it is written.
  (* no_rw_check *) logic [PART_WIDTH-1:0] parts_q[Parts];
  logic [PART_WIDTH-1:0] fetched_q, held_q;
  label_t fetched_label_q, held_label_q;
  logic is_fetched_q, is_held_q;

  always_ff @(posedge clk_i) begin
    if (store_i) parts_q[$clog2(Parts)'({store_slot_i, store_offset_i}>>PartShift)] <= store_data_i;
    if (has_room) fetched_q <= parts_q[$clog2(Parts)'({oldest_i, beat.offset[5:0]}>>PartShift)];
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) {is_fetched_q, is_held_q} <= '0;
    else if (has_room) {is_fetched_q, is_held_q} <= {sends, is_fetched_q};

    if (has_room) begin
      fetched_label_q <= '{id, beat.resp, is_last, beat.offset[5:0] & BeatMask};
      held_label_q <= fetched_label_q;
      held_q <= fetched_q;
    end
  end

  logic [DATA_WIDTH-1:0] data;
  assign data = held_label_q.resp[RefusedBit] ? '0 : DATA_WIDTH'(held_q >> 8 * held_label_q.offset);

  response_buffer #(
      .WIDTH(ID_WIDTH + DATA_WIDTH + 3)
  ) u_responses (
      .clk_i,
      .rst_i,
      .has_room_o(has_room),
      .push_i    (is_held_q && has_room),
      .data_i    ({held_label_q.id, data, held_label_q.resp, held_label_q.is_last}),
      .valid_o   (rvalid_o),
      .ready_i   (rready_i),
      .data_o    ({rid_o, rdata_o, rresp_o, rlast_o})
  );
endmodule

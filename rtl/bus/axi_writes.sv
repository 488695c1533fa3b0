// The W and B channels: gathers beats into lines, and answers a burst once all its lines are stored.
module axi_writes
  import axi_slave_pkg::*;
#(
    parameter  int DATA_WIDTH = 128,
    parameter  int ID_WIDTH   = 4,
    parameter  int SLOTS      = 32,
    localparam int Lanes      = DATA_WIDTH / 8,
    localparam int SlotBits   = $clog2(SLOTS)
) (
    input logic clk_i,
    input logic rst_i,

    input  logic                  burst_valid_i,
    output logic                  burst_ready_o,
    input  logic   [ID_WIDTH-1:0] id_i,
    input  logic   [PageBits-1:0] page_i,
    input  burst_t                burst_i,

    input  logic                  wvalid_i,
    output logic                  wready_o,
    input  logic [DATA_WIDTH-1:0] wdata_i,
    input  logic [     Lanes-1:0] wstrb_i,
    input  logic                  wlast_i,

    output logic                request_valid_o,
    input  logic                request_ready_i,
    output logic [SlotBits-1:0] slot_o,
    output logic [        31:0] line_address_o,
    output logic [       511:0] data_o,
    output logic [        63:0] strobe_o,

    input logic                answer_i,
    input logic [SlotBits-1:0] answered_i,

    output logic                bvalid_o,
    input  logic                bready_i,
    output logic [ID_WIDTH-1:0] bid_o,
    output logic [         1:0] bresp_o
);
  // ---- Each beat meets its data ----

  logic has_beat, has_data, takes, is_first, is_last, ends_run, wlast;
  logic [ID_WIDTH-1:0] id;
  logic [PageBits-1:0] page;
  burst_t beat;
  logic [DATA_WIDTH-1:0] wdata;
  logic [Lanes-1:0] wstrb;

  logic unused_steps;
  assign unused_steps = ^{beat.more_beats, beat.step_mask};

  axi_beats #(
      .TAG_WIDTH(ID_WIDTH + PageBits)
  ) u_beats (
      .clk_i,
      .rst_i,
      .valid_i   (burst_valid_i),
      .ready_o   (burst_ready_o),
      .tag_i     ({id_i, page_i}),
      .burst_i,
      .valid_o   (has_beat),
      .take_i    (takes),
      .tag_o     ({id, page}),
      .beat_o    (beat),
      .is_first_o(is_first),
      .is_last_o (is_last),
      .ends_run_o(ends_run)
  );

  response_buffer #(
      .WIDTH(DATA_WIDTH + Lanes + 1)
  ) u_data (
      .clk_i,
      .rst_i,
      .has_room_o(wready_o),
      .push_i    (wvalid_i && wready_o),
      .data_i    ({wdata_i, wstrb_i, wlast_i}),
      .valid_o   (has_data),
      .ready_i   (takes),
      .data_o    ({wdata, wstrb, wlast})
  );

  // ---- The line, which takes the next run's first beat as it leaves ----

  logic is_full_q, ends_burst_q, has_wrong_last_q, is_refused, has_free, leaves;
  logic [ID_WIDTH-1:0] id_q;
  resp_e resp_q;

  assign is_refused = resp_q[RefusedBit];
  assign request_valid_o = is_full_q && has_free && !is_refused;
  assign leaves = is_full_q && has_free && (is_refused || request_ready_i);
  assign takes = has_beat && has_data && (!is_full_q || leaves);

  // A strobe counts only from the beat's address to the end of its size.
  logic [63:0] addressed, stores;
  always_comb begin
    addressed = '1 << beat.offset[5:0];
    for (int b = 0; b < 64; b++) begin
      addressed[b] &= ((6'(b) ^ beat.offset[5:0]) & ~(beat.size_mask & 6'(Lanes - 1))) == '0;
    end
  end
  assign stores = addressed & {(64 / Lanes) {takes ? wstrb : Lanes'(0)}};

  always_ff @(posedge clk_i) begin
    if (rst_i) {is_full_q, strobe_o} <= '0;
    else begin
      is_full_q <= takes && ends_run || is_full_q && !leaves;
      strobe_o  <= stores | (leaves ? '0 : strobe_o);
    end

    // Bytes with no strobe reach the pins too, so they must not be unknown.
    for (int b = 0; b < 64; b++) begin
      if (rst_i) data_o[8*b+:8] <= '0;
      else if (stores[b]) data_o[8*b+:8] <= wdata[8*(b%Lanes)+:8];
    end

    if (takes) begin
      line_address_o <= {page, beat.offset[11:6]};
      id_q <= id;
      resp_q <= beat.resp;
      ends_burst_q <= is_last;
      has_wrong_last_q <= wlast != is_last || !is_first && has_wrong_last_q;
    end
  end

  // ---- The lines in flight, and the responses ----

  logic oldest_is_done, has_room, releases, oldest_ends_burst, unused_empty;
  logic [SlotBits-1:0] unused_oldest;
  logic [ID_WIDTH+1:0] oldest_response;

  assign releases = oldest_is_done && has_room;

  axi_slots #(
      .SLOTS(SLOTS)
  ) u_slots (
      .clk_i,
      .rst_i,
      .has_free_o      (has_free),
      .free_o          (slot_o),
      .claim_i         (leaves),
      .is_refused_i    (is_refused),
      .answer_i,
      .answered_i,
      .oldest_is_done_o(oldest_is_done),
      .oldest_o        (unused_oldest),
      .release_i       (releases)
  );

  fifo #(
      .WIDTH(ID_WIDTH + 3),
      .DEPTH(SLOTS)
  ) u_lines (
      .clk_i,
      .rst_i,
      .push_i (leaves),
      .data_i ({ends_burst_q, id_q, has_wrong_last_q && !is_refused ? RespSlaveError : resp_q}),
      .pop_i  (releases),
      .empty_o(unused_empty),
      .data_o ({oldest_ends_burst, oldest_response})
  );

  response_buffer #(
      .WIDTH(ID_WIDTH + 2)
  ) u_responses (
      .clk_i,
      .rst_i,
      .has_room_o(has_room),
      .push_i    (releases && oldest_ends_burst),
      .data_i    (oldest_response),
      .valid_o   (bvalid_o),
      .ready_i   (bready_i),
      .data_o    ({bid_o, bresp_o})
  );
endmodule

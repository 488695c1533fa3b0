// The request port, and the way from a line's address to its bank, row and column.
//
// Addresses flow through the randomiser, Start-Gap and the address map without a stall, while the
// rest of each request waits in a FIFO. They meet again at the queue.
module nvram_front_end
  import nvram_pkg::*;
#(
    parameter int WORD_LINES = 1,
    parameter int REGIONS    = 16
) (
    input logic clk_i,
    input logic rst_i,

    input logic         ready_i,
    input nv_settings_t settings_i,
    input logic         restores_i,
    input record_t      restored_i,

    input  logic         req_valid_i,
    output logic         req_ready_o,
    input  logic [ 15:0] req_id_i,
    input  logic [ 31:0] req_line_address_i,
    input  logic         req_write_i,
    input  logic [511:0] req_data_i,
    input  logic [ 63:0] req_strobe_i,

    // The next access.
    output logic         valid_o,
    input  logic         pop_i,
    output nv_location_t location_o,
    output purpose_t     purpose_o,

    // The rest of the oldest request, until the queue takes it.
    input  logic         pops_request_i,
    output logic [ 15:0] id_o,
    output logic         line_o,          // of the word
    output logic         is_whole_o,      // every strobe is set
    output logic [511:0] data_o,
    output logic [ 63:0] strobe_o,

    // What the oldest unsaved gap move leaves in its region's registers.
    output record_t record_o,
    input  logic    saves_i
);
  logic takes, advances, is_empty, is_odd;
  logic [$clog2(PortDepth):0] held_q;
  logic [1:0] unused_empty;
  logic unused_settings;

  assign unused_settings = ^settings_i;
  assign req_ready_o = ready_i && !held_q[$clog2(PortDepth)];
  assign line_o = WORD_LINES > 1 && is_odd;
  assign takes = req_valid_i && req_ready_o;

  always_ff @(posedge clk_i) begin
    if (rst_i) held_q <= '0;
    else if (takes && !pops_request_i) held_q <= held_q + 1'b1;
    else if (pops_request_i && !takes) held_q <= held_q - 1'b1;
  end

  fifo #(
      .WIDTH(16 + 2 + 512 + 64),
      .DEPTH(PortDepth)
  ) u_requests (
      .clk_i,
      .rst_i,
      .push_i (takes),
      .data_i ({req_id_i, req_line_address_i[0], &req_strobe_i, req_strobe_i, req_data_i}),
      .pop_i  (pops_request_i),
      .empty_o(unused_empty[0]),
      .data_o ({id_o, is_odd, is_whole_o, strobe_o, data_o})
  );

  logic is_permuted, is_write, moves, is_placed;
  logic [1:0] is_placed_q;
  logic [30:0] permuted;
  logic [31:0] place;
  record_t record;
  purpose_t purpose, next_purpose;
  purpose_t [1:0] purposes_q;
  nv_location_t location, next_location;

  nvram_feistel u_feistel (
      .clk_i,
      .rst_i,
      .words_i   (settings_i.words),
      .bits_i    (settings_i.address_bits),
      .keys_i    (settings_i.keys),
      .push_i    (takes),
      .word_i    (31'(req_line_address_i >> (WORD_LINES - 1))),
      .is_write_i(req_write_i),
      .valid_o   (is_permuted),
      .word_o    (permuted),
      .is_write_o(is_write),
      .replays_i (moves)
  );

  nvram_start_gap #(
      .REGIONS(REGIONS)
  ) u_start_gap (
      .clk_i,
      .rst_i,
      .words_i      (settings_i.words),
      .region_bits_i(settings_i.region_bits),
      .interval_i   (settings_i.gap_interval),
      .restores_i,
      .restored_i,
      .valid_i      (is_permuted),
      .word_i       (permuted),
      .is_write_i   (is_write),
      .moves_o      (moves),
      .record_o     (record),
      .valid_o      (is_placed),
      .place_o      (place),
      .purpose_o    (purpose)
  );

  nvram_address_map u_address_map (
      .clk_i,
      .banks_i      (settings_i.banks),
      .column_bits_i(settings_i.column_bits),
      .place_i      (place),
      .location_o   (location)
  );

  always_ff @(posedge clk_i) begin
    is_placed_q <= rst_i ? '0 : {is_placed_q[0], is_placed};
    purposes_q  <= {purposes_q[0], purpose};
  end

  // Each request can bring a gap move, and two more moves can be ahead of them all.
  fifo #(
      .WIDTH($bits(nv_location_t) + $bits(purpose_t)),
      .DEPTH(4 * PortDepth)
  ) u_accesses (
      .clk_i,
      .rst_i,
      .push_i (is_placed_q[1]),
      .data_i ({location, purposes_q[1]}),
      .pop_i  (advances && !is_empty),
      .empty_o(is_empty),
      .data_o ({next_location, next_purpose})
  );

  assign advances = !valid_o || pop_i;

  always_ff @(posedge clk_i) begin
    if (advances) {valid_o, location_o, purpose_o} <= {!is_empty, next_location, next_purpose};
    if (rst_i) valid_o <= 1'b0;
  end

  fifo #(
      .WIDTH($bits(record_t)),
      .DEPTH(2 * PortDepth)
  ) u_records (
      .clk_i,
      .rst_i,
      .push_i (moves),
      .data_i (record),
      .pop_i  (saves_i),
      .empty_o(unused_empty[1]),
      .data_o (record_o)
  );
endmodule

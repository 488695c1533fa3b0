// Start-Gap's map is one-to-one, and a word keeps its value across gap moves.
//
// The monitor follows the place that holds one word's value, as the moves copy it. The solver
// chooses the word, so what holds for it holds for all.
module start_gap_proof
  import nvram_pkg::*;
  import start_gap_pkg::*;
#(
    parameter int REGIONS   = 2,
    parameter int WORD_BITS = 6,
    parameter bit LEMMAS    = 1'b1
) (
    input logic clk_i,

    input logic [WORD_BITS:0] restored_start_i,
    input logic [WORD_BITS:0] restored_gap_i,

    input logic                 valid_i,
    input logic [WORD_BITS-1:0] word_i,
    input logic                 is_write_i
);
  // From a request to its place, and to the move that drops the requests after it.
  localparam int Latency = 4, ToMove = 2;

  logic [WORD_BITS:0] words;
  logic [WORD_BITS-1:0] chosen;
  logic [4:0] region_bits;
  logic [15:0] interval;
  shape_t shape;
  number_t watched;
  state_t saved;

  any_constant #(.WIDTH(2 * WORD_BITS + 22)) u_choices (
      .clk_i,
      .value_o({words, chosen, region_bits, interval})
  );

  assign shape = '{number_t'(words), region_bits};
  assign watched = number_t'(chosen);
  assign saved = '{number_t'(restored_start_i), number_t'(restored_gap_i)};

  // ---- One clock of reset, then one to restore each region to any legal state ----

  logic [REGIONS:0] booted_q = '0;
  logic rst, is_running, restores;
  number_t restored;

  always_ff @(posedge clk_i) booted_q <= {booted_q[REGIONS-1:0] | {REGIONS{is_running}}, 1'b1};
  assign rst = booted_q == '0;
  assign is_running = booted_q[REGIONS];
  assign restores = !rst && !is_running;

  always_comb begin
    restored = '0;
    for (int r = 0; r < REGIONS; r++) if (booted_q[r]) restored = r;
  end

  logic requests, moves, has_moved_q, has_place;
  logic [31:0] place;
  record_t record;
  purpose_t purpose;

  assign requests = is_running && valid_i && !has_moved_q;

  always_comb begin
    assume (shape.words <= 1 << WORD_BITS && watched < shape.words && number_t'(word_i) < shape.words);
    assume (last_region(shape) < REGIONS);
    if (restores) assume (is_legal(shape, restored, saved));
  end

  nvram_start_gap #(
      .REGIONS(REGIONS)
  ) u_start_gap (
      .clk_i,
      .rst_i        (rst),
      .words_i      (shape.words),
      .region_bits_i(region_bits),
      .interval_i   (interval),
      .restores_i   (restores),
      .restored_i   ({RegionIndexBits'(restored), saved}),
      .valid_i      (requests),
      .word_i       (31'(word_i)),
      .is_write_i,
      .moves_o      (moves),
      .record_o     (record),
      .valid_o      (has_place),
      .place_o      (place),
      .purpose_o    (purpose)
  );

  // ---- The monitor ----

  logic [Latency-1:0] is_request_q, is_write_q;
  logic [Latency-1:0][WORD_BITS-1:0] words_q;
  logic [31:0] home_q;  // the place with the watched word's last value
  logic is_copying_q, is_carried_q, was_carried_q, has_wrapped_q;
  logic serves, copies_from, copies_to, is_watched, is_home;

  assign serves = has_place && !purpose.is_move;
  assign copies_from = has_place && purpose.is_move && !purpose.is_write;
  assign copies_to = has_place && purpose.is_move && purpose.is_write;
  assign is_watched = words_q[Latency-1] == chosen;
  assign is_home = place == home_q;

  always_ff @(posedge clk_i) begin
    has_moved_q  <= is_running && moves;
    is_request_q <= is_running ? {is_request_q[Latency-2:0], requests} : '0;
    if (moves) is_request_q[ToMove-1:0] <= '0;
    words_q <= {words_q[Latency-2:0], word_i};
    is_write_q <= {is_write_q[Latency-2:0], is_write_i};

    is_copying_q <= is_running && copies_from;
    is_carried_q <= is_running && copies_from && is_home;
    if (is_carried_q && is_running) home_q <= place;
    if (restores && restored == region_of(shape, watched)) begin
      home_q <= place_of(shape, watched, saved);
    end

    was_carried_q <= is_running && (was_carried_q || is_carried_q);
    has_wrapped_q <= is_running && (has_wrapped_q || is_carried_q && place < home_q);
  end

  always_comb begin
    if (is_running) begin
      each_request_is_served :
      assert (serves == is_request_q[Latency-1]
              && (!serves || purpose.is_write == is_write_q[Latency-1]));
      each_copy_is_whole : assert (copies_to == is_copying_q);
      if (has_place) place_exists : assert (exists(shape, place));
      if (serves && is_watched) word_is_found : assert (is_home);
      if (serves && !is_watched) no_other_word_is_there : assert (!is_home);
      if (copies_to && !is_carried_q) no_copy_overwrites_it : assert (!is_home);

      if (serves && is_watched && !purpose.is_write && words > 4) begin
        reads_moved_word : cover (was_carried_q && region_of(shape, watched) != '0);
        reads_wrapped_word : cover (has_wrapped_q);
      end
    end
  end

  logic unused_record;
  assign unused_record = ^record;

  if (LEMMAS) begin : g_lemmas
    start_gap_lemmas #(
        .REGIONS(REGIONS)
    ) u_lemmas (
        .is_running_i(is_running),
        .shape_i     (shape),
        .is_request_i(is_request_q),
        .is_write_i  (is_write_q[2:0]),
        .words_i     ({number_t'(words_q[2]), number_t'(words_q[1]), number_t'(words_q[0])}),
        .has_moved_i (has_moved_q),
        .is_copying_i(is_copying_q),
        .is_carried_i(is_carried_q),
        .watched_i   (watched),
        .home_i      (home_q)
    );
  end
endmodule

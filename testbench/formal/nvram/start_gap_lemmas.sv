// Each stage of the u_start_gap beside it holds what the paper's formulas give for its word.
module start_gap_lemmas
  import start_gap_pkg::*;
#(
    parameter int REGIONS = 2
) (
    input logic   is_running_i,
    input shape_t shape_i,

    // The monitor's state.
    input logic    [3:0] is_request_i,
    input logic    [2:0] is_write_i,
    input number_t [2:0] words_i,
    input logic          has_moved_i,
    input logic          is_copying_i,
    input logic          is_carried_i,
    input number_t       watched_i,
    input number_t       home_i
);
  `define DUT u_start_gap

  shape_t shape;
  state_t [REGIONS-1:0] states;
  state_t [2:0] rows;
  number_t [2:0] regions;
  logic [REGIONS-1:0] is_row_legal;
  logic [2:0] moves;
  number_t mapped, from, to;

  function automatic state_t row_of(number_t word);
    return states[$clog2(REGIONS)'(region_of(shape, word))];
  endfunction

  assign {shape, moves} = {shape_i, `DUT.moves_q};
  for (genvar r = 0; r < REGIONS; r++) begin : g_region
    assign states[r] = `DUT.table_q[r];
    assign is_row_legal[r] = is_legal(shape, r, states[r]);
  end
  for (genvar i = 0; i < 3; i++) begin : g_stage
    assign {regions[i], rows[i]} = {region_of(shape, words_i[i]), row_of(words_i[i])};
  end

  assign mapped = place_of(shape, watched_i, row_of(watched_i));
  assign from = moves[1] ? `DUT.base_q + `DUT.rotated_q : `DUT.place_o;
  assign to = `DUT.base_q + (moves[1] ? `DUT.gap_q : `DUT.rotated_q);

  always_comb begin
    if (is_running_i) begin
      flow_of_requests :
      assert (`DUT.is_valid_q == is_request_i[2:0] && `DUT.is_write_q == is_write_i);
      flow_of_moves :
      assert (has_moved_i == moves[0] && (is_copying_i || !is_carried_i)
              && (`DUT.valid_o && `DUT.purpose_o == 2'b01) == moves[2]);
      if (moves[0]) flow_in_update : assert (is_request_i[2:0] == 3'b100 && moves[2:1] == '0);
      if (moves[1]) flow_before_read : assert (is_request_i == 4'b1000 && !moves[2]);
      if (moves[2]) flow_in_read : assert (is_request_i[3:1] == '0);
      if (is_copying_i) flow_in_write : assert (is_request_i[3:2] == '0 && moves == '0);

      stage_settings :
      assert (`DUT.last_word_q == shape.words - 1 && `DUT.region_mask_q == offset_of(shape, '1)
              && number_t'(`DUT.last_region_q) == last_region(shape)
              && `DUT.last_mask_q == offset_of(shape, shape.words - 1));
      if (is_request_i[0]) begin
        stage_read :
        assert (words_i[0] < shape.words && number_t'(`DUT.word_q) == words_i[0]
                && number_t'(`DUT.regions_q[0]) == regions[0] && `DUT.read_row_q == rows[0]);
      end
      if (is_request_i[1]) begin
        stage_offset :
        assert (words_i[1] < shape.words && number_t'(`DUT.regions_q[1]) == regions[1]
                && `DUT.row_q == rows[1] && `DUT.offset_q == offset_of(shape, words_i[1])
                && `DUT.last_offset_q + 1 == size_of(shape, regions[1])
                && `DUT.lowered_q == `DUT.offset_q + ~`DUT.last_offset_q
                && `DUT.region_base_q == base_of(shape, words_i[1]));
      end
      if (is_request_i[2]) begin
        stage_rotate :
        assert (words_i[2] < shape.words && number_t'(`DUT.regions_q[2]) == regions[2]
                && `DUT.base_q == base_of(shape, words_i[2]) && `DUT.gap_q == rows[2].gap
                && `DUT.rotated_q == rotated(shape, words_i[2], rows[2])
                && `DUT.moved_q == after_move(size_of(shape, regions[2]), rows[2]));
      end
      stage_table : assert (&is_row_legal);

      if (moves[2:1] != '0) begin
        home_will_follow : assert (to != home_i && (from == home_i ? to : home_i) == mapped);
        copy_exists : assert (exists(shape, from) && exists(shape, to));
      end else begin
        home_is_mapped : assert ((is_carried_i ? `DUT.place_o : home_i) == mapped);
      end
    end
  end

  // ---- Steps of the arithmetic, which a SAT solver is slow to find by itself ----

  number_t word, size, base, turned, own_size, own_base, own_turned;
  state_t own_row;

  assign {word, own_row} = {words_i[2], row_of(watched_i)};
  assign size = size_of(shape, regions[2]);
  assign own_size = size_of(shape, region_of(shape, watched_i));
  assign {base, own_base} = {base_of(shape, word), base_of(shape, watched_i)};
  assign {turned, own_turned} = {rotated(shape, word, rows[2]), rotated(shape, watched_i, own_row)};

  always_comb begin
    if (is_running_i) begin
      sum_stays_inside : assert (own_turned < own_size);
      if (is_request_i[2]) begin
        sum_exists : assert (turned < size && exists(shape, base + size));
        if (regions[2] != region_of(shape, watched_i)) begin
          sum_is_apart : assert (base + size < own_base || own_base + own_size < base);
        end else begin
          sum_differs : assert (base == own_base && (turned == own_turned) == (word == watched_i));
          sum_turns_on :
          assert (rotated(shape, watched_i, `DUT.moved_q) ==
                  (own_row.gap != 0 ? own_turned : own_turned + 1 == size ? 0 : own_turned + 1));
        end
      end
    end
  end

  `undef DUT
endmodule

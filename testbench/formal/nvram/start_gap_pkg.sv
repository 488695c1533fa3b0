// Start-Gap, from Qureshi et al. Nothing here comes from rtl/.
//
// The words are cut into regions, of which the last may be short. Each has a spare after its own.
package start_gap_pkg;
  typedef logic [31:0] number_t;

  typedef struct packed {
    number_t    words;
    logic [4:0] region_bits;
  } shape_t;

  typedef struct packed {
    number_t start;
    number_t gap;
  } state_t;

  function automatic number_t region_of(shape_t shape, number_t word);
    return word >> shape.region_bits;
  endfunction

  function automatic number_t last_region(shape_t shape);
    return region_of(shape, shape.words - 1);
  endfunction

  function automatic number_t offset_of(shape_t shape, number_t word);
    return word & ~('1 << shape.region_bits);
  endfunction

  function automatic number_t size_of(shape_t shape, number_t region);
    return offset_of(shape, region == last_region(shape) ? shape.words - 1 : '1) + 1;
  endfunction

  // The first place of the word's region.
  function automatic number_t base_of(shape_t shape, number_t word);
    return (word & '1 << shape.region_bits) + region_of(shape, word);
  endfunction

  function automatic logic is_legal(shape_t shape, number_t region, state_t state);
    return region > last_region(shape)
           || state.start < size_of(shape, region) && state.gap <= size_of(shape, region);
  endfunction

  function automatic number_t rotated(shape_t shape, number_t word, state_t state);
    number_t sum, size;
    sum  = offset_of(shape, word) + state.start;
    size = size_of(shape, region_of(shape, word));
    return sum >= size ? sum - size : sum;
  endfunction

  function automatic number_t place_of(shape_t shape, number_t word, state_t state);
    return base_of(shape, word) + rotated(shape, word, state)
           + number_t'(rotated(shape, word, state) >= state.gap);
  endfunction

  function automatic state_t after_move(number_t size, state_t state);
    if (state.gap != 0) return '{state.start, state.gap - 1};
    return '{state.start + 1 == size ? 0 : state.start + 1, size};
  endfunction

  function automatic logic exists(shape_t shape, number_t place);
    return place <= shape.words + last_region(shape);
  endfunction
endpackage

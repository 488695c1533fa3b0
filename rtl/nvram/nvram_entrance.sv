// Holds the access that is next to enter the queue, and how it relates to each slot.
//
// It is compared on its way in here. No other slot is filled while it waits, so that stays true.
module nvram_entrance
  import nvram_pkg::*;
#(
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    input  logic         valid_i,
    output logic         pop_o,
    input  nv_location_t location_i,
    input  purpose_t     purpose_i,

    // The slots.
    input nv_location_t             locations_i [DEPTH],
    input logic         [DEPTH-1:0] chain_ends_i,

    output logic                        valid_o,
    output nv_location_t                location_o,
    output purpose_t                    purpose_o,
    output logic                        is_stored_o,    // a request's write, which has data
    output logic                        is_move_read_o,
    output logic         [   DEPTH-1:0] same_bank_o,
    output logic         [   DEPTH-1:0] same_row_o,
    output logic         [   DEPTH-1:0] source_o,       // the end of its word's chain, if any
    output logic         [SlotBits-1:0] source_index_o, // that, if it is a write

    // It leaves, and does so for the free slot.
    input logic                takes_i,
    input logic                fills_i,
    input logic [   DEPTH-1:0] free_i,
    input logic [SlotBits-1:0] free_index_i
);
  logic [DEPTH-1:0] same_word_q;
  logic has_room;

  assign has_room = !valid_o || takes_i;
  assign pop_o = valid_i && has_room;
  assign source_o = same_word_q & chain_ends_i;

  // The access that leaves now stands in for what its slot had.
  function automatic logic [DEPTH-1:0] with_leaver(logic [DEPTH-1:0] slots, logic is_same);
    return fills_i ? slots & ~free_i | {DEPTH{is_same}} & free_i : slots;
  endfunction

  always_ff @(posedge clk_i) begin
    valid_o <= !rst_i && (valid_i || !has_room);

    if (pop_o) begin
      logic [DEPTH-1:0] same_bank, same_row, same_word;

      for (int s = 0; s < DEPTH; s++) begin
        same_bank[s] = locations_i[s].bank == location_i.bank;
        same_row[s]  = locations_i[s].row == location_i.row;
        same_word[s] = locations_i[s] == location_i;
      end

      {location_o, purpose_o} <= {location_i, purpose_i};
      is_stored_o <= purpose_i.is_write && !purpose_i.is_move;
      is_move_read_o <= purpose_i.is_move && !purpose_i.is_write;
      same_bank_o <= with_leaver(same_bank, location_o.bank == location_i.bank);
      same_row_o <= with_leaver(same_row, location_o.row == location_i.row);
      same_word_q <= with_leaver(same_word, location_o == location_i);
      source_index_o <= fills_i && purpose_o.is_write && location_o == location_i ? free_index_i :
          SlotBits'(index_of(64'(DEPTH'(same_word & chain_ends_i))));
    end
  end
endmodule

// What must be in cells that do not fail: the fault map, the grouping table, and each block's state.
//
// Each way is a RAM for its entries and one for its state. The set in hand is held in registers.
module cache_table
  import cache_pkg::*;
#(
    parameter  int SETS           = 2048,
    parameter  int WAYS           = 8,
    parameter  int SELECTOR_GRAIN = 1,
    localparam int SetBits        = $clog2(SETS),
    localparam int WayBits        = $clog2(WAYS)
) (
    input logic clk_i,
    input logic rst_i,

    // Loading an entry empties its block, for a set that is named two clocks later.
    input logic         loads_i,
    input block_t       block_i,
    input cache_entry_t entry_i,

    // A set is named, and can be taken in hand in the next cycle.
    input  logic         [SetBits-1:0] set_i,
    input  logic                       takes_i,
    output cache_entry_t               entries_o[WAYS],
    output logic         [   WAYS-1:0] remote_o,         // paired with a block of another set
    output logic         [   WAYS-1:0] valid_o,
    output logic         [   WAYS-1:0] dirty_o,
    output logic         [WayBits-1:0] ages_o   [WAYS],  // 0 was used last

    // One of its ways is valid from now on.
    input logic            updates_i,
    input logic [WAYS-1:0] way_i,
    input logic            is_dirty_i,
    input logic            is_used_i
);
  localparam int BlockBits = SetBits + WayBits;
  localparam int Selectors = (32 - SetBits + SELECTOR_GRAIN - 1) / SELECTOR_GRAIN;
  localparam int StoredBits = 3 + BlockBits + BlockBits - 1 + Selectors;

  logic [SetBits-1:0] named_q, held_q, loaded_set, loaded_set_q;
  logic [StoredBits-1:0] loaded, loaded_q;
  logic [WayBits-1:0] age;
  logic has_set_q, is_updated_q, takes_state, unused_bits;

  assign unused_bits = ^{entry_i, block_i};
  assign loaded_set = block_i[WayBits+:SetBits];
  assign loaded = {
    entry_i.is_paired && entry_i.partner[WayBits+:SetBits] != loaded_set,
    entry_i.is_usable,
    entry_i.is_paired,
    entry_i.partner[BlockBits-1:0],
    entry_i.pair[BlockBits-2:0],
    entry_i.tag_selectors[Selectors-1:0]
  };
  // The RAM gets an update a clock late, so the registers know better of the set in hand.
  assign takes_state = takes_i && !(has_set_q && held_q == named_q);

  always_comb begin
    age = '0;
    for (int w = 0; w < WAYS; w++) age |= way_i[w] ? ages_o[w] : '0;
  end

  always_ff @(posedge clk_i) begin
    {named_q, loaded_set_q, loaded_q} <= {set_i, loaded_set, loaded};
    if (takes_i) held_q <= named_q;
    has_set_q <= !rst_i && !loads_i && (has_set_q || takes_i);
    is_updated_q <= !rst_i && updates_i;
  end

  for (genvar w = 0; w < WAYS; w++) begin : g_way
    // No lookup uses what it reads from a set that is being written.
    (* no_rw_check *) logic [StoredBits-1:0] entries_q[SETS];
    (* no_rw_check *) logic [WayBits+1:0] states_q[SETS];
    logic [StoredBits-1:0] read_entry_q, entry_q;
    logic [WayBits+1:0] read_state_q, state_q, updated;
    logic loads_q;

    assign {valid_o[w], dirty_o[w], ages_o[w]} = state_q;
    assign {remote_o[w], entries_o[w]} = {
      entry_q[StoredBits-1-:3],
      18'(entry_q[Selectors+BlockBits-1+:BlockBits]),
      17'(entry_q[Selectors+:BlockBits-1]),
      32'(entry_q[Selectors-1:0])
    };

    always_comb begin
      updated = state_q;
      if (way_i[w]) updated = {1'b1, is_dirty_i, is_used_i ? '0 : ages_o[w]};
      else if (is_used_i && ages_o[w] < age) updated[WayBits-1:0] = ages_o[w] + 1'b1;
    end

    always_ff @(posedge clk_i) begin
      loads_q <= loads_i && block_i[WayBits-1:0] == WayBits'(w);
      if (loads_q) entries_q[loaded_set_q] <= loaded_q;
      if (loads_q || is_updated_q) begin
        states_q[is_updated_q?held_q : loaded_set_q] <= is_updated_q ? state_q : {2'b00, WayBits'(w)};
      end
      {read_entry_q, read_state_q} <= {entries_q[set_i], states_q[set_i]};

      if (takes_i) entry_q <= read_entry_q;
      if (takes_state || updates_i) state_q <= takes_i ? read_state_q : updated;
    end
  end
endmodule

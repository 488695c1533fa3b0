// Puts together the tags of a set, each from its block and that block's partner.
//
// One read brings the whole set. Each valid block whose partner is elsewhere costs another.
module cache_tags
  import cache_pkg::*;
#(
    parameter int SETS           = 2048,
    parameter int WAYS           = 8,
    parameter int SELECTOR_GRAIN = 1
) (
    input logic clk_i,
    input logic rst_i,

    input logic                    is_first_i,       // the set's own tags arrive
    input cache_entry_t            entries_i [WAYS],
    input logic         [WAYS-1:0] remote_i,
    input logic         [WAYS-1:0] valid_i,
    input tag_t         [WAYS-1:0] read_i,

    // The next partner whose tag must be read; zero if there is none.
    output logic   needs_more_o,
    output block_t partner_o,

    output tag_t tags_o[WAYS]
);
  localparam int WayBits = $clog2(WAYS);
  localparam tag_t TagMask = '1 >> $clog2(SETS);

  logic [WAYS-1:0] remote, remote_q, next, awaited_q;

  assign remote = is_first_i ? remote_i & valid_i : remote_q;
  assign needs_more_o = remote != '0;

  cache_first_way #(
      .WAYS(WAYS)
  ) u_next (
      .ways_i (remote),
      .first_o(next)
  );

  always_comb begin
    partner_o = '0;
    for (int w = 0; w < WAYS; w++) partner_o |= next[w] ? entries_i[w].partner : '0;
  end

  always_ff @(posedge clk_i) begin
    remote_q  <= rst_i ? '0 : remote & ~next;
    awaited_q <= next;
  end

  for (genvar w = 0; w < WAYS; w++) begin : g_way
    always_ff @(posedge clk_i) begin
      if (is_first_i || awaited_q[w]) begin
        tag_t own, mask;
        own = is_first_i ? read_i[w] : tags_o[w];
        for (int b = 0; b < 32; b++) mask[b] = entries_i[w].tag_selectors[b/SELECTOR_GRAIN];
        // Bits from the wrong set are put right when the partner's come.
        if (!entries_i[w].is_paired) mask = '0;
        tags_o[w] <= (own & ~mask | read_i[WayBits'(entries_i[w].partner)] & mask) & TagMask;
      end
    end
  end
endmodule

// Chooses the way that a lookup goes on with. The ages must be there a clock before the tags.
module cache_replacement
  import cache_pkg::*;
#(
    parameter  int WAYS    = 8,
    localparam int WayBits = $clog2(WAYS)
) (
    input logic clk_i,

    input logic compares_i,
    input logic is_flush_i,
    input tag_t tag_i,

    input tag_t                       tags_i   [WAYS],
    input cache_entry_t               entries_i[WAYS],
    input logic         [WayBits-1:0] ages_i   [WAYS],
    input logic         [   WAYS-1:0] valid_i,
    input logic         [   WAYS-1:0] dirty_i,

    // From the next cycle, one-hot or zero. For a flush, the first that is dirty. For a request,
    // the first that has its line, or else the usable one that has gone unused for longest.
    output logic [WAYS-1:0] way_o,
    output logic            is_hit_o
);
  logic [WAYS-1:0] victim, victim_q, found, first;

  always_comb begin
    for (int w = 0; w < WAYS; w++) begin
      found[w]  = is_flush_i ? dirty_i[w] : valid_i[w] && tags_i[w] == tag_i;
      victim[w] = entries_i[w].is_usable && !is_flush_i;
      for (int other = 0; other < WAYS; other++) begin
        // Of two that are as old, the lower goes.
        if (other < w ? !(ages_i[w] > ages_i[other]) : ages_i[other] > ages_i[w]) begin
          victim[w] &= !entries_i[other].is_usable;
        end
      end
    end
  end

  cache_first_way #(
      .WAYS(WAYS)
  ) u_first (
      .ways_i (found),
      .first_o(first)
  );

  always_ff @(posedge clk_i) begin
    victim_q <= victim;
    if (compares_i) begin
      way_o <= found != '0 ? first : victim_q;
      is_hit_o <= found != '0 && !is_flush_i;
    end
  end
endmodule

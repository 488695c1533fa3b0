// The lowest of some ways, as plain logic: x & -x would become a carry chain, which is slower.
module cache_first_way #(
    parameter int WAYS = 8
) (
    input  logic [WAYS-1:0] ways_i,
    output logic [WAYS-1:0] first_o
);
  always_comb begin
    logic is_found;
    is_found = 1'b0;
    for (int w = 0; w < WAYS; w++) begin
      first_o[w] = ways_i[w] && !is_found;
      is_found |= ways_i[w];
    end
  end
endmodule

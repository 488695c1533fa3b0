// The slots whose RD has gone out. Data comes back in that order.
module nvram_reads #(
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    input logic                reads_i,
    input logic [SlotBits-1:0] read_index_i,

    // The oldest, from two clocks after reads_i.
    input  logic                arrives_i,
    output logic [   DEPTH-1:0] awaited_o,
    output logic [SlotBits-1:0] awaited_index_o
);
  logic [SlotBits-1:0] next;
  logic is_empty, is_awaiting_q, advances;

  assign advances = !is_awaiting_q || arrives_i;

  fifo #(
      .WIDTH(SlotBits),
      .DEPTH(1 << SlotBits)
  ) u_later (
      .clk_i,
      .rst_i,
      .push_i (reads_i),
      .data_i (read_index_i),
      .pop_i  (advances && !is_empty),
      .empty_o(is_empty),
      .data_o (next)
  );

  always_ff @(posedge clk_i) begin
    if (advances) begin
      is_awaiting_q <= !is_empty;
      {awaited_o, awaited_index_o} <= {DEPTH'(1) << next, next};
    end
    if (rst_i) is_awaiting_q <= 1'b0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i && arrives_i) assert (is_awaiting_q) else $error("read data came before its RD");
  end
`endif
endmodule

// A first-in, first-out buffer whose oldest item is always on its output.
module fifo #(
    parameter int WIDTH = 8,
    parameter int DEPTH = 8   // a power of two
) (
    input logic clk_i,
    input logic rst_i,

    input logic             push_i,
    input logic [WIDTH-1:0] data_i,

    input  logic             pop_i,
    output logic             empty_o,
    output logic [WIDTH-1:0] data_o
);
  localparam int IndexBits = $clog2(DEPTH);

  // A register behind data_o must not turn this into block RAM, which is slow to answer.
  (* ram_style = "distributed" *) logic [WIDTH-1:0] items_q[DEPTH];
  // The extra bit tells full from empty.
  logic [IndexBits:0] head_q, tail_q;

  logic has_one_item;
  assign has_one_item = head_q + 1'b1 == tail_q;
  assign data_o = items_q[head_q[IndexBits-1:0]];

  always_ff @(posedge clk_i) begin
    if (push_i) items_q[tail_q[IndexBits-1:0]] <= data_i;
  end

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      head_q  <= '0;
      tail_q  <= '0;
      empty_o <= 1'b1;
    end else begin
      if (push_i) tail_q <= tail_q + 1'b1;
      if (pop_i) head_q <= head_q + 1'b1;
      empty_o <= !push_i && (empty_o || pop_i && has_one_item);
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i) begin
      assert (!(pop_i && empty_o)) else $error("a FIFO was read while empty");
      assert (!(push_i && tail_q - head_q == (IndexBits + 1)'(DEPTH)))
      else $error("a FIFO was written while full");
    end
  end
`endif
endmodule

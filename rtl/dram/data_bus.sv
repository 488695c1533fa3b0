// Spaces RD and WR commands so that their bursts never meet on the data bus.
module data_bus
  import dram_pkg::*;
#(
    parameter int RANKS = 2
) (
    input logic clk_i,
    input logic rst_i,

    input bus_settings_t settings_i,

    // An access that is applied in this cycle.
    input logic       access_i,
    input logic       is_write_i,
    input logic [3:0] rank_i,

    output logic [RANKS-1:0] may_read_o,
    output logic [RANKS-1:0] may_write_o
);
  logic [3:0] last_rank_q;
  logic access_done, write_done, read_switch_done, write_switch_done, write_to_read_done;

  always_ff @(posedge clk_i) begin
    if (rst_i) last_rank_q <= '0;
    else if (access_i) last_rank_q <= rank_i;
  end

  timer #(
      .WIDTH(3)
  ) u_access (
      .clk_i,
      .rst_i,
      .hold_i(access_i),
      .gap_i (3'(Beats)),
      .done_o(access_done)
  );

  timer #(
      .WIDTH(4)
  ) u_write (
      .clk_i,
      .rst_i,
      .hold_i(access_i && !is_write_i),
      .gap_i (settings_i.read_to_write),
      .done_o(write_done)
  );

  timer #(
      .WIDTH(4)
  ) u_read_switch (
      .clk_i,
      .rst_i,
      .hold_i(access_i && !is_write_i),
      .gap_i (settings_i.rank_switch),
      .done_o(read_switch_done)
  );

  timer #(
      .WIDTH(4)
  ) u_write_switch (
      .clk_i,
      .rst_i,
      .hold_i(access_i && is_write_i),
      .gap_i (settings_i.rank_switch),
      .done_o(write_switch_done)
  );

  timer #(
      .WIDTH(4)
  ) u_write_to_read (
      .clk_i,
      .rst_i,
      .hold_i(access_i && is_write_i),
      .gap_i (settings_i.write_to_other_read),
      .done_o(write_to_read_done)
  );

  for (genvar r = 0; r < RANKS; r++) begin : g_rank
    logic is_last;
    assign is_last = RANKS == 1 || last_rank_q == 4'(r);
    assign may_read_o[r] = access_done && (is_last || read_switch_done && write_to_read_done);
    assign may_write_o[r] = access_done && write_done && (is_last || write_switch_done);
  end
endmodule

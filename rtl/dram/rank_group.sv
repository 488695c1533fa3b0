// A channel's ranks, and the choice among those that want the command bus for themselves.
module rank_group
  import dram_pkg::*;
#(
    parameter int RANKS = 2
) (
    input logic clk_i,
    input logic rst_i,
    input logic is_parked_i,  // the reset leaves the ranks in self-refresh

    input bank_settings_t             bank_settings_i,
    input rank_settings_t             rank_settings_i,
    input sleep_delays_t              delays_i,
    input timeouts_t      [RANKS-1:0] timeouts_i,
    input logic           [RANKS-1:0] populated_i,

    input logic [RANKS-1:0] has_request_i,
    input logic [RANKS-1:0] refresh_due_i,

    // The command that is applied in this cycle.
    input  target_t [RANKS-1:0] activate_i,
    input  target_t [RANKS-1:0] access_i,
    input  target_t [RANKS-1:0] precharge_i,
    input  logic                is_write_i,
    input  logic    [     14:0] row_i,
    input  logic                keep_up_i,
    output upkeep_t             upkeep_o,
    output logic    [      3:0] upkeep_rank_o,

    output rank_ready_t                   ready_o [RANKS],
    output logic        [Banks-1:0][14:0] rows_o  [RANKS],
    output logic                          wishes_o,

    output bank_state_e  [RANKS-1:0][Banks-1:0] bank_states_o,
    output power_state_e [RANKS-1:0]            power_o,
    output logic         [RANKS-1:0][      3:0] owed_o
);
  logic [RANKS-1:0] wishes;
  upkeep_t [RANKS-1:0] wish;

  for (genvar r = 0; r < RANKS; r++) begin : g_rank
    logic rank_wishes;
    assign wishes[r] = rank_wishes && populated_i[r];

    rank u_rank (
        .clk_i,
        .rst_i,
        .is_parked_i    (is_parked_i && populated_i[r]),
        .bank_settings_i,
        .settings_i     (rank_settings_i),
        .delays_i,
        .timeouts_i     (timeouts_i[r]),
        .has_request_i  (has_request_i[r]),
        .refresh_due_i  (refresh_due_i[r]),
        .activate_i     (activate_i[r]),
        .access_i       (access_i[r]),
        .precharge_i    (precharge_i[r]),
        .is_write_i,
        .row_i,
        .keep_up_i      (keep_up_i && upkeep_rank_o == 4'(r)),
        .upkeep_i       (upkeep_o),
        .ready_o        (ready_o[r]),
        .rows_o         (rows_o[r]),
        .wishes_o       (rank_wishes),
        .wish_o         (wish[r]),
        .bank_states_o  (bank_states_o[r]),
        .power_o        (power_o[r]),
        .owed_o         (owed_o[r])
    );
  end

  assign wishes_o = |wishes;

  // The lowest rank wins. keep_up_i says in the next cycle whether it got the command bus.
  always_ff @(posedge clk_i) begin
    for (int r = RANKS - 1; r >= 0; r--) begin
      if (wishes[r] || r == RANKS - 1) begin
        upkeep_o <= wish[r];
        upkeep_rank_o <= 4'(r);
      end
    end
  end
endmodule

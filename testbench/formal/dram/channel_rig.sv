// The DDR2 proofs' subject: a real channel and refresher, wired as in dram_controller, from the end
// of initialisation on. Every input is free, but for the assumptions here and in each proof.
module channel_rig
  import dram_pkg::*;
  import ddr2_pkg::rank_pins_t;
#(
    parameter int RANKS       = 2,
    parameter int QUEUE_DEPTH = 4,
    // Only for covers and seeded bugs: the first sets every input, the second the registers.
    parameter bit EXAMPLE     = 1'b0,
    parameter bit QUICK       = 1'b0
) (
    input logic clk_i,

    input rig_pkg::stimulus_t stimulus_i,

    output logic               is_running_o,
    output rig_pkg::fixed_t    fixed_o,
    output channel_settings_t  settings_o,
    output rank_pins_t         pins_o         // as the watched rank sees them
);
  import rig_pkg::*;

  // One clock of reset, and one for CKE to rise. All other state starts at any value.
  logic [1:0] booted_q = '0;
  logic rst;
  always_ff @(posedge clk_i) booted_q <= {booted_q != '0, 1'b1};
  assign rst = booted_q == '0;
  assign is_running_o = booted_q[1];

  fixed_t chosen;
  stimulus_t stimulus;
  logic is_busy;

  any_constant #(.WIDTH($bits(fixed_t) + 1)) u_fixed (.clk_i, .value_o({chosen, is_busy}));
  assign fixed_o  = EXAMPLE ? Example : QUICK ? Quick : chosen;
  assign stimulus = EXAMPLE ? example_stimulus(is_busy) :
      QUICK ? quick_stimulus(stimulus_i, !is_busy) : stimulus_i;

  logic [RANKS-1:0] populated, refresh_due, cke, cs_n;
  logic has_room;
  pins_t command;

  always_comb begin
    settings_o = fixed_o.settings;
    settings_o.delays = stimulus.delays;
    for (int r = 0; r < RANKS; r++) populated[r] = fixed_o.ranks > 5'(r);

    assume (fixed_o.ranks <= 5'(RANKS) && 5'(fixed_o.watched_rank) < fixed_o.ranks);
    assume (5'(stimulus.entry.at.rank) < fixed_o.ranks);
  end

  refresher #(
      .RANKS(RANKS)
  ) u_refresher (
      .clk_i,
      .rst_i   (!is_running_o),
      .t_refi_i(fixed_o.t_refi),
      .ranks_i (fixed_o.ranks),
      .due_o   (refresh_due)
  );

  /* verilator lint_off PINMISSING */
  channel #(
      .RANKS      (RANKS),
      .QUEUE_DEPTH(QUEUE_DEPTH)
  ) u_channel (
      .clk_i,
      .rst_i         (rst),
      .settings_i    (settings_o),
      .timeouts_i    (stimulus.timeouts[RANKS-1:0]),
      .populated_i   (populated),
      .ready_i       (is_running_o),
      .init_cke_i    (1'b1),
      .init_command_i(NoCommand),
      .refresh_due_i (refresh_due),
      .has_room_o    (has_room),
      .insert_i      (stimulus.has_request && has_room && is_running_o),
      .entry_i       (stimulus.entry),
      .line_i        ('0),
      .pop_i         (stimulus.pops),
      .taken_i       (stimulus.takes),
      .cke_o         (cke),
      .cs_n_o        (cs_n),
      .command_o     (command),
      .rddata_valid_i(1'b0),
      .rddata_i      ('0)
  );
  /* verilator lint_on PINMISSING */

  assign pins_o = watch(fixed_o, 16'(cke), 16'(RANKS'(~cs_n)), command);
endmodule

// Picks the next command, at most every other clock.
//
// In each bank reads go first, or writes during a write batch, and then hits in the row buffer.
// Of the commands that are ready, the oldest slot's goes.
module nvram_scheduler
  import nvram_pkg::*;
#(
    parameter  int BANKS    = 16,
    parameter  int DEPTH    = 32,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    input nv_settings_t settings_i,

    input logic                fills_i,
    input logic                fills_write_i,
    input logic [SlotBits-1:0] filled_index_i,

    // The slots.
    input logic [DEPTH-1:0] in_bank_i  [BANKS],
    input logic [DEPTH-1:0] same_bank_i[DEPTH],
    input logic [DEPTH-1:0] rivals_i   [DEPTH],
    input logic [DEPTH-1:0] wanting_i,
    input logic [DEPTH-1:0] writes_i,
    input logic [DEPTH-1:0] hits_i,
    input logic [DEPTH-1:0] to_read_i,
    input logic [DEPTH-1:0] to_write_i,
    input logic [DEPTH-1:0] paused_i,

    // The banks.
    input logic [BANKS-1:0] is_free_i,
    input logic [BANKS-1:0] is_programming_i,
    input logic [BANKS-1:0] is_paused_i,
    input logic [BANKS-1:0] can_pause_i,

    // What was picked in the last cycle. Each kind has its own one-hot slot, so that neither stage
    // waits for the choice among the kinds.
    output logic                applies_o,
    output logic [   DEPTH-1:0] picked_o,
    output logic [   DEPTH-1:0] activated_o,
    output logic [   DEPTH-1:0] read_o,
    output logic [   DEPTH-1:0] written_o,
    output logic [   DEPTH-1:0] pausing_o,
    output logic [   DEPTH-1:0] resumed_o,
    output logic [SlotBits-1:0] picked_index_o,
    output logic [   DEPTH-1:0] pausing_bank_o,  // the slots that share a PAUSE's bank

    output logic is_write_batch_o
);
  typedef logic [DEPTH-1:0] slots_t;

  function automatic slots_t others(int slot);
    return ~(slots_t'(1) << slot);
  endfunction

  function automatic slots_t in_banks(logic [BANKS-1:0] banks);
    in_banks = '0;
    for (int b = 0; b < BANKS; b++) in_banks |= {DEPTH{banks[b]}} & in_bank_i[b];
  endfunction

  // The test only saves simulation time.
  always_comb begin
    pausing_bank_o = '0;
    if (pausing_o != '0) begin
      for (int s = 0; s < DEPTH; s++) pausing_bank_o[s] = |(pausing_o & same_bank_i[s] & others(s));
    end
  end

  // ---- The data bus ----

  logic reads_now, writes_now, may_read, may_write;

  assign reads_now  = read_o != '0;
  assign writes_now = written_o != '0;

  timer u_read_bus (
      .clk_i,
      .rst_i,
      .hold_i(reads_now || writes_now),
      .gap_i (writes_now ? settings_i.t_switch : 6'(settings_i.bank.t_burst)),
      .done_o(may_read)
  );

  timer u_write_bus (
      .clk_i,
      .rst_i,
      .hold_i(reads_now || writes_now),
      .gap_i (writes_now ? 6'(settings_i.bank.t_burst) : settings_i.t_switch),
      .done_o(may_write)
  );

  // ---- The pick ----

  // Left to itself, synthesis takes five levels of LUTs to find the ready slots. With these
  // signals kept it takes four.
  (* keep *) slots_t hitting, behind_hit, eligible, starts, interrupts, ready;
  // For a miss, the slots of its bank and kind.
  (* keep *) slots_t [DEPTH-1:0] yields_to;
  slots_t programming, oldest;

  always_comb begin
    slots_t missing, behind_rival, has_bus;

    {hitting, behind_hit, eligible, starts, interrupts, ready} = '0;
    {programming, missing, behind_rival, has_bus} = '0;
    yields_to = '0;
`ifndef SYNTHESIS
    // The test only saves simulation time.
    if (wanting_i != '0)
`endif
    begin
      hitting = wanting_i & to_read_i & hits_i;
      missing = to_read_i & ~hits_i;
      for (int s = 0; s < DEPTH; s++) begin
        yields_to[s] = {DEPTH{missing[s]}} & same_bank_i[s] & ~rivals_i[s] & others(s);
        behind_hit[s] = |(hitting & yields_to[s]);
        behind_rival[s] = |(wanting_i & rivals_i[s]);
      end
      eligible = wanting_i & in_banks(is_free_i) &
          ((is_write_batch_o ? writes_i : ~writes_i) | ~behind_rival);

      programming = in_banks(is_programming_i);
      has_bus = to_read_i & (may_read ? '1 : ~hits_i) | (may_write ? to_write_i : '0);
      starts = has_bus & ~programming & ~(writes_i & in_banks(is_paused_i));
      // A PAUSE, or a RESUME.
      interrupts = (is_write_batch_o ? '0 : ~writes_i) & programming & in_banks(can_pause_i) |
          paused_i;
      ready = eligible & (starts & ~behind_hit | interrupts);
    end
  end

  age_matrix #(
      .DEPTH(DEPTH)
  ) u_ages (
      .clk_i,
      .insert_i    (fills_i),
      .slot_i      (filled_index_i),
      .candidates_i(ready),
      .oldest_o    (oldest)
  );

  // The pick has no time left for the encoder.
  assign picked_index_o = SlotBits'(index_of(64'(picked_o)));

  always_ff @(posedge clk_i) begin
    applies_o <= ready != '0;
    picked_o <= oldest;
    activated_o <= oldest & to_read_i & ~programming & ~hits_i;
    read_o <= oldest & to_read_i & ~programming & hits_i;
    pausing_o <= oldest & to_read_i & programming;
    written_o <= oldest & to_write_i;
    resumed_o <= oldest & paused_i;
    if (rst_i || applies_o) begin
      {applies_o, picked_o, activated_o, read_o, written_o, pausing_o, resumed_o} <= '0;
    end
  end

  // ---- Write batches ----

  logic [6:0] waiting_writes_q;

  always_ff @(posedge clk_i) begin
    if (fills_write_i != writes_now) begin
      waiting_writes_q <= fills_write_i ? waiting_writes_q + 1'b1 : waiting_writes_q - 1'b1;
    end
    is_write_batch_o <= is_write_batch_o ? waiting_writes_q > settings_i.write_low :
        waiting_writes_q >= settings_i.write_high && waiting_writes_q != '0;
    if (rst_i) {waiting_writes_q, is_write_batch_o} <= '0;
  end

  logic unused_settings;
  assign unused_settings = ^settings_i;
endmodule

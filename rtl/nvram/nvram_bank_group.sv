// The banks, the slots that each has, and the device's command pins.
module nvram_bank_group
  import nvram_pkg::*;
#(
    parameter int BANKS = 16,
    parameter int DEPTH = 32
) (
    input logic clk_i,
    input logic rst_i,

    input nv_bank_settings_t settings_i,

    // The access at the queue's entrance.
    input  logic [      5:0] bank_i,
    input  logic [     31:0] row_i,
    input  logic             fills_i,
    input  logic [DEPTH-1:0] free_i,
    output logic             is_hit_o,

    // What was picked in the last cycle.
    input  nv_location_t             locations_i[DEPTH],
    input  logic         [DEPTH-1:0] picked_i,
    input  logic         [DEPTH-1:0] activated_i,
    input  logic         [DEPTH-1:0] read_i,
    input  logic         [DEPTH-1:0] written_i,
    input  logic         [DEPTH-1:0] pausing_i,
    input  logic         [DEPTH-1:0] resumed_i,
    output logic                     was_open_o,          // an ACT's bank had a row

    output logic [DEPTH-1:0] in_bank_o[BANKS],
    output logic [DEPTH-1:0] finishing_o,       // their bank's programming has its last cycle
    output logic [BANKS-1:0] is_free_o,
    output logic [BANKS-1:0] is_programming_o,
    output logic [BANKS-1:0] is_paused_o,
    output logic [BANKS-1:0] can_pause_o,

    output nv_command_e                  command_o,
    output nv_location_t                 address_o,
    output logic         [BANKS-1:0][1:0] states_o
);
  function automatic nv_kinds_t kinds_among(logic [DEPTH-1:0] slots);
    return '{
            activate: |(slots & activated_i),
            read: |(slots & read_i),
            write: |(slots & written_i),
            pause: |(slots & pausing_i),
            resume: |(slots & resumed_i)
        };
  endfunction

  nv_location_t picked;
  logic [BANKS-1:0] reopens, is_hit, finishes;

  assign was_open_o = |reopens;
  assign is_hit_o   = |is_hit;

  // The tests only save simulation time.
  always_comb begin
    {picked, finishing_o} = '0;
    if (picked_i != '0) begin
      for (int s = 0; s < DEPTH; s++) picked |= {$bits(picked) {picked_i[s]}} & locations_i[s];
    end
    if (finishes != '0) begin
      for (int b = 0; b < BANKS; b++) finishing_o |= {DEPTH{finishes[b]}} & in_bank_o[b];
    end
  end

  for (genvar b = 0; b < BANKS; b++) begin : g_bank
    nv_kinds_t command;
    logic [31:0] row;
    logic is_open;

    assign command = kinds_among(in_bank_o[b]);
    assign reopens[b] = command.activate && is_open;
    assign is_hit[b] = bank_i == 6'(b) && is_open && row == row_i;
    assign states_o[b] = is_paused_o[b] ? NvPaused : is_programming_o[b] ? NvProgramming :
        is_free_o[b] ? NvIdle : NvBusy;

    always_ff @(posedge clk_i) begin
      if (fills_i) in_bank_o[b] <= in_bank_o[b] & ~free_i | (bank_i == 6'(b) ? free_i : '0);
    end

    nvram_bank u_bank (
        .clk_i,
        .rst_i,
        .settings_i,
        .command_i       (command),
        .row_i           (picked.row),
        .is_open_o       (is_open),
        .row_o           (row),
        .is_free_o       (is_free_o[b]),
        .is_programming_o(is_programming_o[b]),
        .finishes_o      (finishes[b]),
        .is_paused_o     (is_paused_o[b]),
        .can_pause_o     (can_pause_o[b])
    );
  end

  always_ff @(posedge clk_i) begin
    nv_kinds_t kinds;
    kinds = kinds_among('1);
    command_o <= kinds.activate ? NvActivate : kinds.read ? NvRead : kinds.write ? NvWrite :
        kinds.pause ? NvPause : kinds.resume ? NvResume : NvNop;
    address_o <= picked;
    if (!kinds.read && !kinds.write) address_o.column <= '0;
    if (kinds.pause || kinds.resume) address_o.row <= '0;
    if (rst_i) {command_o, address_o} <= '0;
  end
endmodule

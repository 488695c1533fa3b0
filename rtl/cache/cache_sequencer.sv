// The second stage: it takes one job at a time through the SRAM's data, and answers its request.
//
// A job that lacks its selectors sends for them and steps aside. It starts again when they come.
module cache_sequencer
  import cache_pkg::*;
#(
    parameter  int SLOTS          = 32,
    parameter  int SELECTOR_GRAIN = 1,
    parameter  int SELECTOR_LINES = 1024,
    localparam int SlotBits       = $clog2(SLOTS)
) (
    input logic clk_i,
    input logic rst_i,

    input  logic        [31:0] selector_base_i,
    input  logic               forgets_selectors_i,
    input  logic        [16:0] forgotten_pair_i,
    output cache_step_e        step_o,

    // Jobs that the memory has answered and those from the lookup take turns.
    input  logic                has_answer_i,
    input  logic [  SlotBits:0] answered_i,
    output logic                pops_answer_o,
    input  logic                has_ready_i,
    input  logic [SlotBits-1:0] ready_i,
    output logic                pops_ready_o,

    // Its job is there at once, and the rest in the next cycle.
    output logic       [SlotBits:0] chosen_o,
    input  cache_job_t              job_i,
    input  logic       [  64+511:0] written_i,
    input  logic       [   2+511:0] answer_i,

    output logic                releases_o,
    output logic [SlotBits-1:0] slot_o,

    input  logic         may_respond_i,
    output logic         responds_o,
    output logic [ 18:0] response_tag_o,
    output logic [511:0] response_data_o,

    input  logic           may_send_i,
    output logic           sends_write_o,
    output logic           writes_back_o,
    output logic           fetches_selectors_o,
    output cache_request_t sent_o,

    output data_access_t         sram_o,
    input  logic         [511:0] sram_data_i
);
  cache_step_e step_d;
  cache_job_t job_q;
  logic [511:0] written_q, fetched_q, line, selector_mask;
  logic [63:0] strobe_q;
  logic [16:0] selector_line;
  logic [1:0] row_q;
  logic is_idle_q, is_answered_q, takes_answer, starts, has_selectors;
  logic passes_on_q;  // the job is a write that has yet to bypass the cache

  assign takes_answer = has_answer_i && !(has_ready_i && is_answered_q);
  assign pops_answer_o = is_idle_q && takes_answer;
  assign pops_ready_o = is_idle_q && !takes_answer && has_ready_i;
  assign chosen_o = !is_idle_q ? {1'b0, slot_o} : takes_answer ? answered_i : {1'b0, ready_i};
  // What it reads goes into the register of its request to the memory.
  assign starts = step_o == StepStart && may_respond_i &&
      (may_send_i || !job_q.reads && !passes_on_q);

  always_comb begin
    step_d = StepIdle;
    case (step_o)
      StepIdle: if (has_answer_i || has_ready_i) step_d = chosen_o[SlotBits] ? StepLoad : StepStart;
      StepLoad: step_d = StepInstall;
      StepInstall: step_d = StepStart;
      StepStart: step_d = !starts ? StepStart : job_q.reads ? StepFirst : StepFinish;
      StepFirst: step_d = job_q.is_paired ? StepSecond : StepFinish;
      StepSecond: if (has_selectors) step_d = StepFinish;
      StepFinish: if (job_q.stores && job_q.is_paired) step_d = StepPartner;
      default: ;
    endcase
  end

  // Whatever steers a whole line is a register.
  logic takes_first_q, takes_second_q, takes_line_q, writes_q;

  always_ff @(posedge clk_i) begin
    step_o <= step_d;
    is_idle_q <= rst_i || step_d == StepIdle;
    if (pops_answer_o || pops_ready_o) is_answered_q <= takes_answer;
    takes_first_q <= step_d == StepFirst;
    takes_second_q <= step_d == StepSecond;
    takes_line_q <= starts && passes_on_q;
    writes_q <= step_d == StepFinish && job_q.stores || step_d == StepPartner;
    responds_o <= step_d == StepFinish && !passes_on_q && !job_q.is_flush;
    if (rst_i) begin
      step_o <= StepIdle;
      {takes_first_q, takes_second_q, takes_line_q, writes_q, responds_o, is_answered_q} <= '0;
    end

    if (is_idle_q) begin
      {slot_o, job_q} <= {chosen_o[SlotBits-1:0], job_i};
      passes_on_q <= job_i.is_bypass && !takes_answer;
    end
    {strobe_q, written_q, row_q, fetched_q} <= {written_i, answer_i};
  end

  // ---- The line, from StepFinish on ----

  always_comb begin
    for (int b = 0; b < 64; b++) begin
      line[8*b+:8] = job_q.is_write && (strobe_q[b] || !job_q.is_fetched) ? written_q[8*b+:8] :
          fetched_q[8*b+:8];
    end
  end

  always_comb begin
    sram_o = '0;
    sram_o.reads = starts && job_q.reads || step_d == StepSecond;
    if (sram_o.reads || writes_q) begin
      sram_o.block = step_o == StepFirst || step_o == StepPartner ? job_q.partner : job_q.block;
    end
    if (writes_q) {sram_o.strobe, sram_o.data} = {job_q.is_fetched ? '1 : strobe_q, line};
  end

  assign releases_o = step_o == StepFinish && !passes_on_q;
  assign response_tag_o = {job_q.id, job_q.is_write, job_q.is_fetched || job_q.is_bypass ? row_q : 2'd0};
  assign response_data_o = job_q.is_write ? '0 : job_q.is_fetched ? fetched_q : sent_o.data;

  assign writes_back_o = step_o == StepFinish && job_q.evicts;
  assign sends_write_o = writes_back_o || takes_line_q;
  assign fetches_selectors_o = takes_second_q && !has_selectors;

  always_ff @(posedge clk_i) begin
    logic [511:0] mask;
    mask = takes_first_q ? '1 : selector_mask;
    if (takes_line_q) sent_o.data <= written_q;
    else if (takes_first_q || takes_second_q) sent_o.data <= sent_o.data & ~mask | sram_data_i & mask;

    if (sends_write_o) begin
      sent_o.id <= passes_on_q ? 16'(slot_o) : WritebackId;
      {sent_o.address, sent_o.is_write} <= {job_q.line, 1'b1};
      sent_o.strobe <= passes_on_q ? strobe_q : '1;
    end else if (takes_second_q) begin
      sent_o.id <= SelectorId | 16'(slot_o);
      {sent_o.address, sent_o.is_write} <= {selector_base_i + 32'(selector_line), 1'b0};
    end
  end

  cache_selectors #(
      .LINES         (SELECTOR_LINES),
      .SELECTOR_GRAIN(SELECTOR_GRAIN)
  ) u_selectors (
      .clk_i,
      .forgets_i  (forgets_selectors_i),
      .forgotten_i(forgotten_pair_i),
      .pair_i     (job_q.pair),
      .line_o     (selector_line),
      .is_hit_o   (has_selectors),
      .mask_o     (selector_mask),
      .installs_i (step_o == StepInstall),
      .data_i     (fetched_q)
  );
endmodule

// A set-associative write-back cache on SRAM whose cells fail, for the front of any memory controller.
//
// No output depends on an input of the same cycle. docs/cache.md describes the ports.
module cache_controller
  import cache_pkg::*;
#(
    // All are powers of two, and there are at most 2^18 blocks.
    parameter int SETS           = 2048,  // from 2
    parameter int WAYS           = 8,     // 2 to 16
    parameter int SLOTS          = 32,    // 2 to 32 requests at a time
    parameter int SELECTOR_GRAIN = 1,     // 1 to 512 cells that share a selector bit
    parameter int SELECTOR_LINES = 1024   // 2 to 16384 lines of selector bits on chip
) (
    input logic clk_i,
    input logic rst_i,  // synchronous

    output logic ready_o,

    // Requests, one 64-byte line each.
    input  logic         req_valid_i,
    output logic         req_ready_o,
    input  logic [ 15:0] req_id_i,
    input  logic [ 31:0] req_line_address_i,
    input  logic         req_write_i,
    input  logic [511:0] req_data_i,
    input  logic [ 63:0] req_strobe_i,

    // Responses, one for each request, in any order.
    output logic         rsp_valid_o,
    input  logic         rsp_ready_i,
    output logic [ 15:0] rsp_id_o,
    output logic         rsp_write_o,
    output logic [  1:0] rsp_row_o,
    output logic [511:0] rsp_data_o,

    // Registers.
    input  logic        reg_valid_i,
    input  logic        reg_write_i,
    input  logic [ 9:0] reg_address_i,
    input  logic [31:0] reg_wdata_i,
    output logic [31:0] reg_rdata_o,

    // To the memory controller's ports of the same names.
    output logic         mem_req_valid_o,
    input  logic         mem_req_ready_i,
    output logic [ 15:0] mem_req_id_o,
    output logic [ 31:0] mem_req_line_address_o,
    output logic         mem_req_write_o,
    output logic [511:0] mem_req_data_o,
    output logic [ 63:0] mem_req_strobe_o,
    input  logic         mem_rsp_valid_i,
    output logic         mem_rsp_ready_o,
    input  logic [ 15:0] mem_rsp_id_i,
    input  logic [  1:0] mem_rsp_row_i,
    input  logic [511:0] mem_rsp_data_i,

    // The SRAM's tags and its data. Each answers a read in the next cycle.
    output logic [    16:0]       sram_set_o,
    output logic                  sram_read_tags_o,
    output logic [    15:0]       sram_write_ways_o,
    output logic [    31:0]       sram_wrtag_o,
    input  logic [WAYS-1:0][31:0] sram_rdtags_i,
    output logic [    17:0]       sram_block_o,
    output logic                  sram_read_data_o,
    output logic [    63:0]       sram_strobe_o,
    output logic [   511:0]       sram_wrdata_o,
    input  logic [   511:0]       sram_rddata_i,

    // The cells that a read of the self-test found wrong.
    output logic         test_fails_o,
    output logic [ 17:0] test_block_o,
    output logic [ 31:0] test_tag_o,
    output logic [511:0] test_data_o,

    // Status.
    output logic [1:0] mode_o,
    output logic [2:0] lookup_step_o,
    output logic [2:0] step_o
);
  localparam int SlotBits = $clog2(SLOTS);

  cache_mode_e mode;
  lookup_step_e lookup_step;
  cache_step_e step;
  cache_events_t events;
  cache_entry_t entry;
  block_t block;
  logic [31:0] selector_base;
  logic [7:0] test_reads;
  logic loads, has_walked, has_no_job, has_writebacks, is_tested;

  assign {mode_o, lookup_step_o, step_o} = {mode, lookup_step, step};
  assign ready_o = mode == CacheRunning;

  cache_registers u_registers (
      .clk_i,
      .rst_i,
      .valid_i        (reg_valid_i),
      .write_i        (reg_write_i),
      .addr_i         (reg_address_i),
      .wdata_i        (reg_wdata_i),
      .rdata_o        (reg_rdata_o),
      .mode_o         (mode),
      .is_flushed_i   (has_walked && has_no_job && !has_writebacks),
      .is_tested_i    (is_tested),
      .test_reads_o   (test_reads),
      .selector_base_o(selector_base),
      .loads_o        (loads),
      .block_o        (block),
      .entry_o        (entry),
      .events_i       (events)
  );

  // ---- The two stages, and what lies between them ----

  tag_access_t served_tags, tested_tags;
  data_access_t served_data, tested_data;
  cache_job_t new_job, job;
  cache_request_t sent;
  logic [64+511:0] written;
  logic [2+511:0] answer;
  logic [511:0] response_data;
  logic [31:0] address;
  logic [18:0] response_tag;
  logic [WAYS-1:0] busy;
  logic [SlotBits:0] answered, chosen;
  logic [SlotBits-1:0] new_slot, ready_slot, slot;
  logic has_slot, begins, is_guarded, decides, has_block, is_hit, has_ready, pops_ready, releases;
  logic has_answer, pops_answer, may_respond, responds, may_send, sends_write;

  assign events.hit = decides && is_hit;
  assign events.miss = decides && new_job.stores && !is_hit;
  assign events.bypass = decides && new_job.is_bypass;

  cache_lookup #(
      .SETS          (SETS),
      .WAYS          (WAYS),
      .SELECTOR_GRAIN(SELECTOR_GRAIN)
  ) u_lookup (
      .clk_i,
      .rst_i,
      .mode_i        (mode),
      .loads_i       (loads),
      .loaded_block_i(block),
      .loaded_entry_i(entry),
      .has_walked_o  (has_walked),
      .step_o        (lookup_step),
      .valid_i       (req_valid_i),
      .ready_o       (req_ready_o),
      .id_i          (req_id_i),
      .address_i     (req_line_address_i),
      .is_write_i    (req_write_i),
      .strobe_i      (req_strobe_i),
      .has_slot_i    (has_slot),
      .begins_o      (begins),
      .address_o     (address),
      .busy_i        (busy),
      .is_guarded_i  (is_guarded),
      .decides_o     (decides),
      .job_o         (new_job),
      .has_block_o   (has_block),
      .is_hit_o      (is_hit),
      .sram_o        (served_tags),
      .sram_tags_i   (sram_rdtags_i)
  );

  cache_slots #(
      .SLOTS(SLOTS),
      .SETS (SETS),
      .WAYS (WAYS)
  ) u_slots (
      .clk_i,
      .rst_i,
      .has_room_o  (has_slot),
      .takes_i     (begins),
      .written_i   ({req_strobe_i, req_data_i}),
      .slot_o      (new_slot),
      .address_i   (address),
      .busy_o      (busy),
      .is_guarded_o(is_guarded),
      .notes_i     (lookup_step == LookupDecide),
      .assigns_i   (decides),
      .job_i       (new_job),
      .has_block_i (has_block),
      .has_ready_o (has_ready),
      .ready_o     (ready_slot),
      .pops_ready_i(pops_ready),
      .chosen_i    (chosen[SlotBits-1:0]),
      .job_o       (job),
      .written_o   (written),
      .releases_i  (releases),
      .released_i  (slot),
      .is_empty_o  (has_no_job)
  );

  cache_sequencer #(
      .SLOTS         (SLOTS),
      .SELECTOR_GRAIN(SELECTOR_GRAIN),
      .SELECTOR_LINES(SELECTOR_LINES)
  ) u_sequencer (
      .clk_i,
      .rst_i,
      .selector_base_i    (selector_base),
      .forgets_selectors_i(loads && entry.is_usable && entry.is_paired),
      .forgotten_pair_i   (entry.pair & 17'(SETS * WAYS / 2 - 1)),
      .step_o             (step),
      .has_answer_i       (has_answer),
      .answered_i         (answered),
      .pops_answer_o      (pops_answer),
      .has_ready_i        (has_ready),
      .ready_i            (ready_slot),
      .pops_ready_o       (pops_ready),
      .chosen_o           (chosen),
      .job_i              (job),
      .written_i          (written),
      .answer_i           (answer),
      .releases_o         (releases),
      .slot_o             (slot),
      .may_respond_i      (may_respond),
      .responds_o         (responds),
      .response_tag_o     (response_tag),
      .response_data_o    (response_data),
      .may_send_i         (may_send),
      .sends_write_o      (sends_write),
      .writes_back_o      (events.writeback),
      .fetches_selectors_o(events.selector_fetch),
      .sent_o             (sent),
      .sram_o             (served_data),
      .sram_data_i        (sram_rddata_i)
  );

  // ---- The ports ----

  cache_responses #(
      .WIDTH(19 + 512)
  ) u_responses (
      .clk_i,
      .rst_i,
      .has_room_o(may_respond),
      .push_i    (responds),
      .data_i    ({response_tag, response_data}),
      .valid_o   (rsp_valid_o),
      .ready_i   (rsp_ready_i),
      .data_o    ({rsp_id_o, rsp_write_o, rsp_row_o, rsp_data_o})
  );

  // Each slot has room for its answers.
  assign mem_rsp_ready_o = 1'b1;

  cache_memory_port #(
      .SLOTS(SLOTS)
  ) u_memory_port (
      .clk_i,
      .rst_i,
      .fetches_i(decides && new_job.is_fetched),
      .slot_i(new_slot),
      .address_i(address),
      .has_room_o(may_send),
      .sends_i(sends_write || events.selector_fetch),
      .sends_write_i(sends_write),
      .writes_back_i(events.writeback),
      .sent_i(sent),
      .has_writebacks_o(has_writebacks),
      .has_answer_o(has_answer),
      .answered_o(answered),
      .pops_answer_i(pops_answer),
      .chosen_i(chosen),
      .answer_o(answer),
      .req_valid_o(mem_req_valid_o),
      .req_ready_i(mem_req_ready_i),
      .request_o({
        mem_req_id_o, mem_req_line_address_o, mem_req_write_o, mem_req_strobe_o, mem_req_data_o
      }),
      .rsp_valid_i(mem_rsp_valid_i),
      .rsp_id_i(mem_rsp_id_i),
      .rsp_row_i(mem_rsp_row_i),
      .rsp_data_i(mem_rsp_data_i)
  );

  assign {sram_set_o, sram_read_tags_o, sram_write_ways_o, sram_wrtag_o} = served_tags | tested_tags;
  assign {sram_block_o, sram_read_data_o, sram_strobe_o, sram_wrdata_o} = served_data | tested_data;

  cache_self_test #(
      .SETS(SETS),
      .WAYS(WAYS)
  ) u_self_test (
      .clk_i,
      .rst_i,
      .is_testing_i(mode == CacheTesting),
      .reads_i     (test_reads),
      .is_done_o   (is_tested),
      .tag_access_o(tested_tags),
      .access_o    (tested_data),
      .tags_i      (sram_rdtags_i),
      .data_i      (sram_rddata_i),
      .fails_o     (test_fails_o),
      .block_o     (test_block_o),
      .tag_o       (test_tag_o),
      .data_o      (test_data_o)
  );
endmodule

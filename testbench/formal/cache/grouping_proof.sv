// A read returns what was written, through a cache that has a pair with any compatible faults.
//
// All is seen at the ports. The monitor follows one bit of one line.
module grouping_proof
  import grouping_pkg::*;
#(
    parameter int SELECTOR_GRAIN = 1,
    parameter int BIT            = 300,
    parameter int TAG_BITS       = 4,     // the others are zero
    parameter int PRIMARY        = 0,
    parameter int PARTNER        = 3,
    // Bit n of each mask is about request n. All are for the pair's set.
    parameter int REQUESTS       = 2,
    parameter int WRITES         = 'b01,
    parameter int PARTIAL        = 'b00,  // writes that leave some other byte out
    parameter int OTHER_LINE     = 'b00,
    parameter int LAST_CLOCK     = 43     // by which all must have been answered
) (
    input logic clk_i,

    input logic [511:0] data_i,
    input logic         writes_byte_i,

    input logic [Ways-1:0][31:0] tag_noise_i,
    input logic [   511:0]       data_noise_i,
    input logic [   511:0]       memory_noise_i
);
  layout_t chosen, layout;
  logic [TAG_BITS-1:0] watched_tag, other_tag;
  logic [31:0] watched, other;

  any_constant #(.WIDTH($bits(layout_t) + 2 * TAG_BITS)) u_choices (
      .clk_i,
      .value_o({chosen, watched_tag, other_tag})
  );

  assign watched = 32'({watched_tag, 1'(PRIMARY / Ways)});
  assign other   = 32'({other_tag, 1'(PRIMARY / Ways)});

  always_comb begin
    layout = chosen;
    {layout.primary, layout.partner} = {2'(PRIMARY), 2'(PARTNER)};
    assume (watched != other);
  end

  // ---- One clock of reset, the set-up, and then the requests, each as soon as it is taken ----

  logic [7:0] clock_q = '0;
  logic [4:0] requests_q;
  logic [41:0] setting;
  logic [63:0] strobe;
  logic rst, sets_up, req_valid, req_ready, rsp_valid, is_write, is_watched, value_q;

  assign rst = clock_q == '0;
  assign sets_up = !rst && clock_q <= 8'(SetUpSteps);
  assign setting = set_up(layout, clock_q[3:0] - 1'b1);
  assign req_valid = !rst && requests_q != 5'(REQUESTS);
  assign {is_write, is_watched} = {WRITES[requests_q], !OTHER_LINE[requests_q]};

  always_comb begin
    strobe = {64{!PARTIAL[requests_q]}};
    strobe[BIT/8] |= writes_byte_i;
  end

  always_ff @(posedge clk_i) begin
    clock_q <= clock_q + 1'b1;
    requests_q <= rst ? '0 : requests_q + 5'(req_valid && req_ready);
  end

  // A request's id is its number. The masks have a bit for each.
  logic [REQUESTS-1:0] taken, returned, awaited_q, answered_q, promised_q, after_write_q;
  logic [15:0] rsp_id;
  logic [511:0] rsp_data;
  logic was_written_q;

  assign taken = req_valid && req_ready ? REQUESTS'(1) << requests_q : '0;
  assign returned = !rst && rsp_valid ? REQUESTS'(1) << rsp_id : '0;

  always_ff @(posedge clk_i) begin
    awaited_q <= rst ? '0 : awaited_q & ~returned | taken;
    answered_q <= rst ? '0 : answered_q | returned;
    promised_q <= promised_q & ~taken | {REQUESTS{value_q}} & taken;
    after_write_q <= after_write_q & ~taken | {REQUESTS{was_written_q}} & taken;
  end

  logic mem_valid, mem_ready, mem_write, has_answer_q;
  logic [15:0] mem_id, answer_id_q;
  logic [31:0] mem_address, sram_tag;
  logic [63:0] mem_strobe, sram_strobe;
  logic [511:0] mem_data, answer, answer_q, sram_written, sram_read;
  logic [16:0] sram_set;
  logic [17:0] sram_block;
  logic [15:0] sram_ways;
  logic [Ways-1:0][31:0] sram_tags;
  logic sram_reads_tags, sram_reads_data, sram_bit, answers, takes_answer;

  /* verilator lint_off PINMISSING */
  cache_controller #(
      .SETS          (Sets),
      .WAYS          (Ways),
      .SLOTS         (2),
      .SELECTOR_GRAIN(SELECTOR_GRAIN),
      .SELECTOR_LINES(2)
  ) u_cache (
      .clk_i,
      .rst_i                 (rst),
      .req_valid_i           (req_valid),
      .req_ready_o           (req_ready),
      .req_id_i              (16'(requests_q)),
      .req_line_address_i    (is_watched ? watched : other),
      .req_write_i           (is_write),
      .req_data_i            (data_i),
      .req_strobe_i          (strobe),
      .rsp_valid_o           (rsp_valid),
      .rsp_ready_i           (1'b1),
      .rsp_id_o              (rsp_id),
      .rsp_data_o            (rsp_data),
      .reg_valid_i           (sets_up),
      .reg_write_i           (1'b1),
      .reg_address_i         (setting[41:32]),
      .reg_wdata_i           (setting[31:0]),
      .mem_req_valid_o       (mem_valid),
      .mem_req_ready_i       (mem_ready),
      .mem_req_id_o          (mem_id),
      .mem_req_line_address_o(mem_address),
      .mem_req_write_o       (mem_write),
      .mem_req_data_o        (mem_data),
      .mem_req_strobe_o      (mem_strobe),
      .mem_rsp_valid_i       (answers),
      .mem_rsp_ready_o       (takes_answer),
      .mem_rsp_id_i          (answer_id_q),
      .mem_rsp_row_i         (2'd0),
      .mem_rsp_data_i        (answer_q),
      .sram_set_o            (sram_set),
      .sram_read_tags_o      (sram_reads_tags),
      .sram_write_ways_o     (sram_ways),
      .sram_wrtag_o          (sram_tag),
      .sram_rdtags_i         (sram_tags),
      .sram_block_o          (sram_block),
      .sram_read_data_o      (sram_reads_data),
      .sram_strobe_o         (sram_strobe),
      .sram_wrdata_o         (sram_written),
      .sram_rddata_i         (sram_read)
  );
  /* verilator lint_on PINMISSING */

  faulty_sram #(
      .GRAIN(SELECTOR_GRAIN)
  ) u_sram (
      .clk_i,
      .layout_i      (layout),
      .tag_noise_i,
      .data_noise_i  (data_noise_i[BIT]),
      .set_i         (sram_set[0]),
      .reads_tags_i  (sram_reads_tags),
      .written_ways_i(sram_ways[Ways-1:0]),
      .tag_i         (sram_tag),
      .tags_o        (sram_tags),
      .block_i       (sram_block[1:0]),
      .reads_data_i  (sram_reads_data),
      .writes_data_i (sram_strobe[BIT/8]),
      .data_i        (sram_written[BIT]),
      .data_o        (sram_bit)
  );

  always_comb begin
    sram_read = data_noise_i;
    sram_read[BIT] = sram_bit;
  end

  // ---- A memory that keeps the watched bit and its selector, and answers in order ----

  logic stored_q;

  assign answers   = !rst && has_answer_q;
  assign mem_ready = !rst && (!has_answer_q || answers && takes_answer);

  always_comb begin
    answer = memory_noise_i;
    if (mem_address == watched) answer[BIT] = stored_q;
    for (int pair = 0; pair < 2; pair++) begin
      if (layout.number == 1'(pair) && mem_address == SelectorBase + 32'(pair / SELECTOR_GRAIN)) begin
        answer[(pair%SELECTOR_GRAIN*512+BIT)/SELECTOR_GRAIN] = layout.data_selector;
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (mem_ready) {has_answer_q, answer_id_q, answer_q} <= {mem_valid, mem_id, answer};
    if (mem_ready && mem_valid && mem_write && mem_address == watched && mem_strobe[BIT/8]) begin
      stored_q <= mem_data[BIT];
    end
    if (req_valid && req_ready && is_watched && is_write && strobe[BIT/8]) begin
      {value_q, was_written_q} <= {data_i[BIT], 1'b1};
    end
    if (rst) {has_answer_q, value_q, was_written_q} <= {1'b0, stored_q, 1'b0};
  end

  // ---- The property ----

  logic has_read_partner_q;

  always_ff @(posedge clk_i) begin
    has_read_partner_q <= !rst && (has_read_partner_q
                                   || sram_reads_data && sram_block == 18'(layout.partner));
  end

  always_comb begin
    if (clock_q == 8'(LAST_CLOCK)) all_are_answered : assert (answered_q == '1);
    if (!rst && rsp_valid) answers_a_request : assert (|(returned & awaited_q));

    if (|(returned & ~REQUESTS'(WRITES) & ~REQUESTS'(OTHER_LINE))) begin
      reads_what_was_written : assert (rsp_data[BIT] == |(returned & promised_q));

      if (|(returned & after_write_q) && has_read_partner_q &&
          layout.tag_selectors[1:0] == 2'b01) begin
        reads_from_primary : cover (!layout.data_selector);
        reads_from_partner : cover (layout.data_selector);
      end
    end
  end
endmodule

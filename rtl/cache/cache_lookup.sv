// The first stage: it finds each request its block, and makes a job of it for the sequencer.
//
// The tags and the table are up to date from then on, so its choice never depends on the time. It
// only waits while an earlier job has the same block, or takes the same line to the memory.
module cache_lookup
  import cache_pkg::*;
#(
    parameter int SETS           = 2048,
    parameter int WAYS           = 8,
    parameter int SELECTOR_GRAIN = 1
) (
    input logic clk_i,
    input logic rst_i,

    input  cache_mode_e  mode_i,
    input  logic         loads_i,
    input  block_t       loaded_block_i,
    input  cache_entry_t loaded_entry_i,
    output logic         has_walked_o,    // a flush is done with every set
    output lookup_step_e step_o,

    input  logic        valid_i,
    output logic        ready_o,
    input  logic [15:0] id_i,
    input  logic [31:0] address_i,
    input  logic        is_write_i,
    input  logic [63:0] strobe_i,

    input  logic            has_slot_i,
    output logic            begins_o,
    output logic [    31:0] address_o,
    input  logic [WAYS-1:0] busy_i,
    input  logic            is_guarded_i,

    // The job is there all through LookupDecide.
    output logic       decides_o,
    output cache_job_t job_o,
    output logic       has_block_o,
    output logic       is_hit_o,

    output tag_access_t            sram_o,
    input  tag_t        [WAYS-1:0] sram_tags_i
);
  localparam int SetBits = $clog2(SETS);
  localparam int WayBits = $clog2(WAYS);

  lookup_step_e step_d;
  logic [SetBits-1:0] set, next_set, walked_q;
  logic [15:0] id_q;
  logic is_write_q, is_whole_q, is_flush_q;

  cache_entry_t entries[WAYS], entry;
  block_t gathered;
  tag_t tag, old_tag, tags[WAYS];
  logic [WayBits-1:0] way_number, ages[WAYS];
  logic [WAYS-1:0] way, remote, valid, dirty, partners;
  logic is_running, is_free, needs_tags, is_dirty, takes_block, has_remote_partner;

  assign is_running = mode_i == CacheRunning;
  assign next_set = is_running ? address_i[SetBits-1:0] : walked_q;
  assign set = address_o[SetBits-1:0];
  assign tag = address_o >> SetBits;

  // ---- The decision ----

  always_comb begin
    {entry, old_tag, way_number, partners} = '0;
    for (int w = 0; w < WAYS; w++) begin
      if (way[w]) begin
        entry |= entries[w];
        old_tag |= tags[w];
        way_number |= WayBits'(w);
        if (entries[w].is_paired && !remote[w]) partners |= WAYS'(1) << WayBits'(entries[w].partner);
      end
    end
  end

  assign has_block_o = way != '0;
  assign is_dirty = (way & dirty) != '0;
  assign takes_block = has_block_o && !is_hit_o && !is_flush_q;
  assign has_remote_partner = (way & remote) != '0 && !is_hit_o && !is_flush_q;
  assign decides_o = step_o == LookupDecide && (way & busy_i) == '0 &&
      !(is_guarded_i && !is_flush_q);

  assign job_o = '{
          id: id_q,
          is_write: is_write_q,
          is_flush: is_flush_q,
          is_bypass: !has_block_o && !is_flush_q,
          is_fetched: !is_flush_q && !is_hit_o && !(has_block_o ? is_whole_q : is_write_q),
          reads: is_hit_o ? !is_write_q : is_dirty,
          evicts: !is_hit_o && is_dirty,
          stores: takes_block || is_hit_o && is_write_q,
          is_paired: entry.is_paired,
          block: block_t'({set, way_number}),
          partner: entry.partner,
          pair: entry.pair,
          line: (has_block_o ? old_tag : tag) << SetBits | 32'(set)
      };

  // ---- The steps ----

  assign is_free = step_o == LookupIdle || step_o == LookupPartner ||
      decides_o && !has_remote_partner;
  assign ready_o = is_running && has_slot_i && is_free;
  assign begins_o = ready_o && valid_i ||
      mode_i == CacheFlushing && has_slot_i && step_o == LookupIdle && !has_walked_o;

  always_comb begin
    case (step_o)
      LookupRead: step_d = LookupMerge;
      LookupMerge, LookupGather: step_d = needs_tags ? LookupGather : LookupCompare;
      LookupCompare: step_d = LookupDecide;
      LookupDecide: step_d = !decides_o ? LookupDecide : is_free ? LookupIdle : LookupPartner;
      default: step_d = LookupIdle;
    endcase
    if (begins_o) step_d = LookupRead;
  end

  always_ff @(posedge clk_i) begin
    step_o <= rst_i ? LookupIdle : step_d;
    if (is_free) begin
      {id_q, address_o, is_flush_q} <= {id_i, address_i[31:SetBits], next_set, !is_running};
      is_write_q <= is_running && is_write_i;
      is_whole_q <= is_write_i && &strobe_i;
    end

    if (mode_i != CacheFlushing) {has_walked_o, walked_q} <= '0;
    else if (step_o == LookupDecide && is_flush_q && !has_block_o) begin
      {has_walked_o, walked_q} <= {1'b0, walked_q} + 1'b1;
    end
  end

  always_comb begin
    sram_o = '0;
    {sram_o.index, sram_o.reads} = {17'(gathered >> WayBits), needs_tags || step_o == LookupRead};
    if (step_o == LookupRead || decides_o && takes_block) sram_o.index |= 17'(set);
    if (decides_o && takes_block) {sram_o.written_ways[WAYS-1:0], sram_o.tag} = {way | partners, tag};
    if (step_o == LookupPartner) begin
      sram_o.index |= 17'(entry.partner >> WayBits);
      {sram_o.written_ways, sram_o.tag} = {16'b1 << WayBits'(entry.partner), tag};
    end
  end

  // ---- The parts ----

  cache_table #(
      .SETS          (SETS),
      .WAYS          (WAYS),
      .SELECTOR_GRAIN(SELECTOR_GRAIN)
  ) u_table (
      .clk_i,
      .rst_i,
      .loads_i,
      .block_i   (loaded_block_i),
      .entry_i   (loaded_entry_i),
      .set_i     (next_set),
      .takes_i   (step_o == LookupRead),
      .entries_o (entries),
      .remote_o  (remote),
      .valid_o   (valid),
      .dirty_o   (dirty),
      .ages_o    (ages),
      .updates_i (decides_o),
      .way_i     (way),
      .is_dirty_i(is_write_q || is_hit_o && is_dirty),
      .is_used_i (!is_flush_q)
  );

  cache_tags #(
      .SETS          (SETS),
      .WAYS          (WAYS),
      .SELECTOR_GRAIN(SELECTOR_GRAIN)
  ) u_tags (
      .clk_i,
      .rst_i,
      .is_first_i  (step_o == LookupMerge),
      .entries_i   (entries),
      .remote_i    (remote),
      .valid_i     (valid),
      .read_i      (sram_tags_i),
      .needs_more_o(needs_tags),
      .partner_o   (gathered),
      .tags_o      (tags)
  );

  cache_replacement #(
      .WAYS(WAYS)
  ) u_replacement (
      .clk_i,
      .compares_i(step_o == LookupCompare),
      .is_flush_i(is_flush_q),
      .tag_i     (tag),
      .tags_i    (tags),
      .entries_i (entries),
      .ages_i    (ages),
      .valid_i   (valid),
      .dirty_i   (dirty),
      .way_o     (way),
      .is_hit_o
  );

  logic unused_fields;
  assign unused_fields = ^{entry.is_usable, entry.tag_selectors};
endmodule

// The requests that wait for their RD or WR, and how they relate to each other.
//
// A request enters in two clocks: it is compared with all the others and stored, then it turns
// valid. It leaves in two: it turns invalid, then its data is read out and its slot is free.
// With RETAINS, it keeps the slot, and holds back later requests to its line, until it is released.
module queue
  import dram_pkg::*;
#(
    parameter  int DEPTH    = 32,
    parameter  bit RETAINS  = 1'b0,
    localparam int SlotBits = $clog2(DEPTH)
) (
    input logic clk_i,
    input logic rst_i,

    input logic       is_in_order_i,
    input retention_t retention_i,

    output logic                  has_room_o,
    output logic   [SlotBits-1:0] free_slot_o,
    input  logic                  insert_i,
    input  entry_t                entry_i,
    input  line_t                 line_i,
    // The cycle after insert_i. free_slot_o still names the slot.
    output logic                  entering_o,

    // The command that is applied in this cycle, and its request.
    input  logic                  activate_i,
    input  logic                  access_i,
    input  logic                  precharge_i,
    input  logic      [DEPTH-1:0] activate_slot_i,
    input  logic      [DEPTH-1:0] access_slot_i,
    input  logic      [DEPTH-1:0] precharge_slot_i,
    output location_t             activated_o,       // all zero unless that kind is applied
    output location_t             accessed_o,
    output location_t             precharged_o,
    output tag_t                  tag_o,             // of an access
    output logic      [DEPTH-1:0] leaving_o,
    output logic      [DEPTH-1:0] activated_bank_o,  // the slots that share an ACT's bank
    output logic      [DEPTH-1:0] activated_row_o,   // of those, the ones that share its row

    // In the cycle after an access: its slot, and its data if it is a write.
    output logic  [SlotBits-1:0] left_slot_o,
    output logic                 line_valid_o,
    output line_t                line_o,

    output logic [DEPTH-1:0][DEPTH-1:0] same_bank_o,
    output logic [DEPTH-1:0]            valid_o,
    output logic [DEPTH-1:0]            writes_o,
    output logic [DEPTH-1:0]            blocked_o,      // behind an older request
    output logic [DEPTH-1:0]            started_o,      // has had an ACT or a PRE
    output logic [      6:0]            level_o,
    output logic [      6:0]            write_count_o
);
  location_t locations_q[DEPTH];
  logic [15:0] ids_q[DEPTH];
  line_t lines_q[DEPTH];
  logic [DEPTH-1:0][DEPTH-1:0] same_row_q, waits_for_q, earlier_in_line_q;
  logic [DEPTH-1:0] occupied_q, precharged_q;
  logic is_entering_write_q, has_left_q;
  logic [SlotBits-1:0] access_index;

  // A choice, since even zero becomes X when it is shifted by an index that was never set.
  function automatic logic [DEPTH-1:0] only(logic condition, logic [SlotBits-1:0] index);
    return condition ? DEPTH'(1) << index : '0;
  endfunction

  // ---- Entering ----

  always_ff @(posedge clk_i) begin
    if (insert_i) begin
      locations_q[free_slot_o] <= entry_i.at;
      ids_q[free_slot_o] <= entry_i.id;
      writes_o[free_slot_o] <= entry_i.is_write;
      lines_q[free_slot_o] <= line_i;
    end
  end

  // Each relation is a matrix, of which a new request writes its row and its column.
  always_ff @(posedge clk_i) begin
    if (insert_i) begin
      logic [DEPTH-1:0] slot, same_bank, same_row, same_line;
      slot = only(1'b1, free_slot_o);
      for (int i = 0; i < DEPTH; i++) begin
        location_t at;
        at = locations_q[i];
        same_bank[i] = at.rank == entry_i.at.rank && at.bank == entry_i.at.bank;
        same_row[i] = at.row == entry_i.at.row;
        same_line[i] = at == entry_i.at;
      end
      for (int i = 0; i < DEPTH; i++) begin
        if (slot[i]) begin
          same_bank_o[i] <= same_bank | slot;
          same_row_q[i]  <= same_row | slot;
          waits_for_q[i] <= ({DEPTH{is_in_order_i}} | same_line) & ~slot;
          if (RETAINS) earlier_in_line_q[i] <= same_line & ~slot;
        end else begin
          same_bank_o[i] <= same_bank_o[i] & ~slot | {DEPTH{same_bank[i]}} & slot;
          same_row_q[i]  <= same_row_q[i] & ~slot | {DEPTH{same_row[i]}} & slot;
          waits_for_q[i] <= waits_for_q[i] & ~slot;
          if (RETAINS) earlier_in_line_q[i] <= earlier_in_line_q[i] & ~slot;
        end
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!insert_i) begin
      for (int i = DEPTH - 1; i >= 0; i--) if (!occupied_q[i]) free_slot_o <= SlotBits'(i);
    end
    is_entering_write_q <= entry_i.is_write;
    left_slot_o <= access_index;
  end

  // ---- Flags and counts ----

  logic writes_enter, writes_leave;
  logic [DEPTH-1:0] activating, precharging, freeing;
  assign activating = activate_i ? activate_slot_i : '0;
  assign precharging = precharge_i ? precharge_slot_i : '0;
  assign leaving_o = access_i ? access_slot_i : '0;
  assign freeing = RETAINS ? only(retention_i.releases, SlotBits'(retention_i.slot))
                           : only(has_left_q, left_slot_o);
  assign writes_enter = entering_o && is_entering_write_q;
  assign writes_leave = access_i && tag_o.is_write;

  always_ff @(posedge clk_i) begin
    if (rst_i) begin
      {has_room_o, entering_o, has_left_q, line_valid_o} <= 4'b1000;
      {occupied_q, valid_o, started_o, precharged_q} <= '0;
      {level_o, write_count_o} <= '0;
    end else begin
      has_room_o <= !insert_i && occupied_q != '1;
      entering_o <= insert_i;
      has_left_q <= access_i;
      line_valid_o <= writes_leave;

      occupied_q <= occupied_q & ~freeing | only(insert_i, free_slot_o);
      valid_o <= valid_o & ~leaving_o | only(entering_o, free_slot_o);
      started_o <= started_o & ~leaving_o | activating | precharging;
      precharged_q <= precharged_q & ~leaving_o | precharging;

      if (entering_o != access_i) level_o <= entering_o ? level_o + 1'b1 : level_o - 1'b1;
      if (writes_enter != writes_leave) begin
        write_count_o <= writes_enter ? write_count_o + 1'b1 : write_count_o - 1'b1;
      end

      if (retention_i.is_down) begin
        {valid_o, started_o, precharged_q, level_o, write_count_o} <= '0;
      end else if (retention_i.restores) begin
        valid_o <= occupied_q;
        level_o <= 7'($countones(occupied_q));
        write_count_o <= 7'($countones(occupied_q & writes_o));
      end
    end
  end

  // ---- Outputs ----

  // No request waits for one that enters after it, so only those that leave can change this.
  always_ff @(posedge clk_i) begin
    if (entering_o || access_i || retention_i.releases || retention_i.restores) begin
      logic [DEPTH-1:0] waiting, blocked;
      waiting = retention_i.restores ? occupied_q : valid_o & ~leaving_o;
      for (int i = 0; i < DEPTH; i++) begin
        blocked[i] = |(waits_for_q[i] & waiting)
                     || RETAINS && |(earlier_in_line_q[i] & occupied_q & ~freeing);
      end
      blocked_o <= blocked;
    end
  end

  function automatic location_t location_in(logic [DEPTH-1:0] slot);
    location_t at;
    at = '0;
    for (int i = 0; i < DEPTH; i++) at |= {$bits(at) {slot[i]}} & locations_q[i];
    return at;
  endfunction

  always_comb begin
    {activated_o, accessed_o, precharged_o} = '0;
    {access_index, activated_bank_o, activated_row_o} = '0;
    if (activate_i) begin
      activated_o = location_in(activate_slot_i);
      for (int i = 0; i < DEPTH; i++) begin
        activated_bank_o |= {DEPTH{activate_slot_i[i]}} & same_bank_o[i];
        activated_row_o |= {DEPTH{activate_slot_i[i]}} & same_row_q[i];
      end
    end
    if (access_i) begin
      accessed_o = location_in(access_slot_i);
      for (int i = 0; i < DEPTH; i++) access_index |= access_slot_i[i] ? SlotBits'(i) : '0;
    end
    if (precharge_i) precharged_o = location_in(precharge_slot_i);
  end

  assign tag_o = '{
          id: ids_q[access_index],
          is_write: |(access_slot_i & writes_o),
          row: |(access_slot_i & precharged_q) ? RowConflict
             : |(access_slot_i & started_o) ? RowMiss : RowHit
      };
  assign line_o = lines_q[left_slot_o];

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (!rst_i) begin
      assert (!insert_i || has_room_o && !occupied_q[free_slot_o])
      else $error("a request entered a slot in use");
      assert (!access_i || valid_o[access_index] && !blocked_o[access_index])
      else $error("a request was served out of turn");
    end
  end
`endif
endmodule

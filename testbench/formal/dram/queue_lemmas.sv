// The queue's many views of its requests agree, so each command is for one request and one bank.
module queue_lemmas
  import dram_pkg::*;
#(
    parameter int RANKS = 2,
    parameter int DEPTH = 4
) (
    input logic       is_running_i,
    input logic [4:0] ranks_i
);
  `define CHANNEL u_rig.u_channel
  `define SEQUENCER `CHANNEL.u_sequencer
  `define QUEUE `SEQUENCER.u_queue

  logic [DEPTH-1:0] occupied, valid, is_placed, is_related, is_ordered;
  logic [DEPTH-1:0][DEPTH-1:0] younger;
  location_t at[DEPTH];
  issue_t issue;

  assign {occupied, valid} = {`QUEUE.occupied_q, `QUEUE.valid_o};
  assign younger = `SEQUENCER.u_multiplexer.u_ages.younger_q;
  assign issue = `CHANNEL.issue;
  for (genvar i = 0; i < DEPTH; i++) begin : g_slot
    assign at[i] = `QUEUE.locations_q[i];
  end

  always_comb begin
    {is_related, is_ordered} = '1;
    for (int i = 0; i < DEPTH; i++) begin
      is_placed[i] = 5'(at[i].rank) < ranks_i;
      for (int r = 0; r < RANKS; r++) begin
        is_placed[i] &= `SEQUENCER.in_rank[r][i] == (at[i].rank == 4'(r));
        for (int b = 0; b < Banks; b++) begin
          is_placed[i] &= `SEQUENCER.in_bank[r][b][i] == ({at[i].rank, at[i].bank} == {4'(r), 3'(b)});
        end
      end
      for (int j = 0; j < DEPTH; j++) begin
        is_related[i] &= !occupied[j] || `SEQUENCER.same_bank[i][j] ==
            ({at[i].rank, at[i].bank} == {at[j].rank, at[j].bank});
        if (j != i && occupied[j]) is_ordered[i] &= younger[i][j] != younger[j][i];
        for (int k = 0; k < DEPTH; k++) begin
          if (j != i && k != i && k != j && occupied[j] && occupied[k]) begin
            is_ordered[i] &= !(younger[i][j] && younger[j][k] && younger[k][i]);
          end
        end
      end
    end
  end

  function automatic logic is_one_of(logic [DEPTH-1:0] slot, logic [DEPTH-1:0] slots);
    return slot != '0 && (slot & (slot - 1'b1)) == '0 && (slot & ~slots) == '0;
  endfunction

  always_comb begin
    if (is_running_i) begin
      placed : assert ((occupied & ~is_placed) == '0);
      related : assert ((occupied & ~is_related) == '0);
      ordered : assert ((occupied & ~is_ordered) == '0);
      eligible_are_valid : assert ((`SEQUENCER.eligible & ~valid | valid & ~occupied) == '0);
      room : assert (!`QUEUE.has_room_o || !occupied[`QUEUE.free_slot_o] && !`QUEUE.entering_o);
      entering :
      assert (!`QUEUE.entering_o || occupied[`QUEUE.free_slot_o] && !valid[`QUEUE.free_slot_o]);
      leaving :
      assert (!`QUEUE.has_left_q || occupied[`QUEUE.left_slot_o] && !valid[`QUEUE.left_slot_o]
              && !(`QUEUE.entering_o && `QUEUE.left_slot_o == `QUEUE.free_slot_o));
      one_command : assert ((issue & (issue - 1'b1)) == '0);
      one_access : assert (!issue.access || is_one_of(`SEQUENCER.access_slot, valid));
      one_activate : assert (!issue.activate || is_one_of(`SEQUENCER.activate_slot, occupied));
      one_precharge : assert (!issue.precharge || is_one_of(`SEQUENCER.precharge_slot, occupied));
      one_upkeep : assert (!issue.upkeep || 5'(`CHANNEL.upkeep_rank) < ranks_i);
      if (`CHANNEL.u_arbiter.is_second_burst_q || issue.second_burst) begin
        second_burst : assert (`CHANNEL.u_dfi.second_burst_q.strobes inside {PinsRead, PinsWrite});
      end
      if (`CHANNEL.u_arbiter.is_second_burst_q) begin
        bursts_apart : assert (!issue.access && !issue.second_burst);
      end
      refresher : assert (5'(u_rig.u_refresher.next_rank_q) < ranks_i);
    end
  end

  `undef CHANNEL
  `undef SEQUENCER
  `undef QUEUE
endmodule

// Gathers the inner state of the u_rig beside it. With queue_lemmas, this is the only file that
// knows names inside the channel, and only lemmas use them.
module channel_probe
  import dram_pkg::*;
  import inner_pkg::*;
  import rig_pkg::*;
#(
    parameter int RANKS = 2
) (
    input  fixed_t fixed_i,
    output inner_t inner_o
);
  `define CHANNEL u_rig.u_channel
  `define RANK `CHANNEL.u_sequencer.u_ranks.g_rank[r].u_rank
  `define BANK `RANK.g_bank[b].u_bank
  `define TIMER(path) '{10'(path.u_countdown.count_q), path.done_o}

  rank_t [RANKS-1:0] ranks;

  for (genvar r = 0; r < RANKS; r++) begin : g_rank
    bank_t [Banks-1:0] banks;
    logic [3:0][9:0] faw_counts, newest_first;

    for (genvar b = 0; b < Banks; b++) begin : g_bank
      assign banks[b] = '{
              since_activate: `BANK.since_activate_q,
              since_use: `BANK.since_use_q,
              is_open: `BANK.is_open_o,
              is_used: `BANK.is_used_q,
              was_written: `BANK.was_written_q,
              is_closing: `BANK.is_closing_q,
              closes_itself: `BANK.closes_itself_q,
              can_activate: `BANK.can_activate_o,
              can_access: `BANK.can_access_o,
              can_precharge: `BANK.can_precharge_o,
              is_recovered: `BANK.is_recovered_o,
              is_settled: `BANK.is_settled_o,
              is_expired: `BANK.is_expired_o,
              is_activated: `BANK.activate_i,
              is_accessed: `BANK.access_i,
              is_precharged: `BANK.precharge_i
          };
    end

    for (genvar i = 0; i < 4; i++) begin : g_faw
      logic [1:0] place;
      assign place = `RANK.oldest_activate_q + 2'(3 - i);
      assign faw_counts[i] = 10'(`RANK.g_faw[i].u_faw.count_q);
      assign newest_first[i] = faw_counts[place];
    end

    assign ranks[r] = '{
            banks: banks,
            rrd: '{10'(`RANK.u_rrd.count_q), `RANK.may_activate_q},
            wtr: `TIMER(`RANK.u_wtr),
            read_sleep: `TIMER(`RANK.u_read_sleep),
            write_sleep: `TIMER(`RANK.u_write_sleep),
            busy: `TIMER(`RANK.u_upkeep.u_busy),
            cke: `TIMER(`RANK.u_upkeep.u_cke),
            xsrd: `TIMER(`RANK.u_upkeep.u_xsrd),
            faw_counts: newest_first,
            power: `RANK.power_o,
            owed: `RANK.owed_o,
            is_awake: `RANK.u_upkeep.is_awake_q,
            owes: `RANK.u_upkeep.owes_q,
            must_refresh: `RANK.u_upkeep.must_refresh_q,
            is_wanted: `RANK.u_upkeep.is_wanted_q,
            wants_self_refresh: `RANK.u_upkeep.past_self_refresh_q,
            is_used: `RANK.u_upkeep.is_stale_i,
            is_kept_up: `RANK.keep_up_i,
            upkeep: `RANK.upkeep_i.kind
        };
  end

  rank_t rank;
  logic [15:0] cke, selected;

  always_comb begin
    rank = ranks[0];
    for (int r = 1; r < RANKS; r++) if (fixed_i.watched_rank == 4'(r)) rank = ranks[r];
  end

  assign cke = {16{rank.power == Awake}};
  assign selected = 16'(RANKS'(RANKS'(`CHANNEL.u_dfi.command_q.strobes != PinsNothing)
                               << `CHANNEL.u_dfi.rank_q));

  assign inner_o = '{
          rank: rank,
          bus: '{
              access: `TIMER(`CHANNEL.u_data_bus.u_access),
              write: `TIMER(`CHANNEL.u_data_bus.u_write),
              read_switch: `TIMER(`CHANNEL.u_data_bus.u_read_switch),
              write_switch: `TIMER(`CHANNEL.u_data_bus.u_write_switch),
              write_to_read: `TIMER(`CHANNEL.u_data_bus.u_write_to_read),
              is_watched_last: `CHANNEL.u_data_bus.last_rank_q == fixed_i.watched_rank
          },
          issue: `CHANNEL.issue,
          picks_second_burst: `CHANNEL.u_arbiter.is_second_burst_q,
          next_pins: watch(fixed_i, cke, selected, `CHANNEL.u_dfi.command_q),
          second_pins: watch(
              fixed_i, cke, 16'(RANKS'(RANKS'(1'b1) << `CHANNEL.u_dfi.second_rank_q)),
              `CHANNEL.u_dfi.second_burst_q
          ),
          refresh_count: u_rig.u_refresher.count_q,
          refresh_refill: u_rig.u_refresher.refill_q,
          is_refreshed_next: u_rig.u_refresher.next_rank_q == fixed_i.watched_rank
      };

  `undef CHANNEL
  `undef RANK
  `undef BANK
  `undef TIMER
endmodule

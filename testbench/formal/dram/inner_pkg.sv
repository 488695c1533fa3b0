// The controller's inner state, as channel_probe hands it to the lemmas.
package inner_pkg;
  import dram_pkg::*;

  typedef struct packed {
    logic [9:0] count;
    logic       done;
  } timer_t;

  typedef struct packed {
    logic [5:0] since_activate;
    logic [9:0] since_use;
    logic is_open, is_used, was_written, is_closing, closes_itself;
    logic can_activate, can_access, can_precharge, is_recovered, is_settled, is_expired;
    logic is_activated, is_accessed, is_precharged;  // by the command of this clock
  } bank_t;

  typedef struct packed {
    bank_t [Banks-1:0] banks;
    timer_t rrd, wtr, read_sleep, write_sleep, busy, cke, xsrd;
    logic [3:0][9:0] faw_counts;  // the newest first
    power_state_e power;
    logic [3:0] owed;
    logic is_awake, owes, must_refresh, is_wanted, wants_self_refresh;
    logic is_used;     // a command of the queue's is applied to it in this clock
    logic is_kept_up;  // one of its own is
    upkeep_e upkeep;
  } rank_t;

  function automatic logic has_true_flags(rank_t rank);
    return rank.is_awake == (rank.power == Awake) && rank.owes == (rank.owed != '0)
           && !(rank.is_wanted && rank.wants_self_refresh);
  endfunction

  typedef struct packed {
    timer_t access, write, read_switch, write_switch, write_to_read;
    logic is_watched_last;
  } bus_t;

  typedef struct packed {
    rank_t  rank;  // the watched one
    bus_t   bus;
    issue_t issue;
    logic   picks_second_burst;
    // The pins of the next clock, and those of a BL4 line's second burst.
    ddr2_pkg::rank_pins_t next_pins, second_pins;
    logic signed [14:0] refresh_count;
    logic [14:0]        refresh_refill;
    logic               is_refreshed_next;
  } inner_t;
endpackage

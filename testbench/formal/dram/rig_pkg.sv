// What the solver chooses in the DDR2 proofs.
package rig_pkg;
  import dram_pkg::*;

  // Once: the registers that Start locks, and where the monitors look.
  typedef struct packed {
    channel_settings_t settings;
    logic [13:0]       t_refi;
    logic [4:0]        ranks;
    logic [3:0]        watched_rank;
    logic [2:0]        watched_bank;
  } fixed_t;

  // In every clock: the requests, the responses' handshake and the live registers.
  typedef struct packed {
    logic             has_request;
    entry_t           entry;
    logic             pops;
    logic             takes;
    sleep_delays_t    delays;
    timeouts_t [15:0] timeouts;
  } stimulus_t;

  // Short times, which make a run of two refresh intervals quick to find.
  localparam fixed_t Example = '{
      settings: '{
          bank: '{page_policy: PageOpen, default: 3},
          rank: '{max_owed: 1, default: 3},
          delays: '0,
          bus: '{default: 6},
          default: '0
      },
      t_refi: 27,
      ranks: 1,
      default: '0
  };

  // Writes without end, or no request at all.
  function automatic stimulus_t example_stimulus(logic is_busy);
    stimulus_t stimulus;
    stimulus = '0;
    {stimulus.has_request, stimulus.entry.is_write} = {is_busy, 1'b1};
    stimulus.delays = {5{10'd2}};
    stimulus.timeouts = {16{{48{1'b1}}, 24'd2}};
    return stimulus;
  endfunction

  // A part with short times, and the registers that just suit it.
  localparam ddr2_pkg::part_t QuickPart = '{
      is_burst_of_four: 0, has_eight_banks: 1, al: 0, cl: 3, t_wr: 2, t_rtrs: 1, t_rp: 3, t_ras: 3,
      t_xard: 4, default: 2
  };
  localparam fixed_t Quick = '{
      settings: '{
          bank: '{
              page_policy: PageOpen, t_rp: 3, t_ras: 3, read_to_precharge: 4, write_to_precharge: 8,
              default: 2
          },
          rank: '{max_owed: 8, t_rpa: 4, write_to_read: 8, read_to_sleep: 8, write_to_sleep: 8, default: 2},
          delays: '0,
          bus: '{read_to_write: 6, rank_switch: 5, write_to_other_read: 4},
          default: '0
      },
      t_refi: 1000,
      ranks: 2,
      default: '0
  };

  // Any reads and writes of two rows in each rank. An idle rank sleeps at once, or never.
  function automatic stimulus_t quick_stimulus(stimulus_t free, logic sleeps);
    stimulus_t stimulus;
    stimulus = '0;
    {stimulus.has_request, stimulus.entry.is_write} = {free.has_request, free.entry.is_write};
    {stimulus.entry.at.rank[0], stimulus.entry.at.row[0]} = {free.entry.at.rank[0], free.entry.at.row[0]};
    stimulus.delays = '{active_power_down_exit: 4, default: 2};
    stimulus.timeouts = {16{{48{1'b1}}, {24{!sleeps}}}};
    return stimulus;
  endfunction

  function automatic ddr2_pkg::rank_pins_t watch(fixed_t fixed, logic [15:0] cke,
                                                 logic [15:0] selected, pins_t command);
    return '{
            cke: cke[fixed.watched_rank],
            is_selected: selected[fixed.watched_rank],
            is_other_selected: (selected & ~(16'd1 << fixed.watched_rank)) != '0,
            strobes: command.strobes,
            is_for_bank: command.bank == fixed.watched_bank,
            a10: command.address[10]
        };
  endfunction
endpackage

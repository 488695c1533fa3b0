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

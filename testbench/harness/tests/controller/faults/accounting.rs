//! Counts and energies that are wrong.

use twindimm_controller::CommandKind::{Activate, Read, SelfRefreshEntry};
use twindimm_harness::Testbench;
use twindimm_memory::activity::PowerState;
use twindimm_memory::energy::{Picojoules, price};

use super::design::{Design, on_every_design};
use crate::support::{NO_SLEEP, lockstep, read, script};

on_every_design!(
    ten_reads,
    no_reads,
    one_rank_busy_and_one_asleep,
    two_rows_of_one_bank_in_turn,
    the_same_idle_time_at_two_clock_rates,
);

/// A rank's milliwatts for each milliampere of one chip: eight chips at 1.8 V.
const RANK_VOLTS: f64 = 8.0 * 1.8;

#[track_caller]
fn assert_close(found: Picojoules, expected: f64, tolerance: f64) {
    let error = (found.0 - expected).abs();
    assert!(error <= tolerance * expected, "{found:?} is not {expected}");
}

fn ten_reads(design: Design) {
    let config = design.at_667("");
    let run = lockstep(&config, &design.row_hits(10));
    assert_eq!(run.completions.len(), 10);
    // A command that is on its way to the pins by then still counts.
    let (served, last_command) = (run.completions[9].completed, run.commands.last().unwrap());
    assert_eq!(run.cycles(), served.max(last_command.cycle).0 + 1);
    assert!(run.cycles() <= served.0 + 1 + design.link_latency());

    let totals = &run.statistics.activity;
    let counts = [Activate, Read].map(|kind| totals.ranks[0].commands(kind));
    assert_eq!(counts, [1, 10]);
    let energy = price(&config, totals).overall;
    // Milliamperes above standby, times nanoseconds.
    let activate = 85.0 * 60.0 - 55.0 * 45.0 - 40.0 * 15.0;
    assert_close(energy.activate, RANK_VOLTS * activate, 1e-9);
    assert_close(energy.read, RANK_VOLTS * 10.0 * 80.0 * 12.0, 1e-9);
    for rank in &totals.ranks {
        let clocks = PowerState::ALL.map(|state| rank.clocks(state));
        assert_eq!(clocks.iter().sum::<u64>(), run.cycles());
    }
}

fn no_reads(design: Design) {
    let config = design.at_667("");
    let run = lockstep(&config, &[]);
    assert_eq!((run.cycles(), run.commands.len()), (0, 0));
    let energy = price(&config, &run.statistics.activity).overall;
    assert_eq!(energy.total().0, 0.0);
}

fn one_rank_busy_and_one_asleep(design: Design) {
    let config = design.at_667("power.power_down_timeout=off power.self_refresh_timeout=50");
    let run = lockstep(&config, &design.row_hits(3000));
    assert_eq!(run.spacing(1), "SRE");

    let energy = price(&config, &run.statistics.activity);
    let [busy, asleep, ..] = energy.ranks[..] else {
        panic!("energy is not by rank: {energy:?}");
    };
    let awake = run.times(1, SelfRefreshEntry)[0];
    let charge = 3.0 * (40 * awake + 7 * (run.cycles() - awake)) as f64;
    assert_close(asleep.dram(), RANK_VOLTS * charge, 1e-9);
    assert_close(busy.read, RANK_VOLTS * 3000.0 * 80.0 * 12.0, 1e-9);
    assert_eq!(energy.ranks.len(), design.ranks().into());
    let sum = energy.ranks.iter().map(|rank| rank.total().0).sum();
    assert_close(energy.overall.total(), sum, 1e-9);
}

fn two_rows_of_one_bank_in_turn(design: Design) {
    let rank = design.last_rank();
    let in_turn = |index: u64| read(40 * index, design.address(rank, 0, index % 2, 0));
    let run = lockstep(&design.at_667(""), &Vec::from_iter((0..20).map(in_turn)));
    assert_eq!(run.rows(), [0, 1, 19]);
}

fn the_same_idle_time_at_two_clock_rates(design: Design) {
    let self_refresh_ma = 7.0;
    // IDD2N, but for IDD5 during tRFC of every tREFI.
    let standby_ma = 40.0 + (215.0 - 40.0) * 127.5 / 7800.0;
    let amb_watts = match design {
        Design::Ddr2 => 0.0,
        Design::Fbdimm => 7.0 * 2.55 + 2.0,
    };
    for (settings, milliamperes) in [("", self_refresh_ma), (NO_SLEEP, standby_ma)] {
        for (preset, one_second) in [("ddr2-400", 200_000_000), ("ddr2-800", 400_000_000)] {
            let config = design.configure(preset, &format!("mode.additive_latency=1 {settings}"));
            let outcome = Testbench::new(&config).run(&mut script(&[read(one_second, 0)]));
            let energy = price(&config, &outcome.unwrap().statistics.activity).overall;
            // A milliwatt for a second is 10^9 pJ.
            let milliwatts = f64::from(design.ranks()) * RANK_VOLTS * milliamperes;
            assert_close(energy.dram(), milliwatts * 1e9, 2e-4);
            assert_close(energy.amb.unwrap_or_default(), amb_watts * 1e12, 2e-4);
        }
    }
}

//! Counts and energies that are wrong.

use twindimm_controller::CommandKind::{Activate, Read, SelfRefreshEntry};
use twindimm_harness::Testbench;
use twindimm_memory::activity::PowerState;
use twindimm_memory::energy::{Picojoules, price};

use crate::support::{address, configure, ddr2_667, lockstep, read, row_hits, script};

/// A rank's milliwatts for each milliampere of one chip: eight chips at 1.8 V.
const RANK_VOLTS: f64 = 8.0 * 1.8;

#[track_caller]
fn assert_close(found: Picojoules, expected: f64, tolerance: f64) {
    let error = (found.0 - expected).abs();
    assert!(error <= tolerance * expected, "{found:?} is not {expected}");
}

#[test]
fn ten_reads() {
    let config = ddr2_667("");
    let run = lockstep(&config, &row_hits(10));
    assert_eq!(run.completions.len(), 10);
    assert_eq!(run.cycles(), run.completions[9].completed.0 + 1);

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

#[test]
fn no_reads() {
    let config = ddr2_667("");
    let run = lockstep(&config, &[]);
    assert_eq!((run.cycles(), run.commands.len()), (0, 0));
    let energy = price(&config, &run.statistics.activity).overall;
    assert_eq!(energy.total().0, 0.0);
}

#[test]
fn one_rank_busy_and_one_asleep() {
    let config = ddr2_667("power.power_down_timeout=off power.self_refresh_timeout=50");
    let run = lockstep(&config, &row_hits(3000));
    assert_eq!(run.spacing(1), "SRE");

    let energy = price(&config, &run.statistics.activity);
    let [busy, asleep] = energy.ranks[..] else {
        panic!("energy is not by rank: {energy:?}");
    };
    let awake = run.times(1, SelfRefreshEntry)[0];
    let charge = 3.0 * (40 * awake + 7 * (run.cycles() - awake)) as f64;
    assert_close(asleep.total(), RANK_VOLTS * charge, 1e-9);
    assert_close(busy.read, RANK_VOLTS * 3000.0 * 80.0 * 12.0, 1e-9);
    assert_close(
        energy.overall.total(),
        busy.total().0 + asleep.total().0,
        1e-9,
    );
}

#[test]
fn two_rows_of_one_bank_in_turn() {
    let in_turn = |index: u64| read(40 * index, address(0, 0, index % 2, 0));
    let run = lockstep(&ddr2_667(""), &Vec::from_iter((0..20).map(in_turn)));
    assert_eq!(run.rows(), [0, 1, 19]);
}

#[test]
fn the_same_idle_time_at_two_clock_rates() {
    let self_refresh_ma = 7.0;
    // IDD2N, but for IDD5 during tRFC of every tREFI.
    let standby_ma = 40.0 + (215.0 - 40.0) * 127.5 / 7800.0;
    let no_sleep = "power.power_down_timeout=off power.self_refresh_timeout=off";
    for (settings, milliamperes) in [("", self_refresh_ma), (no_sleep, standby_ma)] {
        for (preset, one_second) in [("ddr2-400", 200_000_000), ("ddr2-800", 400_000_000)] {
            let config = configure(preset, settings);
            let outcome = Testbench::new(&config).run(&mut script(&[read(one_second, 0)]));
            let energy = price(&config, &outcome.unwrap().statistics.activity).overall;
            // A milliwatt for a second is 10^9 pJ.
            assert_close(energy.total(), 2.0 * RANK_VOLTS * milliamperes * 1e9, 2e-4);
        }
    }
}

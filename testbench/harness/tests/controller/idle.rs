//! Runs in which little happens: an hour of idle time, and a hang.

use twindimm_controller::CommandKind::{Refresh, SelfRefreshEntry};
use twindimm_controller::Cycle;
use twindimm_harness::{Outcome, Script, Stalls, Testbench};
use twindimm_memory::activity::PowerState;
use twindimm_memory::engine::{Ending, HANG_CYCLES};

use crate::support::{Run, ddr2_667, read, row_hits, script};

/// An hour of 3 ns clocks.
const HOUR: u64 = 1_200_000_000_000;

fn idle_hour(settings: &str) -> Outcome {
    let config = ddr2_667(settings);
    let outcome = Testbench::new(&config).run(&mut script(&[read(HOUR, 0)]));
    let outcome = outcome.unwrap();
    assert_eq!(outcome.failure(), None);
    outcome
}

#[test]
fn an_hour_in_power_down_counts_every_refresh() {
    let outcome = idle_hour("power.self_refresh_timeout=off");
    let totals = &outcome.statistics.activity;
    // 3600 s / 7.8 us is 461,538,461.54, and rank 0 is half an interval ahead.
    let refreshes = Vec::from_iter(totals.ranks.iter().map(|rank| rank.commands(Refresh)));
    assert_eq!(refreshes, [461_538_462, 461_538_461]);

    // Rank 1 has no request. It wakes tXP before each REF, and sleeps again after tRFC.
    let (refreshes, clocks) = (refreshes[1], |state| totals.ranks[1].clocks(state));
    assert_eq!(clocks(PowerState::ActiveStandby), 43 * refreshes);
    let before_first_sleep = clocks(PowerState::PrechargeStandby) - 2 * refreshes;
    assert!((32..44).contains(&before_first_sleep));
    assert_eq!(
        clocks(PowerState::PrechargePowerDown),
        totals.end.0 - 45 * refreshes - before_first_sleep
    );
    assert!(outcome.checks.commands_checked > 6 * refreshes);
}

#[test]
fn an_hour_in_self_refresh_needs_no_commands() {
    let totals = idle_hour("").statistics.activity;
    let rank = &totals.ranks[1];
    // The timeout is 10,000 cycles, in which three refreshes fall due.
    let counts = [Refresh, SelfRefreshEntry].map(|kind| rank.commands(kind));
    assert_eq!(counts, [3, 1]);
    let before_entry = totals.end.0 - rank.clocks(PowerState::SelfRefresh);
    assert!((10_000..10_020).contains(&before_entry), "{before_entry}");
}

#[test]
fn a_client_that_never_takes_a_response_is_a_hang() {
    let config = ddr2_667("");
    let never = Stalls {
        period: 1,
        stalled: 1,
    };
    // With one request the client has nothing more to offer; with many, the queue fills.
    for (count, has_data) in [(1, false), (1, true), (100, false), (100, true)] {
        let requests = vec![read(500, 0); count];
        let bench = Testbench::new(&config).carry_data(has_data);
        let outcome = bench.run(&mut Script::new(&requests, never)).unwrap();
        let since = Cycle(500);
        assert_eq!(outcome.statistics.ending, Ending::Hung { since });
        let end = outcome.statistics.activity.end;
        assert!((HANG_CYCLES..2 * HANG_CYCLES).contains(&end.0), "{end}");

        let waiting = outcome.statistics.traffic.reads();
        let message = format!("hang: {waiting} requests waited from cycle 500 to {end}");
        let failure = outcome.failure().unwrap();
        assert!(failure.starts_with(&message), "{failure}");
    }
}

#[test]
fn a_slow_client_is_no_hang() {
    let stalls = Stalls {
        period: 100_000,
        stalled: 99_990,
    };
    let (config, requests) = (ddr2_667(""), row_hits(60));
    let run = Run::of(Testbench::new(&config), &mut Script::new(&requests, stalls));
    assert!(run.cycles() > 2 * HANG_CYCLES);
    assert_eq!(run.order(), Vec::from_iter(0..60));
    let mut times = run.completions.iter().map(|done| done.completed.0);
    assert!(times.all(|at| at % 100_000 >= 99_990));
}

//! Idle time is skipped, with its refreshes and sync frames counted.

use twindimm_controller::CommandKind::Refresh;
use twindimm_controller::fbdimm::Direction::South;
use twindimm_harness::{Outcome, ScriptedRequest, Testbench};
use twindimm_memory::engine::pattern;

use super::{T_REFI, VARIABLE, fbdimm_800, flip, line_on};
use crate::support::{read, script, write};

/// An hour of 2.5 ns clocks.
const HOUR: u64 = 1_440_000_000_000;
const LINE: u64 = line_on(5, 0);

#[track_caller]
fn outcome(bench: Testbench<'_>, requests: &[ScriptedRequest]) -> Outcome {
    let bench = bench.on_read(|(_, line)| assert_eq!(line.bytes, pattern(0).bytes));
    let outcome = bench.run(&mut script(requests)).unwrap();
    assert_eq!(outcome.failure(), None);
    outcome
}

#[test]
fn an_idle_hour_counts_every_refresh_and_frame() {
    let (config, requests) = (fbdimm_800(""), [write(0, LINE), read(HOUR, LINE)]);
    let [without, with] = [false, true]
        .map(|has_data| outcome(Testbench::new(&config).carry_data(has_data), &requests));
    assert_eq!(with.statistics, without.statistics);

    // 3600 s / 7.8 us is 461,538,461.54, so eight of the 16 ranks have had one more turn.
    let totals = &with.statistics.activity;
    let refreshes = Vec::from_iter(totals.ranks.iter().map(|rank| rank.commands(Refresh)));
    assert_eq!(refreshes, [[461_538_462; 8], [461_538_461; 8]].concat());
    assert_eq!(with.checks.reads_checked, 1);
    // A frame in every cycle, and in those of initialisation.
    let beyond_the_run = with.checks.frames_checked - totals.end.0;
    assert!(beyond_the_run < 1200, "{beyond_the_run}");
}

#[test]
fn skipping_equals_ticking() {
    // With data, what repeats is a whole number of both refresh and sync intervals.
    let (short, long) = (12 * T_REFI + 77, 10 * 41 * T_REFI + 77);
    for (settings, gap) in [
        ("", long),
        ("fbdimm.sync_interval=40", short),
        ("fbdimm.sync_interval=39 fbdimm.double_refresh=true", short),
        (
            "fbdimm.sync_interval=32 power.self_refresh_timeout=5000",
            3 * short,
        ),
        (
            "fbdimm.sync_interval=40 power.power_down_timeout=off fbdimm.dimms=3",
            short,
        ),
    ] {
        let config = fbdimm_800(&format!("{VARIABLE} {settings}"));
        // The reads span a sync interval, so they show if the sync frames have moved.
        let mut requests = vec![write(0, line_on(2, 0))];
        requests.extend([read(gap, line_on(2, 0)); 12]);
        let bench = || Testbench::new(&config);
        let ticked = outcome(bench().carry_data(true).tick_every_cycle(), &requests);
        let with = outcome(bench().carry_data(true), &requests);
        let without = outcome(bench(), &requests);
        assert_eq!(with.statistics, ticked.statistics, "{settings}");
        assert_eq!(with.checks, ticked.checks, "{settings}");
        assert_eq!(without.statistics, ticked.statistics, "{settings}");
        assert_eq!(
            without.checks.commands_checked,
            ticked.checks.commands_checked
        );
    }
}

#[test]
fn an_error_in_idle_time_is_not_skipped() {
    let config = fbdimm_800("fbdimm.sync_interval=40");
    let run = |gap: u64, bench: Testbench<'_>| {
        let faults = [flip(gap / 2, 4, South, 7)];
        outcome(bench.inject(&faults), &[write(0, LINE), read(gap, LINE)]).statistics
    };
    assert_eq!(run(HOUR, Testbench::new(&config)).link_errors.replays, 1);
    let skipped = run(30 * T_REFI, Testbench::new(&config));
    assert_eq!(
        skipped,
        run(30 * T_REFI, Testbench::new(&config).tick_every_cycle())
    );
}

//! Skipping idle cycles, and whole idle periods, equals ticking through them.

mod cases;

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::test_runner::{self, RngSeed, TestError, TestRunner};
use twindimm_controller::{Command, Line, Response};
use twindimm_harness::{Script, Testbench};
use twindimm_memory::engine::{self, Completion, Observer};

use crate::support::{Run, address, awake, configure, model, read, script};
use cases::{Case, cases};

const CASES: u32 = 64;

/// Lets the engine skip whole periods, and writes out the commands that it says were in them.
#[derive(Default)]
struct Unroller {
    period: u64,
    commands: Vec<Command>,
    completions: Vec<Completion>,
    skips: Skips,
}

/// Skips of at least one period.
#[derive(Clone, Copy, Debug, Default)]
struct Skips {
    with_refreshes: u32,
    in_self_refresh: u32,
}

impl<P> Observer<P> for Unroller {
    fn command(&mut self, command: &Command) {
        self.commands.push(*command);
    }

    fn response(&mut self, _: &Response<P>, completion: impl FnOnce() -> Completion) {
        self.completions.push(completion());
    }

    fn skipped(&mut self, clocks: u64, commands: u64) {
        self.skips.with_refreshes += u32::from(commands > 0);
        self.skips.in_self_refresh += u32::from(commands == 0 && clocks > 0);
        let per_period = (commands * self.period / clocks.max(1)) as usize;
        for _ in 0..commands {
            let mut repeat = self.commands[self.commands.len() - per_period];
            repeat.cycle += self.period;
            self.commands.push(repeat);
        }
    }
}

/// Names the first difference only; the lists are long.
fn same_commands(found: &[Command], expected: &[Command]) -> Result<(), TestCaseError> {
    for index in 0..found.len().max(expected.len()) {
        prop_assert_eq!(found.get(index), expected.get(index));
    }
    Ok(())
}

fn check(case: &Case, all_skips: &mut Skips) -> Result<(), TestCaseError> {
    let config = configure(case.preset, &case.settings);
    let client = || Script::new(&case.requests, case.stalls);
    let mut reference = None;
    for has_data in [false, true] {
        let bench = || Testbench::new(&config).carry_data(has_data);
        let ticked = Run::of(bench().tick_every_cycle(), &mut client());
        let without_data = reference.get_or_insert_with(|| ticked.statistics.clone());
        prop_assert_eq!(&ticked.statistics, &*without_data);

        // A tap on the commands makes the engine jump from event to event.
        let jumped = Run::of(bench(), &mut client());
        same_commands(&jumped.commands, &ticked.commands)?;
        prop_assert_eq!(&jumped.completions, &ticked.completions);
        prop_assert_eq!(&jumped.data, &ticked.data);
        prop_assert_eq!(&jumped.statistics, &ticked.statistics);

        // Without one it skips whole periods, and the checker must follow.
        let skipped = bench().run(&mut client()).unwrap();
        prop_assert_eq!(&skipped.checks, &ticked.checks);
        prop_assert_eq!(&skipped.statistics, &ticked.statistics);

        let mut unroller = Unroller {
            period: config.timing.t_refi_ns.clocks_down(config.timing.t_ck_ns),
            skips: *all_skips,
            ..Unroller::default()
        };
        let statistics = match has_data {
            true => engine::run::<Line>(&config, Default::default(), &mut client(), &mut unroller),
            false => engine::run::<()>(&config, Default::default(), &mut client(), &mut unroller),
        };
        same_commands(&unroller.commands, &ticked.commands)?;
        prop_assert_eq!(&unroller.completions, &ticked.completions);
        prop_assert_eq!(&statistics.unwrap(), &ticked.statistics);
        *all_skips = unroller.skips;
    }
    Ok(())
}

#[test]
fn skipping_idle_cycles_equals_ticking_through_them() {
    let mut runner = TestRunner::new(test_runner::Config {
        cases: CASES,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..test_runner::Config::default()
    });
    let skips = RefCell::new(Skips::default());
    match runner.run(&cases(), |case| check(&case, &mut skips.borrow_mut())) {
        Err(TestError::Fail(cause, case)) => panic!("{cause}\n{case:?}"),
        result => result.unwrap(),
    }
    let skips = skips.into_inner();
    let rarer = skips.with_refreshes.min(skips.in_self_refresh);
    assert!(
        rarer >= CASES / 2,
        "too few periods were skipped: {skips:?}"
    );
}

/// The controller is done with a refresh a few clocks before the devices are. A period that begins
/// in between has the end of that refresh in it, so it is not one that repeats.
#[test]
fn the_end_of_a_late_refresh_is_not_counted_in_every_skipped_period() {
    let config = awake("controller.page_policy=closed");
    // Rank 0's first request delays its refresh, and rank 1's decides when the idle time begins.
    for at in 1310..1370 {
        let other_rank = address(1, 0, 0, 0);
        let requests = [read(1290, 0), read(at, other_rank), read(100_000, 0)];
        let skipped = Testbench::new(&config).run(&mut script(&requests)).unwrap();
        let jumped = model(&config, &requests);
        assert_eq!(skipped.statistics.activity, jumped.statistics.activity);
    }
}

//! Changes of the refresh rate. tREFI is 2600 clocks, or 1300 doubled.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

/// An order to double the rate that takes effect at cycle 5200, two intervals into the run.
const DOUBLE: (u64, bool) = (5200 - 2616, true);

fn lone_rank(double_refresh: bool) -> Checker {
    let mut part = chain(1, 1, true);
    part.link = part.link.map(|link| Link {
        double_refresh,
        ..link
    });
    Checker::new(&part)
}

fn told(mut checker: Checker, orders: &[(u64, bool)]) -> Checker {
    for &(cycle, is_doubled) in orders {
        checker.set_double_refresh(Cycle(cycle), is_doubled);
    }
    checker
}

/// Asserts that a REF is in time at `limit`, and breaks `rule` a cycle later.
#[track_caller]
fn assert_limit(checker: &Checker, limit: u64, rule: &str) {
    for (cycle, expected) in [(limit, None), (limit + 1, Some(rule))] {
        let mut checker = checker.clone();
        feed(&mut checker, &format!("{cycle} REF"));
        let rules: Vec<_> = checker
            .violations()
            .iter()
            .map(|found| found.rule)
            .collect();
        assert_eq!(rules, Vec::from_iter(expected), "at {cycle}");
    }
}

#[test]
fn a_datasheet_can_start_doubled() {
    assert_limit(&lone_rank(true), 9 * 1300, "REF to REF");
    assert_limit(
        &told(lone_rank(true), &[(50, true)]),
        9 * 1300,
        "REF to REF",
    );
}

#[test]
fn the_intervals_that_are_left_pass_at_the_new_rate() {
    assert_limit(
        &told(lone_rank(false), &[DOUBLE]),
        5200 + 7 * 1300,
        "REF to REF",
    );
    assert_limit(
        &told(lone_rank(true), &[(3900, false)]),
        3900 + 6 * 2600,
        "REF to REF",
    );
    let there_and_back = told(lone_rank(false), &[DOUBLE, (6500, false)]);
    assert_limit(&there_and_back, 6500 + 6 * 2600, "REF to REF");
    let called_off = told(lone_rank(false), &[DOUBLE, (5000, false)]);
    assert_limit(&called_off, 9 * 2600, "REF to REF");
}

#[test]
fn a_rank_that_needed_no_look_is_looked_at_again() {
    let mut checker = lone_rank(false);
    feed(&mut checker, "10 PRE");
    assert_limit(&told(checker, &[DOUBLE]), 5200 + 7 * 1300, "REF to REF");
}

#[test]
fn the_debt_carries_over() {
    // Two are owed at 5200 and one is paid, so a ninth is owed 8 short intervals later.
    let mut checker = told(lone_rank(false), &[DOUBLE]);
    feed(&mut checker, "9000 REF");
    assert_limit(&checker, 5200 + 8 * 1300, "tREFI");
}

#[test]
fn a_change_in_self_refresh_applies_from_the_exit() {
    let mut checker = lone_rank(false);
    feed(&mut checker, "2600 SRE");
    checker.set_double_refresh(Cycle(50_000), true);
    feed(&mut checker, "100000 SRX");
    assert_limit(&checker, 100_000 + 8 * 1300, "tREFI");
}

/// The violations of a controller that always owes 8, and heeds an order at its next due refresh.
fn violations_of_a_lazy_controller(seed: u64, heeds_orders: bool) -> u64 {
    let random = &mut Pcg64::seed_from_u64(seed);
    let (mut checker, mut due, mut is_doubled) = (lone_rank(false), 8 * 2600, false);
    for _ in 0..2000 {
        feed(&mut checker, &format!("{} REF", due + 1000));
        let interval = if is_doubled && heeds_orders {
            1300
        } else {
            2600
        };
        if random.random_ratio(1, 8) {
            is_doubled = !is_doubled;
            checker.set_double_refresh(Cycle(due + random.random_range(0..interval)), is_doubled);
        }
        due += interval;
    }
    checker.violation_count()
}

#[test]
fn many_changes_do_not_run_up_a_debt() {
    for seed in 0..5 {
        assert_eq!(violations_of_a_lazy_controller(seed, true), 0);
        assert_ne!(violations_of_a_lazy_controller(seed, false), 0);
    }
}

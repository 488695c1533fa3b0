//! The cases reach what they are meant to.

use std::collections::{BTreeSet, HashSet};

use twindimm_controller::CommandKind;
use twindimm_controller::dram::{Location, Register};
use twindimm_harness::{Goal, Testbench};
use twindimm_memory::activity::PowerState;
use twindimm_memory::engine::Statistics;
use twindimm_memory::programming;

use super::named;
use crate::judge::run;
use crate::traffic::Traffic;
use crate::{Case, Coverage, Entry, Suite, random};

fn statistics(case: &Case) -> Statistics {
    run(case, Testbench::new(case.config())).statistics
}

#[test]
fn directed_cases_have_distinct_names_and_send_every_command() {
    let suite = Suite::new([]);
    let names: BTreeSet<_> = suite.entries().iter().map(Entry::name).collect();
    assert_eq!(names.len(), suite.entries().len());
    assert_eq!(suite.builds().len(), 15);

    let ranks: Vec<_> = (suite.entries().iter())
        .flat_map(|entry| statistics(&entry.case()).activity.ranks)
        .collect();
    for kind in CommandKind::ALL {
        assert!(ranks.iter().any(|rank| rank.commands(kind) > 0), "{kind:?}");
    }
}

#[test]
fn directed_cases_reach_every_goal_that_can_be_reached_and_no_other() {
    let reached = |entry: &Entry| {
        let case = entry.case();
        run(&case, Testbench::new(case.config()).cover()).reached
    };
    let coverage = Coverage::new(&Suite::new([]).entries().iter().flat_map(reached).collect());
    let names = |goals: &[Goal]| goals.iter().map(Goal::to_string).collect::<Vec<_>>();
    let missed = names(&[coverage.transitions.missed, coverage.limits.missed].concat());
    let unexpected = names(&coverage.unexpected);
    assert!(
        missed.is_empty() && unexpected.is_empty(),
        "missed: {missed:#?}\nunexpected: {unexpected:#?}"
    );
}

#[test]
fn power_cases_reach_their_states() {
    use PowerState::{ActivePowerDown, PrechargePowerDown, SelfRefresh};
    let all = [ActivePowerDown, PrechargePowerDown, SelfRefresh];
    for (name, states) in [
        ("active-power-down-with-delays", &all[..1]),
        ("precharge-power-down-with-delays", &all[1..2]),
        ("self-refresh-with-delays", &all[2..]),
        ("live-registers", &all[2..]),
        ("ever-deeper-sleep", &all),
        ("timeouts-changed-while-running", &all),
    ] {
        let rank = &statistics(&named(name)).activity.ranks[0];
        for &state in states {
            assert!(rank.clocks(state) > 0, "{name}: {state:?}");
        }
    }
}

#[test]
fn loaded_cases_postpone_refresh_as_far_as_they_may() {
    for owed in [1, 8] {
        let case = named(&format!("fr-fcfs-owing-{owed}-refreshes"));
        let (_, commands) = super::tick_through(&case);
        let refresh = commands
            .iter()
            .find(|command| command.kind == CommandKind::Refresh && command.rank == 0);
        let t_refi = case.t_refi();
        assert_eq!(refresh.unwrap().cycle.0.div_ceil(t_refi), owed);
    }
}

#[test]
fn a_request_lands_where_it_was_aimed() {
    let aim = Location {
        channel: 1,
        rank: 2,
        bank: 5,
        row: 1234,
        line: 99,
    };
    for name in [
        "three-ranks",
        "three-ranks-rank-first",
        "address-bits-reordered",
    ] {
        let mut traffic = Traffic::new(named(name).setup);
        traffic.read(aim);
        let (case, mut landed) = (traffic.finish(), None);
        run(
            &case,
            Testbench::new(case.config()).on_completion(|done| landed = done.location),
        );
        assert_eq!(landed, Some(aim), "{name}");
    }
}

#[test]
fn a_seed_always_gives_the_same_case_on_the_promised_build() {
    for seed in (0..20).chain([u64::MAX]) {
        let case = random::case(seed);
        assert!(case == random::case(seed));
        assert_eq!(case.build(), random::build(seed));
        assert_eq!(case.cache_build(), random::cache_build(seed));
    }
}

#[test]
fn random_configurations_reach_the_ends_of_their_ranges() {
    let values: HashSet<_> = (0..600)
        .filter(|&seed| random::build(seed).dram().is_some())
        .flat_map(|seed| programming::registers(random::case(seed).config()))
        .collect();
    for (register, ends) in [
        (Register::Ranks, [1, 16]),
        (Register::WriteLatency, [2, 10]),
        (Register::TRp, [2, 31]),
        (Register::TRrd, [2, 62]),
        (Register::TRfc, [2, 1023]),
        (Register::TRefi, [2600, 16_383]),
        (Register::StarvationLimit, [16, 65_535]),
        (Register::PageTimeout, [2, 1023]),
        (Register::MaxOwed, [1, 8]),
        (Register::PowerDownEntry, [2, 1023]),
        (Register::SelfRefreshExit, [46, 1023]),
    ] {
        for value in ends {
            assert!(
                values.contains(&(register.address(), value)),
                "{register:?} is never {value}"
            );
        }
    }
}

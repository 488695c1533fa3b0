//! On random traffic at the edge of legality, the checker agrees with the naive reading.

use std::collections::BTreeSet;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::naive::Naive;
use super::*;
use crate::rules::spacing::rules;

/// One of the parts with its figures shaken, so that no rule always hides behind another.
fn random_part(random: &mut Pcg64) -> Datasheet {
    let part = parts().choose(random).unwrap().clone();
    Datasheet {
        channels: random.random_range(1..=2),
        ranks: random.random_range(1..=3),
        additive_latency: random.random_range(0..=4),
        burst_length: *[4, 8].choose(random).unwrap(),
        slow_exit: random.random(),
        t_rtrs: random.random_range(0..=4),
        t_ras_ps: random.random_range(30_000..90_000),
        t_rc_ps: random.random_range(50_000..110_000),
        t_faw_ps: random.random_range(30_000..200_000),
        t_xsrd: random.random_range(60..=200),
        t_ras_max_ps: u64::MAX,
        t_refi_ps: u64::MAX,
        ..part
    }
}

fn random_command(random: &mut Pcg64, part: &Datasheet, cycle: Cycle) -> Command {
    let weight = |kind: &CommandKind| match kind {
        CommandKind::Activate | CommandKind::PowerDownExit | CommandKind::SelfRefreshExit => 4,
        kind if kind.is_column() => 6,
        _ => 1,
    };
    let kind = *CommandKind::ALL.choose_weighted(random, weight).unwrap();
    Command {
        cycle,
        kind,
        channel: random.random_range(0..part.channels) as u8,
        rank: random.random_range(0..part.ranks) as u8,
        bank: if kind.has_bank() {
            random.random_range(0..part.banks) as u8
        } else {
            0
        },
        row: 0,
        column: 0,
    }
}

/// Returns the rules that were broken on the way.
fn compare(seed: u64) -> BTreeSet<&'static str> {
    let random = &mut Pcg64::seed_from_u64(seed);
    let part = random_part(random);
    let (mut checker, mut naive) = (Checker::new(&part), Naive::new(&part));
    let mut broken = BTreeSet::new();
    // Starting here puts the end of the screen's first epoch within the run.
    let mut now = Cycle(random.random_range(16_000..16_400));

    while checker.commands_checked() < 120 && checker.violation_count() < 80 {
        let mut command = random_command(random, &part, now);
        if !naive.allows(&command) {
            let mut trial = checker.clone();
            trial.check(&command);
            let found = verdicts(&trial.violations()[checker.violations().len()..]);
            assert!(
                found.iter().any(|(_, gap)| gap.is_none()),
                "seed {seed}: {command:?} gave {found:?}"
            );
            continue;
        }
        let wait = |command: &Command| {
            let gaps = naive.judge(command).into_iter().filter_map(|(_, gap)| gap);
            gaps.map(|(needed, found)| needed - found)
                .max()
                .unwrap_or(0)
        };
        command.cycle += match random.random_range(0..20) {
            0 => random.random_range(0..=wait(&command)),
            1..=3 => wait(&command).saturating_sub(1),
            4 => wait(&command) + random.random_range(0..4),
            _ => wait(&command),
        };

        let (expected, known) = (naive.judge(&command), checker.violations().len());
        checker.check(&command);
        naive.record(command);
        assert_eq!(
            verdicts(&checker.violations()[known..]),
            expected,
            "seed {seed}: {command:?}"
        );
        broken.extend(expected.iter().map(|&(rule, _)| rule));
        now = command.cycle;
    }
    broken
}

#[test]
fn the_checker_agrees_with_the_naive_reading() {
    let broken: BTreeSet<_> = (0..400).flat_map(compare).collect();
    let all: BTreeSet<_> = rules(&ddr2_667(8)).iter().map(|rule| rule.name).collect();
    assert_eq!(
        broken, all,
        "the traffic must break every rule at some time"
    );
}

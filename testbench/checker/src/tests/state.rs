//! The state rules, address range and cycle order, and how the checker carries on after each.

use std::collections::BTreeSet;

use super::*;
use crate::rules::state::RULES;

/// A rule's name, and a script that breaks it once and is legal once its `[...]` is filled in.
const CASES: &[(&str, &str)] = &[
    (
        "bank already open",
        "0 ACT b1, [50 PRE b1,] 100 ACT b1, 150 RD b1, 200 PRE b1",
    ),
    (
        "bank already open",
        "0 ACT, 20 PRE b1, 30 RD, [50 WRA,] 100 ACT",
    ),
    (
        "bank not open",
        "0 ACT b1, [50 ACT,] 100 RD, 150 WR, 200 RDA, 250 ACT",
    ),
    ("bank not open", "0 ACT, 20 RDA, [50 ACT,] 100 WR, 150 PRE"),
    (
        "bank not open",
        "0 ACT b3, 20 PREA, [50 ACT b3,] 100 WRA b3, 150 REF",
    ),
    (
        "refresh with a bank open",
        "0 ACT b1, 10 ACT b2, [50 PREA,] 100 REF, 200 REF, 300 ACT b1",
    ),
    (
        "refresh with a bank open",
        "0 ACT b3, [50 PRE b3,] 100 SRE, 200 SRX, 300 REF",
    ),
    (
        "rank in power-down",
        "0 PDE, [50 PDX,] 100 ACT, 150 RD, 200 PDE, 250 PDX",
    ),
    ("rank in power-down", "0 PDE, [50 PDX,] 100 PDE, 150 PDX"),
    (
        "rank in power-down",
        "0 PDE, [50 PDX, 60 SRE,] 100 SRX, 200 REF",
    ),
    (
        "rank in self-refresh",
        "0 SRE, [10 SRX,] 100 REF, 200 ACT, 300 RD",
    ),
    (
        "rank in self-refresh",
        "0 SRE, [90000 SRX, 90300 PDE,] 90400 PDX, 90500 REF",
    ),
    ("rank already awake", "[50 PDE,] 100 PDX, 150 ACT"),
    ("rank already awake", "[50 SRE,] 100 SRX, 200 ACT"),
    (
        "no REF since SRX",
        "0 SRE, 10 SRX, 60 REF r1, [100 REF,] 200 SRE, 300 SRX",
    ),
];

#[test]
fn each_rule_is_reported_once_and_only_when_broken() {
    for part in parts() {
        for &(rule, text) in CASES {
            let [before, cure, after] = text.split(['[', ']']).collect::<Vec<_>>()[..] else {
                panic!("{text} needs one pair of brackets");
            };
            assert_eq!(
                judge(&part, &format!("{before}{after}")),
                [(rule, None)],
                "{text}"
            );
            assert_eq!(
                judge(&part, &format!("{before}{cure}{after}")),
                [],
                "{text}"
            );
        }
    }
}

#[test]
fn each_rule_has_a_case() {
    let in_table: BTreeSet<_> = RULES.iter().map(|rule| rule.name).collect();
    assert_eq!(in_table, CASES.iter().map(|case| case.0).collect());
}

#[test]
fn a_stray_command_does_not_taint_what_follows() {
    let part = ddr2_667(8);
    assert_eq!(
        broken_rules(&part, "0 PDE, 50 PREA, 100 PDX, 150 ACT"),
        ["rank in power-down"]
    );
    assert_eq!(
        broken_rules(&part, "0 RD, 50 ACT, 100 RD"),
        ["bank not open"]
    );
    assert_eq!(
        broken_rules(&part, "0 ACT, 50 REF, 100 RD"),
        ["refresh with a bank open"]
    );
}

#[test]
fn the_last_address_is_legal_and_the_next_is_not() {
    let last = Command {
        row: 8191,
        column: 1023,
        ..script("0 ACT c1 r2 b3")[0]
    };
    let cases = [
        (last, None),
        (
            Command { channel: 2, ..last },
            Some("channel 2 does not exist: channels are 0 to 1"),
        ),
        (
            Command { rank: 3, ..last },
            Some("rank 3 does not exist: ranks are 0 to 2"),
        ),
        (
            Command { bank: 4, ..last },
            Some("bank 4 does not exist: banks are 0 to 3"),
        ),
        (
            Command { row: 8192, ..last },
            Some("row 8192 does not exist: rows are 0 to 8191"),
        ),
        (
            Command {
                column: 1024,
                ..last
            },
            Some("column 1024 does not exist: columns are 0 to 1023"),
        ),
    ];
    for (command, cause) in cases {
        let mut checker = run(&ddr2_400(), "0 PRE c1 r2");
        checker.check(&Command {
            cycle: Cycle(10),
            ..command
        });
        assert_eq!(
            checker.violation_count(),
            u64::from(cause.is_some()),
            "{command:?}"
        );
        if let Some(cause) = cause {
            let story = checker.violations()[0].to_string();
            assert!(
                story.contains(": address range: ") && story.ends_with(cause),
                "{story}"
            );
        }
    }
}

#[test]
fn cycle_order_holds_within_a_channel() {
    let part = ddr2_667(8);
    assert_eq!(judge(&part, "100 ACT, 100 PDE r1, 50 ACT c1"), []);
    assert_eq!(
        broken_rules(&part, "100 ACT, 99 PDE r1, 110 RD, 120 PDX r1"),
        ["cycle order"]
    );
    assert_eq!(
        broken_rules(&part, "20000 ACT, 10 RD, 20 RD, 23 RD"),
        ["cycle order", "RD burst cut short"]
    );
}

#[test]
fn all_violations_are_counted_and_the_first_hundred_kept() {
    let text: String = (0..=150)
        .map(|step| format!("{} ACT,", step * 100))
        .collect();
    let checker = run(&ddr2_667(8), &text);
    assert_eq!(
        (checker.commands_checked(), checker.violation_count()),
        (151, 150)
    );
    assert_eq!(checker.violations().len(), 100);
    assert_eq!(checker.violations()[0].cycle, Cycle(100));
}

#[test]
fn absurd_figures_give_violations_and_no_panic() {
    let no_clock = Datasheet {
        t_ck_ps: 0,
        t_refi_ps: u64::MAX,
        t_rp_ps: u64::MAX,
        burst_length: 0,
        banks: 999,
        ..ddr2_667(8)
    };
    for part in [
        no_clock,
        Datasheet {
            t_ck_ps: u64::MAX,
            ..ddr2_667(8)
        },
    ] {
        let mut checker = run(
            &part,
            &format!("0 ACT, 1 RDA, {} SRE, 2 SRX, 3 ACT b200", u64::MAX),
        );
        checker.skip(u64::MAX, 0);
        feed(&mut checker, "4 REF");
        checker.finish(Cycle(u64::MAX));
        assert!(verdicts(checker.violations()).contains(&("cycle order", None)));
    }
}

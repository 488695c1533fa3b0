//! Every rule of an NVRAM, one cycle early and on time.

use twindimm_controller::Cycle;
use twindimm_controller::nvram::{Command, CommandKind};

use crate::nvram::rules;
use crate::{NvramChecker, NvramDatasheet};

/// tREAD is 17 clocks, tWRITE 50 and tPAUSE 6, so a write lasts 56.
pub(super) fn pcm() -> NvramDatasheet {
    NvramDatasheet {
        banks: 4,
        rows: 100_000,
        columns: 16,
        t_ck_ps: 3_000,
        t_read_ps: 48_001,
        t_write_ps: 150_000,
        t_pause_ps: 16_000,
        t_cl: 2,
        t_burst: 4,
        t_turn: 3,
        max_pauses: 2,
    }
}

/// Judges words of the form `cycle,command,bank,row,column`. What is left off is zero.
fn judge(part: &NvramDatasheet, script: &str) -> NvramChecker {
    let mut checker = NvramChecker::new(part);
    for word in script.split_whitespace() {
        checker.check(&command(word));
    }
    checker
}

fn command(word: &str) -> Command {
    let fields: Vec<&str> = word.split(',').collect();
    let number = |index| fields.get(index).map_or(0, |f: &&str| f.parse().unwrap());
    let kind = (CommandKind::ALL.into_iter()).find(|kind| kind.mnemonic() == fields[1]);
    Command {
        cycle: Cycle(number(0)),
        nvram: 1,
        kind: kind.unwrap(),
        bank: number(2) as u8,
        row: number(3) as u32,
        column: number(4) as u16,
    }
}

fn names(checker: &NvramChecker) -> Vec<&'static str> {
    checker.violations().iter().map(|v| v.rule).collect()
}

fn broken(script: &str) -> Vec<&'static str> {
    names(&judge(&pcm(), script))
}

const CLEAN: [&str; 0] = [];

/// A rule, a script, and the first cycle at which its `@` is legal.
const TIMED: &[(&str, &str, u64)] = &[
    ("command bus", "5,ACT,0 @,ACT,1", 6),
    ("command bus", "0,WR,0 10,PAUSE,0 @,WR,1", 11),
    ("tREAD", "0,ACT @,RD", 17),
    ("tREAD", "0,ACT @,ACT,0,1", 17),
    ("tREAD", "0,ACT @,WR", 17),
    ("tREAD", "0,WR 10,PAUSE 20,ACT @,RESUME", 37),
    ("RD holds bank", "0,ACT 20,RD @,ACT", 24),
    (
        "RD holds bank",
        "0,ACT 20,WR,0,1 30,PAUSE 40,RD @,RESUME",
        44,
    ),
    ("WR to PAUSE", "0,WR @,PAUSE", 6),
    ("tPAUSE", "0,WR 10,PAUSE @,ACT", 16),
    ("tPAUSE", "0,WR 10,PAUSE @,RESUME", 16),
    ("tPAUSE", "0,ACT 20,WR,0,1 30,PAUSE @,RD", 36),
    ("read to read", "0,ACT,0 1,ACT,1 20,RD,0 @,RD,1", 24),
    ("write to write", "0,WR,0 @,WR,1", 4),
    ("read to write", "0,ACT,0 20,RD,0 @,WR,1", 27),
    ("write to read", "0,ACT,0 20,WR,1 @,RD,0", 27),
    ("tWRITE", "0,WR @,WR", 56),
    ("tWRITE", "0,WR @,ACT", 56),
    ("tWRITE", "0,ACT 20,WR @,RD", 76),
    ("tWRITE", "0,WR 10,PAUSE 110,RESUME @,ACT", 156),
    (
        "tWRITE",
        "0,WR 6,PAUSE 16,RESUME 17,PAUSE 117,RESUME @,WR",
        166,
    ),
];

/// A rule, a script that breaks it, and the nearest one that does not.
#[rustfmt::skip]
const UNTIMED: &[(&str, &str, &str)] = &[
    ("row not open", "0,RD", "0,WR"),
    ("row not open", "0,ACT,1 20,RD,0", "0,ACT,1 20,RD,1"),
    ("row not open", "0,ACT,0,1 20,ACT,0,2 40,RD,0,1", "0,ACT,0,1 20,ACT,0,2 40,RD,0,2"),
    ("row not open", "0,ACT,0,1 20,WR,0,2 90,RD,0,2", "0,ACT,0,1 20,WR,0,2 90,RD,0,1"),
    ("nothing to pause", "0,WR 56,PAUSE", "0,WR 55,PAUSE"),
    ("nothing to pause", "0,WR,1 10,PAUSE,0", "0,WR,1 10,PAUSE,1"),
    ("nothing to pause", "0,WR 10,PAUSE 20,PAUSE", "0,WR 10,PAUSE 19,RESUME 20,PAUSE"),
    ("nothing to pause", "0,WR 10,PAUSE 20,RESUME 66,PAUSE", "0,WR 10,PAUSE 20,RESUME 65,PAUSE"),
    ("too many pauses", "0,WR 6,PAUSE 12,RESUME 13,PAUSE 19,RESUME 20,PAUSE",
                        "0,WR 6,PAUSE 12,RESUME 13,PAUSE 19,RESUME 90,WR 96,PAUSE"),
    ("WR while paused", "0,WR 10,PAUSE 900,WR", "0,WR 10,PAUSE 900,WR,1"),
    ("word being programmed", "0,ACT 20,WR,0,0,3 30,PAUSE 40,RD,0,0,3",
                              "0,ACT 20,WR,0,0,3 30,PAUSE 40,RD,0,0,4"),
    ("word being programmed", "0,WR,0,1,3 10,PAUSE 20,ACT,0,1 40,RD,0,1,3",
                              "0,WR,0,1,3 10,PAUSE 20,ACT,0,2 40,RD,0,2,3"),
    ("nothing to resume", "0,RESUME", "0,ACT"),
    ("nothing to resume", "0,WR 20,RESUME", "0,WR 10,PAUSE 20,RESUME"),
    ("address range", "0,ACT,4", "0,ACT,3"),
    ("address range", "0,ACT,0,100000", "0,ACT,0,99999"),
    ("address range", "0,WR,0,0,16", "0,WR,0,0,15"),
    ("cycle order", "10,WR 9,WR", "10,WR 66,WR"),
];

#[test]
fn each_gap_is_refused_one_cycle_early_and_passes_on_time() {
    for &(rule, script, on_time) in TIMED {
        let at = |cycle: u64| judge(&pcm(), &script.replace('@', &cycle.to_string()));
        assert_eq!(names(&at(on_time)), CLEAN, "{script}");
        let early = at(on_time - 1);
        assert_eq!(names(&early), [rule], "{script}");
        let gap = early.violations()[0].gap.unwrap();
        assert_eq!(gap.needed, gap.found + 1, "{script}");
    }
}

#[test]
fn a_limit_counts_as_met_only_with_no_slack() {
    let meets = |script: &str, rule| {
        let (before, last) = script.rsplit_once(' ').unwrap();
        (judge(&pcm(), before).limits_met(&command(last))).contains(&rule)
    };
    for &(rule, script, on_time) in TIMED {
        let at = |cycle: u64| meets(&script.replace('@', &cycle.to_string()), rule);
        assert_eq!([on_time, on_time + 1].map(at), [true, false], "{script}");
    }
    assert!(!meets("0,WR 6,PAUSE", "too many pauses"));
    assert!(meets("0,WR 6,PAUSE 12,RESUME 13,PAUSE", "too many pauses"));
}

#[test]
fn each_state_refuses_what_it_should() {
    for &(rule, wrong, right) in UNTIMED {
        assert_eq!(broken(wrong), [rule], "{wrong}");
        assert_eq!(broken(right), CLEAN, "{right}");
    }
}

#[test]
fn every_rule_has_a_case() {
    let spacing = rules::spacing(&pcm()).into_iter().map(|rule| rule.name);
    for name in spacing.chain(rules::STATE.map(|rule| rule.name)) {
        let mut cases = (TIMED.iter().map(|case| case.0)).chain(UNTIMED.iter().map(|case| case.0));
        assert!(cases.any(|case| case == name), "{name} has no case");
    }
}

#[test]
fn a_part_may_allow_no_pause() {
    let part = NvramDatasheet {
        max_pauses: 0,
        ..pcm()
    };
    assert_eq!(names(&judge(&part, "0,WR 10,PAUSE")), ["too many pauses"]);
}

#[test]
fn a_run_may_end_while_programming_but_not_while_paused() {
    let at_end = |script| {
        let mut checker = judge(&pcm(), script);
        checker.finish(Cycle(21));
        names(&checker)
    };
    assert_eq!(at_end("0,WR 10,PAUSE 20,RESUME"), CLEAN);
    assert_eq!(at_end("0,WR 10,PAUSE"), ["write left paused"]);
}

#[test]
fn one_mistake_is_reported_once() {
    assert_eq!(broken("0,RD,0,1 10,RD,0,1 20,RD,0,2"), ["row not open"]);
    assert_eq!(broken("0,WR 10,ACT 30,RD 40,RD"), ["tWRITE"]);
    assert_eq!(broken("0,WR 60,PAUSE 70,RESUME"), ["nothing to pause"]);
}

#[test]
fn a_violation_names_both_commands() {
    let checker = judge(&pcm(), "100,WR,2,70000,5 155,ACT,2,9");
    assert_eq!(
        (checker.commands_checked(), checker.violation_count()),
        (2, 1)
    );
    assert_eq!(
        checker.violations()[0].to_string(),
        "cycle 155: tWRITE: ACT (NVRAM 1, bank 2, row 9) after WR at cycle 100: \
         needs at least 56 clocks, found 55"
    );
}

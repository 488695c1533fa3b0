//! The deadlines, and a chain's limits, count as met with no slack only when they are.

use super::*;

/// Whether the last command of `text`, which must all be legal, meets `rule` with no slack.
pub(super) fn meets(part: &Datasheet, text: &str, rule: &str) -> bool {
    let (before, last) = text.rsplit_once(',').unwrap_or(("", text));
    assert_eq!(judge(part, text), [], "{text}");
    (run(part, before).limits_met(&script(last)[0])).contains(&rule)
}

#[test]
fn a_deadline_is_met_only_at_its_last_moment() {
    // tREFI is 2,600 clocks and tRAS max 23,333.
    for (rule, tight, slack) in [
        ("tRAS max", "0 ACT, 23333 PRE", "0 ACT, 23332 PRE"),
        ("tRAS max", "0 ACT, 23328 RDA", "0 ACT, 23328 RD"),
        ("REF to REF", "23400 REF", "23399 REF"),
        ("tREFI", "20800 REF", "20799 REF"),
    ] {
        assert!(meets(&ddr2_667(8), tight, rule), "{tight}");
        assert!(!meets(&ddr2_667(8), slack, rule), "{slack}");
    }
}

#[test]
fn a_link_is_full_with_three_commands_or_adjacent_reads() {
    let part = chain(3, 1, true);
    let slots = |text| meets(&part, text, "command slots");
    assert!(slots("9 ACT r0, 10 ACT r2, 11 ACT r4"));
    assert!(!slots("9 ACT r0, 10 ACT r2, 12 ACT r4"));
    let reads = |second| {
        let text = format!("0 ACT, 0 ACT r2, 100 RD, {second} RD r2");
        meets(&part, &text, "northbound overlap")
    };
    assert_eq!([105, 106].map(reads), [true, false]);
}

#[test]
fn a_command_to_nowhere_meets_nothing() {
    for part in [ddr2_667(8), chain(3, 1, true)] {
        for text in ["0 ACT c2", "0 ACT r5", "0 ACT b8"] {
            assert!(Checker::new(&part).limits_met(&script(text)[0]).is_empty());
        }
    }
}

//! Text timing diagrams.

use twindimm_waveforms::Diagram;

/// An activate, two reads `t_rcd` later, and their data.
fn reads(t_rcd: u32) -> Diagram {
    let cycles = || 0..t_rcd + 16;
    let command = |cycle| match cycle {
        2 => "ACT r0 b3 row 0x12",
        _ if cycle == t_rcd + 2 || cycle == t_rcd + 3 => "RD r0 b3",
        _ => "",
    };
    let has_data = |cycle| (t_rcd + 7..t_rcd + 11).contains(&cycle);
    let bank = |cycle| if cycle > 2 { "ACTIVE" } else { "IDLE" };
    let driver = |cycle| if has_data(cycle) { "rank 0" } else { "" };
    Diagram::new()
        .event("command", cycles().map(command))
        .state("bank 3", cycles().map(bank))
        .level("valid", cycles().map(has_data))
        .state("dq", cycles().map(driver))
}

#[test]
fn quiet_cycles_fold_and_repeated_events_do_not() {
    insta::assert_snapshot!(reads(5).numbered_from(100));
}

#[test]
fn a_longer_delay_changes_one_line() {
    let (before, after) = (reads(5).to_string(), reads(6).to_string());
    let pairs = before.lines().zip(after.lines());
    let changed: Vec<_> = pairs.filter(|(old, new)| old != new).collect();
    assert_eq!(changed, [("  ... 3 cycles", "  ... 4 cycles")]);
}

#[test]
fn empty_and_uneven_columns_are_drawn() {
    assert_eq!(Diagram::new().level("a", []).to_string(), "a\n");
    let uneven = Diagram::new().level("a", [true; 2]).state("b", ["X"]);
    assert_eq!(uneven.to_string(), "a    b\n|##  X\n|##  -\n");
}

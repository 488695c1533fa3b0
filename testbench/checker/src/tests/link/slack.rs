//! Each limit counts as met with no slack only when it is.

use super::recovery::alerted;
use super::*;

#[test]
fn each_limit_is_met_at_its_edge_and_not_one_cycle_inside() {
    let syncs = |gap| Wires::synced(&[0, gap], 70);
    let write = |cycle| Wires::idle().line(10..18, 0).slot_a(cycle, WR);
    let fifth_line = |cycle| {
        let four = (0..4).fold(Wires::idle(), |wires, line| {
            wires.line(1 + 8 * line..9 + 8 * line, 0)
        });
        four.line((33..40).chain([41]), 0).slot_a(cycle, WR)
    };
    let reads = |cycle| Wires::idle().slot_a(10, RD).slot_a(cycle, RD);
    let reset = |cycle| alerted(&[0], 60).recovery(cycle);
    let cases = [
        (syncs(32), syncs(33)),
        (syncs(42), syncs(41)),
        (write(8), write(9)),
        (fifth_line(30), fifth_line(29)),
        (reads(14), reads(15)),
        (reset(14), reset(13)),
    ];
    for (limit, (tight, slack)) in LinkChecker::LIMITS.into_iter().zip(cases) {
        let meets = |wires: Wires| {
            assert_eq!(wires.broken(), NONE, "{limit}");
            wires.judge().limits_met().any(|met| met == limit)
        };
        assert_eq!([tight, slack].map(meets), [true, false], "{limit}");
    }
}

//! Buffered DIMMs: each one's own buses, and the link as commands show it.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

const NONE: [&str; 0] = [];

/// Opens bank 0 of every rank, within 100 cycles, and then runs `text`.
fn with_open_rows(part: &Datasheet, text: &str) -> Checker {
    let opening: String = (0..part.ranks)
        .map(|rank| format!("{} ACT r{rank},", 5 * rank))
        .collect();
    run(part, &(opening + text))
}

fn found(part: &Datasheet, text: &str) -> Vec<Verdict> {
    verdicts(with_open_rows(part, text).violations())
}

#[test]
fn only_the_ranks_of_one_dimm_share_buses() {
    let part = chain(3, 1, true);
    assert_eq!(broken_rules(&part, "9 ACT r1, 9 ACT r2, 9 REF r4"), NONE);
    assert_eq!(broken_rules(&part, "9 ACT r2, 9 ACT r3"), ["command bus"]);
    assert_eq!(found(&part, "100 RD r1, 101 WR r2"), []);
    assert_eq!(found(&part, "100 RD r2, 106 WR r3"), []);
    assert_eq!(
        with_open_rows(&part, "100 RD r2, 105 WR r3").violations()[0].to_string(),
        "cycle 105: tRTRS (read to write): WR (channel 0, rank 3, bank 0, column 0) after \
         RD (rank 2, bank 0) at cycle 100: needs at least 6 clocks, found 5"
    );
}

#[test]
fn ranks_and_channels_beyond_the_chain_do_not_exist() {
    for text in ["0 ACT r5", "0 ACT r6", "0 ACT c1"] {
        assert_eq!(broken_rules(&chain(3, 1, true), text), ["address range"]);
    }
}

#[test]
fn the_end_names_ranks_within_their_channel() {
    let part = Datasheet {
        channels: 2,
        ..chain(2, 1, true)
    };
    let text = "0 SRE r0, 1 SRE r1, 1 SRE r2, 2 SRE c1 r0, 3 SRE c1 r1";
    let mut checker = run(&part, text);
    checker.finish(Cycle(24_000));
    assert_eq!(checker.violation_count(), 1);
    assert!(
        checker.violations()[0]
            .to_string()
            .contains("(channel 1, rank 2)")
    );
}

#[test]
fn dimms_may_be_sixteen_cycles_out_of_order() {
    let part = chain(3, 1, true);
    assert_eq!(broken_rules(&part, "100 ACT r2, 84 ACT r0"), NONE);
    assert_eq!(
        broken_rules(&part, "100 ACT r2, 83 ACT r0"),
        ["cycle order"]
    );
    assert_eq!(
        broken_rules(&part, "100 ACT r2, 99 ACT r3"),
        ["cycle order"]
    );
    assert_eq!(
        broken_rules(&part, "100 ACT r2, 50 ACT r3"),
        ["cycle order"]
    );
}

#[test]
fn a_link_cycle_has_three_commands() {
    for hop in [1, 2] {
        let part = chain(8, hop, true);
        let at = |dimm| 100 + dimm * hop;
        let three = format!("{} ACT r14, 100 PRE r0, {} ACT r6", at(7), at(3));
        for (late, fourth, expected) in [
            (-1, "ACT", None),
            (0, "ACT", Some("command slots")),
            (0, "PRE", Some("command slots")),
            (1, "ACT", None),
            (0, "PREA", None),
            (0, "REF", None),
            (0, "SRE", None),
        ] {
            let text = format!("{three}, {} {fourth} r2", at(1) as i32 + late);
            assert_eq!(
                broken_rules(&part, &text),
                Vec::from_iter(expected),
                "{text}"
            );
        }
        let later = format!("{three}, {} ACT r2", at(1) + 64);
        assert_eq!(broken_rules(&part, &later), NONE);
    }
}

#[test]
fn reads_do_not_meet_on_the_northbound_link() {
    // A read of DIMM 3 returns together with one of DIMM 0 at cycle 200 if it is at `level`.
    for (hop, is_fixed, level) in [
        (1, true, 203),
        (2, true, 206),
        (1, false, 197),
        (2, false, 194),
    ] {
        let part = chain(4, hop, is_fixed);
        for offset in -5_i64..=5 {
            let expected = (offset.abs() < 4)
                .then_some(("northbound overlap", Some((4, offset.unsigned_abs()))));
            let (near, far) = ("200 RD r0", format!("{} RDA r6", level + offset));
            for text in [format!("{near}, {far}"), format!("{far}, {near}")] {
                assert_eq!(found(&part, &text), Vec::from_iter(expected), "{text}");
            }
        }
    }
    assert_eq!(
        with_open_rows(&chain(4, 2, true), "209 RD r6, 200 RD r1").violations()[0].to_string(),
        "cycle 200: northbound overlap: the data of RD (channel 0, rank 1, bank 0, column 0) meets \
         that of the read of rank 6 at cycle 209: needs at least 4 clocks, found 3"
    );
}

#[test]
fn reads_out_of_order_overlap_just_when_a_search_says_so() {
    let (part, random) = (chain(8, 2, false), &mut Pcg64::seed_from_u64(1));
    let (mut checker, mut starts) = (with_open_rows(&part, ""), Vec::<u64>::new());
    let (mut now, mut free, mut overlaps) = (100, [0; 8], 0);
    while now < 20_000 {
        now += random.random_range(0..16) + 70 * u64::from(random.random_ratio(1, 50));
        let (dimm, cycle) = (random.random_range(0..8), now + random.random_range(0..=16));
        if cycle >= free[dimm] {
            free[dimm] = cycle + 4;
            let start = cycle + 2 * dimm as u64;
            overlaps += u64::from(starts.iter().any(|other| other.abs_diff(start) < 4));
            starts.push(start);
            feed(&mut checker, &format!("{cycle} RD r{}", 2 * dimm));
            assert_eq!(checker.violation_count(), overlaps, "at {cycle}");
        }
    }
    assert!((100..starts.len() as u64 - 100).contains(&overlaps));
}

#[test]
fn a_dimm_s_writes_take_what_its_fifo_held_and_the_link_brings() {
    // Nine writes take 72 words. The FIFO holds 36, so the last beat is 36 cycles after the first.
    let eight: String = (0..8)
        .map(|count| format!("{} WR r2,", 100 + 4 * count))
        .collect();
    let part = chain(3, 1, true);
    assert_eq!(found(&part, &format!("{eight} 133 WR r2")), []);
    assert_eq!(
        found(&part, &format!("{eight} 132 WR r2")),
        [("write data rate", None)]
    );
}

#[test]
fn the_dimms_writes_share_the_link() {
    let part = chain(2, 1, true);
    let alternating = |gap: u64, writes: u64| {
        let write = |count| format!("{} WR r{},", 100 + gap * count, 2 * (count % 2));
        found(&part, &(0..writes).map(write).collect::<String>())
    };
    assert_eq!(alternating(8, 1000), []);
    // 7 cycles apart, n writes need n + 4 words in advance. The FIFOs hold 72, and 17 more are
    // allowed for writes that come out of order.
    assert_eq!(alternating(7, 85), []);
    assert_eq!(alternating(7, 86), [("write data rate", None)]);
}

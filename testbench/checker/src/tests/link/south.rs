//! Southbound frames: their layout, commands, sync frames and write data.

use super::*;

fn broken_by(frame: u128) -> Vec<&'static str> {
    Wires::idle().south([5], frame).broken()
}

#[test]
fn the_crc_covers_every_bit() {
    let busy = commands([
        to_rank(0, ACT | 0x1234),
        to_rank(3, ACT),
        to_rank(4, ACT | 7),
    ]);
    for frame in [commands([0; 3]), busy] {
        assert_eq!(broken_by(frame), NONE);
        for bit in 0..120 {
            assert_eq!(
                broken_by(frame ^ 1 << bit).first(),
                Some(&"southbound CRC"),
                "bit {bit}"
            );
        }
    }
}

#[test]
fn a_frame_has_one_of_the_layouts() {
    let alone = |command| commands([command, 0, 0]);
    for legal in [
        3 << 16 | 1 << 10,
        4 << 16,
        5 << 16 | 0x852,
        6 << 16,
        6 << 16 | 2,
    ] {
        assert_eq!(broken_by(alone(legal)), NONE);
    }
    for frame in [
        frame(0b00, 0, 1),
        frame(0b00, 0, 1 << 23),
        control(0),
        control(SYNC | 4),
        alone(1),
        alone(to_rank(1, 0)),
        alone(7 << 16),
        alone(6 << 16 | 3),
        alone(0) | 1 << 120,
    ] {
        assert_eq!(broken_by(frame), ["frame format"], "{frame:#x}");
    }
}

#[test]
fn only_populated_ranks_are_named() {
    for slot in 0..3 {
        for (rank, expected) in [
            (4, None),
            (5, Some("unpopulated")),
            (6, Some("unpopulated")),
        ] {
            let mut slots = [0; 3];
            slots[slot] = to_rank(rank, ACT);
            assert_eq!(broken_by(commands(slots)), Vec::from_iter(expected));
        }
    }
    assert_eq!(Wires::idle().line(1..9, 2).broken(), NONE);
    for dimm in [3, 6] {
        assert_eq!(Wires::idle().line(1..9, dimm).broken(), ["unpopulated"]);
    }
}

#[test]
fn a_frame_has_one_command_for_a_dimm() {
    let to_ranks = |ranks: [u32; 3]| broken_by(commands(ranks.map(|rank| to_rank(rank, ACT))));
    assert_eq!(to_ranks([1, 2, 4]), NONE);
    for ranks in [[1, 0, 4], [1, 2, 0], [1, 2, 3]] {
        assert_eq!(to_ranks(ranks), ["one command a frame"]);
    }
}

#[test]
fn a_dimm_s_pins_have_one_command_a_cycle() {
    let (first, second) = (to_rank(2, ACT), to_rank(3, ACT));
    for late in [[0, first, 0], [0, 0, first]] {
        let wires = || Wires::idle().south([5], commands(late));
        assert_eq!(wires().slot_a(6, second).broken(), ["one command a cycle"]);
        assert_eq!(wires().slot_a(7, second).broken(), NONE);
        assert_eq!(wires().slot_a(6, to_rank(1, ACT)).broken(), NONE);
        assert_eq!(wires().south([6], commands([0, second, 0])).broken(), NONE);
    }
    assert_eq!(
        Wires::idle().slot_a(5, first).slot_a(6, second).broken(),
        NONE
    );
}

#[test]
fn sync_frames_are_32_to_42_apart() {
    for (gap, limit) in [(31, Some(32)), (32, None), (42, None), (43, Some(42))] {
        let expected = limit.map(|limit| ("sync interval", Some((limit, gap as u64))));
        assert_eq!(
            Wires::synced(&[0, gap], 70).verdicts(),
            Vec::from_iter(expected)
        );
    }
    assert_eq!(Wires::synced(&[0, 60], 90).broken(), ["sync interval"]);
    assert_eq!(Wires::synced(&[0], 44).broken(), ["sync interval"]);
}

#[test]
fn only_a_sync_frame_interrupts_a_line() {
    let around = |gap: i64| Wires::idle().line((gap - 7..gap).chain([gap + 1]), 1);
    assert_eq!(around(40).broken(), NONE);
    assert_eq!(around(38).broken(), ["whole lines"]);
    assert_eq!(Wires::idle().line(1..8, 1).broken(), ["whole lines"]);
    assert_eq!(Wires::idle().line(1..9, 0b1001).broken(), ["frame format"]);
}

#[test]
fn a_line_is_in_the_fifo_before_its_beats() {
    // The last word is in the FIFO at 17 + 2. A WR in frame f takes it at f + 5 + 4 + 3 - 1.
    for dimm in 0..3 {
        let write = to_rank(2 * dimm, WR);
        let wires = || Wires::idle().line(10..18, dimm.into());
        assert_eq!(wires().slot_a(8, write).broken(), NONE);
        assert_eq!(wires().slot_a(7, write).broken(), ["FIFO underflow"]);
        assert_eq!(wires().south([7], commands([0, write, 0])).broken(), NONE);
        assert_eq!(
            wires().south([6], commands([0, 0, write])).broken(),
            ["FIFO underflow"]
        );
    }
    let elsewhere = Wires::idle().line(10..18, 1).slot_a(30, to_rank(4, WR));
    assert_eq!(elsewhere.broken(), ["FIFO underflow"]);
    let twice = Wires::idle().line(10..18, 0).slot_a(30, WR).slot_a(34, WR);
    assert_eq!(twice.broken(), ["FIFO underflow"]);
}

#[test]
fn a_fifo_holds_36_words() {
    let five_lines = |last_dimm| {
        let four = (0..4).fold(Wires::idle(), |wires, line| {
            wires.line(1 + 8 * line..9 + 8 * line, 1)
        });
        four.line((33..40).chain([41]), last_dimm)
    };
    // The 37th word is in the FIFO at 37 + 2. A WR in frame f first takes words at f + 5 + 4 - 1.
    assert_eq!(five_lines(1).slot_a(30, to_rank(2, WR)).broken(), NONE);
    assert_eq!(
        five_lines(1).slot_a(31, to_rank(2, WR)).broken(),
        ["FIFO overflow"]
    );
    assert_eq!(five_lines(0).broken(), NONE);
}

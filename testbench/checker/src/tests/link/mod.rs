//! The link's rules, each broken by one cycle or one bit beside the legal case.
//!
//! The chain has 3 DIMMs, 5 ranks and hops of 2 clocks, with RL 5 and WL 4. So the last DIMM's
//! answers take 7 + 5 + 8 = 20 cycles.

mod north;
mod recovery;
mod slack;
mod south;

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Verdict, chain, verdicts};
use crate::{Datasheet, LinkChecker, NorthBits};

const NONE: [&str; 0] = [];
const STATUS: u128 = 0x01_01_01;
const SYNC: u128 = 1;
const RESET: u128 = 2;
const RESUME: u128 = 3;

const RD: u32 = 1 << 16;
const WR: u32 = 2 << 16;
const ACT: u32 = 1 << 19;

fn to_rank(rank: u32, command: u32) -> u32 {
    rank << 20 | command
}

/// Long division of `message`, highest bit first, followed by as many zeros as the CRC has bits.
fn crc(polynomial: u32, message: impl Iterator<Item = bool>) -> u32 {
    let width = polynomial.ilog2();
    let dividend = message.chain((0..width).map(|_| false));
    let remainder = dividend.fold(0, |remainder, bit| {
        let shifted = remainder << 1 | u32::from(bit);
        shifted.min(shifted ^ polynomial)
    });
    !remainder & ((1 << width) - 1)
}

fn bits(value: u128, count: u32) -> impl Iterator<Item = bool> {
    (0..count).rev().map(move |bit| value >> bit & 1 != 0)
}

fn frame(kind: u128, slot_a: u32, payload: u128) -> u128 {
    let message = kind << 96 | u128::from(slot_a) << 72 | payload;
    message << 22 | u128::from(crc(0x6b_6a25, bits(message, 98)))
}

fn commands([a, b, c]: [u32; 3]) -> u128 {
    frame(0b00, a, u128::from(b) << 48 | u128::from(c) << 24)
}

fn control(code: u128) -> u128 {
    frame(0b01, 0, code)
}

fn answer(data: u128, ecc: u16) -> NorthBits {
    let crc = crc(0x1bb_a1b5, bits(ecc.into(), 16).chain(bits(data, 128)));
    NorthBits { data, ecc, crc }
}

/// The frames of a run, by cycle. All others are idle.
#[derive(Clone)]
struct Wires {
    part: Datasheet,
    cycles: Range<i64>,
    south: BTreeMap<i64, u128>,
    north: BTreeMap<i64, NorthBits>,
    /// An error is noted just before each of these cycles.
    notes: Vec<i64>,
}

impl Wires {
    /// Cycles 0 to `end`, with sync frames at `syncs` and the answers to them.
    fn synced(syncs: &[i64], end: i64) -> Self {
        Self {
            part: chain(3, 2, false),
            cycles: 0..end,
            south: syncs.iter().map(|&cycle| (cycle, control(SYNC))).collect(),
            north: syncs
                .iter()
                .map(|&cycle| (cycle + 20, answer(STATUS, 0)))
                .collect(),
            notes: Vec::new(),
        }
    }

    fn idle() -> Self {
        Self::synced(&[0, 40, 80], 120)
    }

    fn south(mut self, cycles: impl IntoIterator<Item = i64>, frame: u128) -> Self {
        self.south
            .extend(cycles.into_iter().map(|cycle| (cycle, frame)));
        self
    }

    fn north(mut self, cycles: impl IntoIterator<Item = i64>, frame: NorthBits) -> Self {
        self.north
            .extend(cycles.into_iter().map(|cycle| (cycle, frame)));
        self
    }

    /// Puts a command in slot A of whatever frame is there.
    fn slot_a(self, cycle: i64, command: u32) -> Self {
        let old = self.south.get(&cycle).map_or(0, |frame| frame >> 22);
        self.south([cycle], frame(old >> 96, command, old & ((1 << 72) - 1)))
    }

    /// Sends the frames of a line for `dimm`, or as many as there are `cycles`.
    fn line(mut self, cycles: impl IntoIterator<Item = i64>, dimm: u128) -> Self {
        for (index, cycle) in cycles.into_iter().enumerate() {
            let word = 0xff_0123_4567_89ab_cdef ^ index as u128;
            self.south
                .insert(cycle, frame(0b10 | dimm >> index & 1, 0, word));
        }
        self
    }

    fn play(&self, checker: &mut LinkChecker, cycles: Range<i64>) {
        let idle = (commands([0; 3]), answer(0, 0));
        for cycle in cycles {
            if self.notes.contains(&cycle) {
                checker.note_injected_error();
            }
            let south = *self.south.get(&cycle).unwrap_or(&idle.0);
            checker.clock(cycle, south, *self.north.get(&cycle).unwrap_or(&idle.1));
        }
    }

    fn judge(&self) -> LinkChecker {
        let mut checker = LinkChecker::new(&self.part);
        self.play(&mut checker, self.cycles.clone());
        checker
    }

    fn verdicts(&self) -> Vec<Verdict> {
        verdicts(self.judge().violations())
    }

    fn broken(&self) -> Vec<&'static str> {
        self.verdicts().into_iter().map(|(rule, _)| rule).collect()
    }
}

#[test]
fn judging_starts_with_the_first_sync_frame() {
    let noise = |cycle| {
        let mut wires = Wires::synced(&[-40, 0], 30).south([cycle], 12345 << 22);
        wires.cycles.start = -100;
        wires.judge()
    };
    assert_eq!(
        (noise(-41).violation_count(), noise(-41).frames_checked()),
        (0, 70)
    );
    let story = noise(-39).violations()[0].to_string();
    assert!(
        story.starts_with("cycle 0: southbound CRC: in initialisation, at cycle -39,"),
        "{story}"
    );
}

#[test]
fn skipping_keeps_the_sync_count_and_the_awaited_status() {
    const SKIPPED: i64 = 40_000_000_000;
    for (next, expected) in [(82, None), (83, Some(("sync interval", Some((42, 43)))))] {
        let wires = Wires::synced(&[0, 40, SKIPPED + 40, SKIPPED + next], 50);
        let mut checker = wires.judge();
        checker.skip(SKIPPED as u64);
        wires.play(&mut checker, SKIPPED + 50..SKIPPED + 110);
        assert_eq!(verdicts(checker.violations()), Vec::from_iter(expected));
        assert!(
            checker
                .violations()
                .iter()
                .all(|found| found.cycle.0 == SKIPPED as u64 + 83)
        );
        assert_eq!(checker.frames_checked(), SKIPPED as u64 + 110);
    }
}

#[test]
fn no_cycle_may_be_left_out() {
    let wires = Wires::synced(&[0], 25);
    let mut checker = wires.judge();
    wires.play(&mut checker, 26..30);
    assert_eq!(verdicts(checker.violations()), [("cycle order", None)]);
}

//! The device model on hand-made pins: each fault fires on wrong pins, and not on right ones.

use std::ops::Range;

use twindimm_controller::Cycle;
use twindimm_controller::dram::Pins;
use twindimm_memory::device::{Devices, PinEvent};

// RAS, CAS and WE, active high.
type Strobes = (bool, bool, bool);
const ACT: Strobes = (true, false, false);
const RD: Strobes = (false, true, false);
const WR: Strobes = (false, true, true);
const PRE: Strobes = (true, false, true);
const REF: Strobes = (true, true, false);
const MRS: Strobes = (true, true, true);
const NOP: Strobes = (false, false, false);
const RESERVED: Strobes = (false, false, true);

const CL5_BL8: u16 = 0x853;
const CL3_BL4: u16 = 0x432;
const ODT_75_OHMS: u16 = 0x004;
const AL2: u16 = 2 << 3;

const MISALIGNED_WRITE: &str = "write data is not aligned with the write latency";
const MISALIGNED_READ: &str = "the read enable is not aligned with the read latency";
const NONE: [&str; 0] = [];

/// The pins of two ranks, cycle by cycle.
#[derive(Clone)]
struct Timeline(Vec<Pins>);

impl Timeline {
    /// Sets both ranks' modes, and opens row 1 of their bank 0, all before cycle 10.
    fn new(mr: u16, emr1: u16) -> Self {
        let mut timeline = Self(vec![Pins::default(); 80]).during(1..80, |pins| pins.cke = 0b11);
        for rank in 0..2 {
            timeline = timeline
                .command(2 + rank, rank, MRS, mr)
                .command(4 + rank, rank, MRS, emr1)
                .during(4..6, |pins| pins.bank = 1)
                .command(6 + rank, rank, ACT, 1);
        }
        timeline
    }

    /// RL is 5 and WL is 4, with no termination.
    fn plain() -> Self {
        Self::new(CL5_BL8, 0)
    }

    fn during(mut self, cycles: Range<usize>, change: impl FnMut(&mut Pins)) -> Self {
        self.0[cycles].iter_mut().for_each(change);
        self
    }

    fn command(self, at: usize, rank: usize, strobes: Strobes, address: u16) -> Self {
        self.during(at..at + 1, |pins| {
            (pins.ras, pins.cas, pins.we) = strobes;
            (pins.cs, pins.address) = (1 << rank, address);
        })
    }

    fn read(self, at: usize, rank: usize, data: Range<usize>) -> Self {
        self.command(at, rank, RD, 0)
            .during(data, |pins| pins.rddata_en = true)
    }

    /// Each clock's data is its cycle's number, in every byte.
    fn write(mut self, at: usize, rank: usize, data: Range<usize>) -> Self {
        for cycle in data {
            self.0[cycle].wrdata_en = true;
            self.0[cycle].wrdata = filled(cycle as u8);
        }
        self.command(at, rank, WR, 0)
    }

    fn odt(self, rank: usize, cycles: Range<usize>) -> Self {
        self.during(cycles, |pins| pins.odt |= 1 << rank)
    }

    /// Holds rank 0's CKE low.
    fn asleep(self, cycles: Range<usize>) -> Self {
        self.during(cycles, |pins| pins.cke &= !1)
    }

    /// The events from cycle 10 on, and all read data.
    fn play(&self) -> (Vec<PinEvent>, Vec<u128>) {
        let (mut devices, mut events, mut data) = (Devices::new(0, 2), Vec::new(), Vec::new());
        for (now, pins) in (0..).zip(&self.0) {
            data.extend(devices.clock(Cycle(now), pins));
            events.extend(devices.events().iter().filter(|_| now >= 10));
        }
        (events, data)
    }

    /// Each kind of fault, once.
    fn faults(&self) -> Vec<&'static str> {
        let mut faults = Vec::new();
        for event in self.play().0 {
            match event {
                PinEvent::Fault(cause) if !faults.contains(&cause) => faults.push(cause),
                _ => {}
            }
        }
        faults
    }

    fn data(&self) -> Vec<u128> {
        assert_eq!(self.faults(), NONE);
        self.play().1
    }
}

fn filled(byte: u8) -> u128 {
    u128::from_le_bytes([byte; 16])
}

#[test]
fn data_must_come_at_the_latencies_in_the_mode_registers() {
    for (mr, emr1, read_latency, clocks) in
        [(CL5_BL8, 0, 5, 4), (CL5_BL8, AL2, 7, 4), (CL3_BL4, 0, 3, 2)]
    {
        let faults = |latency: usize, clocks: usize| {
            let burst = |latency| 20 + latency..20 + latency + clocks;
            let read = Timeline::new(mr, emr1).read(20, 0, burst(latency));
            let write = Timeline::new(mr, emr1).write(20, 0, burst(latency - 1));
            [read.faults(), write.faults()].concat()
        };
        assert_eq!(faults(read_latency, clocks), NONE);
        for (latency, clocks) in [
            (read_latency - 1, clocks),
            (read_latency + 1, clocks),
            (read_latency, clocks - 1),
            (read_latency, clocks + 1),
        ] {
            assert_eq!(faults(latency, clocks), [MISALIGNED_READ, MISALIGNED_WRITE]);
        }
    }
}

#[test]
fn two_bursts_must_not_meet() {
    let first = Timeline::plain().read(20, 0, 25..29);
    assert_eq!(first.clone().read(24, 1, 29..33).faults(), NONE);
    let faults = first.read(23, 1, 28..32).faults();
    assert_eq!(faults, ["two bursts meet on the data bus"]);
}

#[test]
fn a_closed_bank_cannot_be_read() {
    let closed = ["a closed bank is read or written"];
    let precharged = |bank, address| {
        let timeline = Timeline::plain().command(15, 0, PRE, address);
        timeline.during(15..16, |pins| pins.bank = bank)
    };
    assert_eq!(precharged(1, 0).read(30, 0, 35..39).faults(), NONE);
    assert_eq!(precharged(0, 0).read(30, 1, 35..39).faults(), NONE);
    assert_eq!(precharged(0, 0).command(30, 0, RD, 0).faults(), closed);
    assert_eq!(
        precharged(1, Pins::A10).command(30, 0, WR, 0).faults(),
        closed
    );
    let by_itself = Timeline::plain()
        .read(15, 0, 20..24)
        .command(15, 0, RD, Pins::A10);
    assert_eq!(by_itself.command(30, 0, RD, 0).faults(), closed);
}

#[test]
fn a_written_rank_must_terminate_from_the_preamble_to_the_last_beat() {
    let write = || Timeline::new(CL5_BL8, ODT_75_OHMS).write(20, 0, 24..28);
    assert_eq!(write().odt(0, 21..26).faults(), NONE);
    for (rank, cycles) in [(0, 22..26), (0, 21..25), (1, 21..26)] {
        let faults = write().odt(rank, cycles).faults();
        assert_eq!(faults, ["a rank is written without its termination"]);
    }
}

#[test]
fn a_rank_must_not_terminate_its_own_read() {
    let read = || Timeline::new(CL5_BL8, ODT_75_OHMS).read(20, 0, 25..29);
    assert_eq!(read().odt(1, 20..30).odt(0, 15..22).faults(), NONE);
    for cycles in [15..24, 26..30] {
        let faults = read().odt(0, cycles).faults();
        assert_eq!(faults, ["a rank terminates the bus while it drives it"]);
    }
}

#[test]
fn a_sleeping_rank_must_have_odt_low() {
    let asleep = || Timeline::plain().asleep(20..30);
    assert_eq!(asleep().odt(0, 15..20).odt(1, 20..30).faults(), NONE);
    let faults = asleep().odt(0, 15..21).faults();
    assert_eq!(faults, ["ODT is high at a rank whose CKE is low"]);
}

#[test]
fn commands_must_be_in_the_truth_table() {
    let faults = |at, strobes| {
        Timeline::plain()
            .asleep(20..30)
            .command(at, 0, strobes, 0)
            .faults()
    };
    for (at, strobes) in [
        (19, PRE),
        (20, NOP),
        (20, REF),
        (25, NOP),
        (30, NOP),
        (31, PRE),
    ] {
        assert_eq!(faults(at, strobes), NONE, "in cycle {at}");
    }
    let expected = ["the command pins are not in DDR2's truth table"];
    for (at, strobes) in [(15, RESERVED), (20, PRE), (25, REF), (30, ACT)] {
        assert_eq!(faults(at, strobes), expected, "in cycle {at}");
    }
}

#[test]
fn cke_and_refresh_together_name_the_sleep_commands() {
    let timeline = Timeline::plain()
        .command(12, 0, PRE, Pins::A10)
        .command(20, 0, REF, 0)
        .asleep(30..35)
        .command(40, 0, REF, 0)
        .asleep(40..50)
        .asleep(60..70);
    let names = timeline.play().0.into_iter().map(|event| match event {
        PinEvent::Command(command) => format!("{} {}", command.cycle, command.kind.mnemonic()),
        other => panic!("{other:?}"),
    });
    assert_eq!(
        names.collect::<Vec<_>>().join(", "),
        "12 PREA, 20 REF, 30 PDE, 35 PDX, 40 SRE, 50 SRX, 60 PDE, 70 PDX"
    );
}

#[test]
fn data_is_kept_by_rank_and_row_and_masked_by_byte() {
    let written = || Timeline::plain().write(10, 0, 14..18);
    let line = [14, 15, 16, 17].map(filled);
    assert_eq!(written().read(50, 0, 55..59).data(), line);
    assert_eq!(written().read(50, 1, 55..59).data(), [0; 4]);
    for (row, expected) in [(1, line), (2, [0; 4])] {
        let reopened = written().command(30, 0, PRE, 0).command(40, 0, ACT, row);
        assert_eq!(reopened.read(50, 0, 55..59).data(), expected);
    }

    let low_byte_only = |pins: &mut Pins| pins.wrdata_mask = !1;
    let merged = written().write(20, 0, 24..28).during(24..28, low_byte_only);
    let expected = [14, 15, 16, 17].map(|old| filled(old) + 10);
    assert_eq!(merged.read(50, 0, 55..59).data(), expected);
}

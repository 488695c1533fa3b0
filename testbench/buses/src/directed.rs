//! Directed cases, each aimed at one thing that a bus port must do.

use twindimm_controller::bus::BurstKind::{self, Fixed, Incr, Reserved, Wrap};
use twindimm_controller::dram::Register;
use twindimm_memory::programming;

use crate::case::small_memory;
use crate::judge::bursts::PAGE;
use crate::{Build, Case, Pace, Pauses, Step, Traffic, Transfer};

const PAGES: u64 = 5;

/// A directed case that has yet to be made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Directed {
    pub(crate) name: &'static str,
    pub(crate) build: Build,
    script: fn(&mut Traffic),
}

impl Directed {
    pub(crate) fn all() -> Vec<Self> {
        let top = Build::small_top();
        let case = |name, build, script| Self {
            name,
            build,
            script,
        };
        vec![
            case("axi-incr", Build::DEFAULT, incrementing),
            case("axi-incr-32", Build::NARROWEST, incrementing),
            case("axi-wrap", Build::DEFAULT, wrapping),
            case("axi-wrap-512", Build::WIDEST, wrapping),
            case("axi-fixed", Build::DEFAULT, fixed),
            case("axi-strobes", Build::WIDE, strobes),
            case("axi-illegal", Build::DEFAULT, illegal),
            case("axi-illegal-512", Build::WIDEST, illegal),
            case("axi-beyond", Build::WIDEST, beyond),
            case("axi-wlast", Build::DEFAULT, wrong_last),
            case("axi-stalls", Build::DEFAULT, stalls),
            case("axi-stalls-32", Build::NARROWEST, stalls),
            case("axi-one-way", Build::NARROWEST, one_way),
            case("axi-reset", Build::DEFAULT, resets),
            case("apb-transfers", Build::DEFAULT, transfers),
            case("axi-top-start", top, start),
            case("axi-top-capacity", top, capacities),
        ]
    }

    pub(crate) fn case(self) -> Case {
        let mut traffic = Traffic::new(self.build, 0);
        if let Build::Bridges(_) = self.build {
            traffic.add([Step::Capacity(PAGES as u32)]);
        }
        (self.script)(&mut traffic);
        traffic.finish()
    }
}

/// Writes a burst, and reads it back both in the same way and with the lines around its start.
fn round_trip(traffic: &mut Traffic, kind: BurstKind, address: u64, beats: u64, size: u8) {
    let burst = traffic.burst(kind, address, beats, size);
    traffic.write(burst);
    traffic.add([Step::Drain, Step::Read(burst)]);
    let first = burst.address & !127;
    traffic.read_back(first, 128);
    traffic.add([Step::Drain]);
}

fn incrementing(traffic: &mut Traffic) {
    for size in 0..=traffic.full_size() {
        for (address, beats) in [(0, 1), (1, 1), (63, 2), (61, 3), (37, 19), (PAGE, 256)] {
            round_trip(traffic, Incr, address, beats, size);
        }
        round_trip(traffic, Incr, PAGE - (5 << size), 5, size);
    }
}

fn wrapping(traffic: &mut Traffic) {
    for size in 0..=traffic.full_size() {
        for beats in [2, 4, 8, 16] {
            for first in [0, 1, beats / 2 + 1, beats - 1] {
                let address = 2 * PAGE - ((beats - first % beats) << size);
                round_trip(traffic, Wrap, address, beats, size);
            }
        }
    }
}

fn fixed(traffic: &mut Traffic) {
    for size in 0..=traffic.full_size() {
        for (address, beats) in [(0, 1), (63, 2), (21, 5), (PAGE - 1, 16)] {
            round_trip(traffic, Fixed, address, beats, size);
        }
    }
}

/// Each lane alone, then none, then FIXED beats that each add some.
fn strobes(traffic: &mut Traffic) {
    let size = traffic.full_size();
    for lane in 0..=1 << size {
        let burst = traffic.burst(Incr, 0, 5, size);
        let mut data = traffic.data(&burst, |_| u64::MAX);
        data.iter_mut().for_each(|it| it.data.strobe &= 1 << lane);
        traffic.add([
            Step::Write(burst, data),
            Step::Drain,
            Step::Read(burst),
            Step::Drain,
        ]);
    }
    let burst = traffic.burst(Fixed, 256, 3, size);
    let data = traffic.data(&burst, |bits| bits);
    traffic.add([Step::Write(burst, data), Step::Drain, Step::Read(burst)]);
}

fn illegal(traffic: &mut Traffic) {
    let full = traffic.full_size();
    round_trip(traffic, Reserved, 0, 1, 0);
    round_trip(traffic, Reserved, 0, 256, full);
    for size in full + 1..8 {
        round_trip(traffic, Incr, 0, 2, size);
    }
    for beats in (1..=17).chain([18, 20, 24, 32, 64, 128, 130, 256]) {
        round_trip(traffic, Wrap, 64, beats, 2);
        round_trip(traffic, Fixed, 64, beats, 2);
    }
    for size in 0..=full {
        round_trip(traffic, Wrap, 1 << size >> 1, 4, size);
        round_trip(traffic, Incr, PAGE - 1, 2, size);
        round_trip(traffic, Incr, PAGE - (5 << size), 6, size);
        round_trip(traffic, Incr, PAGE - (1 << size), 256, size);
    }
    traffic.read_back(0, PAGE);
    traffic.read_back(PAGE, PAGE);
}

/// No address bit may be ignored, and the largest capacity must be within reach.
fn beyond(traffic: &mut Traffic) {
    for pages in [0, PAGES, 1 << 26] {
        traffic.add([Step::Capacity(pages as u32)]);
        let end = pages * PAGE;
        for address in (12..64)
            .map(|bit| 1 << bit)
            .chain([end.wrapping_sub(1), end])
        {
            round_trip(traffic, Incr, address, 1, 3);
        }
        round_trip(traffic, Reserved, end, 9, 3);
    }
}

fn wrong_last(traffic: &mut Traffic) {
    for (address, beats) in [(0, 1), (0, 9), (PAGES * PAGE, 2)] {
        for wrong in 0..beats {
            let burst = traffic.burst(Incr, address, beats, traffic.full_size());
            let mut data = traffic.data(&burst, |_| u64::MAX);
            data[wrong as usize].is_last ^= true;
            traffic.add([Step::Write(burst, data)]);
            traffic.write(burst);
        }
    }
}

/// More bursts than any buffer holds, some of them refused.
fn flood(traffic: &mut Traffic) {
    for number in 0..90 {
        let kind = if number % 7 == 3 { Reserved } else { Incr };
        let burst = traffic.burst(
            kind,
            number * 64 % 2048,
            1 + number % 3,
            traffic.full_size(),
        );
        traffic.write(burst);
        traffic.add([Step::Read(burst)]);
    }
}

/// Each way to stop one of the five channels or one of the controller's two ports.
fn stops() -> impl Iterator<Item = Pace> {
    let stop = Pauses {
        percent: 100,
        longest: 1,
    };
    (0..7).map(move |index| {
        let mut pace = Pace::default();
        match index {
            5 => pace.requests = stop,
            6 => pace.responses = stop,
            _ => pace.channels[index] = stop,
        }
        pace
    })
}

fn stalls(traffic: &mut Traffic) {
    for pace in stops() {
        traffic.add([Step::Pace(pace)]);
        flood(traffic);
        traffic.add([Step::Wait(500), Step::Pace(Pace::default()), Step::Drain]);
    }
}

/// With any one channel stopped, every burst of the other direction must still be answered.
fn one_way(traffic: &mut Traffic) {
    const BURSTS: u64 = 30;
    for (round, pace) in (0..5).zip(stops()) {
        traffic.add([Step::Pace(pace)]);
        for number in 0..BURSTS {
            let burst = traffic.burst(Incr, 64 * number, 1, 2);
            traffic.write(burst);
            traffic.add([Step::Read(burst)]);
        }
        traffic.add([Step::AwaitAnswers((2 * round + 1) * BURSTS)]);
        traffic.add([Step::Pace(Pace::default()), Step::Drain]);
    }
}

/// One clock of reset must clear whatever is in flight.
fn resets(traffic: &mut Traffic) {
    let running = (1..40).map(|clocks| (Pace::default(), clocks));
    for (pace, clocks) in running.chain(stops().map(|pace| (pace, 400))) {
        traffic.add([
            Step::Pace(pace),
            Step::Register(Transfer::write((1023, !0))),
        ]);
        flood(traffic);
        traffic.add([
            Step::Wait(clocks),
            Step::Reset,
            Step::Capacity(PAGES as u32),
        ]);
        round_trip(traffic, Incr, 7, 6, 2);
    }
}

fn transfers(traffic: &mut Traffic) {
    for bit in 0..32 {
        let value = ((1 << (bit % 10)) ^ (bit / 10), 1 << bit);
        let bad = Transfer::write((value.0, !0));
        let partial = (0..15).map(|strobe| Transfer { strobe, ..bad });
        let unaligned = (1..4).flat_map(|offset| {
            let address = bad.address + offset;
            [bad, Transfer::read(value)].map(|it| Transfer { address, ..it })
        });
        let all = [Transfer::write(value)]
            .into_iter()
            .chain(partial)
            .chain(unaligned);
        traffic.add(all.chain([Transfer::read(value); 2]).map(Step::Register));
        traffic.add([Step::Wait(u64::from(value.0 % 3))]);
    }
}

/// A burst is refused before `Start`, and waits from then until initialisation is over.
fn start(traffic: &mut Traffic) {
    let config = small_memory(&[]);
    let read =
        |register: Register, value| Step::Register(Transfer::read((register.address(), value)));
    let mut steps = Step::start_up(&config);
    let starting = steps.split_off(steps.len() - 2);
    traffic.add(steps);
    traffic.add([read(Register::Start, 0)]);
    traffic.add([Step::Register(Transfer::write((
        Register::Start.address(),
        2,
    )))]);
    let values = programming::registers(&config).into_iter();
    traffic.add(values.map(|value| Step::Register(Transfer::read(value))));
    round_trip(traffic, Incr, 0, 8, 3);
    traffic.add(starting);
    let burst = traffic.burst(Incr, 0, 8, 3);
    traffic.write(burst);
    traffic.add([
        read(Register::Ready, 0),
        Step::Drain,
        read(Register::Ready, 1),
    ]);
    traffic.add([Step::Read(burst)]);
}

/// The capacity is what the registers described at `Start`, with `Ranks` held to the build's.
fn capacities(traffic: &mut Traffic) {
    let exact = [(1, 1, 256), (2, 2, 512), (3, 3, 1024), (4, 4, 2048)];
    for (written, ranks, density) in exact.into_iter().chain([(0, 1, 256), (5, 4, 256)]) {
        let config = small_memory(&[
            format!("memory.ranks={ranks}"),
            format!("device.density_mbit={density}"),
        ]);
        traffic.add([Step::Reset]);
        round_trip(traffic, Incr, 0, 1, 3);
        for step in Step::start_up(&config) {
            let address = Register::Ranks.address();
            if matches!(step, Step::Register(it) if it == Transfer::write((address, ranks))) {
                // Reading it back changes nothing.
                let both = [Transfer::write, Transfer::read];
                traffic.add(both.map(|access| Step::Register(access((address, written)))));
            } else {
                traffic.add([step]);
            }
        }
        let locked = [
            Register::Start,
            Register::Ranks,
            Register::BankBits,
            Register::RowBits,
        ];
        traffic.add(locked.map(|it| Step::Register(Transfer::write((it.address(), 0)))));
        let end = programming::capacity_in_lines(&config) * 64;
        for address in [0, end - 64, end] {
            round_trip(traffic, Incr, address, 8, 3);
        }
        if written != ranks {
            // Until every rank has been refreshed.
            traffic.add([Step::Wait(4000)]);
        }
    }
}

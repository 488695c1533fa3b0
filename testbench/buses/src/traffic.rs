//! Writes the steps of a case, burst by burst or at random.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use twindimm_controller::Line;
use twindimm_controller::bus::{Burst, BurstKind, WriteBeat};

use crate::judge::bursts::{self, PAGE};
use crate::{Build, Case, Pace, Step};

const KINDS: [BurstKind; 4] = {
    use BurstKind::*;
    [Fixed, Incr, Wrap, Reserved]
};

/// A case in the making.
#[derive(Debug)]
pub struct Traffic {
    pub(crate) rng: Pcg64,
    case: Case,
    capacity_pages: u64,
}

impl Traffic {
    /// A case with no steps yet.
    pub fn new(build: Build, seed: u64) -> Self {
        let steps = Vec::new();
        Self {
            rng: Pcg64::seed_from_u64(seed.rotate_left(32)),
            case: Case { build, seed, steps },
            capacity_pages: 0,
        }
    }

    /// The case so far.
    pub fn finish(self) -> Case {
        self.case
    }

    /// Adds these steps.
    pub fn add(&mut self, steps: impl IntoIterator<Item = Step>) {
        for step in steps {
            if let Step::Capacity(pages) = step {
                self.capacity_pages = pages.into();
            }
            self.case.steps.push(step);
        }
    }

    /// The `size` of a beat that fills the bus.
    pub fn full_size(&self) -> u8 {
        self.case.build.bus().lanes().ilog2() as u8
    }

    pub(crate) fn last_address(&self) -> u64 {
        u64::MAX >> (64 - self.case.build.bus().addr_width)
    }

    /// A burst with a random id.
    pub fn burst(&mut self, kind: BurstKind, address: u64, beats: u64, size: u8) -> Burst {
        Burst {
            id: self.rng.random::<u32>() >> (32 - self.case.build.bus().id_width),
            address: address & self.last_address(),
            len: u8::try_from(beats - 1).expect("a burst has at most 256 beats"),
            size,
            kind,
        }
    }

    /// Random data for `burst`, with what `strobe` makes of random bits as each beat's strobes.
    pub(crate) fn data(&mut self, burst: &Burst, strobe: fn(u64) -> u64) -> Vec<WriteBeat> {
        let lanes = self.case.build.bus().lanes();
        let beat = |number| {
            let mut data = Line::default();
            self.rng.fill(&mut data.bytes[..lanes]);
            data.strobe = strobe(self.rng.random()) & u64::MAX >> (64 - lanes);
            let is_last = number == burst.len;
            WriteBeat { data, is_last }
        };
        (0..=burst.len).map(beat).collect()
    }

    /// Adds a write of random data. Every strobe is set, even outside a narrow beat's lanes.
    pub fn write(&mut self, burst: Burst) {
        let data = self.data(&burst, |_| u64::MAX);
        self.add([Step::Write(burst, data)]);
    }

    /// Adds reads of `bytes` from `first` on, which are whole beats within one page.
    pub(crate) fn read_back(&mut self, first: u64, bytes: u64) {
        let size = self.full_size();
        for done in (0..bytes).step_by(256 << size) {
            let (address, beats) = (first + done, ((bytes - done) >> size).min(256));
            let burst = self.burst(BurstKind::Incr, address, beats, size);
            self.add([Step::Read(burst)]);
        }
    }

    /// Adds bursts of every kind, legal or not, at a random pace, and waits for none of them.
    ///
    /// They keep to a few pages, so that they meet. Two of those differ in one address bit.
    pub fn mix(&mut self, count: usize) {
        let last = self.capacity_pages - 1;
        let any = self.rng.random_range(0..=last);
        let sibling = any ^ 1 << self.rng.random_range(0..=(last | 1).ilog2());
        let pages = [any, any, sibling.min(last), last];
        let window = *[256, 1024, PAGE].choose(&mut self.rng).expect("a choice");
        let first = self.rng.random_range(0..PAGE / window) * window;
        let write_percent = self.rng.random_range(25..=75);

        let pace = Pace::random(&mut self.rng);
        self.add([Step::Pace(pace)]);
        for _ in 0..count {
            let page = match self.rng.random_range(0..40) {
                0 => last + 1,
                1 => any | 1 << self.rng.random_range(0..52),
                _ => pages[self.rng.random_range(0..pages.len())],
            };
            let address = page * PAGE + first + self.rng.random_range(0..window);
            let burst = match self.rng.random_ratio(1, 12) {
                true => self.wild_burst(address),
                false => self.legal_burst(address),
            };
            let step = match self.rng.random_ratio(write_percent, 100) {
                true => Step::Write(burst, self.mixed_data(&burst)),
                false => Step::Read(burst),
            };
            self.add([step]);
            // Without these, the shorter queue would end long before the other.
            if self.rng.random_ratio(1, 8) {
                let clocks = self.rng.random_range(1..60);
                self.add([Step::Wait(clocks)]);
            }
        }
    }

    fn legal_burst(&mut self, address: u64) -> Burst {
        let full = self.full_size();
        let size = self.rng.random_range(0..=2 * full).min(full);
        match self.rng.random_range(0..6) {
            0 => {
                let beats = self.rng.random_range(1..=16);
                self.burst(BurstKind::Fixed, address, beats, size)
            }
            1 | 2 => {
                let beats = 2 << self.rng.random_range(0..4);
                self.burst(BurstKind::Wrap, address >> size << size, beats, size)
            }
            _ => {
                let most = *[1, 2, 4, 8, 16, 32, 256]
                    .choose(&mut self.rng)
                    .expect("a choice");
                let room = (PAGE >> size) - ((address % PAGE) >> size);
                let beats = self.rng.random_range(1..=most).min(room);
                self.burst(BurstKind::Incr, address, beats, size)
            }
        }
    }

    /// Any fields at all, so that most such bursts are illegal.
    fn wild_burst(&mut self, address: u64) -> Burst {
        let kind = KINDS[self.rng.random_range(0..KINDS.len())];
        let most = if self.rng.random_ratio(1, 5) { 256 } else { 20 };
        let (beats, size) = (self.rng.random_range(1..=most), self.rng.random_range(0..8));
        self.burst(kind, address, beats, size)
    }

    fn mixed_data(&mut self, burst: &Burst) -> Vec<WriteBeat> {
        let strobe: fn(u64) -> u64 = match self.rng.random_range(0..8) {
            0..4 => |_| u64::MAX,
            4 | 5 => |bits| bits,
            6 => |bits| bits & bits >> 7 & bits >> 19,
            _ => |bits| if bits & 1 == 0 { 0 } else { u64::MAX },
        };
        let mut data = self.data(burst, strobe);
        if self.rng.random_ratio(1, 30) {
            data[self.rng.random_range(0..bursts::beats(burst)) as usize].is_last ^= true;
        }
        data
    }
}

//! The bit errors of a run: those that are scripted, and those that the error rate draws.

use std::collections::VecDeque;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use twindimm_controller::Cycle;
use twindimm_controller::fbdimm::{Direction, Fault, NorthFrame, SouthFrame};

use crate::Config;

const HOP_BITS: u128 = (SouthFrame::BITS + NorthFrame::BITS) as u128;

/// Cycles count from the end of initialisation.
#[derive(Debug)]
pub(super) struct Faults {
    scripted: VecDeque<(Cycle, Fault)>,
    drawn: Option<Drawn>,
    /// Frames that had a bit flipped.
    pub(super) injected: u64,
}

/// Numbers every bit of every hop of every cycle, and draws the distance to the next that flips.
#[derive(Debug)]
struct Drawn {
    random: Pcg64Mcg,
    rate: f64,
    dimms: u128,
    hops: u128,
    next_bit: u128,
}

impl Drawn {
    fn draw_from(&mut self, bit: u128) {
        let chance = 1.0 - self.random.random::<f64>();
        let spared = chance.ln() / (-self.rate).ln_1p();
        self.next_bit = bit.saturating_add(spared as u128);
    }

    fn next_at(&self) -> Cycle {
        Cycle((self.next_bit / HOP_BITS / self.hops).min(Cycle::NEVER.0.into()) as u64)
    }

    /// The hardware flips bits on one hop a cycle, so the rest of that cycle is spared.
    fn take(&mut self) -> Fault {
        let frame = self.next_bit / HOP_BITS;
        let (cycle, hop) = (frame / self.hops, frame % self.hops);
        let mut fault = Fault::at((hop / self.dimms) as u8, (hop % self.dimms) as u8);
        while self.next_bit / HOP_BITS == frame {
            let bit = (self.next_bit % HOP_BITS) as u32;
            fault = match bit.checked_sub(SouthFrame::BITS) {
                None => fault.flipping(Direction::South, bit),
                Some(bit) => fault.flipping(Direction::North, bit),
            };
            self.draw_from(self.next_bit + 1);
        }
        let next_cycle = (cycle + 1) * self.hops * HOP_BITS;
        if self.next_bit < next_cycle {
            self.draw_from(next_cycle);
        }
        fault
    }
}

impl Faults {
    pub(super) fn new(Config { memory, fbdimm, .. }: &Config, scripted: &[(Cycle, Fault)]) -> Self {
        let mut scripted = scripted.to_vec();
        scripted.sort_by_key(|&(cycle, _)| cycle);
        let drawn = (fbdimm.bit_error_rate > 0.0).then(|| {
            let mut drawn = Drawn {
                random: Pcg64Mcg::seed_from_u64(fbdimm.error_seed),
                rate: fbdimm.bit_error_rate,
                dimms: fbdimm.dimms.into(),
                hops: (memory.channels * fbdimm.dimms).into(),
                next_bit: 0,
            };
            drawn.draw_from(0);
            drawn
        });
        Self {
            scripted: scripted.into(),
            drawn,
            injected: 0,
        }
    }

    pub(super) fn next_at(&self) -> Cycle {
        let scripted = self.scripted.front().map_or(Cycle::NEVER, |&(at, _)| at);
        scripted.min(self.drawn.as_ref().map_or(Cycle::NEVER, Drawn::next_at))
    }

    /// One fault that is due by `cycle`. Any other waits for the next cycle.
    pub(super) fn take(&mut self, cycle: Cycle) -> Option<Fault> {
        let fault = match self.scripted.front() {
            Some(&(at, _)) if at <= cycle => self.scripted.pop_front()?.1,
            _ => (self.drawn.as_mut())
                .filter(|drawn| drawn.next_at() <= cycle)?
                .take(),
        };
        self.injected += 1;
        Some(fault)
    }
}

//! The regular region: a clock whose blocks outlive more sweeps the more energy they save.
//!
//! One miss may sweep the whole region, as in the paper's Fig. 3. But every step of the hand ages a
//! block, and a block goes once it is older than the resolution. So an access pays for at most
//! resolution + 1 steps in the long run, whatever the region's size. The dial is an array, so those
//! steps read memory in order.

use super::normal::Bounds;
use crate::cache::energy::{PeriodId, Quote, Rates};
use crate::cache::{Frame, PsBcSettings};

/// A place on the dial.
pub(super) type Seat = u32;

#[derive(Clone, Copy)]
struct Block {
    frame: Frame,
    quote: Quote,
    age: u32,
}

pub(super) struct Regular {
    dial: Vec<Option<Block>>,
    /// The empty seats. A newcomer takes the one that was left last.
    vacancies: Vec<Seat>,
    hand: usize,
    bounds: Bounds,
    /// The blocks that have come in since `bounds` was worked out.
    newcomers: usize,
    renormalise_share: f64,
    tail_share: f64,
    /// Room for every block's rate.
    distribution: Vec<f64>,
}

impl Regular {
    pub(super) fn new(settings: &PsBcSettings) -> Self {
        Self {
            dial: Vec::new(),
            vacancies: Vec::new(),
            hand: 0,
            bounds: Bounds::default(),
            newcomers: 0,
            renormalise_share: settings.renormalise_share,
            tail_share: settings.tail_share,
            distribution: Vec::new(),
        }
    }

    pub(super) fn insert(&mut self, frame: Frame, period: PeriodId) -> Seat {
        let seat = self.vacancies.pop().unwrap_or_else(|| {
            self.dial.push(None);
            self.dial.len() as Seat - 1
        });
        self.dial[seat as usize] = Some(Block {
            frame,
            quote: Quote::Live(period),
            age: 0,
        });
        self.newcomers += 1;
        seat
    }

    pub(super) fn clear_age(&mut self, seat: Seat) {
        let block = self.dial[seat as usize].as_mut();
        block.expect("the seat is taken").age = 0;
    }

    pub(super) fn remove(&mut self, seat: Seat) -> Frame {
        self.vacancies.push(seat);
        let block = self.dial[seat as usize].take();
        block.expect("the seat is taken").frame
    }

    /// Gives up a block, and leaves the hand just past its seat.
    pub(super) fn evict(&mut self, resolution: u32, rates: &Rates) -> Frame {
        let count = self.dial.len() - self.vacancies.len();
        if self.newcomers as f64 >= count as f64 * self.renormalise_share {
            self.renormalise(rates);
        }
        let seat = self.sweep(resolution, rates);
        self.hand = seat + 1;
        self.remove(seat as Seat)
    }

    /// The first block that is over-aged, or after a whole turn the one that is nearest to it.
    fn sweep(&mut self, resolution: u32, rates: &Rates) -> usize {
        let (mut nearest, mut least_left) = (0, u32::MAX);
        for seats in [self.hand..self.dial.len(), 0..self.hand] {
            for (block, seat) in self.dial[seats.clone()].iter_mut().zip(seats) {
                let Some(block) = block else { continue };
                block.age += 1;
                let n_esr = (self.bounds).normalise(rates.quoted_j(&mut block.quote), resolution);
                match n_esr.checked_sub(block.age) {
                    None => return seat,
                    Some(left) if left < least_left => (nearest, least_left) = (seat, left),
                    Some(_) => {}
                }
            }
        }
        nearest
    }

    fn renormalise(&mut self, rates: &Rates) {
        let blocks = self.dial.iter_mut().flatten();
        self.distribution.clear();
        (self.distribution).extend(blocks.map(|block| rates.quoted_j(&mut block.quote)));
        self.bounds = Bounds::of(&mut self.distribution, self.tail_share);
        self.newcomers = 0;
    }
}

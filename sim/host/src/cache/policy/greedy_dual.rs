//! GreedyDual, with a block's energy saving rate as its cost.
//!
//! A block's credit is its cost plus the inflation at its last access. The block with the least
//! goes, and its credit becomes the inflation. The blocks of a busy period have one cost, so they go
//! in LRU order, and only each period's first needs sorting.

use std::collections::BTreeSet;

use super::{Access, Policy, PolicyKind, Weighs};
use crate::cache::Frame;
use crate::cache::energy::{PeriodId, Rates};
use crate::cache::lists::FrameLists;

impl PolicyKind {
    /// Evicts the block with the least credit, and of equals the least recently used.
    pub const GREEDY_DUAL: Self = Self {
        name: "greedy_dual",
        weighs: Weighs::Esr,
        build: |ranks_of_frames, _| {
            Box::new(GreedyDual {
                stacks: FrameLists::new(ranks_of_frames.len(), 0),
                last_uses: vec![(0.0, 0); ranks_of_frames.len()],
                bids_of_periods: Vec::new(),
                bids: BTreeSet::new(),
                inflation_j: 0.0,
                uses: 0,
            })
        },
    };
}

struct GreedyDual {
    /// One for each busy period, with its least recently used frame at the front.
    stacks: FrameLists,
    /// `inflation_j` and `uses` at each frame's last access.
    last_uses: Vec<(f64, u64)>,
    bids_of_periods: Vec<Option<Bid>>,
    bids: BTreeSet<Bid>,
    inflation_j: f64,
    uses: u64,
}

/// The front of a period's stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bid {
    /// The bits of a float that is not negative, which sort as it does.
    credit: u64,
    last_use: u64,
    frame: Frame,
}

impl Policy for GreedyDual {
    fn insert(&mut self, access: &Access, rates: &Rates) {
        let period = rates.period(access.frame);
        while self.bids_of_periods.len() <= period as usize {
            self.stacks.add_list();
            self.bids_of_periods.push(None);
        }
        self.uses += 1;
        self.last_uses[access.frame.index()] = (self.inflation_j, self.uses);
        self.stacks.push_back(period, access.frame);
        self.reprice(period, rates);
    }

    fn touch(&mut self, access: &Access, rates: &Rates) {
        self.stacks.remove(access.frame);
        self.insert(access, rates);
    }

    fn evict(&mut self, rates: &Rates) -> Frame {
        let &Bid { credit, frame, .. } = self.bids.first().expect("there is a frame to evict");
        // A period's rate can fall while it lasts, and with it a credit; the inflation must not.
        self.inflation_j = self.inflation_j.max(f64::from_bits(credit));
        self.stacks.remove(frame);
        self.reprice(rates.period(frame), rates);
        frame
    }

    fn reprice(&mut self, period: PeriodId, rates: &Rates) {
        let Some(standing) = self.bids_of_periods.get_mut(period as usize) else {
            return;
        };
        let bid = self.stacks.front(period).map(|frame| {
            let (inflation_j, last_use) = self.last_uses[frame.index()];
            Bid {
                credit: (inflation_j + rates.saving(period).esr_j).to_bits(),
                last_use,
                frame,
            }
        });
        if bid != *standing {
            if let Some(old) = std::mem::replace(standing, bid) {
                self.bids.remove(&old);
            }
            self.bids.extend(bid);
        }
    }
}

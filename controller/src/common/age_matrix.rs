//! Remembers the order in which slots were filled, and finds the oldest of any set.
//!
//! The Verilog keeps a matrix. Which slot a request gets shows nowhere, so here slots are handed
//! out around a ring of 64, and the oldest is the first one after the newest. Only the few that
//! outlast a whole lap need their ages compared.

use super::slots::{MAX_SLOTS, Slot, Slots, ones};

#[derive(Clone, Debug)]
pub(crate) struct AgeMatrix {
    /// Positions passed on the ring so far. The next slot is the first free one from here.
    position: u64,
    /// The position at which each slot was filled.
    filled_at: [u64; MAX_SLOTS],
    /// Slots that the ring has come round to while they were still in use.
    lapped: Slots,
}

impl AgeMatrix {
    pub(crate) fn new() -> Self {
        Self {
            position: 0,
            filled_at: [0; MAX_SLOTS],
            lapped: 0,
        }
    }

    /// Finds a slot outside `occupied`, and makes it the youngest.
    #[inline(always)]
    pub(crate) fn insert(&mut self, occupied: Slots) -> Slot {
        let start = self.position as u32;
        let passed = occupied.rotate_right(start).trailing_ones();
        let slot = Slot::at(start.wrapping_add(passed));
        self.lapped = (self.lapped | Slots::rotate_left((1 << passed) - 1, start)) & !slot.bit();
        self.position += u64::from(passed) + 1;
        self.filled_at[slot.index()] = self.position;
        slot
    }

    /// The oldest of a set that is not empty.
    #[inline(always)]
    pub(crate) fn oldest(&self, candidates: Slots) -> Slot {
        debug_assert_ne!(candidates, 0);
        let start = self.position as u32;
        let lapped =
            ones(candidates & self.lapped).min_by_key(|&index| self.filled_at[index % MAX_SLOTS]);
        Slot::at(match lapped {
            Some(index) => index as u32,
            None => start.wrapping_add(candidates.rotate_right(start).trailing_zeros()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_is_that_of_a_plain_list_however_long_some_stay() {
        let mut state = 1_u64;
        let mut random = || {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            state.rotate_left(23)
        };
        for depth in [2, 32, MAX_SLOTS] {
            let (mut ages, mut by_age) = (AgeMatrix::new(), Vec::<Slot>::new());
            for _ in 0..5000 {
                if by_age.len() == depth {
                    // Mostly the young leave, so that the old are lapped many times.
                    by_age.remove((random() as usize % depth).max(random() as usize % depth));
                }
                let occupied = by_age.iter().fold(0, |all, slot| all | slot.bit());
                let slot = ages.insert(occupied);
                assert_eq!(slot.bit() & occupied, 0);
                by_age.push(slot);
                let candidates = occupied & random() & random() | slot.bit();
                let expected = by_age.iter().find(|slot| slot.bit() & candidates != 0);
                assert_eq!(Some(&ages.oldest(candidates)), expected);
            }
        }
    }
}

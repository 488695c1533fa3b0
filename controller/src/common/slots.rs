//! Sets of queue slots, one bit a slot, as the Verilog's vectors hold them.

/// The most slots a queue can have.
pub(crate) const MAX_SLOTS: usize = 64;

/// A set of slots.
pub(crate) type Slots = u64;

/// One slot of a queue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot(u32);

impl Slot {
    /// The slot at `position`, counted round and round.
    #[inline]
    pub(crate) fn at(position: u32) -> Self {
        Self(position % MAX_SLOTS as u32)
    }

    /// The remainder tells the compiler that no bounds check is needed.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize % MAX_SLOTS
    }

    #[inline]
    pub(crate) fn bit(self) -> Slots {
        1 << self.index()
    }
}

/// `slots` if `condition` holds and none otherwise, without a branch.
#[inline]
pub(crate) fn only_if(condition: bool, slots: Slots) -> Slots {
    core::hint::select_unpredictable(condition, slots, 0)
}

/// The positions of the set bits, lowest first.
#[inline]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        (bits != 0).then(|| {
            let position = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            position
        })
    })
}

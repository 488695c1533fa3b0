//! A ring with a slot for each request in flight. Answers come in any order; slots leave in theirs.

/// What happens to the ring in one cycle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moves {
    pub(super) claims: bool,
    /// The slot that is claimed only keeps a place, and gets no answer.
    pub(super) is_refused: bool,
    pub(super) answered: Option<u16>,
    pub(super) releases: bool,
}

/// The positions count on for ever. All slots from the oldest up to the awaited one are done.
#[derive(Clone, Debug)]
pub(super) struct Slots {
    free: usize,
    awaited: usize,
    oldest: usize,
    is_answered: Vec<bool>,
}

impl Slots {
    pub(super) fn new(slots: usize) -> Self {
        Self {
            free: 0,
            awaited: 0,
            oldest: 0,
            is_answered: vec![false; slots],
        }
    }

    fn slot(&self, position: usize) -> usize {
        position % self.is_answered.len()
    }

    pub(super) fn free(&self) -> Option<u16> {
        (self.free - self.oldest < self.is_answered.len()).then_some(self.slot(self.free) as u16)
    }

    pub(super) fn oldest_done(&self) -> Option<usize> {
        (self.oldest < self.awaited).then_some(self.slot(self.oldest))
    }

    pub(super) fn tick(&mut self, moves: Moves) {
        let awaited = self.slot(self.awaited);
        self.awaited += usize::from(std::mem::take(&mut self.is_answered[awaited]));
        let refused = (moves.claims && moves.is_refused).then_some(self.free);
        for position in moves.answered.map(usize::from).into_iter().chain(refused) {
            let slot = self.slot(position);
            self.is_answered[slot] = true;
        }
        self.free += usize::from(moves.claims);
        self.oldest += usize::from(moves.releases);
    }
}

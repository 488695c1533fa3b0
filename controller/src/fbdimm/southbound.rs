//! Builds the southbound frames: commands, write data, sync, and the frames of a recovery.

use super::command::LinkCommand;
use super::frame::{SouthContent, SouthFrame};
use super::slot_arbiter::SLOTS;
use super::{LinkState, WORDS_PER_LINE};
use crate::Line;

/// The commands that were picked in one cycle, and the data of a WR among them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Picks {
    pub(super) slots: [LinkCommand; SLOTS],
    pub(super) line: Option<Line>,
}

#[derive(Clone, Debug)]
pub(super) struct Southbound {
    /// Those of this cycle and of the two before, which is as long as the Verilog needs for them.
    pub(super) picks: [Picks; 3],
    a: LinkCommand,
    line: Line,
    line_dimm: usize,
    words_sent: usize,
    pub(super) frame: SouthFrame,
}

impl Southbound {
    pub(super) fn new() -> Self {
        Self {
            picks: Default::default(),
            a: LinkCommand::NONE,
            line: Line::default(),
            line_dimm: 0,
            words_sent: WORDS_PER_LINE,
            frame: SouthFrame::IDLE,
        }
    }

    pub(super) fn tick(&mut self, state: LinkState, is_sync_due: bool, init: LinkCommand) {
        let [newest, middle, Picks { slots, line }] = self.picks;
        self.picks = [Picks::default(), newest, middle];
        let [a, b, c] = slots;

        let content = match state {
            LinkState::Resuming => SouthContent::Resume,
            LinkState::Resetting | LinkState::Failed => SouthContent::Reset,
            LinkState::Up if is_sync_due => SouthContent::Sync,
            LinkState::Up if self.words_sent < WORDS_PER_LINE => self.next_word(),
            LinkState::Up => SouthContent::Commands([b, c]),
        };
        if state != LinkState::Up {
            (self.a, self.words_sent) = (LinkCommand::NONE, WORDS_PER_LINE);
            self.frame = SouthFrame::new(LinkCommand::NONE, content);
            return;
        }
        self.frame = SouthFrame::new(self.a, content);
        self.a = a.or(init);
        if let Some(line) = line {
            (self.line, self.line_dimm, self.words_sent) = (line, a.dimm(), 0);
        }
    }

    fn next_word(&mut self) -> SouthContent {
        let index = self.words_sent;
        self.words_sent += 1;
        let bytes = u64::from_le_bytes(self.line.bytes.as_chunks().0[index]);
        SouthContent::WriteData {
            word: u128::from(self.line.strobe.to_le_bytes()[index]) << 64 | u128::from(bytes),
            dimm_bit: self.line_dimm >> index & 1 != 0,
        }
    }
}

//! What the checker remembers of a bank.

use twindimm_controller::nvram::{Command, CommandKind};

use super::rules::{Facts, IDLE, PAUSED, PAUSES_SPENT, PROGRAMMING, ROW_MISSING, WORD_UNFINISHED};
use crate::time::{Clocks, LONG_AGO, Time};

/// When each kind of command last came.
#[derive(Clone, Copy, Debug)]
pub(super) struct History([Time; CommandKind::ALL.len()]);

impl History {
    pub(super) const EMPTY: Self = Self([LONG_AGO; CommandKind::ALL.len()]);

    pub(super) fn last(&self, kind: CommandKind) -> Time {
        self.0[kind as usize]
    }

    pub(super) fn record(&mut self, kind: CommandKind, now: Time) {
        self.0[kind as usize] = now;
    }

    /// The first time that is `gaps` after each kind of command.
    #[inline]
    pub(super) fn earliest(&self, gaps: &[Clocks; CommandKind::ALL.len()]) -> Time {
        let times = self.0.iter().zip(gaps).map(|(last, gap)| last + gap);
        times.fold(LONG_AGO, Time::max)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RowBuffer {
    Empty,
    Holds(u32),
    /// A RD has contradicted it. Until the next ACT any row passes, so one mistake counts once.
    Unknown,
}

/// How far the bank's last write has come.
#[derive(Clone, Copy, Debug)]
pub(super) enum Progress {
    EndsAt(Time),
    Paused { left: Clocks },
}

#[derive(Clone, Debug)]
pub(super) struct Bank {
    pub(super) history: History,
    row_buffer: RowBuffer,
    pub(super) progress: Progress,
    /// The row and column of the last write.
    word: (u32, u16),
    pub(super) pauses_left: u32,
}

impl Bank {
    pub(super) const NEW: Self = Self {
        history: History::EMPTY,
        row_buffer: RowBuffer::Empty,
        progress: Progress::EndsAt(LONG_AGO),
        word: (0, 0),
        pauses_left: 0,
    };

    #[inline]
    pub(super) fn facts(&self, command: &Command, now: Time) -> Facts {
        let when = |holds: bool, fact: Facts| if holds { fact } else { 0 };
        let write = match self.progress {
            Progress::EndsAt(end) if now >= end => IDLE,
            Progress::EndsAt(_) => PROGRAMMING | when(self.pauses_left == 0, PAUSES_SPENT),
            Progress::Paused { .. } => {
                PAUSED | when(self.word == (command.row, command.column), WORD_UNFINISHED)
            }
        };
        write | when(self.misses(command.row), ROW_MISSING)
    }

    /// Carries out a command as far as that makes sense. A WR starts a write of `write_length`
    /// clocks, which may be paused `max_pauses` times.
    #[inline]
    pub(super) fn record(
        &mut self,
        command: &Command,
        now: Time,
        write_length: Clocks,
        max_pauses: u32,
    ) {
        self.history.record(command.kind, now);
        match (command.kind, self.progress) {
            (CommandKind::Activate, _) => self.row_buffer = RowBuffer::Holds(command.row),
            (CommandKind::Read, _) if self.misses(command.row) => {
                self.row_buffer = RowBuffer::Unknown;
            }
            (CommandKind::Write, _) => {
                self.progress = Progress::EndsAt(now + write_length);
                self.word = (command.row, command.column);
                self.pauses_left = max_pauses;
            }
            // Even a write that has ended counts as paused, or its RESUME would be a second fault.
            (CommandKind::Pause, Progress::EndsAt(end)) => {
                self.progress = Progress::Paused {
                    left: (end - now).max(0),
                };
                self.pauses_left = self.pauses_left.saturating_sub(1);
            }
            (CommandKind::Resume, Progress::Paused { left }) => {
                self.progress = Progress::EndsAt(now + left);
            }
            _ => {}
        }
    }

    /// Takes the write that is being programmed as done.
    pub(super) fn end_programming(&mut self) {
        if let Progress::EndsAt(end) = &mut self.progress {
            *end = LONG_AGO;
        }
    }

    fn misses(&self, row: u32) -> bool {
        ![RowBuffer::Holds(row), RowBuffer::Unknown].contains(&self.row_buffer)
    }
}

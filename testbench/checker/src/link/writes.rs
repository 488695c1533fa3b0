//! Write data: whole lines, and the FIFOs that hold them.
//!
//! Data and commands take equally long to reach a DIMM, so each FIFO is followed as the
//! controller sees it: a word enters in the cycle of its frame.

use std::collections::VecDeque;

use super::UNPOPULATED;
use super::report::{Limit, Report};
use crate::datasheet::FIFO_WORDS;
use crate::time::{Clocks, Time};

const WHOLE_LINES: &str = "whole lines";
const OVERFLOW: &str = "FIFO overflow";
const UNDERFLOW: &str = "FIFO underflow";

const LINE_WORDS: Clocks = 8;
const BEATS: Clocks = 4;
/// So many of a line's first frames each hold a bit of its DIMM's number.
const SELECT_FRAMES: Clocks = 3;

#[derive(Clone, Debug, Default)]
pub(super) struct Writes {
    /// The words in each DIMM's FIFO; negative while some are overdue.
    words: [Clocks; 1 << SELECT_FRAMES],
    line: Option<Line>,
    /// When the latest word came, and for which DIMM.
    latest: Option<(Time, usize)>,
    /// The time of the first beat, and the DIMM, of each WR that has beats to come. Oldest first.
    drains: VecDeque<(Time, usize)>,
}

/// A line of which some frames are still to come.
#[derive(Clone, Copy, Debug, Default)]
struct Line {
    frames: Clocks,
    dimm: usize,
    was_interrupted: bool,
}

impl Writes {
    /// Whether no line is on its way into a FIFO or out of one.
    pub(super) fn is_at_rest(&self) -> bool {
        self.line.is_none() && self.drains.is_empty()
    }

    /// Takes a frame of write data.
    pub(super) fn push(&mut self, select: bool, dimms: usize, report: &mut Report) {
        let mut line = self.line.take().unwrap_or_default();
        if line.frames < SELECT_FRAMES {
            line.dimm |= usize::from(select) << line.frames;
        } else if select {
            let account = format_args!("frame {} of a line has its select bit set", line.frames);
            report.add(super::FORMAT, account);
        }
        line.frames += 1;

        // The first words are counted once their DIMM is known. That hides nothing: a FIFO that
        // has held whole lines and not overflowed has room for four, and no beat needs them yet.
        let dimm = line.dimm;
        if line.frames == SELECT_FRAMES && dimm >= dimms {
            report.add(UNPOPULATED, format_args!("write data for DIMM {dimm}"));
        } else if line.frames >= SELECT_FRAMES && dimm < dimms {
            self.words[dimm] += if line.frames == SELECT_FRAMES {
                SELECT_FRAMES
            } else {
                1
            };
            self.latest = Some((report.now, dimm));
            report.note(Limit::Overflow, self.words[dimm] == FIFO_WORDS);
            if self.words[dimm] == FIFO_WORDS + 1 {
                let account = format_args!("DIMM {dimm} has to hold over {FIFO_WORDS} words");
                report.add(OVERFLOW, account);
            }
        }
        self.line = (line.frames < LINE_WORDS).then_some(line);
    }

    /// Takes a frame that may not come within a line.
    #[inline]
    pub(super) fn interrupt(&mut self, report: &mut Report) {
        if let Some(line) = &mut self.line
            && !std::mem::replace(&mut line.was_interrupted, true)
        {
            let account = format_args!(
                "a line stops after {} of its {LINE_WORDS} frames",
                line.frames
            );
            report.add(WHOLE_LINES, account);
        }
    }

    /// Takes a WR.
    pub(super) fn plan_drain(&mut self, first_beat: Time, dimm: usize) {
        self.drains.push_back((first_beat, dimm));
    }

    /// Takes out the words of the present cycle's beats, after its frame has come in.
    #[inline]
    pub(super) fn drain(&mut self, report: &mut Report) {
        let now = report.now;
        while (self.drains.front()).is_some_and(|&(first_beat, _)| first_beat + BEATS <= now) {
            self.drains.pop_front();
        }
        for &(first_beat, dimm) in self.drains.iter().take_while(|drain| drain.0 <= now) {
            let words = self.words[dimm];
            self.words[dimm] -= LINE_WORDS / BEATS;
            let is_just_in_time = self.words[dimm] == 0 && self.latest == Some((now, dimm));
            report.note(Limit::Underflow, is_just_in_time);
            if words >= 0 && self.words[dimm] < 0 {
                let beat = now - first_beat;
                let account = format_args!(
                    "beat {beat} of a write to DIMM {dimm} finds {words} of its 2 words"
                );
                report.add(UNDERFLOW, account);
            }
        }
    }
}

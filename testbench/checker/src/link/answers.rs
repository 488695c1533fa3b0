//! What the northbound link must carry, and when.

use std::collections::VecDeque;
use std::fmt;

use super::NorthBits;
use super::report::{Limit, Report};
use crate::time::{Clocks, Time};

const OVERLAP: &str = "northbound overlap";
const STATUS: &str = "status frame";
const IDLE: &str = "idle frame";

/// What a southbound frame asks for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Answer {
    Line { dimm: usize },
    Status { data: u128 },
}

impl Answer {
    fn frames(self) -> Clocks {
        match self {
            Self::Line { .. } => 4,
            Self::Status { .. } => 1,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line { dimm } => write!(formatter, "read data of DIMM {dimm}"),
            Self::Status { .. } => formatter.write_str("the status frame"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Awaited {
    answer: Answer,
    start: Time,
    end: Time,
    /// It overlaps another, so what its frames hold is anyone's guess.
    is_garbled: bool,
}

/// The answers that have frames to come, by their start.
#[derive(Clone, Debug, Default)]
pub(super) struct Answers(VecDeque<Awaited>);

impl Answers {
    pub(super) fn expect(&mut self, answer: Answer, start: Time, report: &mut Report) {
        let end = start + answer.frames();
        let rival = (self.0.iter_mut()).find(|other| other.start < end && start < other.end);
        let is_garbled = rival.is_some();
        if let Some(rival) = rival {
            rival.is_garbled = true;
            let cycle = report.cycle(start.max(rival.start));
            let account = format_args!("{answer} will meet {} in cycle {cycle}", rival.answer);
            report.add(OVERLAP, account);
        }
        let place = self.0.partition_point(|other| other.start <= start);
        let follows = place > 0 && self.0[place - 1].end == start;
        let leads = self.0.get(place).is_some_and(|next| next.start == end);
        report.note(Limit::Overlap, follows || leads);
        let awaited = Awaited {
            answer,
            start,
            end,
            is_garbled,
        };
        self.0.insert(place, awaited);
    }

    pub(super) fn next_start(&self) -> Time {
        self.0.front().map_or(Time::MAX, |first| first.start)
    }

    /// Forgets the answers that are over by `now`.
    #[inline]
    pub(super) fn advance(&mut self, now: Time) {
        while self.0.front().is_some_and(|first| first.end <= now) {
            self.0.pop_front();
        }
    }

    /// Judges the present frame, whose CRC is good.
    #[inline]
    pub(super) fn judge(&self, NorthBits { data, ecc, .. }: NorthBits, report: &mut Report) {
        if ecc != 0 {
            let account = format_args!("a northbound frame has ECC bits {ecc:#x}");
            report.add(super::FORMAT, account);
        }
        match self.0.front().filter(|first| first.start <= report.now) {
            Some(&Awaited {
                answer: Answer::Status { data: status },
                is_garbled: false,
                ..
            }) if data != status => {
                report.add(
                    STATUS,
                    format_args!("found {data:#x} where {status:#x} is due"),
                );
            }
            None if data != 0 => {
                report.add(IDLE, format_args!("found {data:#x} where no answer is due"));
            }
            _ => {}
        }
    }
}

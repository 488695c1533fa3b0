//! From a trace's own notion of time to [`Record::time`](crate::Record::time).

use crate::text::{Fault, Fields};
use crate::{MAX_TIME, ReadOptions};

/// A timestamp as read: in cycles, or in picoseconds if the trace is in real time.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) struct Timestamp(u128);

struct RealTime {
    unit_ps: u64,
    clock_period_ps: u64,
}

/// Turns timestamps into arrival cycles, and sees that they never go backwards.
pub(crate) struct Arrivals {
    real_time: Option<RealTime>,
    latest: Timestamp,
}

impl Arrivals {
    pub(crate) fn new(options: &ReadOptions) -> Result<Self, String> {
        let clock_period_ps = options.clock_period_ps;
        let real_time = options.time_unit.picoseconds().map(|unit_ps| RealTime {
            unit_ps,
            clock_period_ps,
        });
        if real_time.is_some() && clock_period_ps == 0 {
            return Err("a time unit other than cycles needs a clock period".into());
        }
        Ok(Self {
            real_time,
            latest: Timestamp::default(),
        })
    }

    #[inline(always)]
    pub(crate) fn read(&self, fields: &mut Fields) -> Result<Timestamp, Fault> {
        Ok(Timestamp(match &self.real_time {
            None => fields.decimal("cycle")?.into(),
            Some(real_time) => fields.scaled("time", real_time.unit_ps)?,
        }))
    }

    /// The first clock edge at or after `timestamp`.
    #[inline(always)]
    pub(crate) fn advance_to(&mut self, timestamp: Timestamp) -> Result<u64, Fault> {
        if timestamp < self.latest {
            return Err(Fault::TimeGoesBackwards);
        }
        let cycle = match &self.real_time {
            None => timestamp.0,
            Some(real_time) => timestamp.0.div_ceil(real_time.clock_period_ps.into()),
        };
        if cycle > MAX_TIME.into() {
            return Err(Fault::TimeTooLate);
        }
        self.latest = timestamp;
        Ok(cycle as u64)
    }
}

/// The running instruction count of a trace that gives the gaps between accesses.
#[derive(Default)]
pub(crate) struct Instructions {
    executed: u64,
}

impl Instructions {
    /// Executes `bubbles` instructions and then one access; returns the count before that access.
    #[inline(always)]
    pub(crate) fn access_after(&mut self, bubbles: u64) -> Result<u64, Fault> {
        let before = self.executed.saturating_add(bubbles);
        if before > MAX_TIME {
            return Err(Fault::TooManyInstructions);
        }
        self.executed = before + 1;
        Ok(before)
    }
}

//! Busy periods and their energy saving rates (Chen and Zhang, sections 2 and 3.5).
//!
//! A block points to its busy period, so a new rate or scale reaches all of its blocks at once.

mod device;
mod meter;
mod scale;

use foldhash::HashMap;
use slab::Slab;

use super::Frame;
pub use device::{DeviceIo, DeviceProfile, Saving};
use meter::Meter;
use scale::ScaleEstimate;

/// Names a busy period for as long as a cached block belongs to it.
pub(super) type PeriodId = u32;

/// Of the blocks of devices that were never described. They save nothing.
const NO_PERIOD: PeriodId = 0;

/// When the devices' scales are worked out.
#[derive(Clone, Copy)]
pub(super) struct ScaleSchedule {
    pub(super) from_ns: u64,
    /// Above 0.
    pub(super) period_ns: u64,
}

pub(super) struct Rates {
    periods: Slab<Period>,
    period_of_frame: Vec<PeriodId>,
    units: Vec<Unit>,
    /// One for each unit, after one for `NO_PERIOD`.
    scales: Vec<f64>,
    unit_of_device: HashMap<u32, usize>,
    schedule: Option<ScaleSchedule>,
    rescale_at_ns: u64,
}

struct Period {
    esr_j: f64,
    /// Its place in `scales`.
    scale: u32,
    /// Its cached blocks, and its unit until it ends.
    holders: u32,
    has_ended: bool,
}

/// A holder's way to its period's rate. Once the period has ended it is a copy, which spares a
/// sweep over many blocks a random access for each.
#[derive(Clone, Copy)]
pub(super) enum Quote {
    Live(PeriodId),
    Final { esr_j: f64, scale: u32 },
}

struct Unit {
    profile: DeviceProfile,
    /// The busy period that is under way, or else the next.
    period: PeriodId,
    /// The numerator and the denominator of that period's rate, so far.
    energy_j: f64,
    blocks: u64,
    outstanding: u64,
    meter: Meter,
    estimate: Option<ScaleEstimate>,
}

impl Rates {
    pub(super) fn new(frames: usize, schedule: Option<ScaleSchedule>) -> Self {
        let mut periods = Slab::new();
        periods.insert(Period {
            esr_j: 0.0,
            scale: 0,
            holders: 0,
            has_ended: true,
        });
        Self {
            periods,
            period_of_frame: vec![NO_PERIOD; frames],
            units: Vec::new(),
            scales: vec![1.0],
            unit_of_device: HashMap::default(),
            schedule,
            rescale_at_ns: 0,
        }
    }

    pub(super) fn describe(&mut self, device: u32, profile: DeviceProfile) {
        let is_same = |unit: &Unit| unit.profile.unit == profile.unit;
        let unit = self.units.iter().position(is_same).unwrap_or_else(|| {
            let period = self.periods.insert(Period {
                esr_j: 0.0,
                scale: self.scales.len() as u32,
                holders: 1,
                has_ended: false,
            });
            self.scales.push(1.0);
            self.units.push(Unit {
                profile,
                period: period as PeriodId,
                energy_j: 0.0,
                blocks: 0,
                outstanding: 0,
                meter: Meter::default(),
                estimate: (self.schedule).map(|_| ScaleEstimate::new(self.period_of_frame.len())),
            });
            self.units.len() - 1
        });
        self.unit_of_device.insert(device, unit);
    }

    pub(super) fn io_issued(&mut self, device: u32, now_ns: u64) {
        self.advance(now_ns);
        if let Some(unit) = self.unit_at(device, now_ns) {
            unit.outstanding += 1;
        }
    }

    /// Returns the period whose rate this changes.
    pub(super) fn io_ended(&mut self, io: &DeviceIo) -> Option<PeriodId> {
        let unit = &mut self.units[*self.unit_of_device.get(&io.first.device)?];
        unit.outstanding = unit.outstanding.saturating_sub(1);
        let device_j = unit.meter.charge_j(io, &unit.profile);
        if let Some(estimate) = &mut unit.estimate {
            estimate.note(io, &unit.profile, device_j);
        }
        unit.energy_j += device_j + unit.profile.base_w * io.waited_ns as f64 / 1e9;
        unit.blocks += io.blocks.max(1);
        self.periods[unit.period as usize].esr_j = unit.energy_j / unit.blocks as f64;
        Some(unit.period)
    }

    /// Gives a frame's new block to the busy period that will fetch it or write it back.
    pub(super) fn fill(&mut self, frame: Frame, device: u32, now_ns: u64) {
        let period = (self.unit_at(device, now_ns)).map_or(NO_PERIOD, |unit| unit.period);
        if period != NO_PERIOD {
            self.periods[period as usize].holders += 1;
        }
        let old = std::mem::replace(&mut self.period_of_frame[frame.index()], period);
        self.release(old);
    }

    /// Works out the scales if that is due.
    #[inline]
    pub(super) fn advance(&mut self, now_ns: u64) {
        if let Some(schedule) = self.schedule
            && now_ns >= self.rescale_at_ns
        {
            self.rescale(schedule, now_ns);
        }
    }

    #[inline]
    pub(super) fn period(&self, frame: Frame) -> PeriodId {
        self.period_of_frame[frame.index()]
    }

    #[inline]
    pub(super) fn saving(&self, period: PeriodId) -> Saving {
        let period = &self.periods[period as usize];
        Saving {
            esr_j: period.esr_j,
            scale: self.scales[period.scale as usize],
        }
    }

    /// That of the latest busy period of a [`DeviceProfile::unit`].
    pub(super) fn latest_saving(&self, unit: u32) -> Option<Saving> {
        let unit = self.units.iter().find(|it| it.profile.unit == unit)?;
        Some(self.saving(unit.period))
    }

    #[inline]
    pub(super) fn scaled_esr_j(&self, period: PeriodId) -> f64 {
        let Saving { esr_j, scale } = self.saving(period);
        scale * esr_j
    }

    /// The same through a quote, which it makes final if it can.
    #[inline]
    pub(super) fn quoted_j(&self, quote: &mut Quote) -> f64 {
        let (esr_j, scale) = match *quote {
            Quote::Final { esr_j, scale } => (esr_j, scale),
            Quote::Live(period) => {
                let Period {
                    esr_j,
                    scale,
                    has_ended,
                    ..
                } = self.periods[period as usize];
                if has_ended {
                    *quote = Quote::Final { esr_j, scale };
                }
                (esr_j, scale)
            }
        };
        self.scales[scale as usize] * esr_j
    }

    fn rescale(&mut self, ScaleSchedule { from_ns, period_ns }: ScaleSchedule, now_ns: u64) {
        let began_ns = now_ns - now_ns % period_ns;
        // If a whole period has passed since the one that was measured, it had no I/O.
        let is_in_force = began_ns == self.rescale_at_ns && began_ns >= from_ns;
        for (unit, scale) in self.units.iter_mut().zip(&mut self.scales[1..]) {
            let measured = unit.estimate.as_mut().map(ScaleEstimate::take);
            *scale = measured.filter(|_| is_in_force).unwrap_or(1.0);
        }
        self.rescale_at_ns = began_ns.saturating_add(period_ns);
    }

    /// A device's unit, after ending its busy period if it has gone to sleep.
    fn unit_at(&mut self, device: u32, now_ns: u64) -> Option<&mut Unit> {
        let index = *self.unit_of_device.get(&device)?;
        let unit = &mut self.units[index];
        if unit.blocks > 0 && unit.outstanding == 0 && !unit.meter.is_awake_at(now_ns) {
            // Until its first I/O ends, the next period is expected to be like this one.
            let next = self.periods.insert(Period {
                holders: 1,
                ..self.periods[unit.period as usize]
            });
            (unit.energy_j, unit.blocks) = (0.0, 0);
            let ended = std::mem::replace(&mut unit.period, next as PeriodId);
            self.periods[ended as usize].has_ended = true;
            self.release(ended);
        }
        Some(&mut self.units[index])
    }

    fn release(&mut self, period: PeriodId) {
        if period != NO_PERIOD {
            let holders = &mut self.periods[period as usize].holders;
            *holders -= 1;
            if *holders == 0 {
                self.periods.remove(period as usize);
            }
        }
    }
}

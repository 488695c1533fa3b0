//! Shows the link checker the frames at the controller's end of each FB-DIMM channel.

use twindimm_checker::{Datasheet, LinkChecker, NorthBits};
use twindimm_controller::Payload;
use twindimm_controller::fbdimm::NorthFrame;
use twindimm_memory::engine::{Clock, Twin};

use super::Checks;

#[derive(Debug)]
pub(crate) struct LinkJudge {
    channels: Vec<LinkChecker>,
}

impl LinkJudge {
    pub(crate) fn new(datasheet: &Datasheet) -> Self {
        Self {
            channels: vec![LinkChecker::new(datasheet); datasheet.channels as usize],
        }
    }

    pub(crate) fn clock<P: Payload>(&mut self, clock: &Clock<'_, P>) {
        let Twin::Fbdimm(memory) = clock.controller else {
            return;
        };
        for (channel, checker) in self.channels.iter_mut().enumerate() {
            let Some(hop) = memory.hops(channel).next() else {
                continue;
            };
            let mut north = hop.north;
            let fault = clock.inputs.fault;
            if let Some(fault) = fault.filter(|fault| usize::from(fault.channel) == channel) {
                checker.note_injected_error();
                if fault.dimm == 0 {
                    north = north.flipped(fault.north);
                }
            }
            let NorthFrame { ecc, data, crc } = north;
            checker.clock(clock.cycle, hop.south.0, NorthBits { data, ecc, crc });
        }
    }

    pub(crate) fn skip(&mut self, clocks: u64) {
        for checker in &mut self.channels {
            checker.skip(clocks);
        }
    }

    pub(crate) fn limits_met(&self) -> impl Iterator<Item = &'static str> {
        self.channels.iter().flat_map(LinkChecker::limits_met)
    }

    pub(crate) fn finish(self, checks: &mut Checks) {
        for (channel, checker) in self.channels.iter().enumerate() {
            checks.frames_checked += checker.frames_checked();
            checks.timing_violations += checker.violation_count();
            let violations = checker.violations().iter();
            (checks.messages).extend(
                violations.map(|violation| format!("channel {channel}'s link: {violation}")),
            );
        }
    }
}

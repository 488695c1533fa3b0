//! Appendix A's drive: PCM behind randomised Start-Gap, with a block for a line.

use twindimm_memory::config::FleetWear;

use super::drive::Drive;
use super::piece::Sectors;
use super::{Cells, FleetError};
use crate::endurance::{Profile, Scheme, StartGap};

/// Counts writes. It takes no time, since the thesis gives it none.
#[derive(Debug)]
pub(super) struct Pcm {
    places: u32,
    scheme: Scheme,
    endurance: u64,
    /// By place, as far as the last one written.
    writes: Vec<u64>,
}

impl Pcm {
    pub(super) fn new(settings: &FleetWear) -> Self {
        let start_gap = StartGap::plain(settings.pcm_gap_interval).randomised(settings.pcm_keys());
        Self {
            places: (settings.drive_size / settings.block_size) as u32,
            scheme: Scheme::StartGap(start_gap),
            endurance: settings.pcm_endurance,
            writes: Vec::new(),
        }
    }
}

impl Drive for Pcm {
    // Behind the Feistel network, that is the thesis's random choice of an unoccupied place.
    const PREFERS_UNUSED_PLACES: bool = true;

    fn places(&self) -> u32 {
        self.places
    }

    fn read(&mut self, time_ns: u64, _: u32, _: Sectors) -> u64 {
        time_ns
    }

    fn write(&mut self, time_ns: u64, place: u32, _: Sectors) -> u64 {
        let place = place as usize;
        if place >= self.writes.len() {
            self.writes.resize(place + 1, 0);
        }
        self.writes[place] += 1;
        time_ns
    }

    fn wear(self) -> Result<(f64, Cells), FleetError> {
        let cells = |normalized_endurance| Cells::Pcm {
            normalized_endurance,
        };
        if self.writes.is_empty() {
            return Ok((0.0, cells(None)));
        }
        let profile = Profile::from_counts(self.places, (0..).zip(self.writes))?;
        let lifetime = self.scheme.lifetime(&profile, self.endurance);
        let life_used = profile.writes() as f64 / lifetime.writes;
        Ok((life_used, cells(Some(lifetime.normalized_endurance))))
    }
}

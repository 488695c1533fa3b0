//! Plays a recording on a fleet, and times its requests.

use twindimm_memory::config::DriveKind;

use super::drive::Drive;
use super::flash::Flash;
use super::fleet::{Fleet, interval_ns};
use super::pcm::Pcm;
use super::{FleetError, Outcome, Planner, Recording};

const MAX_INTERVALS: u128 = 100_000;
const MAX_DURATION_NS: u128 = 1 << 62;
const PIECES_PER_HEARTBEAT: u64 = 1 << 16;

/// The response times of one volume's requests.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Responses {
    pub(super) requests: u64,
    pub(super) total_ns: u128,
}

impl Recording {
    /// Replays all passes under `planner`. Now and then it tells `progress` the share that is done.
    pub fn replay(
        &mut self,
        planner: Planner,
        progress: impl FnMut(f64),
    ) -> Result<Outcome, FleetError> {
        let settings = &self.settings;
        match settings.drive {
            DriveKind::Flash => self.replay_on(planner, || Flash::new(settings), progress),
            DriveKind::Pcm => self.replay_on(planner, || Pcm::new(settings), progress),
        }
    }

    fn replay_on<D: Drive>(
        &self,
        planner: Planner,
        new_drive: impl FnMut() -> D,
        mut progress: impl FnMut(f64),
    ) -> Result<Outcome, FleetError> {
        self.check_length()?;
        let mut fleet = Fleet::new(self, planner, new_drive)?;
        let mut responses = vec![Responses::default(); self.volumes().len()];
        let passes = u64::from(self.settings.passes);
        let (mut pieces, mut slowest_ns) = (0u64, 0);
        for pass in 0..passes {
            self.for_each_piece(|mut piece| {
                piece.time_ns += pass * self.duration_ns;
                fleet.advance(piece.time_ns);
                let took_ns = fleet.serve(piece) - piece.time_ns;

                // A request takes as long as its slowest piece.
                let volume = &mut responses[usize::from(self.blocks[piece.block as usize].volume)];
                if piece.starts_request {
                    volume.requests += 1;
                    slowest_ns = 0;
                }
                volume.total_ns += u128::from(took_ns.saturating_sub(slowest_ns));
                slowest_ns = slowest_ns.max(took_ns);

                pieces += 1;
                if pieces.is_multiple_of(PIECES_PER_HEARTBEAT) {
                    progress(pieces as f64 / passes as f64 / self.pieces as f64);
                }
            })?;
        }
        fleet.finish(passes * self.duration_ns, &responses)
    }

    fn check_length(&self) -> Result<(), FleetError> {
        let duration_ns = u128::from(self.duration_ns) * u128::from(self.settings.passes);
        let intervals = duration_ns / u128::from(interval_ns(&self.settings)) + 1;
        if intervals > MAX_INTERVALS {
            return Err(FleetError::TooManyIntervals(intervals));
        }
        if duration_ns > MAX_DURATION_NS {
            return Err(FleetError::TooLong);
        }
        Ok(())
    }
}

//! What a replay found. A *gain* is a time to first failure over that with no levelling.

use std::iter::Sum;

use super::Planner;
use crate::SECONDS_PER_YEAR;

/// The replay under one planner.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// That planner.
    pub planner: Planner,
    /// In the order of the volumes.
    pub drives: Vec<DriveOutcome>,
    /// What crossed the network.
    pub traffic: Traffic,
    /// The end of each interval. The last is the end of the replay.
    pub timeline: Vec<Moment>,
}

/// A drive, and the volume that started on it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DriveOutcome {
    /// What was sent to the drive.
    pub written: Written,
    /// The share of its life that this took.
    pub life_used: f64,
    /// What its cells went through.
    pub cells: Cells,
    /// The volume's requests that reached any drive.
    pub requests: u64,
    /// The sum of their response times.
    pub total_response_ms: f64,
}

/// Bytes written, in whole sectors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// By the traces.
    pub request_bytes: u64,
    /// By the planner.
    pub migration_bytes: u64,
}

/// What is particular to a kind of drive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    /// Behind the FTL.
    Flash(FlashWork),
    /// Behind Start-Gap.
    Pcm {
        /// As in [`Lifetime`](crate::endurance::Lifetime); `None` if nothing was written.
        normalized_endurance: Option<f64>,
    },
}

/// What an FTL did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlashWork {
    /// Pages programmed for requests and migrations.
    pub written_pages: u64,
    /// Pages programmed by garbage collection and swaps.
    pub copied_pages: u64,
    /// Erases of all blocks.
    pub erases: u64,
    /// Those of the block that has the most.
    pub most_erases: u32,
    /// Worn blocks that took a cold one's data.
    pub cold_swaps: u64,
}

/// Remote requests and migrations on the network.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Traffic {
    /// In the order of the servers.
    pub links: Vec<Link>,
    /// The seconds that asked more of a link than it can carry.
    pub saturated_seconds: u64,
    /// The time that the excess takes.
    pub delay_s: f64,
}

/// One server's part of that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// To the switch.
    pub sent_bytes: u64,
    /// From it.
    pub received_bytes: u64,
    /// The most in one direction and second.
    pub peak_bytes_per_s: u64,
}

/// The fleet at the end of an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moment {
    /// Since the first request.
    pub time_s: f64,
    /// To all drives, so far.
    pub written: Written,
    /// To the drive that has had the most.
    pub busiest_drive_bytes: u64,
    /// The most on one link in one direction and second of this interval.
    pub peak_link_bytes_per_s: u64,
}

impl Outcome {
    /// The end of the replay.
    pub fn end(&self) -> &Moment {
        self.timeline.last().expect("a replay has an end")
    }

    /// The index of the drive that fails first.
    pub fn first_to_fail(&self) -> usize {
        let life_used = |index: usize| self.drives[index].life_used;
        let worn = (0..self.drives.len()).max_by(|&a, &b| life_used(a).total_cmp(&life_used(b)));
        worn.expect("a fleet has a drive")
    }

    /// The gain by the wear of the cells.
    pub fn gain_in_cells(&self, baseline: &Self) -> f64 {
        baseline.most_life_used() / self.most_life_used()
    }

    /// How long a drive lasts if the replay repeats; `None` if it is never written, or if the
    /// replay takes no time.
    pub fn lifetime_years(&self, drive: usize) -> Option<f64> {
        let years = self.end().time_s / self.drives[drive].life_used / SECONDS_PER_YEAR;
        years.is_normal().then_some(years)
    }

    /// The network's delay over the replay's length; `None` if it takes no time.
    pub fn slowdown(&self) -> Option<f64> {
        Some(self.traffic.delay_s / self.end().time_s).filter(|share| share.is_finite())
    }

    /// What all FTLs did, if the drives are flash.
    pub fn flash_work(&self) -> Option<FlashWork> {
        let add = |sum: FlashWork, drive: &DriveOutcome| match drive.cells {
            Cells::Pcm { .. } => None,
            Cells::Flash(work) => Some(FlashWork {
                written_pages: sum.written_pages + work.written_pages,
                copied_pages: sum.copied_pages + work.copied_pages,
                erases: sum.erases + work.erases,
                most_erases: sum.most_erases.max(work.most_erases),
                cold_swaps: sum.cold_swaps + work.cold_swaps,
            }),
        };
        self.drives.iter().try_fold(FlashWork::default(), add)
    }

    /// The mean over all requests, if the drives are flash.
    pub fn mean_response_ms(&self) -> Option<f64> {
        let total_ms: f64 = self.drives.iter().map(|it| it.total_response_ms).sum();
        let requests: u64 = self.drives.iter().map(|it| it.requests).sum();
        self.flash_work().map(|_| total_ms / requests as f64)
    }

    /// The mean over the drives that are written, if they are PCM.
    pub fn mean_normalized_endurance(&self) -> Option<f64> {
        let each = self.drives.iter().filter_map(|drive| match drive.cells {
            Cells::Flash(_) => None,
            Cells::Pcm {
                normalized_endurance,
            } => normalized_endurance,
        });
        let count = each.clone().count();
        (count > 0).then(|| each.sum::<f64>() / count as f64)
    }

    fn most_life_used(&self) -> f64 {
        self.drives[self.first_to_fail()].life_used
    }
}

impl Moment {
    /// The gain so far, by the bytes sent to the drives; `None` before the first write.
    pub fn gain(&self, baseline: &Self) -> Option<f64> {
        let busiest = self.busiest_drive_bytes;
        (busiest > 0).then(|| baseline.busiest_drive_bytes as f64 / busiest as f64)
    }

    /// Of the baseline: the gain if its writes so far were spread evenly over `drives`, for free.
    pub fn ideal_gain(&self, drives: usize) -> Option<f64> {
        let mean = self.written.bytes() as f64 / drives as f64;
        (mean > 0.0).then(|| self.busiest_drive_bytes as f64 / mean)
    }
}

impl Written {
    /// Both together.
    pub fn bytes(self) -> u64 {
        self.request_bytes + self.migration_bytes
    }

    /// Migration's share of that.
    pub fn migration_share(self) -> f64 {
        self.migration_bytes as f64 / self.bytes().max(1) as f64
    }
}

impl Sum for Written {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            request_bytes: sum.request_bytes + part.request_bytes,
            migration_bytes: sum.migration_bytes + part.migration_bytes,
        })
    }
}

impl FlashWork {
    /// All the pages programmed.
    pub fn programmed_pages(&self) -> u64 {
        self.written_pages + self.copied_pages
    }

    /// The bytes programmed for each byte `written`; `None` if there are none.
    pub fn write_amplification(&self, page_bytes: u64, written: Written) -> Option<f64> {
        let programmed = self.programmed_pages() as f64 * page_bytes as f64;
        (written.bytes() > 0).then(|| programmed / written.bytes() as f64)
    }
}

impl Traffic {
    /// All that crossed the switch.
    pub fn bytes(&self) -> u64 {
        self.links.iter().map(|link| link.sent_bytes).sum()
    }

    /// The most on one link in one direction and second.
    pub fn peak_bytes_per_s(&self) -> u64 {
        let peaks = self.links.iter().map(|link| link.peak_bytes_per_s);
        peaks.fold(0, u64::max)
    }
}

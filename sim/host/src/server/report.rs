//! What the server measured.

use twindimm_memory::config::BaseTime;

use super::Server;
use crate::Cause;
use crate::cache::{Saving, Tuning};
use crate::storage::Usage;

/// A server's results. `docs/host.md` defines the times.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Requests that were answered.
    pub requests: u64,
    /// Requests that had to wait because `host.max_outstanding` accesses were under way.
    pub held_back: u64,
    /// Blocks that the requests overlapped.
    pub accesses: u64,
    /// Accesses that found their block in the cache.
    pub hits: u64,
    /// Hits that were the first access to a block that had been read ahead.
    pub readahead_hits: u64,
    /// Blocks read from disk, on a miss or ahead.
    pub fetches: u64,
    /// Dirty blocks written to disk.
    pub write_backs: u64,
    /// Blocks that are still dirty.
    pub dirty_blocks: u64,
    /// Lines that DMA engines read from memory.
    pub lines_read: u64,
    /// Lines that they wrote to it.
    pub lines_written: u64,
    /// Until every request is answered and every disk is idle.
    pub completion_s: f64,
    /// Time in which one request or more awaits its answer.
    pub io_s: f64,
    /// From a request's arrival until its last line has crossed its bus.
    pub mean_response_s: f64,
    /// The longest of those times.
    pub max_response_s: f64,
    /// Time in which a rank serves two transfers or more, summed over the ranks.
    pub overlap_s: f64,
    /// Time in which a rank serves one transfer or more, summed over the ranks.
    pub active_s: f64,
    /// Time in which a rank serves none, summed over the ranks.
    pub idle_s: f64,
    /// Time in which a disk serves an access, summed over the disks.
    pub disk_busy_s: f64,
    /// The disks' energy.
    pub storage_j: f64,
    /// The energy of the rest of the server, without its memory.
    pub base_j: f64,
    /// In the order of [`Config::storage_devices`](twindimm_memory::Config::storage_devices).
    pub devices: Vec<DeviceReport>,
    /// PS-BC's parameters at the end.
    pub tuning: Option<Tuning>,
}

/// One storage device's results.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DeviceReport {
    /// That of its `[storage.NAME]` table, or `disk0` and so on in an array.
    pub name: String,
    /// Accesses to its blocks.
    pub accesses: u64,
    /// Those that found their block in the cache.
    pub hits: u64,
    /// The blocks that it has served, for each of [`Cause::ALL`].
    pub blocks: [u64; Cause::ALL.len()],
    /// The commands that they were merged into.
    pub commands: u64,
    /// Time in which a request that starts on it awaits its answer.
    pub io_s: f64,
    /// Its states and their energy.
    pub usage: Usage,
    /// Its last busy period's rate and its last scale, if it was used and the policy weighs energy.
    pub saving: Option<Saving>,
}

impl Report {
    /// The blocks that all devices have served for this reason.
    pub fn blocks(&self, cause: Cause) -> u64 {
        (self.devices.iter())
            .map(|device| device.blocks[cause as usize])
            .sum()
    }
}

impl Server<'_> {
    pub(crate) fn report(&self) -> Report {
        let (config, clients, ranks) = (self.config, &self.clients, &self.agenda.occupancy);
        let (clock, end) = (self.clock, self.agenda.now.0);
        let rank_clocks =
            u128::from(end) * u128::from(config.memory.channels * config.memory.ranks);
        let (completion_s, io_s) = (clock.seconds(end), clock.seconds(clients.waits.clocks));
        let base_s = match config.host.base_time {
            BaseTime::Run => completion_s,
            BaseTime::Io => io_s,
        };
        let devices = Vec::from_iter((0..self.disks.len()).map(|disk| self.device_report(disk)));
        let blocks = |is_write: bool| {
            let counts = devices
                .iter()
                .flat_map(|device| Cause::ALL.into_iter().zip(device.blocks));
            counts
                .filter(|(cause, _)| cause.is_write() == is_write)
                .map(|(_, count)| count)
                .sum()
        };
        Report {
            requests: clients.answered,
            held_back: clients.held_back,
            accesses: self.cache.accesses(),
            hits: self.cache.hits(),
            readahead_hits: self.cache.read_ahead_hits(),
            fetches: blocks(false),
            write_backs: blocks(true),
            dirty_blocks: self.cache.dirty_count() as u64,
            lines_read: ranks.lines_read,
            lines_written: ranks.lines_written,
            completion_s,
            io_s,
            mean_response_s: clock.seconds(clients.response_clocks)
                / clients.answered.max(1) as f64,
            max_response_s: clock.seconds(clients.longest_response_clocks),
            overlap_s: clock.seconds(ranks.overlap_clocks),
            active_s: clock.seconds(ranks.active_clocks),
            idle_s: clock.seconds(rank_clocks - ranks.active_clocks),
            disk_busy_s: devices.iter().map(|device| device.usage.busy_s()).sum(),
            storage_j: devices.iter().map(|device| device.usage.total_j()).sum(),
            base_j: base_s * config.host.base_power_w,
            devices,
            tuning: self.cache.tuning(),
        }
    }

    fn device_report(&self, index: usize) -> DeviceReport {
        let (disk, demand) = (&self.disks[index], self.demands[index]);
        DeviceReport {
            name: disk.name.clone(),
            accesses: demand.accesses,
            hits: demand.hits,
            blocks: disk.blocks,
            commands: disk.commands,
            io_s: self.clock.seconds(self.clients.waits_by_disk[index].clocks),
            usage: disk.usage(self.agenda.now, self.clock),
            saving: self.cache.latest_saving(self.layout.unit(index) as u32),
        }
    }
}

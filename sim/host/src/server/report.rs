//! What the server measured.

use super::Server;
use crate::time::clock_hz;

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
    /// Blocks read from disk.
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
}

impl Server<'_> {
    pub(crate) fn report(&self) -> Report {
        let (config, clients, ranks) = (self.config, &self.clients, &self.agenda.occupancy);
        let seconds = |clocks: u128| clocks as f64 / clock_hz(config);
        let end = u128::from(self.agenda.now.0);
        let rank_clocks = end * u128::from(config.memory.channels * config.memory.ranks);
        let (completion_s, disk_busy_s) = (seconds(end), seconds(self.disks.busy_clocks.into()));
        let disk_idle_s = completion_s * f64::from(config.disks.count) - disk_busy_s;
        Report {
            requests: clients.answered,
            held_back: clients.held_back,
            accesses: self.cache.accesses(),
            hits: self.cache.hits(),
            fetches: self.fetches,
            write_backs: self.write_backs,
            dirty_blocks: self.cache.dirty_blocks().count() as u64,
            lines_read: ranks.lines_read,
            lines_written: ranks.lines_written,
            completion_s,
            mean_response_s: seconds(clients.response_clocks) / clients.answered.max(1) as f64,
            max_response_s: seconds(clients.longest_response_clocks.into()),
            overlap_s: seconds(ranks.overlap_clocks),
            active_s: seconds(ranks.active_clocks),
            idle_s: seconds(rank_clocks - ranks.active_clocks),
            disk_busy_s,
            storage_j: disk_busy_s * config.disks.active_power_w
                + disk_idle_s * config.disks.idle_power_w,
            base_j: completion_s * config.host.base_power_w,
        }
    }
}

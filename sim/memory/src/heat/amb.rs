//! The energy of the AMBs.

use crate::Config;
use crate::activity::{RankTotals, Totals};
use crate::config::Fbdimm;
use crate::energy::Picojoules;

/// The northbound frames of a line. A frame lasts one clock.
const READ_FRAMES: f64 = 4.0;
/// The southbound frames of a line.
const WRITE_FRAMES: f64 = 8.0;

/// Where the DIMM of `rank` is in a list by channel, then by DIMM.
pub(super) fn dimm_index(config: &Config, rank: &RankTotals) -> usize {
    let dimm = u32::from(rank.rank) / Fbdimm::RANKS_PER_DIMM;
    (u32::from(rank.channel) * config.fbdimm.dimms + dimm) as usize
}

/// The part of its AMB's energy that each rank bears: an equal one.
pub(crate) fn energy_by_rank(config: &Config, totals: &Totals) -> Vec<Picojoules> {
    let dimms = (config.memory.channels * config.fbdimm.dimms) as usize;
    let (mut frames, mut ranks) = (vec![0.0; dimms], vec![0.0; dimms]);
    for rank in &totals.ranks {
        let dimm = dimm_index(config, rank);
        ranks[dimm] += 1.0;
        frames[dimm] += READ_FRAMES * rank.reads() as f64 + WRITE_FRAMES * rank.writes() as f64;
    }

    let chain = config.fbdimm.dimms as usize;
    let share = |rank| {
        let dimm = dimm_index(config, rank);
        let farther = &frames[dimm + 1..(dimm + 1).next_multiple_of(chain)];
        let watt_clocks = watt_clocks(config, totals.end.0 as f64, frames[dimm], farther);
        Picojoules(watt_clocks * config.timing.t_ck_ns.picoseconds() as f64 / ranks[dimm])
    };
    totals.ranks.iter().map(share).collect()
}

/// One AMB's energy, given the frames of its `own` DIMM and of each `farther` one.
///
/// Counts do not tell when the two links were busy together, so their frames are laid end to end
/// until the time is full, the local ones first. Each clock is thus in exactly one state.
fn watt_clocks(Config { amb, .. }: &Config, clocks: f64, own: f64, farther: &[f64]) -> f64 {
    let (idle_w, local_w) = match farther {
        [] => (amb.last_idle_w, amb.last_local_w),
        _ => (amb.idle_w, amb.local_w),
    };
    let local = own.min(clocks);
    let forwarding = farther.iter().sum::<f64>().min(clocks - local);
    local * local_w + forwarding * amb.forwarding_w + (clocks - local - forwarding) * idle_w
}

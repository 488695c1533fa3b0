//! The power that heats each DIMM.

use twindimm_controller::{CommandKind, Cycle};

use super::amb::dimm_index;
use crate::Config;
use crate::activity::{PowerState, RankTotals, Totals};
use crate::energy::price;

/// The mean power of one DIMM.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Watts {
    pub(super) amb: f64,
    /// Every chip of both ranks.
    pub(super) dram: f64,
}

/// Each DIMM's mean power, by channel and then by DIMM. A span of no time has the idle power.
pub(super) fn mean_power(config: &Config, totals: &Totals) -> Vec<Watts> {
    if totals.end == Cycle(0) {
        return idle_power(config);
    }
    let picoseconds = totals.end.0 as f64 * config.timing.t_ck_ns.picoseconds() as f64;
    let dimms = config.memory.channels * config.fbdimm.dimms;
    let mut power = vec![Watts::default(); dimms as usize];
    for (rank, parts) in totals.ranks.iter().zip(price(config, totals).ranks) {
        let dimm = &mut power[dimm_index(config, rank)];
        dimm.amb += parts.amb.unwrap_or_default().0 / picoseconds;
        dimm.dram += parts.dram().0 / picoseconds;
    }
    power
}

/// Each DIMM's power once its ranks have gone as deep asleep as `[power]` lets them.
pub(super) fn idle_power(config: &Config) -> Vec<Watts> {
    let Config { timing, power, .. } = config;
    let period = timing.t_refi_ns.clocks_down(timing.t_ck_ns).max(1);
    let refreshes = 1 + u64::from(config.fbdimm.double_refresh);
    let refreshing = (refreshes * timing.t_rfc_ns.clocks(timing.t_ck_ns)).min(period);

    let mut ranks = Vec::new();
    for channel in 0..config.memory.channels as u8 {
        for rank in 0..config.memory.ranks as u8 {
            let [self_refreshes, powers_down, powers_down_precharged] = [
                &power.self_refresh_timeout,
                &power.power_down_timeout,
                &power.precharge_power_down_timeout,
            ]
            .map(|timeouts| timeouts.of_rank(rank.into()).cycles().is_some());
            let resting = match powers_down || powers_down_precharged {
                true => PowerState::PrechargePowerDown,
                false => PowerState::PrechargeStandby,
            };
            let mut counts = RankTotals::new(channel, rank);
            if self_refreshes {
                counts.add_clocks(PowerState::SelfRefresh, period);
            } else {
                counts.add_commands(CommandKind::Refresh, refreshes);
                counts.add_clocks(PowerState::ActiveStandby, refreshing);
                counts.add_clocks(resting, period - refreshing);
            }
            ranks.push(counts);
        }
    }
    mean_power(config, &Totals::new(Cycle(period), ranks))
}

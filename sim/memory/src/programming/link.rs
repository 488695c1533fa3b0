//! The registers of an FB-DIMM link.

use twindimm_controller::fbdimm::{LinkRegister, LinkState};

use super::{LINE_CLOCKS, RegisterValue, clocks, write_latency};
use crate::Config;
use crate::config::LatencyMode;
use crate::heat::Cooling;

/// None for a plain DDR2 bus.
pub(super) fn registers(config: &Config) -> Vec<RegisterValue> {
    if !config.is_buffered() {
        return Vec::new();
    }
    let link = &config.fbdimm;
    let is_variable = link.latency_mode == LatencyMode::Variable;
    let fixed = [
        (LinkRegister::PassThrough, config.pass_through_clocks()),
        (LinkRegister::VariableLatency, is_variable.into()),
        (LinkRegister::SyncInterval, link.sync_interval),
        (LinkRegister::ParkGap, park_gap(config)),
        (LinkRegister::RetryLimit, link.retry_limit),
    ];
    let fixed = fixed.map(|(register, value)| (register.address(), value));
    let cooling = cooling_registers(config, &Cooling::least(config));
    fixed.into_iter().chain(cooling).collect()
}

/// The registers that carry out `cooling`, always in the same order.
pub(crate) fn cooling_registers(config: &Config, cooling: &Cooling) -> Vec<RegisterValue> {
    let dimms = config.fbdimm.dimms as usize;
    let throttles = cooling
        .throttle_cycles
        .iter()
        .enumerate()
        .map(|(index, &cycles)| {
            (
                LinkRegister::throttle_address(index / dimms, index % dimms),
                cycles,
            )
        });
    let refresh = (LinkRegister::DoubleRefresh.address(), cooling.is_hot.into());
    [refresh].into_iter().chain(throttles).collect()
}

/// An AMB that parks its ranks does not know their last commands, so it outwaits every timing.
pub(crate) fn park_gap(config: &Config) -> u32 {
    /// The commands that are still inside the AMB, and the other rank's turn.
    const MARGIN: u32 = 4;
    /// A rank that has just left self-refresh goes back after this many gaps.
    const GAPS_TO_SLEEP: u32 = 12;
    let timing = &config.timing;
    let clocks = |time| clocks(config, time);
    let recovered = clocks(timing.t_wr_ns).max(clocks(timing.t_rtp_ns));
    let closed_by_itself =
        (write_latency(config) + LINE_CLOCKS + recovered).max(clocks(timing.t_ras_ns));
    let waits = [
        closed_by_itself + clocks(timing.t_rp_ns) + 1,
        clocks(timing.t_rc_ns),
        clocks(timing.t_rfc_ns),
        clocks(timing.t_xsnr_ns),
        timing.t_cke,
        timing.t_xp,
        timing.t_xsrd.div_ceil(GAPS_TO_SLEEP),
    ];
    waits.into_iter().fold(0, u32::max) + MARGIN
}

/// The cycles for which an FB-DIMM link is down after an error.
pub fn recovery_cycles(config: &Config) -> u64 {
    LinkState::recovery_clocks(park_gap(config)).into()
}

/// What the link can add to one access: its throttle, and the round trip of the access before.
pub(super) fn longest_wait(config: &Config) -> u32 {
    /// Both ends' pipelines, the AMB's and a line's frames.
    const WITHOUT_HOPS: u32 = 20;
    match config.fbdimm.dimms {
        0 => 0,
        dimms => {
            let hops = 2 * (dimms - 1) * config.pass_through_clocks();
            WITHOUT_HOPS + write_latency(config) + hops + config.fbdimm.throttle_cycles
        }
    }
}

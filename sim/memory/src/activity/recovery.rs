//! How long a command keeps its bank from precharging, which dates an auto-precharge.

use twindimm_controller::CommandKind;

use crate::Config;

/// Clocks from a command until its bank may precharge: tRAS, or read or write recovery.
pub(super) fn after(kind: CommandKind, Config { mode, timing, .. }: &Config) -> u64 {
    let t_ck = timing.t_ck_ns;
    let additive_latency = u64::from(mode.additive_latency);
    let write_latency = additive_latency + u64::from(mode.cas_latency) - 1;
    let burst = u64::from(mode.burst_length / 2);
    match kind {
        CommandKind::Activate => timing.t_ras_ns.clocks(t_ck),
        _ if kind.is_read() => additive_latency + burst - 2 + timing.t_rtp_ns.clocks(t_ck).max(2),
        _ if kind.is_write() => write_latency + burst + timing.t_wr_ns.clocks(t_ck),
        _ => 0,
    }
}

//! What each kind of command does to a bank, as a table.
//!
//! The next command's kind is unpredictable, so masks stand in for branches.

use twindimm_controller::CommandKind;

use crate::Config;

/// One kind of command's effect on the bank that it names.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effect {
    /// Clocks from the command until the bank may precharge: tRAS, or read or write recovery.
    pub(super) recovery: u64,
    /// All ones if the bank then precharges by itself.
    pub(super) auto_precharges: u64,
    /// All ones if the command opens the bank.
    pub(super) opens: u8,
    /// All ones if it closes the bank, now or by auto-precharge.
    pub(super) closes: u8,
}

impl Effect {
    pub(super) fn of(kind: CommandKind, Config { mode, timing, .. }: &Config) -> Self {
        let t_ck = timing.t_ck_ns;
        let additive_latency = u64::from(mode.additive_latency);
        let write_latency = additive_latency + u64::from(mode.cas_latency) - 1;
        let burst = u64::from(mode.burst_length / 2);
        let after = |recovery| Self {
            recovery,
            ..Self::default()
        };
        let read = after(additive_latency + burst - 2 + timing.t_rtp_ns.clocks(t_ck).max(2));
        let write = after(write_latency + burst + timing.t_wr_ns.clocks(t_ck));
        let then_precharge = |access| Self {
            auto_precharges: !0,
            closes: !0,
            ..access
        };
        match kind {
            CommandKind::Activate => Self {
                opens: !0,
                ..after(timing.t_ras_ns.clocks(t_ck))
            },
            CommandKind::Read => read,
            CommandKind::Write => write,
            CommandKind::ReadAutoPrecharge => then_precharge(read),
            CommandKind::WriteAutoPrecharge => then_precharge(write),
            CommandKind::Precharge => Self {
                closes: !0,
                ..Self::default()
            },
            _ => Self::default(),
        }
    }
}

//! What the controller does with a rank, as a function of the time since the rank's last line.

use twindimm_controller::Line;
use twindimm_memory::Config;
use twindimm_memory::config::{Nanoseconds, PagePolicy, Power, Timeouts};

/// A timeout starts once the rank's registers show that the queue has nothing for it, and its
/// comparison is registered too.
const TIMEOUT_LAG: f64 = 4.0;

/// Clocks from a line's arrival until something happens, unless another comes; infinite for never.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ages {
    pub(super) closes: f64,
    pub(super) sleeps: f64,
    pub(super) self_refreshes: f64,
}

/// How often a rank refreshes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Refresh {
    interval: f64,
    pub(super) per_clock: f64,
}

impl Refresh {
    fn every(interval: f64) -> Self {
        Self {
            interval,
            per_clock: 1.0 / interval,
        }
    }

    /// How many of the first `clocks` after an access come before the next refresh, on average.
    pub(super) fn spares(self, clocks: f64) -> f64 {
        let clocks = clocks.min(self.interval);
        clocks - clocks * clocks * self.per_clock / 2.0
    }
}

/// Times are in clocks.
#[derive(Clone, Copy, Debug)]
pub(super) struct RankPolicy {
    /// After a read, and after a write.
    pub(super) ages: [Ages; 2],
    /// From leaving power-down to the first command.
    pub(super) exit: f64,
    pub(super) t_rp: f64,
    pub(super) t_rfc: f64,
    /// When cool, and when hot.
    pub(super) refresh: [Refresh; 2],
}

impl RankPolicy {
    pub(super) fn new(config: &Config, power: &Power, rank: u8) -> Self {
        let Config {
            mode,
            timing,
            controller,
            ..
        } = config;
        let clocks = |time: Nanoseconds| time.clocks(timing.t_ck_ns) as f64;
        let exit = f64::from(power.power_down_exit_delay.max(timing.t_xp));
        let ages = [0, 1].map(|kind| {
            let open_for = least_open_clocks(config)[kind];
            // CKE stays high until the burst is over and the bank's timers have run out.
            let burst_ends = f64::from(mode.cas_latency + 1) + Line::BEATS as f64;
            let recovered =
                f64::from(mode.additive_latency) + burst_ends.max(recovery_clocks(config)[kind]);
            let (served, settled, closes) = match controller.page_policy {
                PagePolicy::Open => (0.0, recovered, f64::INFINITY),
                PagePolicy::Timeout => (0.0, recovered, controller.page_timeout.into()),
                PagePolicy::Closed => (
                    clocks(timing.t_rcd_ns),
                    open_for + clocks(timing.t_rp_ns),
                    open_for,
                ),
            };
            let age = |timeouts: &Timeouts| match timeouts.of_rank(rank.into()).cycles() {
                Some(timeout) => exit + settled.max(served + f64::from(timeout) + TIMEOUT_LAG),
                None => f64::INFINITY,
            };
            let self_refreshes = age(&power.self_refresh_timeout);
            let closes_to_sleep = self_refreshes.min(age(&power.precharge_power_down_timeout));
            Ages {
                closes: closes.min(closes_to_sleep),
                sleeps: closes_to_sleep.min(age(&power.power_down_timeout)),
                self_refreshes,
            }
        });
        let t_refi = timing.t_refi_ns.clocks_down(timing.t_ck_ns) as f64;
        Self {
            ages,
            exit,
            t_rp: clocks(timing.t_rp_ns),
            t_rfc: clocks(timing.t_rfc_ns),
            refresh: [t_refi, t_refi / 2.0].map(Refresh::every),
        }
    }
}

/// From an ACT to the earliest precharge, with one read between, and with one write.
pub(super) fn least_open_clocks(config: &Config) -> [f64; 2] {
    let clocks = |time: Nanoseconds| time.clocks(config.timing.t_ck_ns) as f64;
    let to_access = clocks(config.timing.t_rcd_ns);
    recovery_clocks(config).map(|recovery| clocks(config.timing.t_ras_ns).max(to_access + recovery))
}

/// From a read's turn in the chips to the earliest precharge, and from a write's.
fn recovery_clocks(Config { mode, timing, .. }: &Config) -> [f64; 2] {
    let clocks = |time: Nanoseconds| time.clocks(timing.t_ck_ns) as f64;
    let burst = Line::BEATS as f64;
    [
        burst - 2.0 + clocks(timing.t_rtp_ns).max(2.0),
        f64::from(mode.cas_latency - 1) + burst + clocks(timing.t_wr_ns),
    ]
}

//! What the controller does with a rank, as a function of the time since the rank's last line.

use twindimm_controller::Line;
use twindimm_memory::Config;
use twindimm_memory::config::{Nanoseconds, PagePolicy, Power, Timeouts};

/// A timeout starts once the rank's registers show that the queue has nothing for it, and its
/// comparison is registered too.
const TIMEOUT_LAG: f64 = 4.0;

/// Times are in clocks. An age is counted from a line's arrival, and is infinite for never.
#[derive(Clone, Copy, Debug)]
pub(super) struct RankPolicy {
    /// The age at which CKE drops.
    pub(super) sleeps_at: f64,
    pub(super) self_refreshes_at: f64,
    /// The age at which the row closes after a read, and after a write.
    pub(super) closes_at: [f64; 2],
    /// From leaving power-down to the first command.
    pub(super) exit: f64,
    pub(super) t_rp: f64,
    pub(super) t_rfc: f64,
    pub(super) t_refi: f64,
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
        let open_for = least_open_clocks(config);
        // A line that finds the rank asleep first waits for the exit, and for its ACT if that is due.
        let (served_at, settled_at) = match controller.page_policy {
            PagePolicy::Closed => (
                clocks(timing.t_rcd_ns),
                open_for[0] + clocks(timing.t_rp_ns),
            ),
            // CKE stays high until the burst is over.
            PagePolicy::Open | PagePolicy::Timeout => (
                0.0,
                f64::from(mode.additive_latency + mode.cas_latency + 1) + Line::BEATS as f64,
            ),
        };
        let age_at = |timeouts: &Timeouts| match timeouts.of_rank(rank.into()).cycles() {
            Some(timeout) => exit + settled_at.max(served_at + f64::from(timeout) + TIMEOUT_LAG),
            None => f64::INFINITY,
        };
        let self_refreshes_at = age_at(&power.self_refresh_timeout);
        let closes_to_sleep_at = self_refreshes_at.min(age_at(&power.precharge_power_down_timeout));
        Self {
            sleeps_at: closes_to_sleep_at.min(age_at(&power.power_down_timeout)),
            self_refreshes_at,
            closes_at: open_for.map(|open_for| match controller.page_policy {
                PagePolicy::Open => closes_to_sleep_at,
                PagePolicy::Closed => open_for,
                PagePolicy::Timeout => closes_to_sleep_at.min(controller.page_timeout.into()),
            }),
            exit,
            t_rp: clocks(timing.t_rp_ns),
            t_rfc: clocks(timing.t_rfc_ns),
            t_refi: timing.t_refi_ns.clocks_down(timing.t_ck_ns) as f64,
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

//! One rank's expected commands and time in each power state.
//!
//! A rank's state follows from its age: the time since its last line. So a stretch of time is
//! described by how much of it lies beyond each age, whether the rank is idle throughout or gets a
//! line now and then. Refreshes fall anywhere in it with equal chance.

use twindimm_controller::{CommandKind, Cycle, Line};
use twindimm_memory::Config;
use twindimm_memory::activity::{PowerState, RankTotals};
use twindimm_memory::config::PagePolicy;

use super::flows::Flow;
use super::policy::{Ages, RankPolicy, Refresh};

/// Clocks that lie beyond some age, and those of them in which a row is open.
#[derive(Clone, Copy, Debug)]
struct Beyond {
    all: f64,
    open: f64,
}

#[derive(Debug)]
pub(super) struct Ledger {
    pub(super) policy: RankPolicy,
    /// Whether it refreshes twice as often.
    pub(super) is_hot: bool,
    channel: u8,
    rank: u8,
    /// The rows that a flow keeps open, and must open again after a refresh.
    rows_per_flow: f64,
    closes_every_row: bool,
    bursts_per_line: u64,

    /// All is booked up to here.
    now: Cycle,
    age: f64,
    /// Whether the last line was written; `None` before the first.
    was_write: Option<bool>,

    activates: f64,
    /// Read, then written.
    lines: [f64; 2],
    refreshes: f64,
    /// Whole clocks in each state, and what has been booked since those were counted.
    clocks: [u64; PowerState::ALL.len()],
    booked: [f64; PowerState::ALL.len()],
}

impl Ledger {
    pub(super) fn new(config: &Config, channel: u8, rank: u8, rows_per_flow: u32) -> Self {
        Self {
            policy: RankPolicy::new(config, &config.power, rank),
            is_hot: config.fbdimm.double_refresh,
            channel,
            rank,
            rows_per_flow: rows_per_flow.into(),
            closes_every_row: config.controller.page_policy == PagePolicy::Closed,
            bursts_per_line: 2 * Line::BEATS as u64 / u64::from(config.mode.burst_length),
            now: Cycle(0),
            age: 0.0,
            was_write: None,
            activates: 0.0,
            lines: [0.0; 2],
            refreshes: 0.0,
            clocks: Default::default(),
            booked: Default::default(),
        }
    }

    pub(super) fn open_rows(&mut self, rows: u32) {
        self.activates += f64::from(rows);
    }

    /// Books time with no flow.
    pub(super) fn idle_until(&mut self, now: Cycle) {
        if now == self.now {
            return;
        }
        let (first, last) = (self.age, self.age + (now - self.now) as f64);
        let (closes_at, refresh) = (self.ages().closes, self.refresh());
        let open_until = |age: f64| refresh.spares(age.min(closes_at));
        self.book(|age| {
            let from = age.clamp(first, last);
            Beyond {
                all: last - from,
                open: open_until(last) - open_until(from),
            }
        });
        (self.now, self.age) = (now, last);
    }

    /// Books time in which `flows` reach the rank, and take banks from each other `conflicts` times.
    pub(super) fn serve(&mut self, flows: &[Flow], conflicts: f64, now: Cycle) {
        let clocks = (now - self.now) as f64;
        let refresh = self.refresh();
        self.was_write = Some(flows[0].transfer.is_into_memory);
        let closes_at = self.ages().closes;
        let (mut rate, mut moved, mut reopened) = (0.0, 0.0, 0.0);
        for flow in flows {
            let lines = flow.lines_in(clocks);
            self.lines[usize::from(flow.transfer.is_into_memory)] += lines;
            rate += flow.rate;
            moved += lines;
            let is_timed_out = flow.rate * closes_at < 1.0;
            reopened += if is_timed_out {
                lines
            } else {
                lines.min(self.rows_per_flow * clocks * refresh.per_clock)
            };
        }
        // No line needs more than one ACT.
        self.activates += f64::min(reopened + conflicts, moved);

        // The flows keep no step with each other, so the chances that each has been quiet multiply.
        let quiet = |age: f64| {
            let chances = flows.iter().map(|flow| (1.0 - age * flow.rate).max(0.0));
            clocks * chances.product::<f64>()
        };
        // A queued line keeps the rank awake, though not its row open.
        let is_queued = flows[0].queued > 0.0;
        let (gap, closed) = (1.0 / rate, quiet(closes_at));
        let survives = refresh.spares(gap) * rate;
        self.book(|age| {
            let all = if is_queued && age > 0.0 {
                0.0
            } else {
                quiet(age)
            };
            Beyond {
                all,
                open: (all - closed).max(0.0) * survives,
            }
        });
        // The time after a transfer's last line has just been booked with it.
        (self.now, self.age) = (now, gap);
    }

    fn ages(&self) -> Ages {
        match self.was_write {
            Some(was_write) => self.policy.ages[usize::from(was_write)],
            None => Ages {
                closes: 0.0,
                ..self.policy.ages[0]
            },
        }
    }

    fn refresh(&self) -> Refresh {
        self.policy.refresh[usize::from(self.is_hot)]
    }

    fn book(&mut self, beyond: impl Fn(f64) -> Beyond) {
        let (policy, ages) = (&self.policy, self.ages());
        let [whole, asleep, self_refreshing] = [0.0, ages.sleeps, ages.self_refreshes].map(&beyond);
        let self_refresh = self_refreshing.all;
        let (refreshed, down) = (whole.all - self_refresh, asleep.all - self_refresh);
        self.booked[PowerState::SelfRefresh as usize] += self_refresh;
        if self_refresh > 0.0 {
            // Each stay in self-refresh costs one REF afterwards.
            self.refreshes += self_refresh - beyond(ages.self_refreshes + 1.0).all;
        }
        if refreshed <= 0.0 {
            return;
        }

        // A refresh may have to wake the rank and close its rows. It takes its time from every state.
        let per_clock = self.refresh().per_clock;
        let refreshing = refreshed * per_clock * policy.t_rfc;
        let preparing = (down * policy.exit + whole.open * policy.t_rp) * per_clock;
        let left = (1.0 - (refreshing + preparing) / refreshed).max(0.0);
        let open_awake = whole.open - asleep.open;
        self.refreshes += refreshed * per_clock;
        for (state, clocks) in [
            (PowerState::ActiveStandby, open_awake * left + refreshing),
            (
                PowerState::PrechargeStandby,
                (refreshed - down - open_awake) * left + preparing,
            ),
            (PowerState::ActivePowerDown, asleep.open * left),
            (PowerState::PrechargePowerDown, (down - asleep.open) * left),
        ] {
            self.booked[state as usize] += clocks;
        }
    }

    /// The counts up to `now`. None ever falls, and the states' clocks add up to `now`.
    pub(super) fn totals(&mut self, now: Cycle) -> RankTotals {
        self.idle_until(now);
        self.count_whole_clocks();
        let mut totals = RankTotals::new(self.channel, self.rank);
        let [reads, writes] = self.lines.map(nearest);
        let activates = match self.closes_every_row {
            true => reads + writes,
            false => nearest(self.activates),
        };
        for (kind, count) in [
            (CommandKind::Activate, activates),
            (CommandKind::Read, reads * self.bursts_per_line),
            (CommandKind::Write, writes * self.bursts_per_line),
            (CommandKind::Refresh, nearest(self.refreshes)),
        ] {
            totals.add_commands(kind, count);
        }
        for state in PowerState::ALL {
            totals.add_clocks(state, self.clocks[state as usize]);
        }
        totals
    }

    /// Fractions wait for the next count. The longest state makes up the difference.
    fn count_whole_clocks(&mut self) {
        let mut left = self.now.0 - self.clocks.iter().sum::<u64>();
        let states = 0..PowerState::ALL.len();
        let longer = |one: usize, other: usize| {
            if self.booked[other] > self.booked[one] {
                other
            } else {
                one
            }
        };
        let longest = states.clone().fold(0, longer);
        for state in states.filter(|&state| state != longest) {
            if self.booked[state] < 1.0 {
                continue;
            }
            let whole = (self.booked[state] as u64).min(left);
            self.booked[state] -= whole as f64;
            self.clocks[state] += whole;
            left -= whole;
        }
        self.booked[longest] -= left as f64;
        self.clocks[longest] += left;
    }
}

fn nearest(count: f64) -> u64 {
    (count + 0.5) as u64
}

//! The transaction-level engine: prices whole transfers, and never visits their lines.
//!
//! Between two events the same transfers flow at the same rates. From those rates, and from the
//! idle times between, each rank's expected commands and time in each power state follow. Every
//! figure comes from the configuration.

mod flows;
mod ledger;
mod policy;
mod rows;

use std::collections::VecDeque;

use twindimm_controller::Cycle;
use twindimm_memory::Config;
use twindimm_memory::activity::Totals;
use twindimm_memory::config::Power;
use twindimm_memory::heat::{Temperatures, Thermal};
use twindimm_traces::input::InputError;

use crate::server::Transfer;
use crate::{Report, Server};
use flows::Flows;
use ledger::Ledger;
use policy::RankPolicy;
use rows::Rows;

/// The results of a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// What the server measured.
    pub report: Report,
    /// Time in each state, and the commands that cost energy: ACT, RD, WR and REF.
    pub activity: Totals,
    /// `None` unless the DIMMs are buffered.
    pub temperatures: Option<Temperatures>,
}

/// Runs `server` to the end of its trace.
pub fn run(mut server: Server<'_>) -> Result<Outcome, InputError> {
    let mut memory = Memory::new(&server);
    loop {
        let event_at = server.next_event();
        // New rates matter only once time moves on.
        let flow_ends_at = match memory.flows.have_changed() && event_at == memory.flows.since() {
            true => Cycle::NEVER,
            false => memory.flows.next_end(&memory.rows),
        };
        let now = event_at.min(flow_ends_at);
        if now == Cycle::NEVER {
            break;
        }
        if let Some(review_at) = memory.review_by(now) {
            memory.review(review_at);
        } else if flow_ends_at == now {
            memory.settle(now);
            memory.flows.end(|transfer| server.ends(transfer, now));
        } else {
            for transfer in server.step()? {
                memory.settle(now);
                memory.start(transfer, now);
            }
        }
    }
    let activity = memory.totals(server.now());
    Ok(Outcome {
        report: server.report(),
        temperatures: memory.thermal.map(|thermal| thermal.finish(&activity)),
        activity,
    })
}

struct Memory<'a> {
    config: &'a Config,
    flows: Flows,
    rows: Rows,
    /// By channel, then by rank.
    ledgers: Vec<Ledger>,
    thermal: Option<Thermal>,
    /// The power policies still to come.
    changes: VecDeque<(u64, Power)>,
}

impl<'a> Memory<'a> {
    fn new(server: &Server<'a>) -> Self {
        let config = server.config;
        let ranks = config.memory.ranks as u8;
        let rows = Rows::new(config, server.frames.map);
        let ledger = |channel, rank| Ledger::new(config, channel, rank, rows.interleaved);
        let channels = 0..config.memory.channels as u8;
        Self {
            config,
            flows: Flows::new(config),
            ledgers: channels
                .flat_map(|channel| (0..ranks).map(move |rank| ledger(channel, rank)))
                .collect(),
            rows,
            thermal: Thermal::new(config),
            changes: config.power_schedule().into(),
        }
    }

    fn start(&mut self, transfer: Transfer, now: Cycle) {
        let ledger = &mut self.ledgers[usize::from(transfer.rank)];
        ledger.idle_until(now);
        ledger.open_rows(self.rows.first_activates(&transfer));
        self.flows.start(transfer);
    }

    /// Books the busy ranks' time up to `now`, before the flows change.
    fn settle(&mut self, now: Cycle) {
        let clocks = (now - self.flows.since()) as f64;
        if clocks == 0.0 {
            return;
        }
        for flows in self.flows.by_rank() {
            let conflicts = self.rows.conflicts(flows, clocks);
            self.ledgers[usize::from(flows[0].transfer.rank)].serve(flows, conflicts, now);
        }
        self.flows.advance(now);
    }

    fn totals(&mut self, now: Cycle) -> Totals {
        self.settle(now);
        Totals::new(
            now,
            self.ledgers
                .iter_mut()
                .map(|ledger| ledger.totals(now))
                .collect(),
        )
    }

    /// When the temperatures are next sampled or the power policy changes, unless after `next_event`.
    fn review_by(&self, next_event: Cycle) -> Option<Cycle> {
        let change_at = self
            .changes
            .front()
            .map_or(Cycle::NEVER, |change| Cycle(change.0));
        let sample_at = match &self.thermal {
            None => Cycle::NEVER,
            Some(thermal) if self.flows.is_empty() && thermal.next_sample() <= next_event => {
                thermal.next_sample_if_idle_until(next_event.min(change_at))
            }
            Some(thermal) => thermal.next_sample(),
        };
        Some(sample_at.min(change_at)).filter(|&at| at <= next_event)
    }

    fn review(&mut self, now: Cycle) {
        let totals = self.totals(now);
        if let Some((cycle, power)) = self.changes.front()
            && *cycle == now.0
        {
            for (ledger, rank) in self.ledgers.iter_mut().zip(&totals.ranks) {
                ledger.policy = RankPolicy::new(self.config, power, rank.rank);
            }
            self.changes.pop_front();
        }
        if let Some(thermal) = &mut self.thermal {
            let cooling = thermal.sample(&totals);
            for ledger in &mut self.ledgers {
                ledger.is_hot = cooling.is_hot;
            }
            self.flows.throttle(&cooling.throttle_cycles);
        }
    }
}

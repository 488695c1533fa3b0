//! The transfers under way, as steady flows of lines.

use twindimm_controller::{Cycle, Line};
use twindimm_memory::Config;
use twindimm_memory::config::Fbdimm;

use super::rows::{LINES_PER_SAMPLE, Rows};
use crate::server::Transfer;
use crate::time::line_clocks;

const BURST_CLOCKS: f64 = Line::BEATS as f64;
/// A southbound frame carries 8 bytes, half of what the DDR2 bus or a northbound frame does.
const SOUTHBOUND_CLOCKS: f64 = 2.0 * BURST_CLOCKS;
/// Keeps a rounding error from adding a whole clock to a transfer.
const SLACK_CLOCKS: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Flow {
    pub(super) transfer: Transfer,
    /// The lines already moved.
    pub(super) done: f64,
    /// Lines in a clock.
    pub(super) rate: f64,
    /// Its share of the controller's queue if the memory cannot keep up with it, and otherwise 0.
    pub(super) queued: f64,
    /// The clocks that its DIMM or its channel needs for a round, if it takes lines as they come.
    demand: f64,
    channel: usize,
    /// Numbered by channel, then by place in the chain.
    dimm: usize,
    ends_at: Cycle,
}

impl Flow {
    /// The lines that it moves in the coming `clocks`.
    pub(super) fn lines_in(&self, clocks: f64) -> f64 {
        (clocks * self.rate).min(f64::from(self.transfer.lines) - self.done)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Bus {
    flows: f64,
    /// The part of the bus that each of them has.
    share: f64,
}

impl Bus {
    fn add(&mut self, flows: f64) {
        self.flows += flows;
        self.share = 1.0 / self.flows;
    }
}

#[derive(Debug)]
pub(super) struct Flows {
    /// In the order of their ranks.
    flows: Vec<Flow>,
    /// The cycle for which `done` holds.
    since: Cycle,
    /// Until when the rates hold; `None` if they have yet to follow a change.
    next_end: Option<Cycle>,
    buses: Vec<Bus>,
    line_clocks: f64,
    t_rtrs: f64,
    queue_depth: f64,
    starvation_limit: f64,
    ranks_per_channel: usize,
    dimms_per_channel: usize,
    /// What a write takes of a southbound link, with its share of the sync frames; `None` if the
    /// DIMMs are not buffered.
    southbound_clocks: Option<f64>,
    /// The least clocks between two accesses to each DIMM.
    dimm_clocks: Vec<f64>,
}

impl Flows {
    pub(super) fn new(config: &Config) -> Self {
        let Config { memory, fbdimm, .. } = config;
        let frames = f64::from(fbdimm.sync_interval);
        let dimms_per_channel = memory.ranks.div_ceil(Fbdimm::RANKS_PER_DIMM) as usize;
        let dimm_clocks = BURST_CLOCKS.max(fbdimm.throttle_cycles.into());
        Self {
            flows: Vec::new(),
            since: Cycle(0),
            next_end: None,
            buses: vec![Bus::default(); config.host.buses as usize],
            line_clocks: line_clocks(config),
            t_rtrs: config.timing.t_rtrs.into(),
            queue_depth: config.controller.queue_depth.into(),
            starvation_limit: config.controller.starvation_limit.into(),
            ranks_per_channel: memory.ranks as usize,
            dimms_per_channel,
            southbound_clocks: (config.is_buffered())
                .then(|| SOUTHBOUND_CLOCKS * frames / (frames - 1.0)),
            dimm_clocks: vec![dimm_clocks; memory.channels as usize * dimms_per_channel],
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.flows.is_empty()
    }

    pub(super) fn since(&self) -> Cycle {
        self.since
    }

    /// Sets the rates, which hold until then. All the changes of one cycle can thus share the work.
    pub(super) fn next_end(&mut self, rows: &Rows) -> Cycle {
        let next_end = self.next_end.unwrap_or_else(|| self.pace(rows));
        *self.next_end.insert(next_end)
    }

    /// Whether a flow has started or ended, or a throttle was set, since [`Self::next_end`].
    pub(super) fn have_changed(&self) -> bool {
        self.next_end.is_none()
    }

    /// The flows of each rank that has any.
    pub(super) fn by_rank(&self) -> impl Iterator<Item = &[Flow]> {
        self.flows
            .chunk_by(|one, other| one.transfer.rank == other.transfer.rank)
    }

    /// Moves on to `now`, which is not after [`Self::next_end`]. Flows can then start and end.
    pub(super) fn advance(&mut self, now: Cycle) {
        let clocks = (now - std::mem::replace(&mut self.since, now)) as f64;
        for flow in &mut self.flows {
            flow.done += flow.lines_in(clocks);
        }
    }

    pub(super) fn start(&mut self, transfer: Transfer) {
        let rank = usize::from(transfer.rank);
        let (channel, in_channel) = (rank / self.ranks_per_channel, rank % self.ranks_per_channel);
        let flow = Flow {
            transfer,
            done: 0.0,
            rate: 0.0,
            queued: 0.0,
            demand: 0.0,
            channel,
            dimm: channel * self.dimms_per_channel + in_channel / Fbdimm::RANKS_PER_DIMM as usize,
            ends_at: Cycle::NEVER,
        };
        let place = self
            .flows
            .partition_point(|other| other.transfer.rank <= transfer.rank);
        self.flows.insert(place, flow);
        self.buses[usize::from(transfer.bus)].add(1.0);
        self.next_end = None;
    }

    /// Takes out the flows that have moved their last line.
    pub(super) fn end(&mut self, mut ended: impl FnMut(&Transfer)) {
        while let Some(place) = self
            .flows
            .iter()
            .position(|flow| flow.ends_at <= self.since)
        {
            let Flow { transfer, .. } = self.flows.remove(place);
            self.buses[usize::from(transfer.bus)].add(-1.0);
            ended(&transfer);
        }
        self.next_end = None;
    }

    pub(super) fn throttle(&mut self, throttle_cycles: &[u32]) {
        for (clocks, &throttle) in self.dimm_clocks.iter_mut().zip(throttle_cycles) {
            *clocks = BURST_CLOCKS.max(throttle.into());
        }
        self.next_end = None;
    }

    /// In a round, each busy bus carries one line. All wait at one port, so a round lasts as long
    /// as the slowest of the buses, the channels, the DIMMs and the banks needs. Returns how long that holds.
    fn pace(&mut self, rows: &Rows) -> Cycle {
        let bus = |flow: &Flow| self.buses[usize::from(flow.transfer.bus)];
        let lines = |flows: &[Flow]| {
            let add = |(reads, writes), flow: &Flow| match flow.transfer.is_into_memory {
                true => (reads, writes + bus(flow).share),
                false => (reads + bus(flow).share, writes),
            };
            flows.iter().fold((0.0, 0.0), add)
        };
        let (mut round, mut busy_buses) = (self.line_clocks, 0.0);
        // The largest share of a bus among the flows that could hold each other up in a bank.
        let mut crowded_share = 0.0;
        for flows in self
            .flows
            .chunk_by_mut(|one, other| one.channel == other.channel)
        {
            let (reads, writes) = lines(flows);
            // A plain bus that is short of time saves its turnarounds by letting lines queue.
            let (least, turnarounds) = match self.southbound_clocks {
                Some(southbound) => ((reads * BURST_CLOCKS).max(writes * southbound), 0.0),
                None => (
                    (reads + writes) * BURST_CLOCKS,
                    (reads + writes) * self.t_rtrs,
                ),
            };
            for flows in flows.chunk_by_mut(|one, other| one.dimm == other.dimm) {
                // A write's data comes at the link's pace, and keeps its DIMM's bus for as long.
                let (least_gap, share) = (self.dimm_clocks[flows[0].dimm], |flow: &Flow| {
                    bus(flow).share
                });
                let spacing = |flow: &Flow| match self.southbound_clocks {
                    Some(southbound) if flow.transfer.is_into_memory => least_gap.max(southbound),
                    _ => least_gap,
                };
                let on_bus: f64 = flows.iter().map(|flow| share(flow) * spacing(flow)).sum();
                let mut in_dimm = on_bus;
                let ranks = flows.chunk_by(|one, other| one.transfer.rank == other.transfer.rank);
                for flows in ranks.filter(|flows| flows.len() > 1) {
                    let [present, worst] = rows.busiest_bank(flows, share, spacing);
                    in_dimm = in_dimm.max(present);
                    if worst > self.line_clocks {
                        crowded_share = flows.iter().map(share).fold(crowded_share, f64::max);
                    }
                }
                round = round.max(least).max(in_dimm);
                for flow in flows {
                    flow.demand = in_dimm.max(least + turnarounds);
                }
            }
            busy_buses += reads + writes;
        }
        // If a full queue takes long to drain, its lines become overdue and hold up all others.
        let is_starving = self.queue_depth * round > self.starvation_limit * busy_buses;
        let (rounds_per_clock, mut first_end) = (1.0 / round, Cycle::NEVER);
        if crowded_share > 0.0 {
            // The rates hold only until such flows have moved on to other banks.
            first_end = self.since + (LINES_PER_SAMPLE * round / crowded_share) as u64;
        }
        for flows in self
            .flows
            .chunk_by_mut(|one, other| one.channel == other.channel)
        {
            let is_held_up = is_starving && flows.iter().any(|flow| flow.demand >= round);
            for flow in flows {
                let gap = round * bus(flow).flows;
                let clocks = (f64::from(flow.transfer.lines) - flow.done) * gap;
                flow.rate = rounds_per_clock * bus(flow).share;
                flow.queued = match is_held_up || flow.demand >= round {
                    true => self.queue_depth * bus(flow).share / busy_buses,
                    false => 0.0,
                };
                flow.ends_at = self.since + (clocks + (1.0 - SLACK_CLOCKS)) as u64;
                first_end = first_end.min(flow.ends_at);
            }
        }
        first_end
    }
}

//! The transfers under way, as steady flows of lines.

use twindimm_controller::{Cycle, Line};
use twindimm_memory::Config;
use twindimm_memory::config::Fbdimm;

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

#[derive(Debug)]
pub(super) struct Flows {
    /// In the order of their ranks.
    flows: Vec<Flow>,
    /// The cycle for which `done` holds.
    since: Cycle,
    /// How many flows each bus has.
    sharing: Vec<u32>,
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
            sharing: vec![0; config.host.buses as usize],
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

    pub(super) fn next_end(&self) -> Cycle {
        self.flows
            .iter()
            .map(|flow| flow.ends_at)
            .fold(Cycle::NEVER, Cycle::min)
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
        self.sharing[usize::from(transfer.bus)] += 1;
        self.pace();
    }

    /// Takes out the flows that have moved their last line.
    pub(super) fn end(&mut self, mut ended: impl FnMut(&Transfer)) {
        for flow in self.flows.extract_if(.., |flow| flow.ends_at <= self.since) {
            self.sharing[usize::from(flow.transfer.bus)] -= 1;
            ended(&flow.transfer);
        }
        self.pace();
    }

    pub(super) fn throttle(&mut self, throttle_cycles: &[u32]) {
        for (clocks, &throttle) in self.dimm_clocks.iter_mut().zip(throttle_cycles) {
            *clocks = BURST_CLOCKS.max(throttle.into());
        }
        self.pace();
    }

    /// In a round, each busy bus carries one line. All wait at one port, so a round lasts as long
    /// as the slowest of the buses, the channels and the DIMMs needs.
    fn pace(&mut self) {
        let sharing = |flow: &Flow| f64::from(self.sharing[usize::from(flow.transfer.bus)]);
        let lines = |flows: &[Flow], is_write: bool| -> f64 {
            let flows = flows
                .iter()
                .filter(|flow| flow.transfer.is_into_memory == is_write);
            flows.map(|flow| 1.0 / sharing(flow)).sum()
        };
        let (mut round, mut busy_buses) = (self.line_clocks, 0.0);
        for flows in self
            .flows
            .chunk_by_mut(|one, other| one.channel == other.channel)
        {
            let (reads, writes) = (lines(flows, false), lines(flows, true));
            // A plain bus that is short of time saves its turnarounds by letting lines queue.
            let (least, turnarounds) = match self.southbound_clocks {
                Some(southbound) => ((reads * BURST_CLOCKS).max(writes * southbound), 0.0),
                None => (
                    (reads + writes) * BURST_CLOCKS,
                    (reads + writes) * self.t_rtrs,
                ),
            };
            for flows in flows.chunk_by_mut(|one, other| one.dimm == other.dimm) {
                let in_dimm =
                    (lines(flows, false) + lines(flows, true)) * self.dimm_clocks[flows[0].dimm];
                round = round.max(least).max(in_dimm);
                for flow in flows {
                    flow.demand = in_dimm.max(least + turnarounds);
                }
            }
            busy_buses += reads + writes;
        }
        // If a full queue takes long to drain, its lines become overdue and hold up all others.
        let is_starving = self.queue_depth * round > self.starvation_limit * busy_buses;
        for flows in self
            .flows
            .chunk_by_mut(|one, other| one.channel == other.channel)
        {
            let is_held_up = is_starving && flows.iter().any(|flow| flow.demand >= round);
            for flow in flows {
                let gap = round * sharing(flow);
                let clocks = (f64::from(flow.transfer.lines) - flow.done) * gap;
                flow.rate = 1.0 / gap;
                flow.queued = match is_held_up || flow.demand >= round {
                    true => self.queue_depth / (busy_buses * sharing(flow)),
                    false => 0.0,
                };
                flow.ends_at = self.since + (clocks + (1.0 - SLACK_CLOCKS)) as u64;
            }
        }
    }
}

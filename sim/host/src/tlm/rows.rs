//! Counts the rows that flows open as they cross into the next, and as they get in each other's way.

use twindimm_controller::Line;
use twindimm_controller::dram::{AddressMap, Location, MAX_BANKS};
use twindimm_memory::Config;

use super::flows::Flow;
use super::policy::least_open_clocks;
use crate::server::Transfer;

const ROW_LINES: u32 = Location::LINES_PER_ROW as u32;
/// Flows that share a rank are looked at about four times a row, to see which share a bank.
pub(super) const LINES_PER_SAMPLE: f64 = ROW_LINES as f64 / 4.0;
const MOST_SAMPLES: f64 = 31.0;

#[derive(Debug)]
pub(super) struct Rows {
    map: AddressMap,
    /// How many rows share an aligned run of lines: 1, unless the bank lies below the column.
    pub(super) interleaved: u32,
    /// The lines in such a run.
    run_lines: u32,
    /// From one ACT to the next in a bank, with a read between, and with a write.
    row_cycle: [f64; 2],
    queue_depth: f64,
}

/// The flows in one bank, or one set of interleaved banks, at one moment. Counts are for one clock.
#[derive(Clone, Copy, Debug, Default)]
struct Bank {
    row: u16,
    has_two_rows: bool,
    has_write: bool,
    flows: f64,
    lines: f64,
    /// How often the flows want the bank, and how often the most eager one does.
    visits: f64,
    most_visits: f64,
}

impl Rows {
    pub(super) fn new(config: &Config, map: AddressMap) -> Self {
        let timing = &config.timing;
        let clocks =
            [timing.t_rp_ns, timing.t_rc_ns].map(|time| time.clocks(timing.t_ck_ns) as f64);
        let [t_rp, t_rc] = clocks;
        let lowest_bit =
            |moves: fn(Location) -> bool| (0..u32::BITS).find(|bit| moves(map.locate(1 << bit)));
        let column_bit = lowest_bit(|location| location.line != 0).unwrap_or(0);
        let (interleaved, run_lines) = match lowest_bit(|location| location.row != 0) {
            Some(row_bit) if row_bit < column_bit => (1, 1),
            _ => (1 << column_bit, ROW_LINES << column_bit),
        };
        Self {
            map,
            interleaved,
            run_lines,
            queue_depth: config.controller.queue_depth.into(),
            row_cycle: least_open_clocks(config).map(|open| t_rc.max(open + t_rp)),
        }
    }

    /// The rows that a transfer opens when nothing disturbs it.
    pub(super) fn first_activates(&self, transfer: &Transfer) -> u32 {
        let in_run = transfer.first_line % self.run_lines;
        let runs = (in_run + transfer.lines).div_ceil(self.run_lines);
        (runs * self.interleaved).min(transfer.lines)
    }

    /// The clocks in which the busiest bank of one rank's flows moves `lines(flow)` for each, and
    /// those that it would take if all flows met in it.
    ///
    /// Flows that share a bank take turns at it, each with its share of a full queue. A line takes
    /// `spacing(flow)`, and a turn adds what is left of a row cycle.
    pub(super) fn busiest_bank(
        &self,
        flows: &[Flow],
        lines: impl Fn(&Flow) -> f64,
        spacing: impl Fn(&Flow) -> f64,
    ) -> [f64; 2] {
        #[derive(Clone, Copy, Default)]
        struct Load {
            flows: f64,
            bursts: f64,
            turns: f64,
        }
        let (mut banks, mut all) = ([Load::default(); MAX_BANKS], Load::default());
        for flow in flows {
            let row_cycle = self.row_cycle[usize::from(flow.transfer.is_into_memory)];
            for load in [
                &mut banks[self.bank_of(self.locate(flow, flow.done))],
                &mut all,
            ] {
                load.flows += 1.0;
                load.bursts += lines(flow) * spacing(flow);
                load.turns += lines(flow) * (row_cycle - spacing(flow));
            }
        }
        let clocks = |load: &Load| {
            load.bursts + load.turns / self.lines_per_turn(load.flows) / f64::from(self.interleaved)
        };
        let shared = banks.iter().filter(|load| load.flows > 1.0);
        [shared.map(clocks).fold(0.0, f64::max), clocks(&all)]
    }

    /// What each of `flows` has in a queue that holds nothing else.
    fn lines_per_turn(&self, flows: f64) -> f64 {
        (self.queue_depth / flows).max(1.0)
    }

    fn locate(&self, flow: &Flow, moved: f64) -> Location {
        self.map
            .locate(flow.transfer.first_line.saturating_add(moved as u32))
    }

    fn bank_of(&self, at: Location) -> usize {
        usize::from(at.bank) / self.interleaved as usize
    }

    /// The ACTs of the coming `clocks` with which one rank's flows take banks from each other.
    pub(super) fn conflicts(&self, flows: &[Flow], clocks: f64) -> f64 {
        if flows.len() < 2 {
            return 0.0;
        }
        let lines = flows
            .iter()
            .map(|flow| flow.lines_in(clocks))
            .fold(0.0, f64::max);
        let samples = (lines / LINES_PER_SAMPLE + 1.0).min(MOST_SAMPLES) as u32;
        let step = clocks / f64::from(samples);
        let rates =
            (0..samples).map(|sample| self.conflict_rate(flows, (f64::from(sample) + 0.5) * step));
        rates.sum::<f64>() * step
    }

    /// Those ACTs in a clock, `after` so many clocks.
    fn conflict_rate(&self, flows: &[Flow], after: f64) -> f64 {
        let mut banks = [Bank::default(); MAX_BANKS];
        for flow in flows {
            let at = self.locate(flow, flow.done + flow.lines_in(after));
            let bank = &mut banks[self.bank_of(at)];
            bank.has_two_rows |= bank.lines > 0.0 && bank.row != at.row;
            bank.has_write |= flow.transfer.is_into_memory;
            bank.row = at.row;
            // The scheduler serves a flow's queued lines together.
            let visits = flow.rate / (flow.queued / f64::from(self.interleaved)).max(1.0);
            bank.flows += 1.0;
            bank.lines += flow.rate;
            bank.visits += visits;
            bank.most_visits = bank.most_visits.max(visits);
        }
        // A queue that is full has filled with the lines of the busiest bank.
        if flows[0].queued > 0.0
            && let Some(bank) = banks
                .iter_mut()
                .max_by(|one, other| one.lines.total_cmp(&other.lines))
        {
            bank.visits = bank
                .visits
                .min(bank.lines / self.lines_per_turn(bank.flows));
            bank.most_visits = bank.most_visits.min(bank.visits / bank.flows);
        }
        let contested = banks.iter().filter(|bank| bank.has_two_rows);
        contested.map(|bank| self.switch_rate(bank)).sum()
    }

    /// Each visit of a slower flow takes the bank from the fastest, which takes it back. Where the
    /// bank cannot keep up with that, lines queue, and the scheduler serves several for each ACT.
    fn switch_rate(&self, bank: &Bank) -> f64 {
        const BURST: f64 = Line::BEATS as f64;
        let wanted = bank.visits.min(2.0 * (bank.visits - bank.most_visits));
        let possible = (f64::from(self.interleaved) - bank.lines * BURST)
            / (self.row_cycle[usize::from(bank.has_write)] - BURST);
        wanted.min(possible.max(0.0))
    }
}

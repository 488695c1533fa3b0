//! Counts the rows that flows open as they cross into the next, and as they get in each other's way.

use twindimm_controller::Line;
use twindimm_controller::dram::{AddressMap, Location, MAX_BANKS};
use twindimm_memory::Config;

use super::flows::Flow;
use super::policy::least_open_clocks;
use crate::server::Transfer;

const ROW_LINES: u32 = Location::LINES_PER_ROW as u32;
/// Flows that share a rank are looked at about four times a row, to see which share a bank.
const LINES_PER_SAMPLE: f64 = ROW_LINES as f64 / 4.0;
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
}

/// The flows in one bank, or one set of interleaved banks, at one moment. Counts are for one clock.
#[derive(Clone, Copy, Debug, Default)]
struct Bank {
    row: u16,
    has_two_rows: bool,
    has_write: bool,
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
            row_cycle: least_open_clocks(config).map(|open| t_rc.max(open + t_rp)),
        }
    }

    /// The rows that a transfer opens when nothing disturbs it.
    pub(super) fn first_activates(&self, transfer: &Transfer) -> u32 {
        let in_run = transfer.first_line % self.run_lines;
        let runs = (in_run + transfer.lines).div_ceil(self.run_lines);
        (runs * self.interleaved).min(transfer.lines)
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
            let moved = (flow.done + flow.lines_in(after)) as u32;
            let at = self
                .map
                .locate(flow.transfer.first_line.saturating_add(moved));
            let bank = &mut banks[usize::from(at.bank) / self.interleaved as usize];
            bank.has_two_rows |= bank.lines > 0.0 && bank.row != at.row;
            bank.has_write |= flow.transfer.is_into_memory;
            bank.row = at.row;
            // The scheduler serves a flow's queued lines together.
            let visits = flow.rate / (flow.queued / f64::from(self.interleaved)).max(1.0);
            bank.lines += flow.rate;
            bank.visits += visits;
            bank.most_visits = bank.most_visits.max(visits);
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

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
    interleaved: u32,
    /// The lines in such a run.
    run_lines: u32,
    /// From one ACT to the next in a bank, with a read between, and with a write.
    row_cycle: [f64; 2],
}

/// The flows in one bank at one moment. Rates are in lines a clock.
#[derive(Clone, Copy, Debug, Default)]
struct Bank {
    row: u16,
    has_two_rows: bool,
    has_write: bool,
    rate: f64,
    fastest: f64,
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
            let bank = &mut banks[usize::from(at.bank)];
            bank.has_two_rows |= bank.rate > 0.0 && bank.row != at.row;
            bank.has_write |= flow.transfer.is_into_memory;
            bank.row = at.row;
            bank.rate += flow.rate;
            bank.fastest = bank.fastest.max(flow.rate);
        }
        let contested = banks.iter().filter(|bank| bank.has_two_rows);
        contested.map(|bank| self.switch_rate(bank)).sum()
    }

    /// Each line of a slower flow takes the bank from the fastest, which takes it back. Where the
    /// bank cannot keep up with that, lines queue, and the scheduler serves several for each ACT.
    fn switch_rate(&self, bank: &Bank) -> f64 {
        const BURST: f64 = Line::BEATS as f64;
        let wanted = bank.rate.min(2.0 * (bank.rate - bank.fastest));
        let possible =
            (1.0 - bank.rate * BURST) / (self.row_cycle[usize::from(bank.has_write)] - BURST);
        wanted.min(possible.max(0.0))
    }
}

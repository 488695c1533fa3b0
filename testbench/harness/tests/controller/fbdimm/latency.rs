//! An unloaded read's time from the request port to the response port, by its DIMM's position.

use super::{DIMMS, SLOW, SYNC_INTERVAL, VARIABLE, address, awake};
use crate::support::{lockstep, model, read};

/// To the link, through an AMB to the pins, CL, back into a frame, three more frames, to the port.
const ROW_HIT: u64 = 8 + 5 + 6 + 2 + 3 + 3;
const T_RCD: u64 = 6;

/// Reads a closed bank of each DIMM and then its open row, before that DIMM's first refresh.
fn assert_latencies(settings: &str, clocks_in_chain: impl Fn(u64) -> u64) {
    /// A place between two sync frames from which no answer would meet a status frame.
    const CLEAR_PHASE: u64 = 34;
    let requests = |phase: u64| {
        let at = |number| phase + number * 2 * SYNC_INTERVAL;
        let request = |number| read(at(number), address(number | 1, 0, 1, 0));
        Vec::from_iter((0..2 * DIMMS).map(request))
    };
    let expected = |number: u64| ROW_HIT + T_RCD * (1 - number % 2) + clocks_in_chain(number / 2);

    let config = awake(settings);
    let run = lockstep(&config, &requests(CLEAR_PHASE));
    assert_eq!(run.rows(), [DIMMS, DIMMS, 0]);
    for number in 0..2 * DIMMS {
        assert_eq!(run.latency(number), expected(number), "read {number}");
    }

    // A status frame holds up the reads of four cycles in 41, until it has passed.
    let runs = Vec::from_iter((0..SYNC_INTERVAL).map(|phase| model(&config, &requests(phase))));
    for number in 0..2 * DIMMS {
        let delays = runs
            .iter()
            .map(|run| run.latency(number) - expected(number));
        let mut delays = Vec::from_iter(delays.filter(|&delay| delay > 0));
        delays.sort_unstable();
        assert_eq!(delays, [1, 2, 3, 4], "read {number}");
    }
}

#[test]
fn in_fixed_mode_every_dimm_is_as_slow_as_the_last() {
    assert_latencies("", |_| 2 * 7);
    assert_latencies(SLOW, |_| 4 * 7);
}

#[test]
fn in_variable_mode_each_hop_adds_its_delay_both_ways() {
    assert_latencies(VARIABLE, |dimm| 2 * dimm);
    assert_latencies(&format!("{VARIABLE} {SLOW}"), |dimm| 4 * dimm);
}

#[test]
fn in_fixed_mode_a_shorter_chain_is_faster() {
    for dimms in 1..=DIMMS {
        let config = awake(&format!("fbdimm.dimms={dimms}"));
        let latencies = (0..SYNC_INTERVAL).map(|at| model(&config, &[read(at, 0)]).latency(0));
        assert_eq!(latencies.min(), Some(ROW_HIT + T_RCD + 2 * (dimms - 1)));
    }
}

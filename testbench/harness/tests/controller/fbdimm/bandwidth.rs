//! Simulated rates, against the links' peaks: 16 bytes a clock north and 8 south.

use twindimm_harness::ScriptedRequest;
use twindimm_traces::generate::Kind;

use super::{CLOCK_NS, VARIABLE, fbdimm_800};
use crate::support::{model, saturating};

/// Sync and status frames take one frame in 41.
const USABLE: f64 = 40.0 / 41.0;

/// Enough for dozens of refresh intervals, so that the refreshes still owed at the end are few.
fn traffic(kind: Kind, write_fraction: f64) -> Vec<ScriptedRequest> {
    let mut requests = saturating(kind, 60_000, write_fraction);
    // Random addresses cover 2 GiB, and the memory has 4.
    if kind == Kind::Random {
        requests.iter_mut().for_each(|request| request.address *= 2);
    }
    requests
}

fn gb_s(settings: &str, requests: &[ScriptedRequest]) -> f64 {
    let run = model(&fbdimm_800(settings), requests);
    64.0 * requests.len() as f64 / (run.cycles() as f64 * CLOCK_NS)
}

#[test]
fn reads_get_90_percent_of_6_4_gb_s() {
    // In variable mode, the link idles whenever a read goes to a farther DIMM than the last did.
    for (kind, mode) in [
        (Kind::Stream, ""),
        (Kind::Random, ""),
        (Kind::Stream, VARIABLE),
    ] {
        let rate = gb_s(mode, &traffic(kind, 0.0));
        assert!(
            (0.9..=USABLE).contains(&(rate / 6.4)),
            "{kind:?} {mode}: {rate}"
        );
    }
}

#[test]
fn writes_get_90_percent_of_3_2_gb_s() {
    for kind in [Kind::Stream, Kind::Random] {
        for mode in ["", VARIABLE] {
            let rate = gb_s(mode, &traffic(kind, 1.0));
            assert!(
                (0.9..=USABLE).contains(&(rate / 3.2)),
                "{kind:?} {mode}: {rate}"
            );
        }
    }
}

#[test]
fn reads_and_writes_together_get_more_than_either_link_carries() {
    let rate = gb_s("", &traffic(Kind::Random, 1.0 / 3.0));
    assert!(6.4 < rate && rate <= 9.6 * USABLE, "{rate}");
}

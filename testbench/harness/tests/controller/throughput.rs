//! How busy the data bus gets, and the latency figures.

use twindimm_harness::ScriptedRequest;
use twindimm_memory::engine::Latencies;
use twindimm_traces::generate::Kind;

use crate::support::{ddr2_667, model, random, saturating};

/// The mean number of data buses in use. A line takes four clocks of one.
fn busy_buses(settings: &str, requests: &[ScriptedRequest]) -> f64 {
    4.0 * requests.len() as f64 / model(&ddr2_667(settings), requests).cycles() as f64
}

// These runs span hundreds of refresh intervals, so the refreshes still owed at the end are few.

#[test]
fn random_traffic_uses_92_percent_of_the_bus() {
    let utilization = busy_buses("", &random(200_000));
    assert!((0.92..1.0).contains(&utilization), "{utilization}");
}

#[test]
fn a_stream_uses_97_percent_of_the_bus() {
    let utilization = busy_buses("", &saturating(Kind::Stream, 200_000, 0.0));
    assert!((0.97..1.0).contains(&utilization), "{utilization}");
}

#[test]
fn channels_add_their_bandwidth() {
    let stream = saturating(Kind::Stream, 50_000, 0.0);
    // The request port takes a line a clock, which is four channels' worth.
    for (channels, expected) in [(2, 2.0), (4, 4.0), (8, 4.0)] {
        let settings =
            format!("memory.channels={channels} memory.address_map=row:rank:bank:column:channel");
        let share = busy_buses(&settings, &stream) / expected;
        assert!((0.95..=1.0).contains(&share), "{channels}: {share}");
    }
}

#[test]
fn two_channels_nearly_double_random_traffic() {
    let requests = random(50_000);
    let [one, two] = ["memory.channels=1", "memory.channels=2"].map(|n| busy_buses(n, &requests));
    // A request for a full channel holds up those behind it, which costs a little.
    assert!(two > 1.8 * one, "{one} and {two}");
}

#[test]
fn latency_figures_are_those_of_the_sorted_requests() {
    let run = model(&ddr2_667(""), &random(3001));
    let traffic = &run.statistics.traffic;
    for (is_write, latencies) in [
        (false, traffic.read_latency()),
        (true, traffic.write_latency()),
    ] {
        let completions = run.completions.iter();
        let of_kind = completions.filter(|done| done.access.is_write == is_write);
        let mut sorted = Vec::from_iter(of_kind.map(|done| done.completed - done.accepted));
        sorted.sort_unstable();

        assert_eq!(latencies.count(), sorted.len() as u64);
        let mean = sorted.iter().sum::<u64>() as f64 / sorted.len() as f64;
        assert_eq!(latencies.mean(), mean);
        assert_eq!(Some(&latencies.max()), sorted.last());
        assert_eq!(latencies.quantile(0), sorted[0]);
        for per_mille in 1..=1000 {
            let covered = (sorted.len() * per_mille).div_ceil(1000);
            assert_eq!(latencies.quantile(per_mille as u64), sorted[covered - 1]);
        }
    }
}

#[test]
fn latency_figures_of_no_requests_are_zero() {
    let none = Latencies::default();
    assert_eq!((none.quantile(500), none.max(), none.mean()), (0, 0, 0.0));
}

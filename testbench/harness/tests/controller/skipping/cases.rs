//! Random configurations, and bursts of traffic with long pauses between them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use twindimm_harness::{ScriptedRequest, Stalls};

use crate::support::PRESETS;

const SETTINGS: &[(&str, &[&str])] = &[
    ("memory.channels", &["1", "1", "2"]),
    ("memory.ranks", &["2", "1", "3", "7", "16"]),
    ("device.density_mbit", &["1024", "256", "2048"]),
    ("mode.burst_length", &["8", "4"]),
    ("mode.additive_latency", &["0", "2"]),
    ("mode.slow_exit", &["false", "true"]),
    ("timing.t_refi_ns", &["7800", "3900"]),
    ("controller.queue_depth", &["32", "4", "64"]),
    ("controller.scheduler", &["fr-fcfs", "fcfs"]),
    ("controller.starvation_limit", &["1024", "16"]),
    ("controller.page_policy", &["open", "closed", "timeout"]),
    ("controller.page_timeout", &["2", "100", "1023"]),
    ("refresh.max_owed", &["8", "1", "2"]),
];

/// The longest timeouts run out in the middle of a long pause.
const POWER: &[(&str, &[&str])] = &[
    ("power_down_timeout", &[OFF, "0", "32", "20000"]),
    ("precharge_power_down_timeout", &[OFF, "0", "50", "35000"]),
    ("self_refresh_timeout", &[OFF, OFF, "0", "1000", "45000"]),
    ("power_down_entry_delay", &["0", "30"]),
    ("power_down_exit_delay", &["0", "9"]),
    ("self_refresh_entry_delay", &["0", "700"]),
    ("self_refresh_exit_delay", &["0", "300"]),
];
const OFF: &str = "\"off\"";

#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) preset: &'static str,
    pub(super) settings: String,
    pub(super) requests: Vec<ScriptedRequest>,
    pub(super) stalls: Stalls,
}

/// One `KEY=VALUE` for each key.
fn pick(table: &[(&'static str, &'static [&'static str])]) -> Vec<BoxedStrategy<String>> {
    let pick = |&(key, values): &(&'static str, &'static [&'static str])| {
        let pair = select(values).prop_map(move |value| format!("{key}={value}"));
        pair.boxed()
    };
    table.iter().map(pick).collect()
}

fn settings() -> impl Strategy<Value = String> {
    let changes = vec((1..80_000_u64, pick(POWER)), 0..3);
    (pick(SETTINGS), pick(POWER), changes).prop_map(|(fixed, power, changes)| {
        let mut cycle = 0;
        let changes = Vec::from_iter(changes.into_iter().map(|(delay, power)| {
            cycle += delay;
            format!("{{cycle={cycle},power={{{}}}}}", power.join(","))
        }));
        let (fixed, power) = (fixed.join(" "), power.join(" power."));
        format!("{fixed} power.{power} change=[{}]", changes.join(","))
    })
}

fn requests() -> impl Strategy<Value = Vec<ScriptedRequest>> {
    // tREFI is 780 to 3,120 cycles.
    let pause = prop_oneof![0..4000_u64, 30_000..90_000_u64];
    // The masks leave every address, a few rows, or a few lines of one row.
    let mask = select(&[0xffff_ffc0_u64, 0x33_e0c0, 0x1c0][..]);
    let gap = prop_oneof![4 => Just(0), 1 => 0..60_u64];
    let burst = vec((gap, any::<u64>(), any::<Option<u64>>()), 1..60);
    vec((pause, mask, burst), 1..5).prop_map(|bursts| {
        let (mut at, mut requests) = (0, Vec::new());
        for (pause, mask, burst) in bursts {
            at += pause;
            for (gap, address, strobe) in burst {
                at += gap;
                let address = address & mask;
                requests.push(ScriptedRequest {
                    at,
                    address,
                    strobe,
                });
            }
        }
        requests
    })
}

pub(super) fn cases() -> impl Strategy<Value = Case> {
    let stalls = prop_oneof![Just(0), 0..45_u32].prop_map(|stalled| Stalls {
        period: 50,
        stalled,
    });
    (select(&PRESETS[..]), settings(), requests(), stalls).prop_map(
        |(preset, settings, requests, stalls)| Case {
            preset,
            settings,
            requests,
            stalls,
        },
    )
}

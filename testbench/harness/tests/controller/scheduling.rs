//! The order of service, write batching and page policies.

use twindimm_controller::CommandKind::{Activate, Precharge, ReadAutoPrecharge};
use twindimm_harness::ScriptedRequest;
use twindimm_memory::programming::latency_bound;
use twindimm_traces::generate::Kind;

use crate::support::{Run, address, awake, ddr2_667, lockstep, model, random, read, saturating};

fn two_rows_in_turn() -> Vec<ScriptedRequest> {
    let in_turn = |index| read(0, address(0, 0, index % 2, index));
    (0..8).map(in_turn).collect()
}

/// How often the data bus changes between reading and writing.
fn turnarounds(run: &Run) -> usize {
    let accesses = run.accesses();
    let batches = accesses.chunk_by(|one, next| one.kind.is_write() == next.kind.is_write());
    batches.count() - 1
}

#[test]
fn fcfs_serves_in_order() {
    let config = ddr2_667("controller.scheduler=fcfs");
    let run = lockstep(&config, &two_rows_in_turn());
    assert_eq!(run.order(), [0, 1, 2, 3, 4, 5, 6, 7]);
    assert_eq!(run.rows(), [0, 1, 7]);
    assert_eq!(
        model(&config, &random(5000)).order(),
        Vec::from_iter(0..5000)
    );
}

#[test]
fn fr_fcfs_serves_row_hits_first_and_then_the_oldest() {
    let run = lockstep(&ddr2_667(""), &two_rows_in_turn());
    assert_eq!(run.order(), [0, 2, 4, 6, 1, 3, 5, 7]);
    assert_eq!(run.rows(), [6, 1, 1]);
}

#[test]
fn write_batching_lowers_turnarounds() {
    let requests = random(6000);
    let [in_order, short_batches, batched] = [
        "controller.scheduler=fcfs",
        "controller.write_high=2 controller.write_low=1",
        "",
    ]
    .map(|settings| model(&ddr2_667(settings), &requests));
    let counts = [&in_order, &short_batches, &batched].map(turnarounds);
    // In order, 4 in 9 neighbours differ. The default batch takes the writes from 20 down to 8.
    assert!((2500..2850).contains(&counts[0]), "{counts:?}");
    assert!(counts[2] < 2 * 2000 / 12, "{counts:?}");
    assert!(2 * counts[2] < counts[1], "{counts:?}");
    assert!(batched.cycles() < short_batches.cycles());
}

#[test]
fn each_page_policy_closes_rows_at_its_own_time() {
    // The same row after a short pause and after a long one, then another row after a long one.
    let requests = [(0, 1), (50, 1), (300, 1), (600, 2)];
    let requests = requests.map(|(at, row)| read(at, address(0, 0, row, 0)));
    for (policy, rows, commands, added_latencies) in [
        ("open", [2, 1, 1], [2, 1, 0], [-5, -5, 5]),
        ("closed", [0, 4, 0], [4, 0, 4], [0, 0, 0]),
        ("timeout", [1, 3, 0], [3, 2, 0], [-5, 0, 0]),
    ] {
        let run = lockstep(
            &awake(&format!("controller.page_policy={policy}")),
            &requests,
        );
        assert_eq!(run.rows(), rows, "{policy}");
        let counts = [Activate, Precharge, ReadAutoPrecharge].map(|kind| run.times(0, kind).len());
        assert_eq!(counts, commands, "{policy}");
        // Against the first request's miss, a hit saves tRCD and a conflict adds tRP.
        let added = [1, 2, 3].map(|number| run.latency(number) as i64 - run.latency(0) as i64);
        assert_eq!(added, added_latencies, "{policy}");
    }
}

#[test]
fn no_request_waits_longer_than_the_latency_bound() {
    let mut hot_rows = saturating(Kind::Random, 20_000, 0.3);
    for (index, request) in hot_rows.iter_mut().enumerate() {
        // One request in 50 leaves the open row of its bank.
        request.address &= if index % 50 == 0 {
            !0
        } else {
            address(0, 1, 0, 127)
        };
    }
    for settings in [
        "",
        "controller.starvation_limit=16",
        "controller.starvation_limit=16 controller.page_policy=closed refresh.max_owed=1",
        "controller.starvation_limit=100 controller.queue_depth=64 memory.ranks=16",
        "controller.scheduler=fcfs",
    ] {
        let config = ddr2_667(settings);
        for requests in [&hot_rows, &random(20_000)] {
            let traffic = model(&config, requests).statistics.traffic;
            let longest = traffic
                .read_latency()
                .max()
                .max(traffic.write_latency().max());
            let bound = latency_bound(&config);
            assert!(longest <= bound, "{longest} > {bound} with {settings}");
        }
    }
}

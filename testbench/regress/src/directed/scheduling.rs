//! Schedulers, page policies, the timings between commands, and the ports under pressure.

use super::{A, at, scenario, tour};
use crate::Entry;
use crate::build::Build;
use crate::traffic::{LINE_BYTES, Traffic};

pub(super) fn cases() -> Vec<Entry> {
    [policies(), timings(), pressure()].concat()
}

fn policies() -> Vec<Entry> {
    let mut cases = Vec::new();
    for scheduler in ["fr-fcfs", "fcfs"] {
        for policy in ["open", "closed", "timeout"] {
            let settings = [
                format!("controller.scheduler={scheduler}"),
                format!("controller.page_policy={policy}"),
                "controller.page_timeout=20".to_owned(),
            ];
            cases.push(
                scenario(format!("{scheduler}-{policy}-page"))
                    .set(settings)
                    .traffic(tour),
            );
        }
    }
    cases.extend([
        scenario("closed-page-bl4")
            .set(["controller.page_policy=closed", "mode.burst_length=4"])
            .traffic(tour),
        scenario("hit-as-the-page-times-out")
            .set([
                "controller.page_policy=timeout",
                "controller.page_timeout=20",
            ])
            .traffic(|traffic| {
                for gap in 10..50 {
                    traffic.read(A).wait(gap);
                }
            }),
        // The stream outlasts the starvation bound.
        scenario("row-hits-starve-nobody")
            .on(Build::ONE_RANK, 1)
            .set(["controller.starvation_limit=64"])
            .traffic(|traffic| {
                traffic.read(at(0, 0, 0, 0)).read(at(0, 0, 1, 0));
                for index in 0..4000 {
                    traffic.read(at(0, 0, 0, (index % 128) as u8));
                }
            }),
        scenario("write-batches")
            .set(["controller.write_high=6", "controller.write_low=2"])
            .traffic(|traffic| {
                for line in 0..120 {
                    traffic.read(at(0, 0, 0, line)).write(at(0, 1, 0, line));
                }
            }),
    ]);
    cases
}

fn timings() -> Vec<Entry> {
    let mut cases = vec![
        scenario("eight-banks-at-once").traffic(|traffic| {
            for bank in 0..8 {
                traffic.read(at(0, bank, 0, 0));
            }
        }),
        scenario("two-rows-in-turn")
            .set(["controller.scheduler=fcfs"])
            .traffic(|traffic| {
                for line in 0..10 {
                    traffic.read(at(0, 0, 0, line)).read(at(0, 0, 1, line));
                }
            }),
    ];
    for gap in [0, 1, 7] {
        let settings = [
            "controller.scheduler=fcfs".to_owned(),
            format!("timing.t_rtrs={gap}"),
        ];
        cases.push(
            scenario(format!("alternating-ranks-rtrs{gap}"))
                .set(settings)
                .traffic(alternating_ranks),
        );
    }
    cases
}

/// Each of a read and a write follows each, on the other rank.
fn alternating_ranks(traffic: &mut Traffic) {
    for line in 0..8 {
        let (here, there) = (at(0, 0, 0, line), at(1, 0, 0, line));
        traffic.write(here).write(there).read(here).read(there);
    }
}

fn pressure() -> Vec<Entry> {
    vec![
        scenario("no-requests").traffic(|_| {}),
        scenario("ten-reads").traffic(|traffic| stream(traffic, 10, None)),
        scenario("lone-write").traffic(|traffic| stream(traffic, 1, Some(u64::MAX))),
        scenario("full-queue").traffic(|traffic| {
            for row in 0..100 {
                traffic.read(at(0, 0, row, 0));
            }
        }),
        scenario("back-pressure").traffic(|traffic| tour(traffic.stall(3, 5))),
        scenario("back-pressure-past-a-refresh").traffic(|traffic| tour(traffic.stall(3000, 3040))),
        scenario("back-pressure-on-all-channels")
            .on(Build::EIGHT_CHANNELS, 1)
            .traffic(|traffic| tour(traffic.stall(150, 170))),
    ]
}

fn stream(traffic: &mut Traffic, lines: u64, strobe: Option<u64>) {
    for line in 0..lines {
        traffic.access(line * LINE_BYTES, strobe);
    }
}

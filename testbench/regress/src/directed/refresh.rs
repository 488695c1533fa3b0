//! Refresh, when idle and under load.

use super::{A, NEVER_SLEEP, at, scenario};
use crate::Entry;
use crate::build::Build;
use crate::traffic::Traffic;

/// 400 clocks, so that many intervals are quick to simulate.
const SHORT_T_REFI: &str = "timing.t_refi_ns=1200";

pub(super) fn cases() -> Vec<Entry> {
    let mut cases = Vec::new();
    for preset in Build::PRESET.presets() {
        let idle = scenario(format!("idle-refresh-{preset}")).preset(preset);
        cases.push(
            idle.set(["power.self_refresh_timeout=off"])
                .traffic(ten_idle_intervals),
        );
    }
    for scheduler in ["fr-fcfs", "fcfs"] {
        for owed in [1, 8] {
            let settings = [
                format!("controller.scheduler={scheduler}"),
                format!("refresh.max_owed={owed}"),
            ];
            let loaded = scenario(format!("{scheduler}-owing-{owed}-refreshes"));
            cases.push(
                loaded
                    .set([SHORT_T_REFI])
                    .set(settings)
                    .traffic(load_then_rest),
            );
        }
    }
    cases.extend([
        scenario("idle-refresh-awake")
            .set([SHORT_T_REFI])
            .set(NEVER_SLEEP)
            .traffic(ten_idle_intervals),
        scenario("idle-refresh-three-ranks")
            .on(Build::TWO_CHANNELS, 3)
            .set([SHORT_T_REFI, "power.self_refresh_timeout=off"])
            .traffic(ten_idle_intervals),
        scenario("auto-precharge-as-refresh-falls-due")
            .on(Build::ONE_RANK, 1)
            .set([
                SHORT_T_REFI,
                "controller.page_policy=closed",
                "refresh.max_owed=1",
            ])
            .set(NEVER_SLEEP)
            .traffic(|traffic| {
                // Each access comes a cycle closer to its refresh.
                let t_refi = traffic.t_refi();
                for step in 1..40 {
                    traffic.wait_until(2 * step * t_refi - 30 + step).write(A);
                    traffic.wait(t_refi).read(A);
                }
            }),
    ]);
    cases
}

pub(super) fn ten_idle_intervals(traffic: &mut Traffic) {
    let t_refi = traffic.t_refi();
    traffic.write(A).wait(10 * t_refi + 100).read(A);
}

/// Keeps a rank busy for twelve intervals, then lets it pay its debt.
fn load_then_rest(traffic: &mut Traffic) {
    let t_refi = traffic.t_refi();
    for index in 0..3 * t_refi {
        traffic.read(at(0, 0, 0, (index % 128) as u8));
    }
    traffic.wait(18 * t_refi).read(A);
}

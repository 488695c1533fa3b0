//! FB-DIMM chains whose links are sound.

use twindimm_controller::dram::{Location, Timeout};
use twindimm_controller::fbdimm::LinkRegister;
use twindimm_memory::programming;

use super::ordering::partial_writes;
use super::power::wake_at_each_moment;
use super::refresh::ten_idle_intervals;
use super::registers::write_in_vain;
use super::{A, at, chain, every_bank, tour};
use crate::Entry;
use crate::build::Build;
use crate::traffic::Traffic;

pub(super) const VARIABLE: &str = "fbdimm.latency_mode=variable";
pub(super) const TWO_CLOCK_HOPS: &str = "fbdimm.pass_through_ns=3.9";

pub(super) fn cases() -> Vec<Entry> {
    [lengths(), links(), policies(), rest()].concat()
}

fn lengths() -> Vec<Entry> {
    let lengths = [
        (Build::ONE_DIMM, 1),
        (Build::ONE_DIMM, 2),
        (Build::TWO_CHAINS, 5),
        (Build::TWO_CHAINS, 8),
        (Build::LONG_CHAIN, 9),
        (Build::LONG_CHAIN, 12),
        (Build::LONG_CHAIN, 13),
    ];
    let mut cases = Vec::from(lengths.map(|(build, ranks)| {
        let case = chain(format!("fbdimm-{ranks}-ranks"), build, ranks);
        case.set((ranks % 2 == 1).then_some(VARIABLE)).traffic(tour)
    }));
    cases.extend([
        chain("fbdimm-800", Build::LONG_CHAIN, 16).traffic(tour),
        chain("fbdimm-667", Build::TWO_CHAINS, 8)
            .preset("fbdimm-667")
            .traffic(tour),
    ]);
    for mode in ["fixed", "variable"] {
        for (clocks, time) in [(1, 2.2), (2, 3.9)] {
            let name = format!("fbdimm-{mode}-latency-{clocks}-clock-hops");
            let settings = [
                format!("fbdimm.latency_mode={mode}"),
                format!("fbdimm.pass_through_ns={time}"),
            ];
            let case = chain(name, Build::LONG_CHAIN, 16).set(settings);
            cases.push(case.traffic(every_pair_of_dimms));
        }
    }
    cases
}

/// Each DIMM's answer follows each other's as closely as it can.
fn every_pair_of_dimms(traffic: &mut Traffic) {
    for (first, second) in (0..8).flat_map(|first| (0..8).map(move |second| (first, second))) {
        let [one, other] = [at(2 * first, 0, 0, second), at(2 * second + 1, 1, 0, first)];
        traffic.write(one).write(other).read(one).read(other);
    }
}

fn links() -> Vec<Entry> {
    let sync = |interval| {
        let case = chain(
            format!("fbdimm-sync-every-{interval}"),
            Build::TWO_CHAINS,
            7,
        );
        case.set([format!("fbdimm.sync_interval={interval}")])
            .set([VARIABLE, TWO_CLOCK_HOPS])
            .traffic(|traffic| mixed_load(traffic, 200))
    };
    let mut cases: Vec<_> = (32..=42).map(sync).collect();
    cases.extend([
        chain("fbdimm-shortest-latency", Build::ONE_DIMM, 2)
            .set(["mode.cas_latency=4"])
            .traffic(write_at_each_distance_from_a_sync),
        chain("fbdimm-longest-latency", Build::LONG_CHAIN, 16)
            .set(["mode.additive_latency=5", TWO_CLOCK_HOPS])
            .traffic(write_at_each_distance_from_a_sync),
        // Every request needs a PRE and an ACT, which compete for slots B and C.
        chain("fbdimm-three-commands-a-frame", Build::LONG_CHAIN, 16).traffic(|traffic| {
            for index in 0..400 {
                let rank = (index * 7 % 16) as u8;
                traffic.read(at(rank, (index % 3) as u8, index, 0));
            }
        }),
        chain("fbdimm-all-transfers-wait", Build::TWO_CHAINS, 8).traffic(|traffic| {
            mixed_load(traffic.stall(700, 800), 240);
        }),
    ]);
    cases
}

/// `count` requests at once, to all banks in turn. A third are writes, which later reads meet.
pub(super) fn mixed_load(traffic: &mut Traffic, count: usize) {
    let banks = every_bank(traffic);
    for index in 0..count {
        let row = u16::from(index % 7 == 6);
        let place = Location {
            row,
            ..banks[index % banks.len()]
        };
        match index % 3 {
            0 => traffic.write(place),
            _ => traffic.read(place),
        };
    }
}

/// A sync frame splits the write data at each place, and a status frame meets the read's.
fn write_at_each_distance_from_a_sync(traffic: &mut Traffic) {
    let interval = traffic.config().fbdimm.sync_interval;
    for step in 0..interval as u8 {
        traffic.write(at(0, 0, 0, step + 1)).write(at(0, 0, 0, 100));
        traffic.read(at(0, 0, 0, step));
        traffic.wait(u64::from(interval) + 1);
    }
}

fn policies() -> Vec<Entry> {
    let mut cases = Vec::new();
    for scheduler in ["fr-fcfs", "fcfs"] {
        for pages in ["open", "closed", "timeout"] {
            let settings = [
                format!("controller.scheduler={scheduler}"),
                format!("controller.page_policy={pages}"),
            ];
            let case = chain(format!("fbdimm-{scheduler}-{pages}"), Build::TWO_CHAINS, 6);
            cases.push(case.set(settings).traffic(tour));
        }
    }
    cases.extend([
        chain("fbdimm-partial-writes", Build::ONE_DIMM, 2).traffic(partial_writes),
        chain("fbdimm-same-line-in-every-order", Build::TWO_CHAINS, 8).traffic(|traffic| {
            let far = traffic.address(at(7, 0, 0, 0));
            for writes in 0..16 {
                for place in 0..4 {
                    traffic.access(far, (writes >> place & 1 == 1).then_some(0xff << writes));
                }
            }
        }),
        chain("fbdimm-locked-registers", Build::ONE_DIMM, 2).traffic(|traffic| {
            for (address, value) in programming::registers(traffic.config()) {
                let is_it = |register: &LinkRegister| register.address() == address;
                if LinkRegister::ALL
                    .iter()
                    .any(|register| is_it(register) && !register.is_live())
                {
                    write_in_vain(traffic, address, value);
                }
            }
            for address in [
                LinkRegister::status_address(0),
                LinkRegister::status_address(1),
                LinkRegister::throttle_address(0, 1),
                LinkRegister::throttle_address(1, 0),
            ] {
                write_in_vain(traffic, address, 0);
            }
            tour(traffic);
        }),
    ]);
    cases
}

fn rest() -> Vec<Entry> {
    vec![
        chain("fbdimm-power-down", Build::ONE_DIMM, 1)
            .set(["power.power_down_timeout=10"])
            .traffic(wake_at_each_moment),
        chain("fbdimm-self-refresh", Build::ONE_DIMM, 1)
            .set(["power.self_refresh_timeout=10"])
            .traffic(wake_at_each_moment),
        // Their last commands are still on their way as the run ends, and the near one is first.
        chain("fbdimm-ranks-fall-asleep-at-the-end", Build::LONG_CHAIN, 16)
            .set([TWO_CLOCK_HOPS, "power.power_down_timeout=off"])
            .traffic(|traffic| {
                traffic.read(A).wait(50);
                for rank in (0..16).rev() {
                    traffic.set_register(Timeout::PowerDown.address(rank), 0);
                }
            }),
        chain("fbdimm-idle-refresh", Build::LONG_CHAIN, 16)
            .set(["timing.t_refi_ns=3000"])
            .traffic(ten_idle_intervals),
        // tREFI is 25 sync intervals, so even a run with frames skips whole periods.
        chain("fbdimm-frames-skip-idle-time", Build::ONE_DIMM, 2)
            .set(["timing.t_refi_ns=2500", "fbdimm.sync_interval=40"])
            .traffic(|traffic| {
                for gap in [12_000, 15_017] {
                    traffic.write(A).wait(gap).read(A);
                }
            }),
    ]
}

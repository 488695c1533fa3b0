//! Time, energy and wear, against sums worked by hand.

use twindimm_studies::nanostore::{Access, Cluster, Core, Design, Resource, Sustained};

use crate::{assert_close, built_in, design, run, settings};

#[test]
fn a_sort_on_disks_by_hand() {
    let (study, sort) = (settings(""), built_in("sort"));
    let design = design(&study, 28, 2, 0.5, 4.0);
    let outcome = run(&study, "hdd", &sort, &design);
    // A socket has 12,000 GB. Its two disks read and write them in 24,000 s, in each phase.
    let merge_s = 12e6 / (28.0 * 13.0);
    let time_s = 24_000.0 + merge_s;
    assert_close(outcome.time_s, time_s);
    assert_close(outcome.sockets, 1e6 / 12e3);
    assert_eq!((outcome.tree.height, outcome.lifetime_years), (3, None));
    assert_close(outcome.peak_socket_w, 28.0 * 1.83);

    let memory_gb = 12e3 * (7.0 + 4.0 + 4.85 + 3.77);
    let each_socket = [
        (28.0 * 0.04, 1.79 * (12e6 / 80.0 + 12e6 / 13.0)),
        (2.0 * 8.0, 2.0 * 2.0 * 48_000.0),
        (2.0, memory_gb * 0.1),
        (3.0 * 0.2, 3.0 * 0.8 * 24_000.0),
    ];
    for ((_, part), (idle_w, active_j)) in outcome.energy.parts().into_iter().zip(each_socket) {
        assert_close(part.idle, outcome.sockets * idle_w * time_s);
        assert_close(part.active, outcome.sockets * active_j);
    }
}

#[test]
fn equations_3_3_and_3_4_take_the_slowest_resource() {
    use Resource::{Cores, Network, Store};
    let (study, sort) = (settings(""), built_in("sort"));
    let cluster = Cluster::new(&study, &study.store["pcm"], &sort, None).unwrap();
    for (cores, store_gb_s, link_gbit_s, expected) in [
        (1, 32.0, 80.0, [(Cores, 25.0 / 0.08), (Cores, 25.0 / 0.013)]),
        (100, 32.0, 1.0, [(Network, 200.0), (Cores, 25.0 / 1.3)]),
        (100, 1.0, 80.0, [(Store, 25.0 * 5.0), (Store, 25.0 * 10.62)]),
    ] {
        let phases = cluster.phases(&design(&study, cores, 1, store_gb_s, link_gbit_s));
        for (phase, (resource, time_s)) in phases.iter().zip(expected) {
            assert_eq!(phase.bottleneck().0, resource);
            assert_close(phase.bottleneck().1, time_s);
        }
    }
}

#[test]
fn a_separate_plan_on_a_stack_copies_within_it() {
    let time_s = |keys| {
        let study = settings(keys);
        let design = design(&study, 128, 1, 1.0, 1.0);
        run(&study, "pcm", &built_in("checksum"), &design).time_s
    };
    assert_close(time_s(""), 25.0 * 1.1);
    assert_close(time_s("unified_plans=false"), 25.0 * 3.1);
}

#[test]
fn a_slow_main_memory_holds_back_the_drives() {
    let study = settings("memory.bandwidth_gb_s=1");
    let outcome = run(
        &study,
        "ssd",
        &built_in("checksum"),
        &design(&study, 40, 2, 4.5, 1.0),
    );
    assert_close(outcome.time_s, 2560.0 * 2.1);
}

#[test]
fn a_smaller_core_follows_the_stated_laws() {
    let study = settings("");
    let core = Core::new(&study.core, 0.5, 2, 512);
    assert_close(core.active_w, 1.79 * 0.5 * 0.25 * 0.7 * 0.7);
    assert_close(core.idle_w, 0.04 * 0.7 * 0.392 / 0.772);
    let design = Design {
        core,
        ..design(&study, 1, 1, 32.0, 1.0)
    };
    let outcome = run(&study, "pcm", &built_in("checksum"), &design);
    let misses = 2f64.sqrt();
    assert_close(
        outcome.time_s,
        125.0 * (0.95 * 4.0 * 2f64.powf(0.4) + 0.05 * misses),
    );
    let pj_per_bit = 2.0 * (1.0 + 0.05 * misses) + 19.2 * 0.05 * misses;
    assert_close(outcome.energy.store.active, 8e15 * pj_per_bit * 1e-12);
}

#[test]
fn a_stack_s_peak_power_and_lifetime_by_hand() {
    let study = settings("");
    let outcome = run(
        &study,
        "pcm",
        &built_in("checksum"),
        &design(&study, 10, 1, 32.0, 4.0),
    );
    assert_close(outcome.peak_socket_w, 18.3 + 4.9152 + 1.0);
    // Ten cores hash 2 GB/s, and write a twentieth of that.
    let seconds = 0.9 * 1e7 * 25.0 / 0.1;
    assert_close(outcome.lifetime_years.unwrap(), seconds / 31_557_600.0);
}

#[test]
fn a_dataset_smaller_than_a_socket_takes_a_whole_one() {
    let study = settings("store.pcm.capacity_gb=4e6");
    let outcome = run(
        &study,
        "pcm",
        &built_in("checksum"),
        &design(&study, 1, 1, 32.0, 1.0),
    );
    assert_eq!(outcome.sockets, 1.0);
    assert_close(outcome.time_s, 1e6 / 0.2);
}

const MEASURED: Sustained = Sustained {
    sequential: [40.0, 40.0, 10.0, 30.0, 50.0],
    random: [2.0; 5],
};

#[test]
fn between_two_measurements_the_time_is_interpolated() {
    for (write_share, gb_s) in [(0.0, 40.0), (0.375, 16.0), (0.5, 10.0), (1.0, 50.0)] {
        assert_close(MEASURED.gb_s(Access::Sequential, write_share), gb_s);
    }
}

#[test]
fn a_measured_bandwidth_replaces_the_peak_and_a_smaller_figure_caps_it() {
    let study = settings("core.speed=1000");
    let outcome = |workload, unit_gb_s| {
        let (workload, store) = (built_in(workload), &study.store["pcm"]);
        let cluster = Cluster::new(&study, store, &workload, Some(MEASURED)).unwrap();
        cluster.run(&design(&study, 1, 1, unit_gb_s, 80.0))
    };
    assert_close(outcome("checksum", 32.0).time_s, 25.0 * 1.1 / 40.0);
    assert_close(outcome("checksum", 6.4).time_s, 25.0 * 1.1 / 6.4);
    assert_close(outcome("search", 32.0).time_s, 25.0 * 0.011 / 2.0 + 25e-9);
    assert_close(outcome("search", 32.0).peak_socket_w, 1.83 + 7.68 + 20.0);
}

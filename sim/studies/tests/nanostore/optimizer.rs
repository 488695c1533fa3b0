//! The optimizer's objectives and limits.

use itertools::iproduct;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use twindimm_studies::nanostore::{
    Core, Design, Limit, Outcome, Search, Study, StudyError, Workload,
};

use crate::{assert_close, built_in, run, settings};

fn on_pcm(workload: &str, keys: &str) -> Search {
    let study = settings(&format!("stores=[pcm] links_gbit_s=[0.01,0.1,1] {keys}"));
    let comparison = Study::new(&study).compare(&built_in(workload)).unwrap();
    comparison.stores[0].1.clone().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_best_design_heads_a_plain_list_of_those_allowed(
        workload in prop::sample::select(Vec::from_iter(Workload::built_in_names())),
        store in prop::sample::select(vec!["dram", "pcm", "memristor"]),
        objective in 0..3usize,
        power in 25.0..60.0f64,
        network in 30.0..400.0f64,
        response in 0.6..1.5f64,
    ) {
        let name = ["performance", "efficiency", "energy-delay"][objective];
        let study = settings(&format!(
            "objective={name} stores=[{store}] max_cores=40 frequencies_ghz=[0.1,2] \
             links_gbit_s=[0.001,0.1,4] power_limit_w_cm2={power} \
             network_limit_gbit_s={network} response_limit_s={response}"
        ));
        let (is_interactive, workload) = (workload == "search", built_in(workload));
        let comparison = Study::new(&study).compare(&workload).unwrap();
        let table = &study.store[store];
        // Two disks a socket, or sixteen DIMMs.
        let socket_gb = if workload.baseline() == "hdd" { 12_000.0 } else { 256.0 };
        let baseline_sockets = workload.dataset_gb() / socket_gb;

        let (bandwidths, links) = (&table.bandwidths_gb_s, [0.001, 0.1, 4.0]);
        let designs = iproduct!([0.1, 2.0], [2, 4], [512, 1024], 1..=40, bandwidths, links);
        let outcomes = designs.map(|(clock, width, cache, cores, &unit_gb_s, link_gbit_s)| {
            let core = Core::new(&study.core, clock, width, cache);
            let design = Design { core, cores, units: table.units[0], unit_gb_s, link_gbit_s };
            run(&study, store, &workload, &design)
        });
        let allowed = Vec::from_iter(outcomes.filter(|it| {
            it.peak_socket_w / (table.die_mm2 / 100.0) <= power
                && it.sockets * it.design.link_gbit_s <= baseline_sockets * network
                && (!is_interactive || it.time_s <= response)
        }));
        let cost = |it: &Outcome| {
            [it.time_s, it.energy.total(), it.time_s * it.energy.total()][objective]
        };
        let search = comparison.stores[0].1.as_ref().unwrap();
        let best = search.best.unwrap();
        prop_assert_eq!(search.allowed, allowed.len() as u64);
        prop_assert!(allowed.contains(&best));
        assert_close(cost(&best), allowed.iter().map(cost).fold(f64::INFINITY, f64::min));
    }
}

#[test]
fn each_limit_is_named_until_it_is_lifted() {
    for (workload, keys, limit, lifted) in [
        ("video", "", Limit::Power, "power_limit_w_cm2=1e3"),
        ("sort", "", Limit::Network, "network_limit_gbit_s=1e3"),
        (
            "search",
            "objective=efficiency frequencies_ghz=[0.01,2] core.idle_w=0",
            Limit::Response,
            "response_limit_s=1e3",
        ),
        (
            "video",
            "max_cores=140 caches_kib=[1024] power_limit_w_cm2=1e3",
            Limit::Area,
            "core.cache_mm2=0.5",
        ),
    ] {
        let held = on_pcm(workload, keys);
        let freed = on_pcm(workload, &format!("{keys} {lifted}"));
        assert!(held.held_by.contains(&limit), "{limit}: {held:?}");
        assert!(!freed.held_by.contains(&limit), "{limit}: {freed:?}");
        assert_ne!(held.best.unwrap().time_s, freed.best.unwrap().time_s);
    }
}

#[test]
fn more_power_for_the_baseline_leaves_the_network_limit_as_it_was() {
    let best = |power| {
        let keys = format!("links_gbit_s=[0.01,0.1,4,10] power_limit_w_cm2={power}");
        on_pcm("sort", &keys).best.unwrap()
    };
    assert_eq!(best(100).design.link_gbit_s, 0.1);
    assert_eq!(best(100), best(32));
}

#[test]
fn of_equally_fast_designs_the_one_with_no_idle_link_wins() {
    let search = on_pcm("video", "objective=performance links_gbit_s=[0.02,0.01]");
    assert_eq!(search.best.unwrap().design.link_gbit_s, 0.01);
}

#[test]
fn the_baseline_keeps_its_core_and_its_objective() {
    let baseline = |keys| {
        let study = settings(&format!("stores=[dram] {keys}"));
        *Study::new(&study)
            .compare(&built_in("sort"))
            .unwrap()
            .baseline()
    };
    assert_eq!(
        baseline(""),
        baseline("objective=efficiency frequencies_ghz=[0.1]")
    );
}

#[test]
fn a_store_may_have_no_design_but_the_baseline_must() {
    let search = on_pcm("video", "store.pcm.idle_w=33");
    assert_eq!((search.best, search.allowed), (None, 0));
    assert_eq!(search.held_by, [Limit::Power]);

    let study = settings("response_limit_s=1e-3");
    let error = Study::new(&study).compare(&built_in("search")).unwrap_err();
    assert_eq!(error, StudyError::OutOfLimits(vec![Limit::Response]));
}

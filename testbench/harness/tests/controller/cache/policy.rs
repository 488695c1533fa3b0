//! Replacement, what a partner costs, and the cache of selectors.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use twindimm_controller::cache::{Counts, Entry};
use twindimm_harness::{ScriptedRequest, Testbench};
use twindimm_memory::cache::{FaultMap, Setup};
use twindimm_memory::{Config, programming};

use super::{address, fault_map, small};
use crate::support::{Run, configure, lockstep, read, script, verilog, write};

fn with_faults(config: &Config, cells: &str, requests: &[ScriptedRequest]) -> Run {
    let faults = fault_map(config, cells);
    Run::of(
        Testbench::new(config)
            .lockstep(verilog(config))
            .fault_map(&faults),
        &mut script(requests),
    )
}

fn counts(run: &Run) -> Counts {
    run.statistics.cache.as_ref().unwrap().counts
}

/// Hits, misses, bypasses and writebacks, from a list for each set with its usable blocks' places.
fn plain_lru(entries: &[Entry], requests: &[ScriptedRequest]) -> [u64; 4] {
    let mut sets = vec![Vec::<(u64, bool)>::new(); 8];
    let [mut hits, mut misses, mut bypasses, mut writebacks] = [0; 4];
    for request in requests {
        let set = (request.address / 64 % 8) as usize;
        let places = entries[4 * set..][..4]
            .iter()
            .filter(|&&it| it != Entry::Unusable)
            .count();
        let (list, mut is_dirty) = (&mut sets[set], request.strobe.is_some());
        if places == 0 {
            bypasses += 1;
            continue;
        }
        if let Some(found) = list.iter().position(|it| it.0 == request.address) {
            hits += 1;
            is_dirty |= list.remove(found).1;
        } else {
            misses += 1;
            writebacks += u64::from(list.len() == places && list.remove(0).1);
        }
        list.push((request.address, is_dirty));
    }
    [hits, misses, bypasses, writebacks]
}

#[test]
fn replacement_is_lru_over_the_usable_blocks() {
    for (seed, settings) in (0..).zip([
        "",
        "scheme=obi bit_fault_rate=0.003",
        "bit_fault_rate=0.02 pairing=whole-cache",
    ]) {
        let (config, dice) = (small(settings), &mut Pcg64::seed_from_u64(seed));
        let requests = Vec::from_iter((0..400).map(|turn| {
            [read, write][dice.random_range(0..2)](turn, 64 * dice.random_range(0..48))
        }));
        let setup = Setup::known(&config.cache, FaultMap::generate(&config.cache));
        let found = counts(&lockstep(&config, &requests));
        let expected = plain_lru(&setup.tables[0].entries, &requests);
        assert_eq!(
            [found.hits, found.misses, found.bypasses, found.writebacks],
            expected
        );
    }
}

#[test]
fn a_partner_costs_a_clock_for_its_data_and_one_for_a_tag_in_another_set() {
    let line = address(0, 1);
    let requests = [write(0, line), read(50, line), read(150, line)];
    // Blocks 0 to 2 have a fault in common, and so does block 3 but for the last case.
    let dead = "0 7;1 7;2 7";
    let latency = |pairing: &str, cells: &str| {
        with_faults(
            &small(&format!("pairing={pairing}")),
            &format!("{dead};{cells}"),
            &requests,
        )
        .latency(2)
    };
    assert_eq!(latency("same-set", "31 0"), 9);
    assert_eq!(latency("whole-cache", "3 7;31 0"), 11);
    assert_eq!(latency("adjacent", "3 8"), 10);
}

#[test]
fn selectors_are_fetched_again_once_they_have_lost_their_place() {
    // Each set has two pairs, and the four lines on chip hold those of two sets.
    let cells = String::from_iter((0..32).map(|block| format!("{block} {block};")));
    let fetches = |sets: &[u64]| {
        let each = |kind: fn(_, _) -> _| sets.iter().map(move |&set| kind(0, address(set, 1)));
        let mut requests = Vec::from_iter(each(write).chain(each(read)).chain(each(read)));
        // One at a time, or a later read would pass one that waits.
        (0..)
            .zip(&mut requests)
            .for_each(|(turn, it)| it.at = 100 * turn);
        let run = with_faults(&small(""), &cells, &requests);
        assert_eq!(run.accesses().len() as u64, counts(&run).selector_fetches);
        counts(&run).selector_fetches
    };
    assert_eq!([fetches(&[0, 1]), fetches(&[0, 2])], [2, 4]);
}

#[test]
fn misses_overlap_and_hits_pass_them() {
    let mut requests = vec![write(0, address(7, 0))];
    requests.extend((0..4).map(|set| read(10, address(set, 0))));
    requests.push(read(10, address(7, 0)));
    let run = lockstep(&small(""), &requests);
    assert!(run.completion(4).completed - run.completion(1).completed < run.latency(1));
    assert_ne!(run.order().last(), Some(&5));
}

#[test]
fn later_requests_pass_one_that_waits_for_its_selectors() {
    let [paired, sound] = [0, 5].map(|set| address(set, 1));
    let requests = [
        write(0, paired),
        write(0, sound),
        read(50, paired),
        read(50, sound),
    ];
    let run = with_faults(&small(""), "0 1;1 2;2 3;3 4", &requests);
    assert_eq!(counts(&run).selector_fetches, 1);
    assert_eq!(run.order(), [0, 1, 3, 2]);
}

#[test]
fn a_stream_of_misses_keeps_the_data_bus_busy() {
    let config = configure("ddr2-667-l2", "");
    let requests = Vec::from_iter((0..20_000).map(|line| read(0, 64 * line)));
    let run = Run::of(Testbench::new(&config), &mut script(&requests));
    let clocks_each = run.statistics.activity.end.0 as f64 / 20_000.0;
    assert!(clocks_each < 4.2, "{clocks_each}");
}

#[test]
fn a_hit_is_not_starved_by_misses_with_dirty_victims() {
    const LINES: u64 = 16 * 1024;
    let config = configure("ddr2-667-l2", "cache.bit_fault_rate=0");
    let mut requests = Vec::from_iter((0..LINES).map(|line| write(0, 64 * line)));
    requests.extend((LINES..2 * LINES).map(|line| read(0, 64 * line)));
    let hit = LINES as usize + 2000;
    requests.insert(hit, read(0, 64 * (LINES - 1)));
    let run = Run::of(Testbench::new(&config), &mut script(&requests));
    assert_eq!(counts(&run).hits, 1);
    assert!(run.latency(hit as _) < 100, "{}", run.latency(hit as _));
}

#[test]
fn an_address_among_the_selectors_wraps() {
    let config = small("bit_fault_rate=0.005");
    let [reachable, all] =
        [programming::reachable_lines, programming::capacity_in_lines].map(|lines| lines(&config));
    assert_eq!(all - reachable, 16);
    let mut requests = Vec::from_iter((reachable - 16..all).map(|line| write(0, 64 * line)));
    requests.extend((0..200).map(|line| read(0, 64 * (line % 100))));
    assert_eq!(
        lockstep(&config, &requests).statistics.traffic.wrapped(),
        16
    );
}

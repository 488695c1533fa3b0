//! The cache's registers.

use twindimm_controller::cache::Register::*;
use twindimm_controller::{Cycle, RegisterAccess};
use twindimm_harness::Testbench;
use twindimm_memory::programming;

use super::{TWO_PAIRS_AND_A_DEAD_SET, address, fault_map, small};
use crate::support::{Waves, read, script, verilog, write};

#[test]
fn the_counters_count_and_a_running_cache_keeps_its_tables() {
    let registers = [
        Mode,
        Test,
        SelectorBase,
        Partner,
        Entry,
        Hits,
        Misses,
        Bypasses,
        Writebacks,
        SelectorFetches,
    ];
    let accesses = [Some(0), None].map(|write| {
        registers.map(|it| RegisterAccess {
            address: it.address(),
            write,
        })
    });
    let accesses = Vec::from_iter((1000..).map(Cycle).zip(accesses.concat()));
    // Three lines in a set with two pairs, then the last again, and then one of a dead set.
    let mut requests = Vec::from([1, 2, 3, 3, 3].map(|tag| write(0, address(0, tag))));
    requests.extend([read(0, address(1, 0)); 4]);
    requests.push(read(1100, address(0, 3)));

    let config = small("");
    let faults = fault_map(&config, TWO_PAIRS_AND_A_DEAD_SET);
    let bench = Testbench::new(&config)
        .lockstep(verilog(&config))
        .fault_map(&faults);
    let (_, waves) = Waves::of(
        bench.access_registers(&accesses),
        &config,
        &requests,
        1001..1021,
    );
    let expected = [
        2,
        0,
        programming::reachable_lines(&config),
        1,
        3 << 18,
        2,
        3,
        4,
        1,
        1,
    ];
    assert_eq!(waves.values("cache.reg_rdata"), [expected; 2].concat());
}

#[test]
fn a_cache_that_is_left_stopped_is_a_hang() {
    let stop = RegisterAccess {
        address: Run.address(),
        write: Some(0),
    };
    for requests in [&[read(0, 0)][..], &[read(0, 0), read(500, 0)]] {
        let outcome = Testbench::new(&small(""))
            .access_registers(&[(Cycle(2), stop)])
            .run(&mut script(requests));
        let failure = outcome.unwrap().failure().unwrap();
        assert!(
            failure.ends_with("neither took a request nor came to rest"),
            "{failure}"
        );
    }
}

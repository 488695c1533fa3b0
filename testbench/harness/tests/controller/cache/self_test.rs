//! The March test.

use twindimm_harness::Testbench;
use twindimm_memory::cache::{FaultMap, self_test};

use super::small;
use crate::support::{read, script};

#[test]
fn it_finds_exactly_the_faulty_cells_at_each_voltage() {
    for kind in ["stuck-at-zero", "stuck-at-one", "random", "mixed"] {
        let cache = small(&format!("voltages=[1.1,0.7,0.85] fault_kind={kind}")).cache;
        let faults = FaultMap::generate(&cache);
        assert!(
            faults.levels()[1].cells().any(|(_, cell)| cell >= 512),
            "a tag is faulty"
        );
        assert_eq!(self_test(&cache, &faults, |_| {}), faults.levels());
    }
}

#[test]
fn without_its_repeats_some_cells_that_read_at_random_slip_through() {
    let cache = small("bit_fault_rate=0.2 fault_kind=random test_reads=1").cache;
    let faults = FaultMap::generate(&cache);
    let [found, all] =
        [&self_test(&cache, &faults, |_| {})[0], &faults.levels()[0]].map(|it| it.cells().count());
    // Five reads, each of which such a cell passes half the time.
    let missed = 1.0 - found as f64 / all as f64;
    assert!((missed - 1.0 / 32.0).abs() < 0.01, "{missed}");
}

#[test]
fn its_accesses_are_those_of_march_c_minus() {
    let cache = small("test_reads=1").cache;
    let mut seen = Vec::new();
    self_test(&cache, &FaultMap::generate(&cache), |clock| {
        let access = clock.twin.sram_access(clock.now).data;
        let write = (access.line.strobe != 0).then_some(access.line.bytes[0] & 1);
        seen.extend((access.reads || write.is_some()).then_some((access.block, write)));
    });
    let (up, down) = (Vec::from_iter(0..32), Vec::from_iter((0..32).rev()));
    let elements: [(_, &[_]); 6] = [
        (&up, &[Some(0)]),
        (&up, &[None, Some(1)]),
        (&up, &[None, Some(0)]),
        (&down, &[None, Some(1)]),
        (&down, &[None, Some(0)]),
        (&up, &[None]),
    ];
    let mut expected = Vec::new();
    for (blocks, steps) in elements {
        expected.extend(
            blocks
                .iter()
                .flat_map(|&block| steps.iter().map(move |&step| (block, step))),
        );
    }
    assert_eq!(seen, expected);
}

#[test]
fn wrong_data_from_a_cell_that_slipped_through_names_the_cause() {
    let config = small("bit_fault_rate=0.01 fault_kind=random test_reads=1");
    let requests = Vec::from_iter((0..2000).map(|turn| read(0, 64 * (turn / 10))));
    let outcome = Testbench::new(&config)
        .carry_data(true)
        .run(&mut script(&requests));
    let failure = outcome.unwrap().failure().unwrap();
    assert!(
        failure.starts_with("faulty cells that the cache's self-test missed: "),
        "{failure}"
    );
}

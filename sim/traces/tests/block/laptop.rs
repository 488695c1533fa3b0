//! The laptop scenario.

use std::collections::HashSet;

use twindimm_traces::block::{BlockRequest, LaptopScenario};

/// The requests between pauses of a minute or more.
fn stages(requests: &[BlockRequest]) -> Vec<&[BlockRequest]> {
    let is_same_stage = |a: &BlockRequest, b: &BlockRequest| b.time_ns - a.time_ns < 60_000_000_000;
    requests.chunk_by(is_same_stage).collect()
}

/// The distinct extents, and their size in tenths of a megabyte.
fn extents(requests: &[BlockRequest]) -> (usize, u64) {
    let extents: HashSet<_> = requests.iter().map(|it| (it.offset, it.size)).collect();
    let bytes: u64 = extents.iter().map(|&(_, size)| size).sum();
    (extents.len(), bytes / 100_000)
}

#[test]
fn the_stages_are_the_paper_s_with_the_sizes_of_its_table_3() {
    for seed in 0..3 {
        let scenario = LaptopScenario::new(seed);
        assert!(scenario.requests().is_sorted_by_key(|it| it.time_ns));
        let stage_6_ns = (4 * 600 + 5 + 5 * 120) * 1_000_000_000;
        let (music, work): (Vec<BlockRequest>, Vec<_>) =
            (scenario.requests().iter()).partition(|it| it.device == 0 && it.time_ns >= stage_6_ns);
        // With the 700 objects of 30 MB, which the next test checks, make has 2,579 and 72.5 MB.
        let (make, grep) = ((1879, 425), (1332, 504));
        let reads = Vec::from_iter(work.iter().copied().filter(|it| !it.is_write));
        let found = stages(&reads)
            .into_iter()
            .map(|it| (it[0].device, extents(it)));
        assert_eq!(
            found.collect::<Vec<_>>(),
            [
                (0, make),
                (1, make),
                (0, make),
                (2, grep),
                (0, make),
                (2, make),
                (2, make)
            ]
        );
        assert_eq!((stages(&music).len(), extents(&music).1), (1, 479));
        assert_eq!(music[0].time_ns, stages(&work)[5][0].time_ns);
    }
}

#[test]
fn a_compile_takes_time_by_its_source_s_size_and_writes_whole_blocks() {
    let scenario = LaptopScenario::new(1);
    let compiles = Vec::from_iter(stages(scenario.requests())[0].split_inclusive(|it| it.is_write));
    assert_eq!(compiles.len(), 700);
    let mut written = 0;
    for compile in compiles {
        let [source, .., header, object] = compile else {
            panic!("{compile:?} has no header");
        };
        let length_ns = object.time_ns - source.time_ns;
        // 600 s for 30 MB.
        assert!((length_ns as f64 / source.size as f64 - 20_000.0).abs() < 1.0);
        assert!(header.time_ns - source.time_ns < length_ns / 4);
        assert_eq!((object.offset % 4096, object.size % 4096), (0, 0));
        written += object.size;
    }
    assert!((30_000_000..30_000_000 + 700 * 4096).contains(&written));
}

#[test]
fn the_seed_decides_the_requests() {
    let [first, again, other] = [1, 1, 2].map(LaptopScenario::new);
    assert!(first.requests() == again.requests());
    assert!(first.requests() != other.requests());
}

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
        let (make, grep) = ((2579, 725), (1332, 504));
        let found = stages(&work)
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
fn the_seed_decides_the_requests() {
    let [first, again, other] = [1, 1, 2].map(LaptopScenario::new);
    assert!(first.requests() == again.requests());
    assert!(first.requests() != other.requests());
}

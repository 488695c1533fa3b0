//! Synthetic block traces.

use std::collections::{HashMap, HashSet};

use twindimm_traces::block::{BlockGenerator, BlockRequest, Workload};

use crate::support::{brief, read};

const GIB: f64 = (1u64 << 30) as f64;

fn scaled(name: &str, factor: f64) -> Workload {
    name.parse::<Workload>().unwrap().scaled(factor).unwrap()
}

fn small() -> Workload {
    scaled("synthetic-msn-befs", 0.02)
}

fn generate(workload: &Workload) -> Vec<BlockRequest> {
    BlockGenerator::new(workload).unwrap().collect()
}

/// The distinct bytes that `requests` touch, counted in blocks of `block` bytes.
fn working_set(requests: &[BlockRequest], block: u64) -> u64 {
    let blocks = requests.iter().flat_map(|request| {
        let touched = request.offset / block..(request.offset + request.size).div_ceil(block);
        touched.map(|block| (request.device, block))
    });
    blocks.collect::<HashSet<_>>().len() as u64 * block
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found / expected - 1.0).abs() < tolerance,
        "{found} is not {expected}"
    );
}

#[test]
fn the_three_servers_match_table_ii() {
    for (name, factor, working_set_gib, traffic_gib, seconds, disks) in [
        ("synthetic-tpcc", 0.005, 66.53, 465.3, 360.0, 305),
        ("synthetic-lm-tbe", 0.02, 143.9, 205.5, 3604.0, 12),
        ("synthetic-msn-befs", 0.1, 10.58, 18.05, 603.0, 12),
    ] {
        let requests = generate(&scaled(name, factor));
        let assert_matches =
            |found: u64, expected| assert_near(found as f64, expected * factor, 0.001);
        assert_matches(working_set(&requests, 64 << 10), working_set_gib * GIB);
        assert_matches(working_set(&requests, 8 << 10), working_set_gib * GIB);
        assert_matches(
            requests.iter().map(|request| request.size).sum(),
            traffic_gib * GIB,
        );
        assert_matches(requests.last().unwrap().time_ns, seconds * 1e9);
        assert_eq!(
            requests.iter().map(|request| request.device + 1).max(),
            Some(disks)
        );
        assert!(requests.is_sorted_by_key(|request| request.time_ns));
    }
}

#[test]
fn the_totals_hold_whatever_is_assumed() {
    for (size, exponent, burstiness) in [(512, 0.0, 0.0), (4096, 1.0, 10.0), (1 << 20, 10.0, 1e-9)]
    {
        let mut workload = small();
        (workload.working_set_bytes, workload.traffic_bytes) = (3 << 20, 7 << 20);
        (
            workload.request_bytes,
            workload.zipf_exponent,
            workload.burstiness,
        ) = (size, exponent, burstiness);
        let requests = generate(&workload);
        assert_eq!(working_set(&requests, 512), 3 << 20);
        assert_eq!(working_set(&requests, 64 << 10), 3 << 20);
        assert_eq!(requests.len() as u64 * size, 7 << 20);
        assert_eq!(requests.last().unwrap().time_ns, 12_060_000_000);
    }
}

#[test]
fn each_assumption_shows_in_the_trace() {
    let mut workload = small();
    (workload.write_fraction, workload.burstiness) = (0.1, 2.0);
    let requests = generate(&workload);
    let count = requests.len() as f64;
    let writes = requests.iter().filter(|request| request.is_write).count();
    assert_near(writes as f64 / count, 0.1, 0.05);

    let mean = workload.seconds * 1e9 / count;
    let gaps = requests
        .windows(2)
        .map(|pair| (pair[1].time_ns - pair[0].time_ns) as f64);
    let variance = gaps.map(|gap| (gap - mean).powi(2)).sum::<f64>() / count;
    assert_near(variance.sqrt() / mean, 2.0, 0.05);

    let [even, skewed] = [0.0, 1.0].map(|exponent| {
        workload.zipf_exponent = exponent;
        let mut uses = HashMap::<_, u32>::new();
        for request in generate(&workload) {
            *uses.entry((request.device, request.offset)).or_default() += 1;
        }
        uses.into_values().max().unwrap()
    });
    assert!(even < 30 && skewed > 1000, "{even} {skewed}");
}

#[test]
fn a_first_part_is_the_start_of_the_whole_and_a_seed_changes_it() {
    let mut workload = small();
    let mut whole = generate(&workload);
    whole.retain(|request| request.time_ns <= 1_500_000_000);
    workload.first_seconds = Some(1.5);
    assert!(whole.len() > 1000 && generate(&workload) == whole);
    workload.seed = 2;
    assert_ne!(generate(&workload)[..10], whole[..10]);
}

#[test]
fn the_file_reads_back_as_synthetic_with_nothing_assumed() {
    let workload = scaled("synthetic-tpcc", 0.0002);
    let mut file = Vec::new();
    BlockGenerator::new(&workload)
        .unwrap()
        .write_csv(&mut file)
        .unwrap();
    let (requests, trace) = read(&[file], "");
    assert!(generate(&workload).into_iter().map(brief).eq(requests));
    let notes = trace.notes()[0].to_string();
    assert!(trace.is_synthetic() && notes.contains("synthetic") && !notes.contains("assumed"));
}

#[test]
fn an_impossible_workload_is_refused() {
    type Change = fn(&mut Workload);
    let changes: [(Change, &str); 9] = [
        (|workload| workload.request_bytes = 1000, "request size"),
        (|workload| workload.working_set_bytes = 4096, "working set"),
        (|workload| workload.traffic_bytes = 1 << 20, "traffic"),
        (|workload| workload.seconds = f64::NAN, "duration"),
        (|workload| workload.disks = 0, "disks"),
        (|workload| workload.write_fraction = 1.5, "write fraction"),
        (|workload| workload.zipf_exponent = -1.0, "Zipf"),
        (|workload| workload.burstiness = 11.0, "burstiness"),
        (
            |workload| workload.first_seconds = Some(f64::NAN),
            "first part",
        ),
    ];
    for (change, part) in changes {
        let mut workload = small();
        change(&mut workload);
        let error = BlockGenerator::new(&workload).unwrap_err().to_string();
        assert!(error.contains(part), "{error}");
    }
}

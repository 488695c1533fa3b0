//! The embedded example, and public traces from the folder that `TWINDIMM_SHARED` names.

#[expect(dead_code, reason = "these tests read files, not texts")]
mod common;

use std::path::PathBuf;

use common::{Outcome, drain};
use twindimm_traces::{ReadOptions, Trace};

fn shared(file: &str) -> Option<Outcome> {
    let Some(folder) = std::env::var_os("TWINDIMM_SHARED") else {
        eprintln!("skipped: set TWINDIMM_SHARED to the folder that holds traces/{file}");
        return None;
    };
    let path = PathBuf::from(folder).join("traces").join(file);
    Some(drain(Trace::open(&path, &ReadOptions::default())))
}

/// The format, the reads, the writes and the last time.
fn summary(found: &Outcome) -> (&str, usize, usize, u64) {
    assert_eq!(found.error, None);
    let writes = found
        .records
        .iter()
        .filter(|(.., is_write)| *is_write)
        .count();
    let (last_time, ..) = *found.records.last().unwrap();
    (
        found.format,
        found.records.len() - writes,
        writes,
        last_time,
    )
}

#[test]
fn the_example_is_whole() {
    let found = drain(Trace::example(&ReadOptions::default()));
    assert_eq!(summary(&found), ("ramulator-cpu", 2759, 1491, 1_347_647));
}

#[test]
fn public_memory_traces_have_their_known_counts() {
    for (file, expected) in [
        ("403.gcc.gz", ("ramulator-cpu", 45_675, 4_349, 203_728_524)),
        ("444.namd.gz", ("ramulator-cpu", 21_403, 2_861, 200_015_907)),
        (
            "456.hmmer.gz",
            ("ramulator-cpu", 565_407, 540_737, 199_984_231),
        ),
        (
            "464.h264ref.gz",
            ("ramulator-cpu", 252_571, 122_735, 202_454_811),
        ),
        ("mase_art.trc.gz", ("mase", 5_365, 33_009, 14_712_444)),
        ("fluidshort.usimm", ("usimm", 6_676, 3_086, 441_229)),
    ] {
        let Some(found) = shared(&format!("memory/{file}")) else {
            return;
        };
        assert_eq!(summary(&found), expected, "{file}");
    }
}

#[test]
fn public_block_traces_are_refused_by_name() {
    for (file, kind) in [
        ("Financial1.head.spc", "SPC"),
        ("MSN-FS.trace.gz", "DiskSim"),
        ("cloudPhysicsIO.csv.zst", "CSV"),
        ("financial1.10k.ascii", "DiskSim"),
        ("hm_0.7k.csv", "MSR"),
        ("src1_0.10k.csv", "MSR"),
        ("t0038.iolog", "fio"),
        ("tpcc-small.trace", "DiskSim"),
        ("wiscsee.blkparse.txt", "blkparse"),
    ] {
        let Some(found) = shared(&format!("block/{file}")) else {
            return;
        };
        let error = found.error.unwrap();
        assert!(
            error.contains(&format!(":1: this is a block I/O trace ({kind}")),
            "{error}"
        );
        assert!(error.contains("`twindimm host`"), "{error}");
    }
}

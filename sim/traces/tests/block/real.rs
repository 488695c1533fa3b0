//! Public traces from the folder that `TWINDIMM_SHARED` names.

use std::path::PathBuf;

use twindimm_traces::block::{BlockOptions, BlockTrace};

/// Requests, writes, devices, bytes, the sum of the offsets and the last time in ns, as counted by
/// a separate script.
#[rustfmt::skip]
const FILES: [(&str, [u64; 6]); 14] = [
    ("Financial1.head.spc", [949, 766, 16, 2_570_752, 177_365_484_032, 28_442_623_000]),
    ("MSN-FS.trace.gz", [149_999, 19_516, 1, 2_622_644_224, 14_009_705_452_171_264, 143_068_077_000]),
    ("cloudPhysicsIO.csv.zst", [113_872, 66_898, 1, 4_205_978_112, 1_648_273_262_865_920, 7_200_000_000_000]),
    ("financial1.10k.ascii", [10_000, 5_923, 22, 55_279_104, 1_505_153_456_128, 259_601_203_125]),
    ("hm_0.7k.csv", [7_016, 1_196, 1, 84_810_240, 28_054_479_193_088, 148_405_501_300]),
    ("hm_1.writes13k.csv", [13_069, 13_069, 1, 276_893_184, 8_832_147_275_264, 324_327_705_337_400]),
    ("rsrch_1.csv", [13_780, 13_738, 1, 171_779_584, 526_897_344_074_752, 576_557_644_379_100]),
    ("src1_0.10k.csv", [10_000, 10_000, 1, 69_818_368, 162_403_375_652_864, 8_055_042_373_300]),
    ("t0038.iolog", [10, 10, 1, 40_960, 184_320, 57_000]),
    ("tpcc-small.trace", [6_999, 2_618, 16, 59_718_656, 843_233_496_381_952, 136_489_000]),
    ("wdev_1.csv", [1_055, 1_055, 1, 5_537_792, 5_655_435_957_248, 595_003_214_016_900]),
    ("wdev_3.csv", [682, 671, 1, 3_702_784, 3_581_670_515_712, 596_961_941_122_500]),
    ("wiscsee.blkparse.txt", [673, 512, 1, 134_877_184, 42_125_787_136, 449_964_489]),
    ("wsrch-small.trace", [24_783, 4, 6, 382_117_888, 281_061_663_285_248, 60_055_212_000]),
];

fn totals(files: &[&str]) -> Option<[u64; 6]> {
    let Some(folder) = std::env::var_os("TWINDIMM_SHARED") else {
        eprintln!("skipped: set TWINDIMM_SHARED to the folder that holds traces/block");
        return None;
    };
    let folder = PathBuf::from(folder).join("traces/block");
    let paths: Vec<_> = files.iter().map(|file| folder.join(file)).collect();
    let mut trace = BlockTrace::open(&paths, &BlockOptions::default()).unwrap();
    let requests: Vec<_> = trace.by_ref().map(Result::unwrap).collect();
    assert!(requests.is_sorted_by_key(|request| request.time_ns));
    let progress = trace.progress();
    assert_eq!(Some(progress.done_bytes), progress.total_bytes);
    Some([
        requests.len() as u64,
        requests.iter().filter(|request| request.is_write).count() as u64,
        trace.devices().len() as u64,
        requests.iter().map(|request| request.size).sum(),
        requests.iter().map(|request| request.offset).sum(),
        requests.last().unwrap().time_ns,
    ])
}

#[test]
fn every_file_is_read_whole() {
    for (file, expected) in FILES {
        let Some(found) = totals(&[file]) else { return };
        assert_eq!(found, expected, "{file}");
    }
}

#[test]
fn all_the_files_merge_with_nothing_lost() {
    let Some([sums @ .., last_ns]) = totals(&FILES.map(|(file, _)| file)) else {
        return;
    };
    let expected =
        std::array::from_fn(|index| FILES.iter().map(|(_, totals)| totals[index]).sum::<u64>());
    assert_eq!(sums, expected);
    // From the first row of src1_0 to the last of wdev_3.
    assert_eq!(
        last_ns,
        (128_172_379_937_472_481 - 128_166_373_321_652_068) * 100
    );
}

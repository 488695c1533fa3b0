//! Hit counts on public traces from the folder that `TWINDIMM_SHARED` names.

use std::path::{Path, PathBuf};

use twindimm_host::cache::{BlockKey, BufferCache, PolicyKind, PolicySettings};
use twindimm_traces::block::{BlockOptions, BlockTrace};

const FRAMES: [usize; 4] = [16, 256, 4096, 65536];

/// File, block size in KiB, accesses, and the hits of LRU and of CLOCK with each of `FRAMES`.
type Case = (&'static str, u64, usize, [u64; 4], [u64; 4]);

/// What libCacheSim 0.3.5 counted, as `bench/cache.py --only hits TRACE...` prints it. That script
/// has its own trace parser.
#[rustfmt::skip]
const LIBCACHESIM: &[Case] = &[
    ("Financial1.head.spc", 4, 1408, [545, 913, 917, 917], [526, 907, 917, 917]),
    ("Financial1.head.spc", 64, 974, [617, 846, 846, 846], [621, 846, 846, 846]),
    ("MSN-FS.trace.gz", 4, 640294, [4, 28, 654, 7909], [4, 28, 656, 8209]),
    ("MSN-FS.trace.gz", 64, 173563, [5765, 11240, 23062, 53271], [5778, 11320, 23266, 58600]),
    ("cloudPhysicsIO.csv.zst", 4, 1141869, [50724, 101580, 119360, 284517], [51082, 101546, 119420, 257923]),
    ("cloudPhysicsIO.csv.zst", 64, 177678, [81868, 97613, 116085, 158306], [81657, 97259, 116288, 158306]),
    ("financial1.10k.ascii", 4, 22511, [6370, 12769, 15116, 15189], [6337, 12687, 15099, 15189]),
    ("financial1.10k.ascii", 64, 10818, [7142, 9935, 10128, 10128], [7165, 9905, 10128, 10128]),
    ("hm_0.7k.csv", 4, 21260, [1847, 2608, 3556, 7737], [1868, 2607, 3567, 7737]),
    ("hm_0.7k.csv", 64, 7897, [4920, 5540, 6090, 6090], [4922, 5566, 6090, 6090]),
    ("hm_1.writes13k.csv", 4, 67933, [1350, 10781, 17761, 45703], [1364, 11030, 18190, 45703]),
    ("hm_1.writes13k.csv", 64, 16866, [4271, 11646, 15179, 15179], [4257, 11704, 15179, 15179]),
    ("rsrch_1.csv", 4, 42413, [840, 3664, 11227, 13638], [974, 3756, 11374, 13638]),
    ("rsrch_1.csv", 64, 15510, [8340, 10549, 13292, 13292], [8267, 10536, 13292, 13292]),
    ("src1_0.10k.csv", 4, 17046, [11, 204, 3723, 4382], [12, 205, 3494, 4382]),
    ("src1_0.10k.csv", 64, 10359, [5786, 6580, 7431, 7431], [5758, 6563, 7431, 7431]),
    ("t0038.iolog", 4, 10, [0, 0, 0, 0], [0, 0, 0, 0]),
    ("t0038.iolog", 64, 10, [9, 9, 9, 9], [9, 9, 9, 9]),
    ("tpcc-small.trace", 4, 20669, [24, 99, 127, 199], [25, 100, 137, 199]),
    ("tpcc-small.trace", 64, 7861, [51, 143, 162, 163], [54, 145, 162, 163]),
    ("wdev_1.csv", 4, 1354, [855, 985, 985, 985], [860, 985, 985, 985]),
    ("wdev_1.csv", 64, 1065, [1037, 1038, 1038, 1038], [1036, 1038, 1038, 1038]),
    ("wdev_3.csv", 4, 1586, [1222, 1270, 1270, 1270], [1147, 1270, 1270, 1270]),
    ("wdev_3.csv", 64, 700, [663, 667, 667, 667], [664, 667, 667, 667]),
    ("wiscsee.blkparse.txt", 4, 32929, [1, 74, 76, 156], [1, 74, 76, 156]),
    ("wiscsee.blkparse.txt", 64, 2209, [145, 147, 158, 158], [145, 147, 158, 158]),
    ("wsrch-small.trace", 4, 93312, [0, 0, 278, 283], [0, 0, 278, 283]),
    ("wsrch-small.trace", 64, 27269, [6405, 10778, 11434, 11956], [6242, 10724, 11365, 11956]),
];

/// An access to every block that each request overlaps.
fn accesses(path: &Path, block_bytes: u64) -> Vec<(BlockKey, bool)> {
    let trace = BlockTrace::open(&[path.into()], &BlockOptions::default()).unwrap();
    let accesses = trace.map(Result::unwrap).flat_map(|request| {
        let last_byte = request.offset + request.size - 1;
        let blocks = request.offset / block_bytes..=last_byte / block_bytes;
        let device = request.device;
        blocks.map(move |block| (BlockKey { device, block }, request.is_write))
    });
    accesses.collect()
}

fn hits(accesses: &[(BlockKey, bool)], policy: PolicyKind, frames: usize) -> u64 {
    let mut cache = BufferCache::new(vec![0; frames], policy, &PolicySettings::default());
    for &(key, is_write) in accesses {
        cache.access(key, is_write, 0);
    }
    cache.hits()
}

#[test]
fn lru_and_clock_hit_as_often_as_in_libcachesim() {
    let Some(folder) = std::env::var_os("TWINDIMM_SHARED") else {
        eprintln!("skipped: set TWINDIMM_SHARED to the folder that holds traces/block");
        return;
    };
    let folder = PathBuf::from(folder).join("traces/block");
    for &(file, block_kib, count, lru, clock) in LIBCACHESIM {
        let accesses = accesses(&folder.join(file), block_kib << 10);
        let ours = |policy| FRAMES.map(|frames| hits(&accesses, policy, frames));
        assert_eq!(
            (
                accesses.len(),
                ours(PolicyKind::LRU),
                ours(PolicyKind::CLOCK)
            ),
            (count, lru, clock),
            "{file} in blocks of {block_kib} KiB"
        );
    }
}

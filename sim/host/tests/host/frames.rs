//! Where the frames lie.

use std::collections::HashSet;

use twindimm_controller::{Command, CommandKind};
use twindimm_host::cache::{Frame, PolicyKind};
use twindimm_host::{Dma, Frames, FramesError, Server};
use twindimm_memory::engine::{self, Extras, Observer};
use twindimm_traces::block::BlockRequest;

use crate::support::configure;

fn frames(preset: &str, sets: &str) -> Result<Frames, FramesError> {
    Frames::new(&configure(preset, sets))
}

#[test]
fn placement_and_populating_order_the_ranks() {
    // Each of the three ranks holds four such blocks.
    let ranks = |sets: &str| {
        let memory =
            "fbdimm.dimms=2 memory.ranks=3 buffer_cache.block_size=64MiB buffer_cache.size=448MiB";
        frames("fbdimm-800", &format!("{memory} {sets}"))
            .unwrap()
            .ranks()
            .to_vec()
    };
    assert_eq!(ranks(""), [0, 0, 0, 0, 1, 1, 1]);
    assert_eq!(
        ranks("buffer_cache.populate=round-robin"),
        [0, 1, 0, 1, 0, 1, 0]
    );
    let spread = "buffer_cache.placement=spread";
    assert_eq!(ranks(spread), [0, 0, 0, 1, 1, 2, 2]);
    let random = |seed| {
        ranks(&format!(
            "{spread} buffer_cache.populate=random buffer_cache.seed={seed}"
        ))
    };
    let mut shuffled = random(1);
    assert!(shuffled == random(1) && shuffled != random(2));
    shuffled.sort();
    assert_eq!(shuffled, ranks(spread));
}

const MEMORIES: [(&str, &str); 6] = [
    ("fbdimm-800", ""),
    (
        "fbdimm-800",
        "memory.channels=2 fbdimm.dimms=3 memory.ranks=5",
    ),
    ("fbdimm-667", ""),
    ("ddr2-667", "memory.ranks=1"),
    ("ddr2-667", "memory.ranks=3 memory.bank_xor=true"),
    (
        "ddr2-800",
        "memory.ranks=7 memory.channels=2 memory.address_map=row:rank:channel:bank:column",
    ),
];

#[test]
fn the_whole_memory_is_used_once() {
    for (preset, sets) in MEMORIES {
        let config = configure(preset, sets);
        let frames = Frames::new(&config).unwrap();
        let capacity = twindimm_memory::programming::capacity_in_lines(&config) * 64;
        let all = (0..frames.ranks().len() as u32).map(|index| frames.address(Frame(index)));
        let addresses: HashSet<_> = all
            .filter(|address| address % 65536 == 0 && *address < capacity)
            .collect();
        assert_eq!(addresses.len() as u64 * 65536, capacity, "{preset} {sets}");
    }
}

/// The channel and the rank of each write.
struct Writes(Vec<(u8, u8)>);

impl Observer<()> for Writes {
    fn command(&mut self, command: &Command) {
        if command.kind == CommandKind::Write {
            self.0.push((command.channel, command.rank));
        }
    }
}

#[test]
fn every_line_of_a_frame_reaches_the_frame_s_rank() {
    let cache = "buffer_cache.size=2MiB buffer_cache.placement=spread buffer_cache.populate=random";
    let fill = |block: u64| {
        Ok(BlockRequest {
            time_ns: block * 100_000,
            device: 0,
            offset: block << 16,
            size: 1 << 16,
            is_write: true,
        })
    };
    for (preset, sets) in MEMORIES {
        let config = configure(preset, &format!("{sets} {cache}"));
        let frames = Frames::new(&config).unwrap();
        let server = Server::new(&config, &frames, PolicyKind::LRU, (0..32).map(fill)).unwrap();
        let mut writes = Writes(Vec::new());
        engine::run(
            &config,
            Extras::default(),
            &mut Dma::new(server).unwrap(),
            &mut writes,
        )
        .unwrap();
        let ranks = config.memory.ranks as u8;
        let expected = frames
            .ranks()
            .iter()
            .flat_map(|rank| [(rank / ranks, rank % ranks); 1024]);
        assert!(expected.eq(writes.0), "{preset} {sets}");
    }
}

#[test]
fn a_cache_that_cannot_be_laid_out_is_refused() {
    for (preset, sets, cause) in [
        (
            "fbdimm-800",
            "buffer_cache.size=5GiB",
            "larger than the memory",
        ),
        ("fbdimm-800", "buffer_cache.size=4KiB", "holds no block"),
        (
            "fbdimm-800",
            "memory.channels=4 buffer_cache.block_size=512",
            "more than the limit",
        ),
        (
            "ddr2-667",
            "buffer_cache.block_size=128KiB",
            "every 65536 bytes",
        ),
        ("fbdimm-667", "memory.channels=2", "every 8192 bytes"),
    ] {
        let message = frames(preset, sets).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

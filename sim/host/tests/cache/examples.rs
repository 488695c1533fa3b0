//! Cases small enough to work out by hand, and one very large.

use twindimm_host::cache::{
    BlockKey, BufferCache, Evicted, Frame, Lookup, PolicyKind, PolicySettings,
};

use crate::{key, windows};

/// Fills a cache with blocks A, B, C... in `ranks`, so that A is the stack's bottom. Then reads
/// `blocks`, and lists the victims with their ranks.
fn victims(policy: PolicyKind, settings: &PolicySettings, ranks: &[u8], blocks: &str) -> String {
    let mut cache = BufferCache::new(ranks.to_vec(), policy, settings);
    let reads = (b'A'..).take(ranks.len()).chain(blocks.bytes());
    let victims = reads.filter_map(|block| match cache.access(key(block), false, 0) {
        Lookup::Hit { .. } => None,
        Lookup::Miss { frame, evicted } => {
            let name = char::from(evicted?.key.block as u8);
            Some(format!("{name}{}", ranks[frame.index()]))
        }
    });
    victims.collect::<Vec<_>>().join(" ")
}

fn bottom_most(search: usize, threshold: usize, ranks: &[u8], blocks: &str) -> String {
    let settings = windows(search, threshold);
    victims(PolicyKind::BOTTOM_MOST, &settings, ranks, blocks)
}

/// Yue et al.'s Fig. 2, from its description: three ranks of three blocks, and windows of 5. A, B
/// and C lie in different ranks; rank 0 holds A, D and one more of the bottom five, which is E.
#[test]
fn figure_2_touches_one_rank_where_lru_touches_three() {
    let ranks = [0, 1, 2, 0, 0, 1, 2, 1, 2];
    let lru = victims(PolicyKind::LRU, &windows(5, 5), &ranks, "XYZ");
    assert_eq!(lru, "A0 B1 C2");
    assert_eq!(bottom_most(5, 5, &ranks, "XYZ"), "A0 D0 E0");
}

/// D enters the window when A leaves, and E when C does. By then rank 0 is no longer the fullest.
#[test]
fn the_victim_rank_is_kept_while_its_blocks_slide_into_the_window() {
    let ranks = [0, 1, 0, 1, 0, 2, 2, 2];
    assert_eq!(bottom_most(3, 3, &ranks, "WXYZ"), "A0 C0 E0 B1");
}

#[test]
fn a_hit_lifts_a_block_out_of_the_window() {
    let ranks = [0, 1, 0, 1, 2, 2];
    assert_eq!(bottom_most(3, 3, &ranks, "XCY"), "A0 B1");
}

#[test]
fn the_lowest_of_equally_full_ranks_is_chosen() {
    assert_eq!(bottom_most(4, 4, &[2, 1, 2, 1, 0], "X"), "B1");
}

/// Rank 2 is the fullest throughout, but out of reach until C enters the threshold window.
#[test]
fn a_rank_beyond_the_threshold_window_leaves_the_miss_to_lru() {
    let ranks = [0, 1, 2, 2, 2, 0];
    assert_eq!(bottom_most(5, 2, &ranks, "XY"), "A0 C2");
}

#[test]
fn a_window_that_the_other_ranks_cannot_fill_never_releases_the_victim_rank() {
    let ranks = [0, 0, 1, 1];
    assert_eq!(bottom_most(3, 3, &ranks, "WXYZ"), "A0 B0 W0 X0");
    assert_eq!(bottom_most(2, 2, &ranks, "WXYZ"), "A0 B0 C1 D1");
}

/// The hand spares A and B in its own order, whichever was hit last.
#[test]
fn clock_gives_a_second_chance_and_keeps_no_order_of_hits() {
    let victims = |policy| victims(policy, &PolicySettings::default(), &[0; 3], "BAXYZ");
    assert_eq!(victims(PolicyKind::CLOCK), "C0 A0 B0");
    assert_eq!(victims(PolicyKind::LRU), "C0 B0 A0");
}

#[test]
fn a_write_allocates_and_stays_dirty_until_cleaned_or_evicted() {
    let mut cache = BufferCache::new(vec![0], PolicyKind::LRU, &PolicySettings::default());
    let evicts = |key, is_dirty| Lookup::Miss {
        frame: Frame(0),
        evicted: Some(Evicted { key, is_dirty }),
    };
    let [first, second] = [0, 1].map(|device| BlockKey { device, block: 7 });
    cache.access(first, true, 0);
    cache.access(first, false, 1);
    assert_eq!(cache.access(second, true, 2), evicts(first, true));
    assert!(cache.dirty_blocks().eq([(Frame(0), second)]));
    cache.mark_clean(Frame(0));
    assert_eq!(cache.dirty_blocks().count(), 0);
    assert_eq!(cache.access(first, false, 3), evicts(second, false));
    assert_eq!((cache.accesses(), cache.hits()), (4, 1));
}

#[test]
fn policies_parse_from_their_names() {
    for &policy in PolicyKind::ALL {
        assert_eq!(policy.name().parse(), Ok(policy));
    }
    assert_eq!("Bottom-Most".parse(), Ok(PolicyKind::BOTTOM_MOST));
    assert_eq!(
        "mru".parse::<PolicyKind>().unwrap_err().to_string(),
        "unknown policy `mru`; the choices are lru, clock, bottom_most, linux, greedy_dual, \
         ps_bc, ps_bc_rank"
    );
}

/// A scan of the window on each miss would make this run for hours.
#[test]
fn ten_million_frames_work_with_windows_of_half_of_them() {
    const FRAMES: u32 = 10_000_000;
    const RANKS: u32 = 128;
    let ranks = (0..FRAMES).map(|frame| (frame % RANKS) as u8).collect();
    let settings = windows(FRAMES as usize / 2, FRAMES as usize / 2);
    let mut cache = BufferCache::new(ranks, PolicyKind::BOTTOM_MOST, &settings);
    for block in 0..FRAMES {
        cache.access(key(block), false, 0);
    }
    let victim_ranks =
        (FRAMES..FRAMES + 1_000_000).map(|block| match cache.access(key(block), false, 0) {
            Lookup::Miss { frame, .. } => frame.0 % RANKS,
            Lookup::Hit { .. } => panic!("block {block} is new"),
        });
    let mut victim_ranks: Vec<_> = victim_ranks.collect();
    victim_ranks.dedup();
    // Each rank has about 39,000 blocks in the window, and gives them all up in one run.
    assert!(victim_ranks.len() <= 26, "{victim_ranks:?}");
}

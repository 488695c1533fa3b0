//! What holds for any sequence of accesses.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use twindimm_host::cache::{BlockKey, BufferCache, Frame, Lookup, PolicyKind};

use crate::naive::NaiveCache;
use crate::windows;

/// Up to 40 frames, in a few ranks or in many.
fn ranks() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![4 => vec(0..4u8, 1..40), 1 => vec(any::<u8>(), 1..40)]
}

/// Mostly smaller than the cache; also empty, larger than the cache, and as large as can be.
fn window() -> impl Strategy<Value = usize> {
    prop_oneof![8 => 0..12usize, 3 => 12..50usize, 1 => Just(usize::MAX)]
}

/// Reads and writes of some hot blocks and more cold ones, on two devices.
fn accesses() -> impl Strategy<Value = Vec<(BlockKey, bool)>> {
    let key = (0..2u32, prop_oneof![0..8u64, 0..60u64]);
    let key = key.prop_map(|(device, block)| BlockKey { device, block });
    vec((key, any::<bool>()), 0..400)
}

fn replay(mut cache: BufferCache, accesses: &[(BlockKey, bool)]) -> Vec<Lookup> {
    let lookup = |&(key, is_write): &_| cache.access(key, is_write, 0);
    accesses.iter().map(lookup).collect()
}

fn is_hit(lookup: &Lookup) -> bool {
    matches!(lookup, Lookup::Hit { .. })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_policy_equals_its_naive_version(
        ranks in ranks(),
        (search, threshold) in (window(), window()),
        accesses in accesses(),
        cleaning_period in 1..50usize,
    ) {
        let settings = windows(search, threshold);
        for &policy in PolicyKind::ALL {
            let mut cache = BufferCache::new(ranks.clone(), policy, &settings);
            let mut naive = NaiveCache::new(ranks.clone(), policy, &settings);
            let mut hits = 0;
            for (step, &(key, is_write)) in accesses.iter().enumerate() {
                let lookup = cache.access(key, is_write, step as u64);
                prop_assert_eq!(lookup, naive.access(key, is_write), "{}, step {}", policy, step);
                hits += u64::from(is_hit(&lookup));
                if step % cleaning_period == 0 {
                    let frame = Frame((step % ranks.len()) as u32);
                    cache.mark_clean(frame);
                    naive.mark_clean(frame);
                }
                prop_assert_eq!(cache.dirty_blocks().collect::<Vec<_>>(), naive.dirty_blocks());
            }
            prop_assert_eq!((cache.accesses(), cache.hits()), (accesses.len() as u64, hits));
        }
    }

    #[test]
    fn bottom_most_with_windows_of_one_is_lru(ranks in ranks(), accesses in accesses()) {
        let [ours, lru] = [PolicyKind::BOTTOM_MOST, PolicyKind::LRU]
            .map(|policy| BufferCache::new(ranks.clone(), policy, &windows(1, 1)));
        prop_assert_eq!(replay(ours, &accesses), replay(lru, &accesses));
    }

    /// This bounds the hits that Bottom_Most can lose.
    #[test]
    fn bottom_most_hits_wherever_lru_with_a_window_less_does(
        ranks in ranks(),
        search in window(),
        threshold in any::<prop::sample::Index>(),
        accesses in accesses(),
    ) {
        let settings = windows(search, 1 + threshold.index(ranks.len()));
        let fewer_frames = vec![0; ranks.len() - settings.threshold_window + 1];
        let lru = BufferCache::new(fewer_frames, PolicyKind::LRU, &settings);
        let ours = BufferCache::new(ranks, PolicyKind::BOTTOM_MOST, &settings);
        for (ours, lru) in replay(ours, &accesses).iter().zip(&replay(lru, &accesses)) {
            prop_assert!(is_hit(ours) || !is_hit(lru));
        }
    }
}

//! What holds for any sequence of accesses.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use twindimm_host::cache::{
    BlockKey, BufferCache, DirtyBlock, Frame, Lookup, PolicyKind, PolicySettings,
};

use crate::host::{Host, Step};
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

/// The same on three devices, with some readahead, and I/O that moves the rates and the scales.
fn steps() -> impl Strategy<Value = Vec<Step>> {
    let key = (0..3u32, prop_oneof![0..6u64, 0..40u64]);
    let key = key.prop_map(|(device, block)| BlockKey { device, block });
    let io = (key.clone(), 1..20u64, 0..15_000u64, 0..2000u64);
    let step = prop_oneof![
        6 => (key.clone(), any::<bool>()).prop_map(|(key, is_write)| Step::Access(key, is_write)),
        1 => key.prop_map(Step::ReadAhead),
        2 => io.prop_map(|(first, blocks, after_ms, takes_ms)| {
            Step::Io { first, blocks, after_ms, takes_ms }
        }),
    ];
    vec(step, 0..500)
}

prop_compose! {
    fn settings()(
        (search, threshold) in (window(), window()),
        active_share in select(&[0.0, 0.3, 0.5, 1.0]),
        priority_policy in select(&["lru", "clock", "bottom_most", "linux", "greedy_dual"]),
        priority_share in 0.0..0.9,
        threshold_weight in 0.0..=1.0,
        (renormalise_share, tail_share) in (0.01..1.0, 0.0..=0.5),
        (resolution, headroom) in (1..12u32, 0..12u32),
        (tuning_share, tuning_step) in (select(&[0.0, 0.2, 1.0]), 1..4u32),
        scale_period_s in select(&[0, 20, 100_u64]),
    ) -> PolicySettings {
        let mut settings = windows(search, threshold);
        settings.active_share = active_share;
        let ps_bc = &mut settings.ps_bc;
        ps_bc.priority_policy = priority_policy.parse().unwrap();
        (ps_bc.priority_share, ps_bc.threshold_weight) = (priority_share, threshold_weight);
        (ps_bc.renormalise_share, ps_bc.tail_share) = (renormalise_share, tail_share);
        (ps_bc.resolution, ps_bc.max_resolution) = (resolution, resolution + headroom);
        (ps_bc.tuning_share, ps_bc.tuning_step) = (tuning_share, tuning_step);
        ps_bc.scale_period_ns = scale_period_s * 1_000_000_000;
        settings
    }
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
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_policy_equals_its_naive_version(
        ranks in ranks(),
        settings in settings(),
        steps in steps(),
        cleaning_period in 1..50usize,
    ) {
        for &policy in PolicyKind::ALL {
            let mut host = Host::new(ranks.clone(), policy, &settings);
            let mut naive = NaiveCache::new(ranks.clone(), policy, &settings);
            let mut counts = (0, 0);
            for (index, step) in steps.iter().enumerate() {
                naive.copy_savings(&host.cache);
                let expected = match *step {
                    Step::Access(key, is_write) => {
                        let lookup = naive.access(key, is_write, host.now_ns);
                        counts = (counts.0 + 1, counts.1 + u64::from(is_hit(&lookup)));
                        Some(lookup)
                    }
                    Step::ReadAhead(key) => Some(naive.read_ahead(key)),
                    Step::Io { .. } => None,
                };
                prop_assert_eq!(host.take(step), expected, "{}, step {}", policy, index);
                if index % cleaning_period == 0 {
                    let frame = Frame((index % ranks.len()) as u32);
                    host.cache.mark_clean(frame);
                    naive.mark_clean(frame);
                    for device in [None, Some(0), Some(1), Some(2)] {
                        let is_wanted = |block: &&DirtyBlock| {
                            device.is_none_or(|device| block.key.device == device)
                        };
                        let oldest = naive.dirty.iter().find(is_wanted).copied();
                        prop_assert_eq!(host.cache.oldest_dirty(device), oldest);
                    }
                }
                let dirty = naive.dirty.iter().map(|block| (block.frame, block.key));
                prop_assert!(host.cache.dirty_blocks().eq(dirty));
                prop_assert_eq!(host.cache.dirty_count(), naive.dirty.len());
            }
            prop_assert_eq!((host.cache.accesses(), host.cache.hits()), counts);
        }
    }

    /// The devices cost different amounts in one run, and nothing in the other.
    #[test]
    fn with_resolution_1_the_regular_region_ignores_esr(
        ranks in ranks(),
        mut settings in settings(),
        steps in steps(),
    ) {
        (settings.ps_bc.resolution, settings.ps_bc.max_resolution) = (1, 1);
        settings.ps_bc.priority_share = 0.0;
        let mut priced = Host::new(ranks.clone(), PolicyKind::PS_BC, &settings);
        let cache = BufferCache::new(ranks, PolicyKind::PS_BC, &settings);
        let mut free = Host { cache, now_ns: 0 };
        for step in &steps {
            prop_assert_eq!(priced.take(step), free.take(step));
        }
    }

    #[test]
    fn ps_bc_rank_with_a_window_of_one_is_ps_bc(
        ranks in ranks(),
        mut settings in settings(),
        steps in steps(),
    ) {
        settings.threshold_window = 1;
        let [mut ours, mut ps_bc] = [PolicyKind::PS_BC_RANK, PolicyKind::PS_BC]
            .map(|policy| Host::new(ranks.clone(), policy, &settings));
        for step in &steps {
            prop_assert_eq!(ours.take(step), ps_bc.take(step));
        }
    }

    #[test]
    fn greedy_dual_with_equal_costs_is_lru(ranks in ranks(), accesses in accesses()) {
        let [ours, lru] = [PolicyKind::GREEDY_DUAL, PolicyKind::LRU]
            .map(|policy| BufferCache::new(ranks.clone(), policy, &windows(1, 1)));
        prop_assert_eq!(replay(ours, &accesses), replay(lru, &accesses));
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

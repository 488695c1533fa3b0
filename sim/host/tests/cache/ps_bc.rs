//! What the policies of Chen and Zhang's paper are for, and PS-BC's settings.

use twindimm_host::cache::{BlockKey, Lookup, PolicyKind, PolicySettings};
use twindimm_memory::{Config, config};

use crate::host::Host;
use crate::key;

fn unscaled() -> PolicySettings {
    let mut settings = PolicySettings::default();
    settings.ps_bc.scale_period_ns = 0;
    settings
}

/// Reads 10 blocks that each wake the disk, then 30 from flash, and counts the disk's that remain.
fn disk_blocks_kept(policy: PolicyKind, settings: &PolicySettings) -> usize {
    let mut host = Host::new(vec![0; 20], policy, settings);
    for block in 0..40 {
        host.read(block * 30_000, u32::from(block >= 10), block);
    }
    let is_kept = |&block: &u64| host.cache.find(key(block)).is_some();
    (0..10).filter(is_kept).count()
}

#[test]
fn costly_blocks_outlast_a_stream_of_cheap_ones() {
    let policies = [
        PolicyKind::LINUX,
        PolicyKind::GREEDY_DUAL,
        PolicyKind::PS_BC,
    ];
    let mut settings = unscaled();
    assert_eq!(
        policies.map(|policy| disk_blocks_kept(policy, &settings)),
        [0, 10, 10]
    );
    (settings.ps_bc.resolution, settings.ps_bc.max_resolution) = (1, 1);
    assert_eq!(disk_blocks_kept(PolicyKind::PS_BC, &settings), 0);
}

/// The priority region has one frame, so block 1's promotion demotes block 0.
#[test]
fn a_demoted_block_joins_the_end_of_the_regular_list() {
    let mut settings = unscaled();
    settings.ps_bc.priority_share = 0.25;
    let mut host = Host::new(vec![0; 4], PolicyKind::PS_BC, &settings);
    for (at_s, block) in (0..).step_by(2).zip([0, 1, 2, 3, 0, 1]) {
        host.read(at_s * 1000, 1, block);
    }
    let victims = [4, 5, 6].map(|block| match host.read(block * 30_000, 1, block) {
        Lookup::Miss { evicted, .. } => evicted.unwrap().key.block,
        Lookup::Hit { .. } => panic!("block {block} is new"),
    });
    assert_eq!(victims, [2, 3, 0]);
}

#[test]
fn linux_keeps_a_reused_block_through_a_scan_but_not_one_that_was_read_ahead_and_used_once() {
    let mut host = Host::new(vec![0; 4], PolicyKind::LINUX, &unscaled());
    host.cache.read_ahead(key(1_u8), 0);
    for block in [0, 0, 1].into_iter().chain(2..20) {
        host.read(0, 0, block);
    }
    assert_eq!(
        [0_u8, 1].map(|block| host.cache.find(key(block)).is_some()),
        [true, false]
    );
    let cache = host.cache;
    assert_eq!(
        (cache.accesses(), cache.hits(), cache.read_ahead_hits()),
        (21, 2, 1)
    );
}

#[test]
fn ps_bc_rank_keeps_to_a_rank_where_ps_bc_goes_round_them() {
    let victim_ranks = |policy| {
        let ranks: Vec<u8> = (0..48).map(|frame| frame % 4).collect();
        let mut host = Host::new(ranks.clone(), policy, &unscaled());
        let misses = (0..52).map(|block| match host.read(0, 2, block) {
            Lookup::Miss { frame, .. } => ranks[frame.index()],
            Lookup::Hit { .. } => panic!("block {block} is new"),
        });
        misses.collect::<Vec<_>>().split_off(48)
    };
    assert_eq!(victim_ranks(PolicyKind::PS_BC), [0, 1, 2, 3]);
    assert_eq!(victim_ranks(PolicyKind::PS_BC_RANK), [0; 4]);
}

/// The scan's worst case: one cheap block among costly ones, so that a miss sweeps them all. If
/// that went on, this would take 10^11 steps.
#[test]
fn whole_sweeps_end_when_the_costly_blocks_have_aged() {
    const FRAMES: u64 = 300_000;
    let mut host = Host::new(vec![0; FRAMES as usize], PolicyKind::PS_BC, &unscaled());
    for block in 0..2 * FRAMES {
        host.read(block * 30_000, u32::from(block >= FRAMES - 1), block);
    }
    let is_kept = |&block: &u64| host.cache.find(BlockKey { device: 1, block }).is_some();
    assert!((FRAMES..2 * FRAMES).filter(is_kept).count() > 1000);
}

#[test]
fn the_presets_hold_the_default_settings_and_ps_bc_cannot_be_its_own_priority_policy() {
    let mut config = Config::preset("fbdimm-800").unwrap();
    assert_eq!(
        PolicySettings::from_config(&config).unwrap(),
        PolicySettings::default()
    );
    config.ps_bc.priority_policy = "ps_bc".into();
    assert_eq!(
        PolicySettings::from_config(&config)
            .unwrap_err()
            .to_string(),
        "ps_bc.priority_policy: unknown policy `ps_bc`; the choices are lru, clock, bottom_most, \
         linux, greedy_dual"
    );
}

#[test]
fn a_setting_out_of_its_range_is_named() {
    for (key, value) in [
        ("linux.active_share", "1.5"),
        ("ps_bc.resolution", "0"),
        ("ps_bc.resolution", "65"),
        ("ps_bc.region_ratio", "0"),
        ("ps_bc.renormalise_share", "0"),
        ("ps_bc.threshold_weight", "nan"),
        ("ps_bc.scale_period_s", "-1"),
    ] {
        let text = format!("{key} = {value}");
        let error = config::load("laptop", Some(("my.toml", &text)), &[]).unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with(&format!("my.toml:1: {key}: ")),
            "{error}"
        );
    }
}

//! Cases small enough to work out on paper.

use twindimm_studies::flash_cache::{Counts, Layout, Study, Traffic, TrafficError};
use twindimm_traces::block::BlockRequest;

use crate::{assert_close, life, small, traffic};

const EXACT: f64 = 1e-9;
/// Room for the steps of wear, and for the last cells' lives.
const INTEGRATED: f64 = 1e-3;
const SEEK_US: f64 = 3400.0 + 2000.0;
const TRANSFER_US: f64 = 4096.0 / 53.0;

fn replay(sets: &str, script: &str, pages: [u64; 2], writes_in_place: bool) -> Counts {
    let layout = Layout {
        pages,
        hot_reads: 1,
        writes_in_place,
    };
    layout.replay(&traffic(&small(sets), script))
}

#[test]
fn the_dram_absorbs_reads_and_gathers_writes() {
    let counts = |sets, script: &str| replay(sets, script, [9, 0], false);
    let reads = counts("dram_size=8KiB", "r0 r1 r0 r2 r0 r1");
    assert_eq!((reads.misses, reads.hits[0]), (3, 1));
    // Flushes at 4 s, at 8 s and at the end.
    assert_eq!(counts("flush_s=4", &"w0 ".repeat(10)).writes[0], 3);
    // Two evictions and the end.
    assert_eq!(counts("flush_s=99", "w0 w0 w1 w0").writes[0], 3);
}

#[test]
fn the_warm_up_fills_the_caches_and_counts_for_nothing() {
    let script = "r0 w1 r0 r2";
    let counts = replay("warm_up=0.5 flush_s=99", script, [9, 0], false);
    assert_eq!((counts.hits[0], counts.misses, counts.writes[0]), (1, 1, 1));
    let traffic = traffic(&small("warm_up=0.5"), script);
    assert_eq!((traffic.requests, traffic.seconds), (2, 2.0));
}

#[test]
fn stale_copies_take_room_in_flash_but_not_in_pcm() {
    let counts = |in_place| replay("", "r0 w1 w1 r0", [2, 0], in_place);
    assert_eq!((counts(false).misses, counts(false).writes[0]), (2, 4));
    assert_eq!((counts(true).misses, counts(true).writes[0]), (1, 3));
}

#[test]
fn a_hot_page_moves_to_slc_and_sends_the_oldest_back() {
    let expected = Counts {
        hits: [3, 1],
        writes: [5, 3],
        demotions: 2,
        misses: 3,
        seeks: 3,
    };
    assert_eq!(replay("", "r0 r1 r0 r1 r0 r2 r0", [2, 1], false), expected);
}

#[test]
fn a_new_cache_s_times_are_those_of_its_mode_and_code() {
    // The PCM's page is 64 words.
    for (design, hit_us, write_us) in [
        ("variable", 50.0 + 10.0, 800.0 + 1500.0 / 128.0),
        ("strongest", 50.0 + 160.0, 800.0 + 1500.0 / 128.0),
        ("slc", 25.0 + 10.0, 200.0 + 1500.0 / 64.0),
        ("pcm", 64.0 * 0.048 + 10.0, 64.0 * 0.15),
    ] {
        // One seek for three misses, and then two hits.
        let new = life(&small(""), "r0+3 r0+2", design).new;
        let reads_us = SEEK_US + 3.0 * TRANSFER_US + 2.0 * hit_us;
        assert_eq!(new.hit_rate, Some(0.4));
        assert_close(new.hit_latency_us.unwrap(), hit_us, EXACT);
        assert_close(new.read_latency_us.unwrap(), reads_us / 2.0, EXACT);
        assert_close(new.busy_us, (2.0 * hit_us + 3.0 * write_us) / 2.0, EXACT);
    }
}

#[test]
fn a_hot_page_is_read_at_slc_s_speed_and_costs_its_moves() {
    // One SLC page. Pages 0 and 1 each hit twice in MLC and move, 0 moves back, and 1 hits in SLC.
    let config = small("size=32KiB slc_share=0.25");
    let new = life(&config, "r0 r1 r0 r1 r0 r1 r2 r1", "hot").new;
    let hits_us = 4.0 * 60.0 + 35.0;
    let writes_us = 4.0 * (800.0 + 1500.0 / 128.0) + 2.0 * (200.0 + 1500.0 / 64.0);
    assert_eq!(new.capacity_bytes, 7.0 * 4096.0);
    assert_close(new.hit_latency_us.unwrap(), hits_us / 5.0, EXACT);
    assert_close(new.busy_us, (hits_us + 35.0 + writes_us) / 8.0, EXACT);
}

#[test]
fn the_spare_area_bounds_the_code() {
    // 16,384 bits need a code of 2^15 - 1, and 32,768 one of 2^16 - 1.
    let strength = |sets| small(sets).flash_cache.max_strength();
    assert_eq!(strength("page_size=2KiB parity_size=64"), 512 / 15);
    assert_eq!(strength("page_size=4KiB parity_size=32"), 16);
}

/// With a shape of 1, a page meets a new bad cell every 10^4 erases on average.
#[test]
fn each_bit_of_strength_adds_one_endurance_when_cells_fail_at_a_steady_rate() {
    let config = small("wear_shape=1 dead_share=0.9999 slc_share=0");
    // A frame holds two pages for a tenth of its life, and then one.
    let switching = 16.0 * (2.0 + 9.0) / 2.0;
    for (design, gain) in [
        ("fixed", 1.0),
        ("strongest", 16.0),
        ("variable", 16.0),
        ("switching", switching),
        ("hot", switching),
        ("slc", 16.0 * 10.0 / 2.0),
        ("pcm", 16.0 * 1000.0),
    ] {
        let writes = life(&config, "w0", design).requests();
        assert_close(writes, gain * 256.0 * 1e4, INTEGRATED);
    }
    // A page takes as many writes at each strength from 1 to 16.
    let strength = |design| life(&config, "w0", design).mean().strength;
    assert_close(strength("variable"), 8.5, INTEGRATED);
    assert_close(strength("strongest"), 16.0, EXACT);
}

#[test]
fn the_lifetime_follows_the_shape_and_the_share_that_may_die() {
    let writes = |sets, design| life(&small(sets), "w0", design).requests() / 256e4;
    // The t-th bad cell comes after gamma(t + 1/2) / gamma(t) endurances.
    assert_close(writes("dead_share=0.9999", "fixed"), 0.886_227, INTEGRATED);
    assert_close(
        writes("dead_share=0.9999", "variable"),
        3.968_88,
        INTEGRATED,
    );
    // The integral of e^-x up to where it is 3/4.
    let quarter = writes("wear_shape=1 dead_share=0.25", "fixed");
    assert_close(quarter, 0.25, INTEGRATED);
}

#[test]
fn a_cache_that_is_never_written_never_wears() {
    let life = life(&small("warm_up=0.5"), "r0 r1 r0 r1", "fixed");
    assert_eq!(life.requests(), f64::INFINITY);
    assert_close(life.mean().read_latency_us.unwrap(), 60.0, EXACT);
}

#[test]
fn mlc_is_best_while_the_pages_only_just_fit_and_slc_once_they_fit_twice() {
    let config = small("warm_up=0.5");
    let traffic = traffic(&config, &"r0+20 ".repeat(4));
    let mut study = Study::new(&config, &traffic);
    let mut best = |pages: u64| study.split(pages * 4096).unwrap().best();
    assert_eq!(best(20), (0.0, 20.0 * 60.0));
    assert_eq!(best(40), (1.0, 20.0 * 35.0));
}

#[test]
fn an_empty_trace_and_an_overlong_one_are_refused() {
    let refusal = |requests| Traffic::new(&small("").flash_cache, requests).unwrap_err();
    let gibibytes = [BlockRequest {
        time_ns: 0,
        device: 0,
        offset: 0,
        size: 1 << 30,
        is_write: false,
    }; 257];
    assert_eq!(refusal(&[]), TrafficError::Empty);
    assert_eq!(refusal(&gibibytes), TrafficError::TooLong);
}

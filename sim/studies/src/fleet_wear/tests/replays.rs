use super::{record, settings};
use crate::fleet_wear::piece::{Piece, Sectors};
use crate::fleet_wear::{Outcome, Planner};

const KIB_64: u64 = 64 << 10;

fn replay(words: &str, rows: &str) -> [Outcome; 3] {
    let mut recording = record(&settings(words), rows);
    Planner::ALL.map(|planner| recording.replay(planner, |_| {}).unwrap())
}

fn request_bytes(outcome: &Outcome) -> Vec<u64> {
    (outcome.drives.iter().map(|it| it.written.request_bytes)).collect()
}

#[test]
fn requests_are_cut_at_blocks_and_rounded_to_sectors() {
    let rows = "0,a,0,W,16776703,16777218\n1,a,1,R,0,33554432\n2,a,1,W,33554432,1\n";
    let recording = record(&settings("block_size=16MiB cached_blocks=[2]"), rows);
    let mut pieces = Vec::new();
    let brief = |it: Piece| pieces.push((it.block, it.sectors, it.is_write, it.starts_request));
    recording.for_each_piece(brief).unwrap();
    let sectors = |first, last| Sectors { first, last };
    let expected = [
        (0, sectors(32766, 32767), true, true),
        (1, sectors(0, 32767), true, false),
        (2, sectors(0, 32767), false, true),
        (3, sectors(0, 32767), false, false),
    ];
    assert_eq!(pieces, expected);
}

/// Section 4.3.3.
#[test]
fn the_ideal_gain_is_the_largest_volumes_write_rate_over_the_mean() {
    let rows = "0,a,0,R,0,512\n1000,a,0,W,0,1024\n2000,a,1,W,0,7168\n2001,b,0,R,0,512\n";
    let [none, ..] = replay("interval_s=1", rows);
    let ideal = Vec::from_iter(none.timeline.iter().map(|it| it.ideal_gain(3)));
    assert_eq!(ideal, [None, Some(3.0), Some(7168.0 / (8192.0 / 3.0))]);
}

/// Section 4.3.1, whose GB and MB are decimal.
#[test]
fn a_flash_drive_of_256_gb_lasts_8_1_years_at_100_mb_s_or_0_81_with_a_tenth_of_the_endurance() {
    for (endurance, expected) in [("1e5", "8.1e0"), ("1e4", "8.1e-1")] {
        let words = format!(
            "drive_size=256e9 chips=1 planes_per_chip=1 pages_per_erase_block=125 flash_endurance={endurance}"
        );
        let [none, ..] = replay(&words, "0,a,0,W,0,100000000\n1000,a,0,R,0,512\n");
        assert_eq!(format!("{:.1e}", none.lifetime_years(0).unwrap()), expected);
    }
}

#[test]
fn a_migration_is_read_sent_and_written_and_later_requests_follow_it() {
    let rows = "0,a,0,W,0,131072\n1000,a,0,W,0,131072\n1500,a,0,R,0,131072\n1999,b,0,R,0,512\n";
    let [none, rs, lfps] = replay("interval_s=1 migration_window=0", rows);
    assert_eq!(request_bytes(&none), [4 * KIB_64, 0]);
    assert_eq!(none.traffic.bytes(), 0);
    assert_eq!(none.lifetime_years(1), None);

    // Block 0 fills drive a's share, and block 1 moves. RS moves block 0, and drive b is then level.
    assert_eq!(request_bytes(&lfps), [3 * KIB_64, KIB_64]);
    assert_eq!(request_bytes(&rs), request_bytes(&lfps));
    assert_eq!(lfps.drives[1].written.migration_bytes, KIB_64);
    assert_eq!(lfps.end().written.migration_share(), 0.2);
    assert_eq!(lfps.end().gain(none.end()), Some(4.0 / 3.0));
    assert!((lfps.gain_in_cells(&none) - 4.0 / 3.0).abs() < 1e-12);
    let link = lfps.traffic.links[0];
    assert_eq!((link.sent_bytes, link.received_bytes), (2 * KIB_64, KIB_64));
    assert_eq!(link.peak_bytes_per_s, 2 * KIB_64);

    let [.., on_one_server] = replay("interval_s=1", &rows.replace(",b,0,", ",a,1,"));
    assert_eq!(request_bytes(&on_one_server), request_bytes(&lfps));
    assert_eq!(on_one_server.traffic.bytes(), 0);
}

#[test]
fn migrations_that_are_not_spread_saturate_a_link() {
    // LFPS moves 8 of the 16 blocks, over links that carry 2 in a second.
    let rows = "0,a,0,W,0,1048576\n15000,b,0,R,0,512\n";
    let under = |window| {
        let words = format!("interval_s=8 link_gbit_s=0.001048576 migration_window={window}");
        let [.., lfps] = replay(&words, rows);
        let peaks = Vec::from_iter(lfps.timeline.iter().map(|it| it.peak_link_bytes_per_s));
        assert_eq!(peaks, [0, lfps.traffic.peak_bytes_per_s()]);
        let slowdown = format!("{:.3}", lfps.slowdown().unwrap());
        (peaks[1] / KIB_64, lfps.traffic.saturated_seconds, slowdown)
    };
    assert_eq!(under(0.0), (8, 1, "0.200".into()));
    assert_eq!(under(0.25), (4, 2, "0.133".into()));
    assert_eq!(under(0.875), (2, 0, "0.000".into()));
}

#[test]
fn a_request_takes_as_long_as_its_slowest_piece() {
    let rows = "0,a,0,W,0,131072\n1000,a,0,R,0,512\n";
    let [none, ..] = replay("chips=1 planes_per_chip=1", rows);
    assert_eq!(none.mean_response_ms(), Some((16.0 * 200.0 + 25.0) / 2e3));
}

#[test]
fn a_steady_load_comes_close_to_the_ideal_as_it_repeats() {
    let busy = (0..64).map(|block| format!("{block},a,0,W,{},65536\n", block * KIB_64));
    let idle = (1..4).map(|device| format!("64,b,{device},R,0,512\n"));
    let rows: String = busy.chain(idle).collect();
    let [none, rs, lfps] = replay("interval_s=0.064 look_back_s=0 passes=200", &rows);
    assert_eq!(request_bytes(&none), [200 * 64 * KIB_64, 0, 0, 0]);
    assert_eq!(none.end().ideal_gain(4), Some(4.0));
    let [rs, lfps] = [rs, lfps].map(|it| it.end().gain(none.end()).unwrap());
    assert!((3.9..4.0).contains(&lfps) && rs < lfps, "{rs} {lfps}");
}

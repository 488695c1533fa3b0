use super::settings;
use crate::fleet_wear::Planner;
use crate::fleet_wear::activity::{Activity, Count, Writes};
use crate::fleet_wear::piece::{Piece, Sectors};
use crate::fleet_wear::planner::Load;

const ROOMY: u32 = 100;

/// All in sectors, of which a block has 2. `counts` are the reads and the writes of blocks 0, 1
/// and so on, which are on drive 0; `drives` are each one's writes so far and its room.
fn plan(
    planner: Planner,
    counts: &[(u32, u32)],
    total: u64,
    drives: &[(u64, u32)],
) -> Vec<(u32, usize)> {
    let counts = (0..).zip(counts).map(|(block, &(reads, writes))| Count {
        block,
        reads,
        writes,
    });
    let expected = Writes {
        counts: counts.collect(),
        total_bytes: total * 512,
    };
    let loads = drives.iter().map(|&(sectors, room)| Load {
        bytes: sectors * 512,
        room,
    });
    let migrations = planner.plan(expected, loads.collect(), 1024, |_| 0);
    migrations.iter().map(|it| (it.block, it.to)).collect()
}

#[test]
fn pool_deals_the_most_written_first_and_counts_the_migration() {
    let drives = [(100, ROOMY), (0, ROOMY), (3, ROOMY)];
    // Drive 1 goes to 9 + 2. Drive 2 goes to 3 + 7 + 2, so the last block is drive 1's too.
    let found = plan(Planner::RsPool, &[(0, 1), (0, 9), (0, 7)], 17, &drives);
    assert_eq!(found, [(1, 1), (2, 2), (0, 1)]);
    // Drive 2 takes two blocks to reach 3 + 4 + 4. Without the migrations it would take a third.
    let found = plan(
        Planner::RsPool,
        &[(0, 8), (0, 2), (0, 2), (0, 1)],
        13,
        &drives,
    );
    assert_eq!(found, [(0, 1), (1, 2), (2, 2), (3, 1)]);
}

#[test]
fn a_block_stays_if_no_drive_with_room_has_had_fewer_writes() {
    let counts = [(0, 5), (0, 4), (0, 3)];
    let found = plan(Planner::RsPool, &counts, 12, &[(9, ROOMY), (9, ROOMY)]);
    assert_eq!(found, [(1, 1)]);
    let found = plan(Planner::RsPool, &counts, 12, &[(99, 0), (0, 1), (0, 0)]);
    assert_eq!(found, [(0, 1)]);
}

#[test]
fn lfps_keeps_the_highest_ratios_of_reads_to_writes_up_to_an_equal_share() {
    let (counts, drives) = ([(9, 6), (0, 1), (8, 4), (3, 3)], [(99, ROOMY), (0, ROOMY)]);
    let moved = |total| plan(Planner::LfpsPool, &counts, total, &drives);
    assert_eq!(moved(28), []);
    assert_eq!(moved(20), [(3, 1), (1, 1)]);
    // Block 0 does not fit in 7, but a later one does.
    assert_eq!(moved(14), [(0, 1), (1, 1)]);
    assert_eq!(moved(0), plan(Planner::RsPool, &counts, 0, &drives));
}

/// In interval n, from 1, block n has n sectors written. Gives each forecast's block and total.
fn forecasts(words: &str) -> Vec<(u32, u64)> {
    let mut activity = Activity::new(&settings(words), 11);
    let forecast = |n: u32| {
        for (block, is_write) in [(0, false), (n, true)] {
            activity.count(Piece {
                time_ns: 0,
                block,
                sectors: Sectors { first: 1, last: n },
                is_write,
                starts_request: true,
            });
        }
        let expected = activity.forecast();
        assert_eq!(expected.counts.len(), 1, "a block that is only read stays");
        (expected.counts[0].block, expected.total_bytes / 512)
    };
    (1..=10).map(forecast).skip(6).collect()
}

#[test]
fn the_second_day_is_expected_to_repeat_the_first() {
    assert_eq!(forecasts(""), [(7, 7), (8, 1), (9, 2), (10, 3)]);
    let by_blocks = forecasts("look_back_for=blocks");
    assert_eq!(by_blocks, [(7, 7), (1, 1), (2, 2), (3, 3)]);
    let without = forecasts("look_back_s=0");
    assert_eq!(without, [(7, 7), (8, 8), (9, 9), (10, 10)]);
}

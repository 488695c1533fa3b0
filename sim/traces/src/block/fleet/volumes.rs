//! The volumes and their habits. A number that is not credited to the thesis is assumed.

use rand::Rng;
use rand::seq::SliceRandom;

use super::stream::Shape;

/// Table 4.1: each server and its volumes.
const SERVERS: [(&str, u32); 13] = [
    ("usr", 3),
    ("proj", 5),
    ("prn", 2),
    ("hm", 2),
    ("rsrch", 3),
    ("prxy", 2),
    ("src1", 3),
    ("src2", 3),
    ("stg", 2),
    ("ts", 1),
    ("web", 4),
    ("mds", 2),
    ("wdev", 4),
];

/// In the thesis the busiest volume writes 12.54 times the mean, and three write 75% of all.
const SRC1_0_SHARE: f64 = 12.54 / 36.0;
const PRXY_1_SHARE: f64 = 0.31;
const PROJ_2_SHARE: f64 = 0.75 - SRC1_0_SHARE - PRXY_1_SHARE;
/// Each of the others writes this much of the one before, in an order that the seed chooses.
const FALL: f64 = 0.85;
const OTHERS: i32 = 33;
/// In the thesis 30 volumes repeat their last interval. The rest are these and the two that burst.
const RESTLESS_RANKS: [i32; 4] = [4, 12, 20, 28];

const STEADY_WRITES: Shape = Shape {
    is_write: true,
    request_bytes: 16 << 10,
    traffic: 1.0,
    base: 0.0,
    working_set: 0.05,
    drift: 0.0,
    is_sweep: false,
    period_hours: 3,
    hours: (0.0, 3.0),
};
const RESTLESS_WRITES: Shape = Shape {
    working_set: 0.01,
    drift: 1.0,
    ..STEADY_WRITES
};
/// Of blocks that nothing writes.
const STEADY_READS: Shape = Shape {
    is_write: false,
    base: 1.0,
    working_set: 0.25,
    ..STEADY_WRITES
};
const DAILY_BURST: Shape = Shape {
    request_bytes: 64 << 10,
    working_set: 1.0 / 7.0,
    drift: 0.1,
    is_sweep: true,
    period_hours: 24,
    hours: (9.5, 11.5),
    ..STEADY_WRITES
};
const PROXY_CORE: Shape = Shape {
    traffic: 0.9,
    working_set: 0.002,
    ..STEADY_WRITES
};

/// Rewrites most of its blocks every day, and reads them.
const SRC1_0: &[Shape] = &[
    DAILY_BURST,
    Shape {
        is_write: false,
        hours: (11.5, 13.5),
        ..DAILY_BURST
    },
];
/// Steady, with most accesses to a few blocks that it both reads and writes.
const PRXY_1: &[Shape] = &[
    PROXY_CORE,
    Shape {
        is_write: false,
        ..PROXY_CORE
    },
    Shape {
        traffic: 0.1,
        base: 0.5,
        working_set: 0.01,
        ..STEADY_WRITES
    },
    Shape {
        traffic: 0.1,
        working_set: 0.01,
        ..STEADY_READS
    },
];
/// Three bursts that have few blocks in common.
const PROJ_2: &[Shape] = &[
    Shape {
        working_set: 1.0 / 3.0,
        drift: 0.8,
        period_hours: 56,
        hours: (28.0, 30.0),
        ..DAILY_BURST
    },
    Shape {
        request_bytes: 64 << 10,
        ..STEADY_READS
    },
];

pub(super) struct Volume {
    pub(super) server: &'static str,
    pub(super) disk: u32,
    /// Of the bytes that the fleet writes.
    pub(super) share: f64,
    pub(super) shapes: Vec<Shape>,
}

pub(super) fn all(rng: &mut impl Rng) -> Vec<Volume> {
    let mut ranks = Vec::from_iter(0..OTHERS);
    ranks.shuffle(rng);
    let weights: f64 = (0..OTHERS).map(weight).sum();
    let volume = |(server, disk)| {
        let (share, shapes) = match (server, disk) {
            ("src1", 0) => (SRC1_0_SHARE, SRC1_0.to_vec()),
            ("prxy", 1) => (PRXY_1_SHARE, PRXY_1.to_vec()),
            ("proj", 2) => (PROJ_2_SHARE, PROJ_2.to_vec()),
            _ => {
                let rank = ranks.pop().expect("each of the others has a rank");
                let writes = match RESTLESS_RANKS.contains(&rank) {
                    true => RESTLESS_WRITES,
                    false => STEADY_WRITES,
                };
                (0.25 * weight(rank) / weights, vec![writes, STEADY_READS])
            }
        };
        Volume {
            server,
            disk,
            share,
            shapes,
        }
    };
    let disks = |(server, count)| (0..count).map(move |disk| (server, disk));
    SERVERS.into_iter().flat_map(disks).map(volume).collect()
}

/// Not `powi`, whose last bits vary between platforms.
fn weight(rank: i32) -> f64 {
    (0..rank).map(|_| FALL).product()
}

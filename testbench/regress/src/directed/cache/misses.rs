//! Evictions, bypasses, and all that a request can wait for.

use super::{
    ALL_PAIRS, FEW_PAIRS, SOME_BYTES, coarse, line, lines, read_all, set_holding, sets, small,
    tour, write_all,
};
use crate::Entry;
use crate::traffic::{LINE_BYTES, Traffic};

/// Longer than a miss to the DRAM takes.
const MISS_CYCLES: u64 = 64;

pub(super) fn cases() -> Vec<Entry> {
    let paired = |name| small(name).tune([ALL_PAIRS]);
    let sound = "bit_fault_rate=0";
    vec![
        paired("dirty-pairs-evicted").traffic(|traffic| {
            let lines = lines(traffic, 4);
            write_all(traffic, lines.clone());
            read_all(traffic, lines);
        }),
        paired("partial-writes-to-a-line-on-its-way").traffic(|traffic| {
            at_each_moment_of_a_miss(traffic, Some(SOME_BYTES), Some(SOME_BYTES << 7));
        }),
        paired("reads-of-a-pending-block")
            .traffic(|traffic| at_each_moment_of_a_miss(traffic, None, None)),
        paired("writes-to-a-pending-block")
            .traffic(|traffic| at_each_moment_of_a_miss(traffic, None, Some(u64::MAX))),
        paired("reads-of-a-line-on-its-way-out").traffic(read_at_each_moment_of_an_eviction),
        paired("every-way-pending").traffic(|traffic| {
            let set = set_holding(traffic, 2);
            let lines = Vec::from_iter((0..6).map(|index| line(traffic, set, index)));
            for (shift, &line) in lines.repeat(2).iter().enumerate() {
                traffic.write_bytes(line, SOME_BYTES << shift);
            }
            read_all(traffic, lines);
        }),
        small("every-slot-in-use").tune([sound]).traffic(flood),
        (coarse("every-slot-in-use-of-two").tune([sound])).traffic(flood),
        (small("every-slot-in-use-by-bypasses").tune(["scheme=obi", FEW_PAIRS])).traffic(flood),
        small("bypassed-set").tune([FEW_PAIRS]).traffic(|traffic| {
            let sets = [0, 1].map(|lines| set_holding(traffic, lines));
            for index in 0..8 {
                for line in sets.map(|set| line(traffic, set, index % 3)) {
                    traffic.read_line(line).write_line(line);
                    traffic.write_bytes(line, SOME_BYTES).read_line(line);
                }
            }
        }),
        paired("selector-conflicts").traffic(|traffic| {
            let lines = lines(traffic, 2);
            write_all(traffic, lines.clone());
            read_all(traffic, lines.repeat(3));
        }),
        paired("stalls").traffic(|traffic| tour(traffic.stall(400, 500))),
    ]
}

/// A request misses, and a second to its line follows ever later. Each is a read or has a strobe.
fn at_each_moment_of_a_miss(traffic: &mut Traffic, first: Option<u64>, second: Option<u64>) {
    // The lines must hold something in the memory, so two more of each set evict them.
    let all = lines(traffic, MISS_CYCLES / sets(traffic) + 2);
    write_all(traffic, all.clone());
    traffic.wait(20 * all.len() as u64);
    for (delay, line) in (0..MISS_CYCLES).zip(all) {
        let address = line * LINE_BYTES;
        traffic.access(address, first).wait(delay);
        traffic.access(address, second).read_line(line);
        traffic.wait(2 * MISS_CYCLES);
    }
}

/// A dirty line makes way for one that must be fetched, and is asked for again ever later.
fn read_at_each_moment_of_an_eviction(traffic: &mut Traffic) {
    let set = set_holding(traffic, 2);
    for delay in 0..MISS_CYCLES {
        let [dirty, clean, new] = [0, 1, 2].map(|index| line(traffic, set, 3 * delay + index));
        traffic
            .write_line(dirty)
            .read_line(clean)
            .wait(2 * MISS_CYCLES);
        traffic
            .read_line(new)
            .wait(delay)
            .read_line(dirty)
            .wait(2 * MISS_CYCLES);
    }
}

/// More misses at once than the cache can hold.
fn flood(traffic: &mut Traffic) {
    let lines = lines(traffic, 5);
    for &line in &lines {
        traffic.write_bytes(line, SOME_BYTES);
    }
    read_all(traffic, lines);
}

//! Requests to one line, and the data that they must see.

use super::{A, at, scenario};
use crate::Entry;
use crate::build::Build;
use crate::traffic::Traffic;

pub(super) fn cases() -> Vec<Entry> {
    vec![
        // The write batch must not overtake the read, which waits for a row conflict.
        scenario("read-then-a-queue-of-writes").traffic(|traffic| {
            traffic.write(A).wait(100).read(at(0, 1, 9, 0)).read(A);
            for line in 0..40 {
                traffic.write(at(0, 1, 2, line));
            }
            traffic.read(A);
        }),
        scenario("thousand-reads-of-one-line").traffic(|traffic| {
            traffic.write(A);
            for _ in 0..1000 {
                traffic.read(A);
            }
        }),
        scenario("partial-writes").traffic(partial_writes),
        scenario("partial-writes-bl4")
            .set(["mode.burst_length=4"])
            .traffic(partial_writes),
        scenario("same-line-in-every-order").traffic(|traffic| {
            for writes in 0..16 {
                for place in 0..4 {
                    traffic.access(0, (writes >> place & 1 == 1).then_some(u64::MAX));
                }
            }
        }),
        scenario("read-at-each-distance-from-a-write").traffic(|traffic| {
            for gap in 0..30 {
                traffic
                    .write(A)
                    .wait(gap)
                    .read(A)
                    .wait(gap)
                    .write(A)
                    .wait(60);
            }
        }),
        scenario("write-and-read-at-a-million-cycles")
            .on(Build::ONE_RANK, 1)
            .traffic(|traffic| {
                traffic.wait(1_000_000).write(A).read(A);
            }),
    ]
}

pub(super) fn partial_writes(traffic: &mut Traffic) {
    traffic
        .write(A)
        .partial_write(A, 0x0000_ffff_0000_ff00)
        .read(A);
    traffic.partial_write(A, 0).read(A);
    for byte in 0..64 {
        traffic.partial_write(A, 1 << byte).read(A);
    }
}

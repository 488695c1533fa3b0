//! Northbound frames: read data, status and idle frames.

use super::*;

const DATA: u128 = 0xfedc_ba98_7654_3210_0f1e_2d3c_4b5a_6978;

#[test]
fn read_data_comes_exactly_when_it_is_due() {
    for (is_fixed, latencies) in [(false, [12, 16, 20]), (true, [20, 20, 20])] {
        for (dimm, latency) in (0..).zip(latencies) {
            let read = to_rank(2 * dimm, RD);
            for (slots, lag) in [([read, 0, 0], 0), ([0, read, 0], 1), ([0, 0, read], 1)] {
                for (late, expected) in
                    [(-1, Some("idle frame")), (0, None), (1, Some("idle frame"))]
                {
                    let first = 15 + latency + lag + late;
                    let mut wires = Wires::idle().south([15], commands(slots));
                    wires.part = chain(3, 2, is_fixed);
                    let wires = wires.north(first..first + 4, answer(DATA, 0));
                    assert_eq!(
                        wires.broken(),
                        Vec::from_iter(expected),
                        "{slots:x?} {late}"
                    );
                }
            }
        }
    }
}

#[test]
fn reads_do_not_overlap() {
    // DIMM 2's data fills cycles 30 to 33. DIMM 0's comes 12 cycles after its read.
    for (second, overlaps) in [(14, false), (15, true), (21, true), (22, false)] {
        let wires = Wires::idle().slot_a(10, to_rank(4, RD)).slot_a(second, RD);
        assert_eq!(
            wires.broken(),
            Vec::from_iter(overlaps.then_some("northbound overlap"))
        );
    }
}

#[test]
fn reads_leave_room_for_the_status() {
    // The status fills cycle 60, whether the read is sent before or after its sync frame.
    for (rank, read, overlaps) in [
        (4, 36, false),
        (4, 37, true),
        (4, 40, true),
        (4, 41, false),
        (0, 44, false),
        (0, 45, true),
        (0, 48, true),
        (0, 49, false),
    ] {
        let wires = Wires::idle().slot_a(read, to_rank(rank, RD));
        assert_eq!(
            wires.broken(),
            Vec::from_iter(overlaps.then_some("northbound overlap"))
        );
    }
}

#[test]
fn the_status_names_every_dimm_and_is_on_time() {
    for bit in [0, 1, 8, 16, 24, 127] {
        let wires = Wires::idle().north([60], answer(STATUS ^ 1 << bit, 0));
        assert_eq!(wires.broken(), ["status frame"]);
    }
    let moved_to = |cycle| {
        Wires::idle()
            .north([60], answer(0, 0))
            .north([cycle], answer(STATUS, 0))
    };
    assert_eq!(moved_to(59).broken(), ["idle frame", "status frame"]);
    assert_eq!(moved_to(60).broken(), NONE);
    assert_eq!(moved_to(61).broken(), ["status frame", "idle frame"]);
}

#[test]
fn other_frames_are_idle_and_none_has_ecc() {
    assert_eq!(
        Wires::idle().north([9], answer(1, 0)).broken(),
        ["idle frame"]
    );
    assert_eq!(
        Wires::idle().north([9], answer(0, 1)).broken(),
        ["frame format"]
    );
    assert_eq!(
        Wires::idle().north([20], answer(STATUS, 1 << 15)).broken(),
        ["frame format"]
    );
}

#[test]
fn the_crc_covers_every_bit() {
    for good in [answer(0, 0), answer(DATA, 0)] {
        let with = |frame| {
            Wires::synced(&[0], 15)
                .slot_a(1, RD)
                .north([14], frame)
                .broken()
        };
        assert_eq!(with(good), NONE);
        let flips = (0..128).map(|bit| NorthBits {
            data: good.data ^ 1 << bit,
            ..good
        });
        let flips = flips.chain((0..16).map(|bit| NorthBits {
            ecc: 1 << bit,
            ..good
        }));
        for bad in flips.chain((0..24).map(|bit| NorthBits {
            crc: good.crc ^ 1 << bit,
            ..good
        })) {
            assert_eq!(with(bad), ["northbound CRC"], "{bad:x?}");
        }
    }
}

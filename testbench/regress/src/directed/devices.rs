//! Initialisation, and every kind of chip, mode and arrangement.

use twindimm_controller::dram::Location;

use super::{A, at, every_bank, scenario, tour};
use crate::Entry;
use crate::build::Build;
use crate::traffic::{LINE_BYTES, Traffic};

pub(super) fn cases() -> Vec<Entry> {
    let mut cases = vec![
        scenario("full-initialisation")
            .with_full_power_up()
            .traffic(|traffic| {
                traffic.write(A).read(A);
            }),
    ];
    let presets = Build::PRESET.presets().into_iter();
    cases.extend(presets.map(|name| scenario(name).preset(name).traffic(tour)));
    cases.extend(modes());
    cases.extend(chips());
    cases.extend(arrangements());
    cases
}

fn modes() -> Vec<Entry> {
    let mut cases = Vec::new();
    for burst in [4, 8] {
        let mode = |name: String| {
            scenario(format!("bl{burst}-{name}")).set([format!("mode.burst_length={burst}")])
        };
        for latency in 3..=6 {
            let setting = format!("mode.cas_latency={latency}");
            cases.push(mode(format!("cl{latency}")).set([setting]).traffic(tour));
        }
        // AL must be under tRCD, which this makes six clocks.
        for latency in 1..=5 {
            let settings = [
                format!("mode.additive_latency={latency}"),
                "timing.t_rcd_ns=18".to_owned(),
            ];
            cases.push(mode(format!("al{latency}")).set(settings).traffic(tour));
        }
    }
    for ohms in [0, 50, 150] {
        let setting = format!("mode.odt_ohms={ohms}");
        cases.push(scenario(format!("odt-{ohms}")).set([setting]).traffic(tour));
    }
    cases
}

fn chips() -> Vec<Entry> {
    let mut cases = Vec::new();
    for density in [256, 512, 1024, 2048] {
        for width in [8, 16] {
            let settings = [
                format!("device.density_mbit={density}"),
                format!("device.width={width}"),
            ];
            cases.push(
                scenario(format!("{density}mb-x{width}"))
                    .set(settings)
                    .traffic(|traffic| {
                        ends_of_the_capacity(traffic);
                        tour(traffic);
                    }),
            );
        }
    }
    cases
}

fn arrangements() -> Vec<Entry> {
    let sizes = [
        ("one-rank", Build::ONE_RANK, 1),
        ("three-ranks", Build::TWO_CHANNELS, 3),
        ("five-ranks", Build::EIGHT_RANKS, 5),
        ("eleven-ranks", Build::SIXTEEN_RANKS, 11),
        ("sixteen-ranks", Build::SIXTEEN_RANKS, 16),
        ("two-channels", Build::TWO_CHANNELS, 4),
        ("eight-channels", Build::EIGHT_CHANNELS, 1),
    ];
    let mut cases = Vec::from(sizes.map(|(name, build, ranks)| {
        scenario(name).on(build, ranks).traffic(|traffic| {
            ends_of_the_capacity(traffic);
            tour(traffic);
        })
    }));
    cases.extend([
        scenario("three-ranks-share-no-cell")
            .on(Build::TWO_CHANNELS, 3)
            .traffic(folded_rows),
        scenario("three-ranks-rank-first")
            .on(Build::TWO_CHANNELS, 3)
            .set(["memory.address_map=rank:column:row:channel:bank"])
            .traffic(each_address_bit),
        scenario("address-bits").traffic(each_address_bit),
        scenario("address-bits-reordered")
            .on(Build::TWO_CHANNELS, 4)
            .set([
                "memory.address_map=channel:column:bank:rank:row",
                "memory.bank_xor=true",
            ])
            .traffic(each_address_bit),
    ]);
    cases
}

/// The first line, the last, and the one past it, which wraps.
fn ends_of_the_capacity(traffic: &mut Traffic) {
    let end = traffic.capacity();
    write_then_read(traffic, &[0, end - LINE_BYTES]);
    traffic.access(end, None);
}

fn each_address_bit(traffic: &mut Traffic) {
    let bits = LINE_BYTES.ilog2()..=(traffic.capacity() - 1).ilog2();
    let addresses: Vec<u64> = bits.map(|bit| 1 << bit).chain([0]).collect();
    write_then_read(traffic, &addresses);
}

/// The missing fourth rank's lines live in the other ranks' top rows.
fn folded_rows(traffic: &mut Traffic) {
    let quarter = (traffic.config().device.rows() / 4) as u16;
    let mut addresses = Vec::new();
    for bank in every_bank(traffic)
        .into_iter()
        .filter(|bank| bank.bank < 2)
        .chain([at(3, 0, 0, 0), at(3, 1, 0, 0)])
    {
        let rows = [0, quarter - 1, quarter, 2 * quarter, 3 * quarter - 1];
        addresses.extend(rows.map(|row| traffic.address(Location { row, ..bank })));
    }
    write_then_read(traffic, &addresses);
}

fn write_then_read(traffic: &mut Traffic, addresses: &[u64]) {
    for strobe in [Some(u64::MAX), None] {
        for &address in addresses {
            traffic.access(address, strobe);
        }
    }
}

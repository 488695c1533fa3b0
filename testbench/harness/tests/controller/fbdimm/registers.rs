//! The link's registers, in the Verilog and in the manual.

use twindimm_controller::dram::Register;
use twindimm_controller::fbdimm::LinkState;
use twindimm_memory::programming;

use super::{SLOW, VARIABLE, both_twins, fbdimm_800, get, readings, set};
use crate::support::manual::rows_under;
use crate::support::{ddr2_667, read};

#[test]
fn the_manual_has_the_link_s_states() {
    let rows = rows_under("## Link status");
    assert_eq!(rows.len(), LinkState::NAMES.len());
    for (value, (row, name)) in rows.into_iter().zip(LinkState::NAMES).enumerate() {
        assert!(row.starts_with(&format!("| `{name}` | {value} |")), "{row}");
    }
}

#[test]
fn the_configuration_reaches_the_verilog_s_registers() {
    let changed = format!(
        "{SLOW} {VARIABLE} fbdimm.sync_interval=33 timing.t_rfc_ns=200 fbdimm.retry_limit=255 \
         fbdimm.double_refresh=true fbdimm.throttle_cycles=1023 fbdimm.dimms=5"
    );
    let addresses = [
        0x100, 0x101, 0x102, 0x103, 0x104, 0x110, 0x140, 0x144, 0x145,
    ];
    let accesses = Vec::from_iter((0..).zip(addresses).map(|(at, address)| get(at, address)));
    // `ParkGap` is tXSNR, which is tRFC + 10 ns, and 4 clocks.
    for (settings, expected) in [
        ("", [1, 0, 41, 34 + 4, 16, 0, 0, 0, 0]),
        (&changed, [2, 1, 33, 84 + 4, 255, 1, 1023, 1023, 0]),
    ] {
        let config = fbdimm_800(settings);
        let (_, found) = readings(both_twins(&config), &config, &[read(0, 0)], &accesses);
        assert_eq!(found, expected);
    }
}

#[test]
fn a_plain_bus_is_given_no_link_register() {
    let registers = programming::registers(&ddr2_667(""));
    assert!(registers.iter().all(|&(address, _)| address < 0x100));
}

#[test]
fn once_started_only_the_throttles_and_the_refresh_rate_change() {
    let config = fbdimm_800("");
    let values = programming::registers(&config);
    let before = |address| {
        values
            .iter()
            .find(|&&(at, _)| at == address)
            .map_or(0, |&(_, value)| value)
    };
    // Every address above the DDR2 controller's is written, read and restored.
    let addresses = 0x100..0x400;
    let mut accesses = Vec::from_iter((0..).step_by(4).zip(addresses.clone()).flat_map(
        |(at, address)| {
            [
                get(at, address),
                set(at + 1, address, u32::MAX),
                get(at + 2, address),
                set(at + 3, address, before(address)),
            ]
        },
    ));
    // None of those is another name for a shared register.
    let shared = [Register::Start, Register::PowerDownEntry].map(Register::address);
    accesses.extend([get(3100, shared[0]), get(3101, shared[1])]);
    let (_, found) = readings(both_twins(&config), &config, &[read(3200, 0)], &accesses);

    let (found, of_shared) = found.split_at(2 * addresses.len());
    for (address, found) in addresses.zip(found.chunks(2)) {
        let after = match address {
            0x110 => 1,
            0x140..0x148 => 1023,
            _ => before(address),
        };
        assert_eq!(
            found,
            [before(address), after].map(u64::from),
            "{address:#x}"
        );
    }
    assert_eq!(of_shared, [1, 3]);
}

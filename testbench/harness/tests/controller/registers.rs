//! The register port, its manual, and the mode registers that it programs.

use twindimm_controller::dram::{Controller, Parameters, Register, Timeout};
use twindimm_controller::{Cycle, Inputs, RegisterAccess};
use twindimm_harness::Testbench;
use twindimm_memory::programming;

use crate::support::manual::rows_under;
use crate::support::{WIDE, Waves, configure, ddr2_667, read, verilog};

fn access(address: u16, write: Option<u32>) -> RegisterAccess {
    RegisterAccess { address, write }
}

#[test]
fn the_manual_has_the_derived_gaps_of_the_default_preset() {
    let values = programming::registers(&ddr2_667(""));
    let rows = rows_under("## Derived gaps");
    assert!(!rows.is_empty());
    for row in rows {
        let is_named = |register: &&Register| row.starts_with(&format!("| `{register:?}` |"));
        let address = Register::ALL.iter().find(is_named).unwrap().address();
        let (_, value) = values.iter().find(|&&(at, _)| at == address).unwrap();
        assert!(
            row.ends_with(&format!("| {value} |")),
            "{row} should end in {value}"
        );
    }
}

#[test]
fn a_register_is_zero_after_reset_and_keeps_only_its_width() {
    let mut controller = Controller::<()>::new(Parameters::new(1, 2, 32).unwrap());
    let mut now = Cycle(0);
    let mut exchange = |address, write| {
        let mut inputs = Inputs::default();
        inputs.register = Some(access(address, write));
        controller.tick(now, &inputs, &mut |_| {});
        now += 1;
        controller.register_data()
    };
    // Start comes last, as it locks the others.
    for &register in Register::ALL.iter().rev() {
        let width = if register == Register::Ready {
            0
        } else {
            register.width()
        };
        assert_eq!(
            exchange(register.address(), Some(u32::MAX)),
            0,
            "{register:?}"
        );
        assert_eq!(
            exchange(register.address(), None),
            (1 << width) - 1,
            "{register:?}"
        );
    }
}

#[test]
fn once_started_only_live_registers_change() {
    const SEVEN_AND_EXCESS_BITS: u32 = 0xff00_0007;
    let config = ddr2_667(WIDE);
    let mut before = [0; 1024];
    let flags = [Register::Start, Register::Ready].map(|flag| (flag.address(), 1));
    for (address, value) in programming::registers(&config).into_iter().chain(flags) {
        before[usize::from(address)] = u64::from(value);
    }
    let delays = Register::ALL.iter().filter(|register| register.is_live());
    // The build has four ranks, of which three are populated.
    let timeouts = (0..4).flat_map(|rank| Timeout::ALL.map(|timeout| timeout.address(rank)));
    let live = Vec::from_iter(delays.map(|delay| delay.address()).chain(timeouts));

    // Every address is written, read and restored, and then the port rests for a cycle.
    let accesses = Vec::from_iter((0..1024).flat_map(|address| {
        let restore = Some(before[usize::from(address)] as u32);
        let writes = [Some(SEVEN_AND_EXCESS_BITS), None, restore];
        writes.map(|write| (Cycle(4 * u64::from(address)), access(address, write)))
    }));
    let bench = Testbench::new(&config).lockstep(verilog(&config));
    let bench = bench.access_registers(&accesses);
    let (_, waves) = Waves::of(bench, &config, &[read(5000, 0)], 1..4097);

    for (address, found) in (0..).zip(waves.values("reg_rdata").chunks(4)) {
        let before = before[usize::from(address)];
        let after = if live.contains(&address) { 7 } else { before };
        assert_eq!(found, [before, after, after, after], "{address:#x}");
    }
}

#[test]
fn the_mode_registers_get_the_standard_s_encodings() {
    for (preset, settings, expected) in [
        ("ddr2-667", "", [0x853, 0x004, 0]),
        ("ddr2-667", "mode.burst_length=4", [0x852, 0x004, 0]),
        ("ddr2-400", "", [0x433, 0x004, 0]),
        ("ddr2-533", "", [0x643, 0x004, 0]),
        ("ddr2-800", "", [0xa53, 0x004, 0]),
        ("ddr2-800", "mode.cas_latency=6", [0xa63, 0x004, 0]),
        ("ddr2-667", "mode.slow_exit=true", [0x1853, 0x004, 0]),
        ("ddr2-667", "mode.additive_latency=4", [0x853, 0x024, 0]),
        ("ddr2-667", "mode.odt_ohms=0", [0x853, 0x000, 0]),
        ("ddr2-667", "mode.odt_ohms=150", [0x853, 0x040, 0]),
        ("ddr2-667", "mode.odt_ohms=50", [0x853, 0x044, 0]),
        ("ddr2-667", "timing.t_refi_ns=3900", [0x853, 0x004, 0x080]),
    ] {
        let (_, waves) = Waves::of_lockstep(&configure(preset, settings), &[], i64::MIN..0);
        let [banks, addresses] =
            ["bank", "address"].map(|pins| waves.values(&format!("channel0.dfi_{pins}")));
        let mut written = [None; 4];
        for (now, command) in waves.labels("channel0.command").iter().enumerate() {
            if command == "MRS" {
                written[banks[now] as usize] = Some(addresses[now]);
            }
        }
        let [mr, emr1, emr2] = expected;
        assert_eq!(
            written,
            [mr, emr1, emr2, 0].map(Some),
            "{preset} {settings}"
        );
    }
}

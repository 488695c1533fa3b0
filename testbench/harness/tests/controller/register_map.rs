//! The register map's one source, against the Verilog of every top and against the manual.

use std::collections::{BTreeMap, BTreeSet};

use twindimm_controller::fbdimm::MAX_DIMMS;
use twindimm_controller::registers::{Access, Block, Definition};
use twindimm_controller::{Build, RegisterAccess};
use twindimm_harness::RegisterPort;
use twindimm_memory::{Config, programming};

use crate::support::manual::MANUAL;
use crate::support::{WIDE, built, configure, ddr2_667};

const ADDRESSES: u16 = 1 << RegisterAccess::ADDRESS_BITS;

fn all_registers() -> impl Iterator<Item = Definition> {
    Block::ALL.iter().flat_map(|block| block.registers())
}

#[test]
fn no_two_registers_share_an_address_or_a_block_and_a_name() {
    let addresses = Vec::from_iter(all_registers().flat_map(|it| it.addresses()));
    assert!(addresses.is_sorted_by(|a, b| a < b) && addresses.last() < Some(&ADDRESSES));
    for block in Block::ALL {
        let names = BTreeSet::from_iter(block.registers().into_iter().map(|it| it.name));
        assert_eq!(names.len(), block.registers().len());
    }
}

#[test]
fn the_manual_has_a_row_for_every_register_and_no_other() {
    let row = |register: Definition| {
        let (first, last) = (register.address, register.addresses().end - 1);
        let addresses = match register.count {
            1 => format!("`{first:#04x}`"),
            _ => format!("`{first:#04x}` to `{last:#04x}`"),
        };
        let access = match register.access {
            Access::SetUp => "set-up",
            Access::Live => "live",
            Access::ReadOnly => "read-only",
        };
        let (name, width, meaning) = (register.name, register.width, register.description);
        format!("| {addresses} | `{name}` | {width} | {access} | {meaning} |")
    };
    let expected = Vec::from_iter(all_registers().map(row));
    let found = Vec::from_iter(MANUAL.lines().filter(|line| line.starts_with("| `0x")));
    let missing = expected.iter().filter(|row| !found.contains(&row.as_str()));
    assert_eq!(Vec::from_iter(missing), [""; 0], "the manual lacks these");
    assert_eq!(found.len(), expected.len(), "the manual has further rows");
}

/// What the map says that `build` has, by address.
fn registers_of(build: Build) -> BTreeMap<u16, Definition> {
    let is_built = |register: &Definition, index: usize| match (register.name, build.dram()) {
        ("LinkStatus", Some(sizes)) => index < sizes.channels(),
        ("Throttle", Some(sizes)) => {
            index / MAX_DIMMS < sizes.channels() && index % MAX_DIMMS < sizes.buses()
        }
        (_, Some(sizes)) => index < sizes.ranks(),
        (_, None) => true,
    };
    let blocks = Block::ALL.iter().filter(|block| block.is_in(build));
    let mut registers = BTreeMap::new();
    for register in blocks.flat_map(|block| block.registers()) {
        let addresses = register.addresses().enumerate();
        let addresses = addresses.filter(|&(index, _)| is_built(&register, index));
        registers.extend(addresses.map(|(_, address)| (address, register)));
    }
    registers
}

fn mask(register: &Definition) -> u32 {
    u32::MAX >> (u32::BITS - register.width)
}

fn access(port: &mut RegisterPort, address: u16, write: Option<u32>) -> u32 {
    port.access(RegisterAccess { address, write }).unwrap()
}

/// From reset, a write changes the bits that the map gives its address, and no other register.
fn assert_addresses_and_widths(build: Build) {
    let registers = registers_of(build);
    let is_writable = |register: &&Definition| register.access != Access::ReadOnly;
    let mut port = RegisterPort::new(built(build)).unwrap();
    for address in 0..ADDRESSES {
        let written = registers.get(&address).filter(is_writable);
        // All ones for the width, and a pattern for the order of the bits.
        let values = [u32::MAX, 0x9e37_79b6];
        for value in &values[..1 + usize::from(written.is_some())] {
            assert_eq!(access(&mut port, address, Some(*value)), 0, "{address:#x}");
            let kept = value & written.map_or(0, mask);
            assert_eq!(access(&mut port, address, None), kept, "{address:#x}");
            for (&other, register) in &registers {
                // A write that starts something may show in a status.
                if other != address && (is_writable(&register) || written.is_none()) {
                    let found = access(&mut port, other, None);
                    assert_eq!(found, 0, "{other:#x} after a write to {address:#x}");
                }
            }
            if written.is_some() {
                port = RegisterPort::new(built(build)).unwrap();
            }
        }
    }
}

fn assert_only_live_registers_change_once_started(build: Build, config: &Config) {
    let registers = registers_of(build);
    let mut port = RegisterPort::new(built(build)).unwrap();
    for (address, value) in programming::start_up(config) {
        access(&mut port, address, Some(value));
    }
    assert!(port.wait_until_ready(10_000).unwrap());
    // Downwards, since the cache's `Run` stops it.
    for address in (0..ADDRESSES).rev() {
        let before = access(&mut port, address, None);
        access(&mut port, address, Some(!before));
        let expected = match registers.get(&address) {
            Some(register) if register.access == Access::Live => !before & mask(register),
            Some(register) => before & mask(register),
            None => 0,
        };
        let after = access(&mut port, address, Some(before));
        assert_eq!(after, expected, "{address:#x}");
    }
}

/// Checks the cache if there is one, and else the memory.
fn assert_verilog_follows_the_map(config: &Config) {
    let build = programming::cache_build(config).unwrap_or(programming::build(config));
    assert_addresses_and_widths(build);
    assert_only_live_registers_change_once_started(build, config);
}

#[test]
fn the_ddr2_controller_follows_the_map() {
    assert_verilog_follows_the_map(&ddr2_667(WIDE));
}

#[test]
fn the_fb_dimm_controller_follows_the_map() {
    assert_verilog_follows_the_map(&configure("fbdimm-800", ""));
}

#[test]
fn the_nvram_controller_follows_the_map() {
    assert_verilog_follows_the_map(&configure("pcm", ""));
}

#[test]
fn the_hybrid_memory_follows_the_map() {
    assert_verilog_follows_the_map(&configure("hybrid", ""));
}

#[test]
fn the_cache_follows_the_map() {
    assert_verilog_follows_the_map(&crate::cache::small(""));
}

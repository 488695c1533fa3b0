//! No two addresses share a cell, whatever the number of ranks.

use twindimm_controller::dram::{Location, Register};
use twindimm_harness::Testbench;
use twindimm_memory::engine::pattern;
use twindimm_memory::{Config, programming};

use crate::support::{Run, ddr2_667, initialised, read, script, write};

const MAPS: [&str; 5] = [
    "memory.address_map=row:rank:bank:channel:column",
    "memory.address_map=row:column:bank:channel:rank memory.bank_xor=true",
    "memory.address_map=row:bank:rank:column:channel memory.channels=2",
    "memory.address_map=rank:bank:row:channel:column",
    "memory.address_map=rank:column:channel:row:bank memory.bank_xor=true",
];
const BANKS: usize = 4;
const ROWS: usize = 8192;

fn smallest(ranks: usize, map: &str) -> Config {
    ddr2_667(&format!(
        "device.density_mbit=256 memory.ranks={ranks} {map}"
    ))
}

/// Numbers the memory's rows from 0, and refuses one that it lacks.
fn row_number(at: Location, ranks: usize) -> usize {
    let [channel, rank, bank] = [at.channel, at.rank, at.bank].map(usize::from);
    let row = usize::from(at.row);
    assert!(rank < ranks && bank < BANKS && row < ROWS, "{at:?}");
    ((channel * ranks + rank) * BANKS + bank) * ROWS + row
}

#[test]
fn every_line_of_three_ranks_has_a_cell_of_its_own() {
    let config = smallest(3, MAPS[0]);
    let map = *initialised(&config).address_map();
    let mut lines_taken = vec![0_u128; 3 * BANKS * ROWS];
    let capacity = programming::capacity_in_lines(&config) as u32;
    assert_eq!(capacity, (3 << 28) / 64);
    for line in 0..capacity {
        let at = map.locate(line);
        lines_taken[row_number(at, 3)] |= 1 << at.line;
    }
    assert!(lines_taken.iter().all(|&lines| lines == u128::MAX));
}

/// Tries every value of the bits outside the column, each with a column and its complement.
#[test]
fn every_row_has_cells_of_its_own_with_any_ranks_and_map() {
    for (ranks, name) in (1..=16).flat_map(|ranks| MAPS.map(|map| (ranks, map))) {
        let config = smallest(ranks, name);
        let map = *initialised(&config).address_map();
        let mut registers = programming::registers(&config).into_iter();
        let column_shift = registers.find(|&(at, _)| at == Register::ColumnShift.address());
        let below_column = 1 << column_shift.unwrap().1;

        let rows = config.memory.channels as usize * ranks * BANKS * ROWS;
        let mut is_taken = vec![false; rows];
        for rest in 0..rows as u32 {
            let (high, low, column) = (rest / below_column, rest % below_column, rest % 127);
            let [row, same_row] = [column, column ^ 127].map(|column| {
                let at = map.locate((high * 128 + column) * below_column + low);
                assert_eq!(u32::from(at.line), column);
                row_number(at, ranks)
            });
            assert!(row == same_row && !is_taken[row], "{ranks} ranks, {name}");
            is_taken[row] = true;
        }
    }
}

#[test]
fn the_devices_keep_lines_apart_with_any_ranks() {
    for ranks in 1..=16 {
        let config = smallest(ranks, MAPS[1]);
        // This map has the rank field at the bottom and the row's top bits at the top.
        let tops = (0..ranks as u64).map(|top| top << 28);
        let addresses = tops.flat_map(|top| (0..16).map(move |low| top + low * 64));
        let mut requests: Vec<_> = addresses.clone().map(|address| write(0, address)).collect();
        requests.extend(addresses.map(|address| read(0, address)));

        let bench = Testbench::new(&config).carry_data(true);
        let written = (0..16 * ranks as u64).map(|number| pattern(number).bytes);
        let run = Run::of(bench, &mut script(&requests));
        assert_eq!(run.data, Vec::from_iter(written), "{ranks} ranks");
    }
}

#[test]
fn an_address_beyond_the_capacity_wraps_and_is_counted() {
    let config = smallest(3, MAPS[0]);
    let requests = [write(0, 0x1240), read(0, (3 << 28) + 0x1240)];
    let bench = Testbench::new(&config).carry_data(true);
    let run = Run::of(bench, &mut script(&requests));
    assert_eq!(run.data, [pattern(0).bytes]);
    assert_eq!(run.statistics.traffic.wrapped(), 1);
}

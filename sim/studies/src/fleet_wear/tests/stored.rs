//! Every block is always found where it was last written, through plans, migrations, garbage
//! collection and swaps. The drives here are the real FTL over chips that hold data.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Write;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use twindimm_memory::config::{FleetWear, LookBack};

use super::{record, settings};
use crate::fleet_wear::drive::Drive;
use crate::fleet_wear::fleet::Fleet;
use crate::fleet_wear::ftl::{Ftl, Nand};
use crate::fleet_wear::piece::{Piece, Sectors};
use crate::fleet_wear::replay::Responses;
use crate::fleet_wear::{Cells, FleetError, Outcome, Planner};

/// A page is a sector. A drive holds 12 blocks, so volumes of 10 leave it little room.
const TINY: &str = "block_size=1024 page_size=512 pages_per_erase_block=3 chips=2 planes_per_chip=1
    drive_size=21504 over_provisioning=0.43 cold_swap_lead=0 interval_s=0.02 look_back_s=0.06";
const BLOCK_SECTORS: u32 = 2;
const BLOCK_PAGES: usize = 3;
const VOLUME_SECTORS: u64 = 20;

/// Which write a sector holds, from 1.
type Stamp = u64;

/// `None` is an erased page.
struct Chips(Vec<Option<Stamp>>);

impl Chips {
    fn read(&self, page: u32) -> Stamp {
        self.0[page as usize].expect("an erased page is read")
    }

    fn program(&mut self, page: u32, stamp: Stamp) {
        let page = page as usize;
        assert!(page.is_multiple_of(BLOCK_PAGES) || self.0[page - 1].is_some());
        assert_eq!(self.0[page].replace(stamp), None, "programmed twice");
    }
}

impl Nand for Chips {
    fn copy(&mut self, from_page: u32, to_page: u32) {
        self.program(to_page, self.read(from_page));
    }

    fn erase(&mut self, block: u32) {
        self.0[block as usize * BLOCK_PAGES..][..BLOCK_PAGES].fill(None);
    }
}

struct Store<'a, const PREFERS_UNUSED: bool> {
    ftl: Ftl,
    chips: Chips,
    places: u32,
    /// What was last read, or is about to be written.
    wire: &'a RefCell<Vec<Stamp>>,
}

impl<'a, const PREFERS_UNUSED: bool> Store<'a, PREFERS_UNUSED> {
    fn new(settings: &FleetWear, wire: &'a RefCell<Vec<Stamp>>) -> Self {
        let data_pages = settings.data_erase_blocks() as usize * BLOCK_PAGES;
        let mut pages = vec![Some(0); data_pages];
        pages.resize(settings.erase_blocks() as usize * BLOCK_PAGES, None);
        Self {
            ftl: Ftl::new(settings),
            chips: Chips(pages),
            places: data_pages as u32 / BLOCK_SECTORS,
            wire,
        }
    }
}

fn pages(place: u32, sectors: Sectors) -> impl Iterator<Item = u32> {
    (sectors.first..=sectors.last).map(move |sector| place * BLOCK_SECTORS + sector)
}

impl<const PREFERS_UNUSED: bool> Drive for Store<'_, PREFERS_UNUSED> {
    const PREFERS_UNUSED_PLACES: bool = PREFERS_UNUSED;

    fn places(&self) -> u32 {
        self.places
    }

    fn read(&mut self, time_ns: u64, place: u32, sectors: Sectors) -> u64 {
        let stamps = pages(place, sectors).map(|page| self.chips.read(self.ftl.locate(page)));
        self.wire.replace(stamps.collect());
        time_ns
    }

    fn write(&mut self, time_ns: u64, place: u32, sectors: Sectors) -> u64 {
        for (logical, stamp) in pages(place, sectors).zip(self.wire.take()) {
            let page = self.ftl.write(logical, &mut self.chips);
            self.chips.program(page, stamp);
        }
        time_ns
    }

    fn wear(self) -> Result<(f64, Cells), FleetError> {
        Ok((0.0, Cells::Flash(self.ftl.work())))
    }
}

/// After each piece of a request, reads every block back.
fn replay<const PREFERS_UNUSED: bool>(
    settings: &FleetWear,
    planner: Planner,
    rows: &str,
) -> Outcome {
    let (recording, wire) = (record(settings, rows), RefCell::default());
    let new_drive = || Store::<PREFERS_UNUSED>::new(settings, &wire);
    let mut fleet = Fleet::new(&recording, planner, new_drive).unwrap();
    let (mut latest, mut stamps) = (HashMap::new(), 1..);
    let visit = |piece: Piece| {
        fleet.advance(piece.time_ns);
        if piece.is_write {
            let sectors = piece.sectors.first..=piece.sectors.last;
            for (sector, stamp) in sectors.zip(&mut stamps) {
                latest.insert((piece.block, sector), stamp);
                wire.borrow_mut().push(stamp);
            }
        }
        fleet.serve(piece);
        for block in 0..recording.blocks.len() as u32 {
            fleet.serve(Piece {
                block,
                sectors: Sectors::holding(0, settings.block_size - 1),
                is_write: false,
                ..piece
            });
            let expected = [0, 1].map(|sector| *latest.get(&(block, sector)).unwrap_or(&0));
            assert_eq!(wire.take(), expected, "block {block} after {piece:?}");
        }
    };
    recording.for_each_piece(visit).unwrap();
    let responses = vec![Responses::default(); recording.volumes().len()];
    fleet.finish(recording.duration_ns, &responses).unwrap()
}

/// The lower volumes are the busier.
fn rows() -> impl Strategy<Value = String> {
    let volume = (0..4u32, 0..4u32).prop_map(|(a, b)| a.min(b));
    let is_write = prop::bool::weighted(0.8);
    let request = (0..5u64, volume, is_write, 0..VOLUME_SECTORS, 1..2000u64);
    prop::collection::vec(request, 0..300).prop_map(|requests| {
        let (mut rows, mut time_ms) = ("0,s0,0,W,0,512\n".to_owned(), 0);
        for (gap_ms, volume, is_write, sector, size) in requests {
            time_ms += gap_ms;
            let (server, op) = (volume / 2, if is_write { 'W' } else { 'R' });
            let (offset, size) = (sector * 512, size.min((VOLUME_SECTORS - sector) * 512));
            writeln!(rows, "{time_ms},s{server},{volume},{op},{offset},{size}").unwrap();
        }
        rows
    })
}

#[test]
fn every_block_is_found_where_it_was_last_written() {
    let mut runner = TestRunner::new(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    });
    let (tiny, outcomes) = (settings(TINY), RefCell::new(Vec::new()));
    let planner = prop::sample::select(&Planner::ALL[..]);
    let look_back = prop::sample::select(&[LookBack::Total, LookBack::Blocks][..]);
    let window = prop::sample::select(&[0.0, 0.3, 1.0][..]);
    let cases = (planner, look_back, window, any::<bool>(), rows());
    let found = runner.run(
        &cases,
        |(planner, look_back, window, prefers_unused, rows)| {
            let mut settings = tiny.clone();
            (settings.look_back_for, settings.migration_window) = (look_back, window);
            outcomes.borrow_mut().push(match prefers_unused {
                true => replay::<true>(&settings, planner, &rows),
                false => replay::<false>(&settings, planner, &rows),
            });
            Ok(())
        },
    );
    found.unwrap();

    let moved_in_every_way = outcomes.take().into_iter().filter(|outcome| {
        let work = outcome.flash_work().unwrap();
        outcome.end().written.migration_bytes > 0 && work.copied_pages > 0 && work.cold_swaps > 0
    });
    assert!(moved_in_every_way.count() > 30);
}

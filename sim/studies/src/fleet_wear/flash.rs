//! Table 4.2's drive: an FTL over planes that each do one thing at a time.

use std::ops::RangeInclusive;

use twindimm_memory::config::FleetWear;

use super::drive::Drive;
use super::ftl::{Ftl, Nand};
use super::piece::{SECTOR_BYTES, Sectors};
use super::{Cells, FleetError};

#[derive(Debug)]
pub(super) struct Flash {
    ftl: Ftl,
    planes: Planes,
    places: u32,
    place_pages: u32,
    page_sectors: u32,
    /// The pages that can be programmed before every block has reached its endurance.
    lifetime_pages: f64,
}

#[derive(Debug)]
struct Planes {
    busy_until_ns: Vec<u64>,
    /// The arrival of the request that is being served.
    now_ns: u64,
    block_pages: u32,
    read_ns: u64,
    write_ns: u64,
    erase_ns: u64,
}

impl Flash {
    pub(super) fn new(settings: &FleetWear) -> Self {
        let nanoseconds = |us: f64| (us * 1e3).round() as u64;
        let block_pages = settings.pages_per_erase_block;
        let place_pages = (settings.block_size / settings.page_size) as u32;
        let pages = settings.erase_blocks() * block_pages;
        Self {
            ftl: Ftl::new(settings),
            planes: Planes {
                busy_until_ns: vec![0; settings.planes() as usize],
                now_ns: 0,
                block_pages,
                read_ns: nanoseconds(settings.read_us),
                write_ns: nanoseconds(settings.write_us),
                erase_ns: nanoseconds(settings.erase_us),
            },
            places: settings.data_erase_blocks() * block_pages / place_pages,
            place_pages,
            page_sectors: (settings.page_size / SECTOR_BYTES) as u32,
            lifetime_pages: f64::from(pages) * f64::from(settings.flash_endurance),
        }
    }

    /// Counted from the start of the block.
    fn pages_with(&self, sectors: Sectors) -> RangeInclusive<u32> {
        sectors.first / self.page_sectors..=sectors.last / self.page_sectors
    }

    fn covers(&self, sectors: Sectors, page: u32) -> bool {
        sectors.first <= page * self.page_sectors
            && (page + 1) * self.page_sectors - 1 <= sectors.last
    }
}

impl Drive for Flash {
    // The FTL is not told that a place is vacant, so using it again frees its stale pages.
    const PREFERS_UNUSED_PLACES: bool = false;

    fn places(&self) -> u32 {
        self.places
    }

    fn read(&mut self, time_ns: u64, place: u32, sectors: Sectors) -> u64 {
        self.planes.now_ns = time_ns;
        let pages = self.pages_with(sectors);
        let read = |page| (self.planes).read(self.ftl.locate(place * self.place_pages + page));
        pages.map(read).fold(time_ns, u64::max)
    }

    fn write(&mut self, time_ns: u64, place: u32, sectors: Sectors) -> u64 {
        self.planes.now_ns = time_ns;
        let mut done_ns = time_ns;
        for page in self.pages_with(sectors) {
            let logical = place * self.place_pages + page;
            let ready_ns = match self.covers(sectors, page) {
                true => time_ns,
                false => self.planes.read(self.ftl.locate(logical)),
            };
            let physical = self.ftl.write(logical, &mut self.planes);
            done_ns = done_ns.max(self.planes.program(physical, ready_ns));
        }
        done_ns
    }

    fn wear(self) -> Result<(f64, Cells), FleetError> {
        let work = self.ftl.work();
        let life_used = work.programmed_pages() as f64 / self.lifetime_pages;
        Ok((life_used, Cells::Flash(work)))
    }
}

impl Planes {
    fn read(&mut self, page: u32) -> u64 {
        self.occupy(page / self.block_pages, self.now_ns, self.read_ns)
    }

    fn program(&mut self, page: u32, ready_ns: u64) -> u64 {
        self.occupy(page / self.block_pages, ready_ns, self.write_ns)
    }

    /// Returns the time at which the block's plane is free again.
    fn occupy(&mut self, block: u32, ready_ns: u64, length_ns: u64) -> u64 {
        let plane = block as usize % self.busy_until_ns.len();
        let until_ns = &mut self.busy_until_ns[plane];
        *until_ns = ready_ns.max(*until_ns).saturating_add(length_ns);
        *until_ns
    }
}

impl Nand for Planes {
    fn copy(&mut self, from_page: u32, to_page: u32) {
        let ready_ns = self.read(from_page);
        self.program(to_page, ready_ns);
    }

    fn erase(&mut self, block: u32) {
        self.occupy(block, self.now_ns, self.erase_ns);
    }
}

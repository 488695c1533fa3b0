//! A page-mapped flash translation layer, with greedy garbage collection and cold-block swaps.
//!
//! The drive starts full of data that was written in order, striped over the planes. Erase block
//! `b` lies in plane `b % planes`.

use std::mem;
use std::ops::Range;

use twindimm_memory::config::FleetWear;

use super::FlashWork;
use super::erase_blocks::EraseBlocks;

/// The chips, for the work that the FTL starts by itself.
pub(super) trait Nand {
    fn copy(&mut self, from_page: u32, to_page: u32);
    fn erase(&mut self, block: u32);
}

/// The pages of an open erase block that are still to be written.
type Frontier = Range<u32>;

#[derive(Debug)]
pub(super) struct Ftl {
    planes: u32,
    block_pages: u32,
    keep_free: u32,
    cold_swap_lead: f64,
    /// From logical pages to physical ones, as far as the last that has moved.
    map: Vec<u32>,
    blocks: EraseBlocks,
    /// As many as there are planes. Writes take them in turn.
    frontiers: Vec<Frontier>,
    turn: usize,
    /// Pages that outlive their neighbours are kept apart from new ones.
    survivors: Frontier,
    work: FlashWork,
}

impl Ftl {
    pub(super) fn new(settings: &FleetWear) -> Self {
        let (planes, block_pages) = (settings.planes(), settings.pages_per_erase_block);
        let (count, data_count) = (settings.erase_blocks(), settings.data_erase_blocks());
        let lead = settings.cold_swap_lead * f64::from(settings.flash_endurance);
        Self {
            planes,
            block_pages,
            keep_free: settings.free_erase_blocks(),
            cold_swap_lead: lead.max(1.0),
            map: Vec::new(),
            blocks: EraseBlocks::new(count, data_count, block_pages as u16),
            frontiers: vec![0..0; planes as usize],
            turn: 0,
            survivors: 0..0,
            work: FlashWork::default(),
        }
    }

    pub(super) fn locate(&self, logical: u32) -> u32 {
        let moved = self.map.get(logical as usize).copied();
        moved.unwrap_or_else(|| self.first_page_of(logical))
    }

    /// Gives `logical` an erased page, which the caller programs.
    pub(super) fn write(&mut self, logical: u32, nand: &mut impl Nand) -> u32 {
        if self.frontiers[self.turn].is_empty() {
            self.frontiers[self.turn] = self.open_block();
            while self.blocks.free_count() < self.keep_free {
                self.collect_garbage(nand);
            }
        }
        let page = self.frontiers[self.turn].next().expect("it has room");
        self.turn = (self.turn + 1) % self.frontiers.len();
        self.remap(logical, page);
        self.work.written_pages += 1;
        page
    }

    pub(super) fn work(&self) -> FlashWork {
        FlashWork {
            erases: self.blocks.erases(),
            most_erases: self.blocks.most_erases(),
            ..self.work
        }
    }

    fn collect_garbage(&mut self, nand: &mut impl Nand) {
        let victim = self.blocks.victim();
        for logical in self.valid_pages_in(victim) {
            if self.survivors.is_empty() {
                self.survivors = self.open_block();
            }
            let page = self.survivors.next().expect("it has room");
            self.copy(logical, page, nand);
        }
        self.erase(victim, nand);

        let lead = f64::from(self.blocks.get(victim).erases) - self.blocks.mean_erases();
        let mut freed = victim;
        if lead >= self.cold_swap_lead
            && let Some(cold) = self.blocks.cold()
        {
            self.swap(cold, victim, nand);
            freed = cold;
        }
        self.blocks.free(freed);
    }

    /// Lets a worn block rest under a cold one's data.
    fn swap(&mut self, cold: u32, worn: u32, nand: &mut impl Nand) {
        let data = self.valid_pages_in(cold);
        for (logical, page) in data.into_iter().zip(self.pages_of(worn)) {
            self.copy(logical, page, nand);
        }
        self.blocks.get(worn).is_closed = true;
        self.erase(cold, nand);
        self.work.cold_swaps += 1;
    }

    fn copy(&mut self, logical: u32, page: u32, nand: &mut impl Nand) {
        nand.copy(self.locate(logical), page);
        self.remap(logical, page);
        self.work.copied_pages += 1;
    }

    fn erase(&mut self, block: u32, nand: &mut impl Nand) {
        nand.erase(block);
        self.blocks.erase(block);
    }

    /// `page` is the next of an open block.
    fn remap(&mut self, logical: u32, page: u32) {
        for unmoved in self.map.len() as u32..=logical {
            self.map.push(self.first_page_of(unmoved));
        }
        let old_page = mem::replace(&mut self.map[logical as usize], page);

        let block = self.blocks.get(page / self.block_pages);
        let block_pages = self.block_pages as usize;
        block.owners.reserve_exact(block_pages - block.owners.len());
        block.owners.push(logical);
        block.valid_pages += 1;
        block.is_closed = block.owners.len() == block_pages;

        let old_block = self.blocks.get(old_page / self.block_pages);
        old_block.valid_pages -= 1;
        if old_block.valid_pages == 0 && old_block.is_closed {
            old_block.owners = Vec::new();
        }
    }

    /// The logical pages that live in a closed block, which is about to be erased.
    fn valid_pages_in(&mut self, number: u32) -> Vec<u32> {
        let pages = self.pages_of(number);
        let block = self.blocks.get(number);
        if block.valid_pages == 0 {
            return Vec::new();
        }
        let mut owners = mem::take(&mut block.owners);
        if owners.is_empty() {
            owners.extend(pages.clone().map(|page| self.first_owner_of(page)));
        }
        let owned = owners.into_iter().zip(pages);
        let valid = owned.filter(|&(logical, page)| self.locate(logical) == page);
        valid.map(|(logical, _)| logical).collect()
    }

    fn open_block(&mut self) -> Frontier {
        let block = self.blocks.take_free();
        self.pages_of(block)
    }

    fn pages_of(&self, block: u32) -> Range<u32> {
        block * self.block_pages..(block + 1) * self.block_pages
    }

    fn first_page_of(&self, logical: u32) -> u32 {
        transpose(logical, self.block_pages, self.planes)
    }

    fn first_owner_of(&self, page: u32) -> u32 {
        transpose(page, self.planes, self.block_pages)
    }
}

/// Where `index` goes when each run of `rows * columns` indices is read by columns.
fn transpose(index: u32, rows: u32, columns: u32) -> u32 {
    let within = index % (rows * columns);
    index - within + within % columns * rows + within / columns
}

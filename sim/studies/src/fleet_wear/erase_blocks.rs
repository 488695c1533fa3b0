//! The state of a flash drive's erase blocks, kept only for those that have been used.

use std::collections::VecDeque;

/// Victims are chosen in batches of one block in this many, which pays for the search.
const BATCH_DIVISOR: usize = 128;

#[derive(Clone, Debug, Default)]
pub(super) struct EraseBlock {
    pub(super) erases: u32,
    pub(super) valid_pages: u16,
    /// Neither free nor still being written.
    pub(super) is_closed: bool,
    /// The logical page that each page was written for. Empty while the block holds the drive's
    /// first data, and once no page is valid.
    pub(super) owners: Vec<u32>,
}

/// The blocks that start full of data come first, and then the spare ones.
#[derive(Debug)]
pub(super) struct EraseBlocks {
    count: u32,
    data_count: u32,
    pages: u16,
    data: Vec<EraseBlock>,
    spare: Vec<EraseBlock>,
    erased: VecDeque<u32>,
    erases: u64,
    /// The valid pages, the erases and the number of each of the next victims, the best last.
    victims: Vec<(u16, u32, u32)>,
    next_cold: u32,
}

impl EraseBlocks {
    pub(super) fn new(count: u32, data_count: u32, pages: u16) -> Self {
        Self {
            count,
            data_count,
            pages,
            data: Vec::new(),
            spare: Vec::new(),
            erased: VecDeque::new(),
            erases: 0,
            victims: Vec::new(),
            next_cold: 0,
        }
    }

    /// A block that starts with data, or a spare one that has been taken.
    pub(super) fn get(&mut self, number: u32) -> &mut EraseBlock {
        if let Some(index) = number.checked_sub(self.data_count) {
            return &mut self.spare[index as usize];
        }
        let index = number as usize;
        if index >= self.data.len() {
            self.data.resize_with(index + 1, || EraseBlock {
                valid_pages: self.pages,
                is_closed: true,
                ..EraseBlock::default()
            });
        }
        &mut self.data[index]
    }

    pub(super) fn free_count(&self) -> u32 {
        self.count - self.first_unused() + self.erased.len() as u32
    }

    /// The block that has been free the longest.
    pub(super) fn take_free(&mut self) -> u32 {
        let number = self.first_unused();
        if number < self.count {
            self.spare.push(EraseBlock::default());
            return number;
        }
        self.erased.pop_front().expect("some blocks are kept free")
    }

    pub(super) fn erase(&mut self, number: u32) {
        let block = self.get(number);
        debug_assert_eq!(block.valid_pages, 0);
        *block = EraseBlock {
            erases: block.erases + 1,
            ..EraseBlock::default()
        };
        self.erases += 1;
    }

    pub(super) fn free(&mut self, number: u32) {
        self.erased.push_back(number);
    }

    pub(super) fn erases(&self) -> u64 {
        self.erases
    }

    pub(super) fn mean_erases(&self) -> f64 {
        self.erases as f64 / f64::from(self.count)
    }

    pub(super) fn most_erases(&self) -> u32 {
        self.used().map(|(_, block)| block.erases).fold(0, u32::max)
    }

    /// Greedy: one of the closed blocks with the fewest valid pages, and then the fewest erases.
    pub(super) fn victim(&mut self) -> u32 {
        loop {
            match self.victims.pop() {
                Some((_, erases, number)) if self.get(number).erases == erases => return number,
                // A swap has erased it since.
                Some(_) => {}
                None => self.victims = self.choose_victims(),
            }
        }
    }

    /// The next closed block, in turn, that has no more erases than the mean.
    pub(super) fn cold(&mut self) -> Option<u32> {
        let (mean, end) = (self.mean_erases(), self.first_unused());
        let mut in_turn = (self.next_cold..end).chain(0..self.next_cold);
        let cold = in_turn.find(|&number| {
            let block = self.get(number);
            block.is_closed && f64::from(block.erases) <= mean
        })?;
        self.next_cold = cold + 1;
        Some(cold)
    }

    fn choose_victims(&self) -> Vec<(u16, u32, u32)> {
        let mut victims: Vec<_> = (self.used())
            .filter(|(_, block)| block.is_closed && block.valid_pages < self.pages)
            .map(|(number, block)| (block.valid_pages, block.erases, number))
            .collect();
        assert!(!victims.is_empty(), "the spare pages are somewhere");
        let last = ((self.data.len() + self.spare.len()) / BATCH_DIVISOR).min(victims.len() - 1);
        victims.select_nth_unstable(last);
        let mut batch = victims[..=last].to_vec();
        batch.sort_unstable_by(|a, b| b.cmp(a));
        batch
    }

    fn used(&self) -> impl Iterator<Item = (u32, &EraseBlock)> {
        ((0..).zip(&self.data)).chain((self.data_count..).zip(&self.spare))
    }

    fn first_unused(&self) -> u32 {
        self.data_count + self.spare.len() as u32
    }
}

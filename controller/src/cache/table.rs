//! What must be in cells that do not fail: the fault map, the grouping table, and each block's state.

use super::{MAX_WAYS, Parameters, Ways};

/// One block's part of the fault map and of the grouping table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Entry {
    /// It holds no line of its own: it is faulty, or another block's partner.
    #[default]
    Unusable,
    /// It holds a line by itself.
    Sound,
    /// It holds a line together with a partner.
    Paired(Pair),
}

/// How two faulty blocks make one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pair {
    /// The second block.
    pub partner: u32,
    /// Its place among the selectors in memory.
    pub number: u32,
    /// A 1 takes those bits of the tag from the partner.
    pub tag_selectors: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Set {
    /// All ones for a usable way, so that the victim is found without a branch.
    usable: [u8; MAX_WAYS],
    pub(super) paired: Ways,
    /// Those whose partner is in another set.
    pub(super) remote: Ways,
    pub(super) valid: Ways,
    pub(super) dirty: Ways,
    /// 0 was used last.
    ages: [u8; MAX_WAYS],
}

impl Set {
    /// The usable way that has gone unused for longest; the lower one of two.
    #[inline(always)]
    pub(super) fn victim(&self) -> Option<usize> {
        let key = |way: usize| (self.ages[way] << 4 | !way as u8 & 0xf) & self.usable[way];
        let oldest = (0..MAX_WAYS).fold(0, |best, way| best.max(key(way)));
        (self.usable != [0; MAX_WAYS]).then_some(usize::from(!oldest) % MAX_WAYS)
    }

    /// Makes `way` the one that was used last.
    #[inline]
    pub(super) fn touch(&mut self, way: usize) {
        let age = self.ages[way % MAX_WAYS];
        self.ages = self.ages.map(|other| other + u8::from(other < age));
        self.ages[way % MAX_WAYS] = 0;
    }
}

#[derive(Clone, Debug)]
pub(super) struct Table {
    parameters: Parameters,
    pub(super) sets: Vec<Set>,
    /// By block.
    pub(super) pairs: Vec<Pair>,
}

impl Table {
    pub(super) fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            sets: vec![Set::default(); parameters.sets()],
            pairs: vec![Pair::default(); parameters.blocks()],
        }
    }

    /// Loading an entry empties its block. It returns as much of it as the table has bits for.
    pub(super) fn load(&mut self, block: u32, mut entry: Entry) -> Entry {
        let (blocks, ways) = (self.parameters.blocks(), self.parameters.ways());
        let block = block as usize % blocks;
        let (set, way) = (&mut self.sets[block / ways], block % ways);
        let put =
            |all: &mut Ways, is_one: bool| *all = *all & !(1 << way) | Ways::from(is_one) << way;
        let mut is_remote = false;
        if let Entry::Paired(pair) = entry {
            let partner = pair.partner % blocks as u32;
            is_remote = partner as usize / ways != block / ways;
            self.pairs[block] = Pair {
                partner,
                number: pair.number % (blocks as u32 / 2),
                ..pair
            };
            entry = Entry::Paired(self.pairs[block]);
        }
        set.usable[way] = if entry == Entry::Unusable { 0 } else { u8::MAX };
        put(&mut set.paired, matches!(entry, Entry::Paired(_)));
        put(&mut set.remote, is_remote);
        put(&mut set.valid, false);
        put(&mut set.dirty, false);
        set.ages[way] = way as u8;
        entry
    }
}

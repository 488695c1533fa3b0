//! Chooses which faulty blocks make a pair.

use std::borrow::Cow;

use petgraph::algo::maximum_matching;
use petgraph::graph::{NodeIndex, UnGraph};

use super::Faults;
use crate::config::{Cache, Matching, Pairing};

/// The most faulty blocks that look for partners among each other, which takes quadratic time.
const LARGEST_POOL: usize = 1 << 14;
/// The most compatible pairs of blocks in one maximum matching. Any 512 blocks have fewer.
const MOST_EDGES: usize = 1 << 17;

type Pair = (usize, usize);

/// Which blocks may pair, and how they are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PairingRules {
    /// Blocks in a set.
    pub ways: usize,
    /// Where a block's partner may be.
    pub pairing: Pairing,
    /// How partners are chosen.
    pub matching: Matching,
    /// Cells that share a selector bit.
    pub bits_per_selector: usize,
}

impl PairingRules {
    /// The rules of a configuration, whatever its scheme.
    pub fn of(cache: &Cache) -> Self {
        Self {
            ways: cache.ways as usize,
            pairing: cache.pairing,
            matching: cache.matching,
            bits_per_selector: cache.bits_per_selector as usize,
        }
    }
}

/// Pairs faulty blocks that have no selector's cells faulty in both.
///
/// Each pair is a primary block and a later, secondary one. They come sorted.
pub fn pairs(faults: &Faults, rules: PairingRules) -> Vec<(usize, usize)> {
    let span = match rules.pairing {
        Pairing::Adjacent => 2,
        Pairing::SameSet => rules.ways,
        Pairing::WholeCache => faults.blocks(),
    };
    let groups = faulty_groups(faults, rules.bits_per_selector);
    let faulty: Vec<_> = (0..faults.blocks())
        .filter(|&block| !faults.is_sound(block))
        .collect();
    let mut pairs = Vec::new();
    let spans = faulty.chunk_by(|a, b| a / span == b / span);
    for pool in spans.flat_map(|blocks| blocks.chunks(LARGEST_POOL)) {
        let (found, left) = greedy(&groups, pool);
        pairs.extend(match rules.matching {
            Matching::Greedy => found,
            Matching::Maximum => improve(&groups, found, &left),
        });
    }
    pairs.sort_unstable();
    pairs
}

/// The faults with one bit for each selector's cells.
fn faulty_groups(faults: &Faults, bits_per_selector: usize) -> Cow<'_, Faults> {
    if bits_per_selector == 1 {
        return Cow::Borrowed(faults);
    }
    let selectors = faults.block_bits().div_ceil(bits_per_selector);
    let mut groups = Faults::new(faults.blocks(), selectors);
    for (block, bit) in faults.cells() {
        groups.set(block, bit / bits_per_selector);
    }
    Cow::Owned(groups)
}

fn are_compatible(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).all(|(one, other)| one & other == 0)
}

/// The pairs, and the blocks left over.
fn greedy(groups: &Faults, pool: &[usize]) -> (Vec<Pair>, Vec<usize>) {
    let (mut pairs, mut left) = (Vec::new(), Vec::new());
    let mut free: Vec<_> = pool.iter().rev().copied().collect();
    while let Some(primary) = free.pop() {
        let ours = groups.words(primary);
        match (free.iter()).rposition(|&other| are_compatible(ours, groups.words(other))) {
            Some(index) => pairs.push((primary, free.remove(index))),
            None => left.push(primary),
        }
    }
    (pairs, left)
}

/// A maximum matching of these blocks or, if they are too many, of each half.
///
/// Halving keeps `pairs` together, so the result has no fewer.
fn improve(groups: &Faults, pairs: Vec<Pair>, left: &[usize]) -> Vec<Pair> {
    if left.len() < 2 {
        return pairs;
    }
    let mut blocks: Vec<_> = pairs
        .iter()
        .flat_map(|&pair| <[_; 2]>::from(pair))
        .collect();
    blocks.extend(left);
    maximum(groups, &blocks).unwrap_or_else(|| {
        let half = |start| improve(groups, alternate(&pairs, start), &alternate(left, start));
        [half(0), half(1)].concat()
    })
}

fn alternate<T: Copy>(items: &[T], start: usize) -> Vec<T> {
    items.iter().skip(start).step_by(2).copied().collect()
}

fn maximum(groups: &Faults, blocks: &[usize]) -> Option<Vec<Pair>> {
    let mut graph = UnGraph::<usize, ()>::default();
    for &block in blocks {
        let node = graph.add_node(block);
        for other in (0..node.index()).map(NodeIndex::new) {
            if are_compatible(groups.words(block), groups.words(graph[other])) {
                graph.add_edge(other, node, ());
            }
        }
        if graph.edge_count() > MOST_EDGES {
            return None;
        }
    }
    let matching = maximum_matching(&graph);
    let pairs = matching.edges().map(|(a, b)| (graph[a], graph[b]));
    Some(pairs.map(|(a, b)| (a.min(b), a.max(b))).collect())
}

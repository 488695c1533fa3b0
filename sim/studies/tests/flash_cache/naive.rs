//! Random traces: the logs against a search of every slot, and what holds between the designs.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use twindimm_studies::flash_cache::{Counts, Layout};

use crate::{assert_close, life, small, traffic};

/// Each slot holds a page and its reads, or is stale.
struct Naive {
    layout: Layout,
    logs: [Vec<Option<(u8, u32)>>; 2],
    counts: Counts,
}

impl Naive {
    fn find(&self, page: u8) -> Option<(usize, usize)> {
        let holds = |slot: &Option<(u8, u32)>| slot.is_some_and(|(held, _)| held == page);
        (0..2).find_map(|log| Some((log, self.logs[log].iter().position(holds)?)))
    }

    fn append(&mut self, log: usize, page: u8) {
        if let Some((log, slot)) = self.find(page) {
            self.logs[log][slot] = None;
        }
        self.counts.writes[log] += 1;
        self.logs[log].push(Some((page, 0)));
        if let Some((oldest, _)) = self.logs[log].remove(0)
            && log == 1
            && !self.logs[0].is_empty()
        {
            self.counts.demotions += 1;
            self.append(0, oldest);
        }
    }

    fn access(&mut self, page: u8, is_write: bool) {
        match self.find(page) {
            None => {
                self.counts.misses += u64::from(!is_write);
                self.counts.seeks = self.counts.misses;
                self.append(usize::from(self.logs[0].is_empty()), page);
            }
            Some((log, _)) if is_write && self.layout.writes_in_place => {
                self.counts.writes[log] += 1;
            }
            Some((log, _)) if is_write => self.append(log, page),
            Some((log, slot)) => {
                self.counts.hits[log] += 1;
                let (_, reads) = self.logs[log][slot].as_mut().unwrap();
                *reads += 1;
                if log == 0 && *reads == self.layout.hot_reads && !self.logs[1].is_empty() {
                    self.append(1, page);
                }
            }
        }
    }
}

/// No page twice in a row, so that all of it passes the DRAM.
fn accesses() -> impl Strategy<Value = Vec<(u8, bool)>> {
    let access = (0..12u8, prop::bool::weighted(0.25));
    prop::collection::vec(access, 1..200).prop_map(|mut accesses| {
        accesses.dedup_by_key(|&mut (page, _)| page);
        accesses
    })
}

fn script(accesses: &[(u8, bool)]) -> String {
    let word = |&(page, is_write)| format!("{}{page} ", if is_write { 'w' } else { 'r' });
    accesses.iter().map(word).collect()
}

fn seeded(cases: u32) -> Config {
    Config {
        rng_seed: RngSeed::Fixed(44),
        failure_persistence: None,
        ..Config::with_cases(cases)
    }
}

#[test]
fn the_logs_count_what_a_search_of_every_slot_does() {
    let config = small("");
    let pages = [0..9u64, 0..5u64].prop_filter("some page", |pages| *pages != [0, 0]);
    proptest!(seeded(500), |(accesses in accesses(), pages in pages, hot_reads in 1..4u32, writes_in_place: bool)| {
        let layout = Layout { pages, hot_reads, writes_in_place };
        let logs = pages.map(|pages| vec![None; pages as usize]);
        let mut naive = Naive { layout, logs, counts: Counts::default() };
        for &(page, is_write) in &accesses {
            naive.access(page, is_write);
        }
        prop_assert_eq!(layout.replay(&traffic(&config, &script(&accesses))), naive.counts);
    });
}

#[test]
fn a_variable_code_lasts_as_long_as_the_strongest_and_is_never_slower() {
    proptest!(seeded(20), |(accesses in accesses(), pages in 2..16, parity in 2..12, shape in 0.5..20.0)| {
        let size = pages * 4096;
        let config = small(&format!("size={size} parity_size={parity} wear_shape={shape}"));
        let [strongest, variable, switching] =
            ["strongest", "variable", "switching"].map(|it| life(&config, &script(&accesses), it));
        assert_close(variable.requests(), strongest.requests(), 1e-9);
        prop_assert!(switching.requests() > variable.requests());
        for (ours, theirs) in variable.stages.iter().zip(&strongest.stages) {
            prop_assert!(ours.figures.busy_us <= theirs.figures.busy_us + 1e-9);
        }
        for pair in switching.stages.windows(2) {
            prop_assert!(pair[1].figures.capacity_bytes <= pair[0].figures.capacity_bytes + 1e-6);
        }
    });
}

//! The cases with a cache reach what their names claim.

use twindimm_controller::cache::{Counts, LookupStep, Mode, Step};
use twindimm_memory::activity::{CacheTotals, PowerState};

use super::named;
use super::nvram::starting_with;
use super::watch::Watched;
use crate::{Case, random};

const SIGNALS: [&str; 9] = [
    "cache.step",
    "cache.mode",
    "cache.lookup_step",
    "cache.mem_req_valid",
    "cache.mem_req_ready",
    "cache.mem_req_id",
    "cache.mem_rsp_valid",
    "cache.mem_rsp_ready",
    "cache.mem_rsp_id",
];
/// The ids above are those of writebacks and selectors.
const MISS_IDS: u64 = 32;

/// How many requests wait for an earlier one in these steps of the lookup.
fn waits(steps: &[u64]) -> usize {
    let wait = [LookupStep::Compare, LookupStep::Decide, LookupStep::Decide].map(|it| it as u64);
    steps.windows(3).filter(|&it| it == wait).count()
}

struct Seen(Watched);

impl Seen {
    fn new(case: &Case) -> Self {
        Self(Watched::new(case, &SIGNALS))
    }

    fn named(name: &str) -> Self {
        Self::new(&named(&format!("cache-{name}")))
    }

    fn totals(&self) -> &CacheTotals {
        self.0.statistics.cache.as_ref().unwrap()
    }

    fn counts(&self) -> Counts {
        self.totals().counts
    }

    /// How often the sequencer took these steps in a row, in this mode.
    fn steps_in(&self, mode: Mode, wanted: &[Step]) -> u64 {
        let wanted = Vec::from_iter(wanted.iter().map(|&step| step as u64));
        let runs = self.0.signal("cache.step").windows(wanted.len());
        (runs.zip(self.0.signal("cache.mode")))
            .filter(|&(run, &it)| run == wanted && it == mode as u64)
            .count() as u64
    }

    fn steps(&self, wanted: &[Step]) -> u64 {
        self.steps_in(Mode::Running, wanted)
    }

    fn gathers(&self) -> usize {
        let steps = self.0.signal("cache.lookup_step").iter();
        steps.filter(|&&it| it == LookupStep::Gather as u64).count()
    }

    fn evicted_pairs(&self) -> u64 {
        self.steps(&[Step::Second, Step::Finish, Step::Partner])
    }

    fn flushed_pairs(&self) -> u64 {
        self.steps_in(Mode::Flushing, &[Step::Second, Step::Finish, Step::Idle])
    }

    /// The most misses that the memory held at once.
    fn most_misses(&self) -> u32 {
        let [sent, answered] = ["req", "rsp"].map(|port| {
            ["valid", "ready", "id"].map(|name| self.0.signal(&format!("cache.mem_{port}_{name}")))
        });
        let count = |[valid, ready, id]: [&[u64]; 3], cycle: usize| {
            u32::from(valid[cycle] & ready[cycle] == 1 && id[cycle] < MISS_IDS)
        };
        let levels = (0..sent[0].len()).scan(0, |level, cycle| {
            *level = *level + count(sent, cycle) - count(answered, cycle);
            Some(*level)
        });
        levels.max().unwrap()
    }

    fn longest_latency(&self) -> u64 {
        let latencies = (self.0.completions.iter()).map(|it| it.completed - it.accepted);
        latencies.max().unwrap()
    }
}

#[test]
fn fault_rates_take_each_scheme_from_sound_blocks_to_bypasses() {
    let sound = Seen::named("grouping-at-0");
    assert_eq!(sound.totals().usable_fraction(), 1.0);
    assert!(sound.counts().hits > 0 && sound.counts().writebacks > 0);
    for (name, case) in starting_with("cache-grouping-at-0.", 5) {
        assert!(Seen::new(&case).evicted_pairs() > 0, "{name}");
    }
    assert!(Seen::named("grouping-at-0.05").counts().bypasses > 0);

    let [few, many, all] = [0.0005, 0.005, 0.05].map(|rate| Seen::named(&format!("obi-at-{rate}")));
    assert!(few.totals().usable_fraction() < 1.0 && few.counts().hits > 0);
    assert!(many.counts().bypasses > 0 && many.counts().hits > 0);
    assert_eq!(all.counts().bypasses, all.counts().requests());
    assert_eq!(many.steps(&[Step::Partner]), 0);
}

#[test]
fn each_pairing_and_fault_kind_reads_and_evicts_pairs() {
    let cases = [
        ("cache-pairs-", 6),
        ("cache-coarse-", 3),
        ("cache-cells-", 3),
    ];
    for (name, case) in cases.into_iter().flat_map(|it| starting_with(it.0, it.1)) {
        let seen = Seen::new(&case);
        let (evicted, read) = (
            seen.evicted_pairs(),
            seen.steps(&[Step::Second, Step::Finish]),
        );
        assert!(0 < evicted && evicted < read, "{name}");
        let has_remote_pairs = seen.gathers() > 0;
        assert_eq!(has_remote_pairs, name.contains("whole-cache"), "{name}");
    }
    for pairing in ["same-set", "whole-cache"] {
        let [greedy, maximum] = ["greedy", "maximum"]
            .map(|matching| Seen::named(&format!("pairs-{pairing}-{matching}")));
        let usable = |seen: Seen| seen.totals().usable_fraction();
        assert!(usable(greedy) < usable(maximum), "{pairing}");
    }
}

#[test]
fn every_dirty_pair_is_evicted() {
    let seen = Seen::named("dirty-pairs-evicted");
    assert_eq!([seen.evicted_pairs(), seen.counts().writebacks], [32; 2]);
}

#[test]
fn requests_meet_a_line_on_its_way_and_come_just_after_it() {
    const MOMENTS: usize = 64;
    for name in [
        "partial-writes-to-a-line-on-its-way",
        "reads-of-a-pending-block",
        "writes-to-a-pending-block",
    ] {
        let case = named(&format!("cache-{name}"));
        let Seen(run) = Seen::new(&case);
        // The case ends with three requests for each moment, the first of which misses.
        let starts = case.requests.rchunks(3).take(MOMENTS).map(|it| it[0].at);
        let mut steps = run.signal("cache.lookup_step");
        let mut met = 0;
        for start in starts {
            let its_own;
            (steps, its_own) = steps.split_at(start as usize);
            // The third always waits for the second.
            met += usize::from(waits(its_own) == 2);
        }
        assert!((10..MOMENTS).contains(&met), "{name}: {met}");
    }
}

#[test]
fn requests_wait_for_a_slot_or_for_a_way() {
    for (name, case) in starting_with("cache-every-slot-in-use", 3) {
        let seen = Seen::new(&case);
        let misses = case.config().cache.outstanding_requests;
        assert_eq!(seen.most_misses(), misses, "{name}");
    }
    let seen = Seen::named("every-way-pending");
    assert!(seen.most_misses() == 2 && seen.counts().hits == 0);
    assert!(waits(seen.0.signal("cache.lookup_step")) > 0);
}

#[test]
fn a_read_waits_for_the_writeback_of_its_line() {
    let seen = Seen::named("reads-of-a-line-on-its-way-out");
    assert_eq!([seen.counts().hits, seen.counts().writebacks], [0, 64]);
    assert!(waits(seen.0.signal("cache.lookup_step")) > 0);
}

#[test]
fn a_dead_set_is_bypassed_beside_one_that_works() {
    let counts = Seen::named("bypassed-set").counts();
    assert_eq!([counts.bypasses, counts.misses, counts.hits], [32, 8, 24]);
}

#[test]
fn selectors_evict_each_other() {
    let counts = Seen::named("selector-conflicts").counts();
    assert_eq!([counts.hits, counts.selector_fetches], [48; 2]);
}

#[test]
fn voltages_change_with_dirty_pairs_in_the_cache() {
    for (name, case) in starting_with("cache-voltage-", 7) {
        let seen = Seen::new(&case);
        let (steps, changes) = (
            case.config().cache.voltages.len(),
            seen.totals().voltage_changes,
        );
        assert!(changes >= steps as u64, "{name}: {changes}");
        assert!(seen.flushed_pairs() > 0, "{name}");
    }
    let hurried = Seen::named("voltage-every-clock");
    // One more request may begin before the cache hears that it is to stop.
    assert!(hurried.counts().requests() <= 2 * (hurried.totals().voltage_changes + 1));
    let Seen(loaded) = Seen::named("voltage-under-load");
    let modes = loaded.signal("cache.mode");
    assert!(loaded.completions.iter().any(|it| {
        modes[it.access.at.0 as usize..it.accepted.0 as usize].contains(&(Mode::Stopped as u64))
    }));
    assert!(Seen::named("voltage-with-remote-pairs").gathers() > 0);
    let idle = Seen::named("voltage-when-idle");
    assert_eq!([idle.counts().writebacks, idle.counts().hits], [8, 0]);
}

#[test]
fn the_client_and_each_memory_do_their_part() {
    assert!(Seen::named("stalls").longest_latency() >= 400);
    for (name, case) in starting_with("cache-before-", 6) {
        let Seen(run) = Seen::new(&case);
        let (statistics, nvrams) = (&run.statistics, &run.statistics.nvrams);
        let is_reached = match name.trim_start_matches("cache-before-") {
            "fbdimm" => case.config().is_buffered(),
            "a-link-error" => statistics.link_errors.replays == 1,
            "a-slow-nvram" => statistics.traffic.read_latency().max() > 200,
            "a-rotating-nvram" => nvrams[0].gap_moves > case.config().spans()[0].end,
            "a-hybrid-memory" => nvrams.iter().all(|nvram| !nvram.wear.is_empty()),
            _ => statistics.activity.ranks[0].clocks(PowerState::SelfRefresh) > 0,
        };
        assert!(is_reached, "{name}");
    }
}

#[test]
fn many_random_caches_evict_bypass_gather_wait_and_flush() {
    let seeds = Vec::from_iter((0..100).filter(|&seed| random::cache_build(seed).is_some()));
    assert!((15..=35).contains(&seeds.len()), "{seeds:?}");
    let mut reached = [0; 9];
    for seed in seeds {
        let case = random::case(seed);
        let (seen, config) = (Seen::new(&case), case.config());
        let facts = [
            seen.evicted_pairs() > 0,
            seen.counts().bypasses > 0,
            seen.gathers() > 0,
            seen.most_misses() == config.cache.outstanding_requests,
            seen.flushed_pairs() > 0,
            config.cache.bits_per_selector > 1,
            config.is_buffered(),
            config.is_hybrid(),
            !config.has_dram(),
        ];
        for (count, holds) in reached.iter_mut().zip(facts) {
            *count += u32::from(holds);
        }
    }
    assert!(reached.iter().all(|&count| count >= 2), "{reached:?}");
}

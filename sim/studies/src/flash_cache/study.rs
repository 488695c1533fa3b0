//! Ages a cache: replays the traffic through what is left of it, and prices the counts.

use foldhash::HashMap;
use twindimm_memory::Config;
use twindimm_memory::config::FlashCache;

use super::life::ratio;
use super::logs::{HOT, MAIN};
use super::wear::{Group, Pool};
use super::{Counts, Design, Figures, Layout, Life, Stage, Traffic};

const STAGES: u32 = 2000;
/// A shrinking log is replayed only at multiples of this share of its first size.
const SIZE_STEP: f64 = 1.0 / 32.0;
const SPLIT_STEPS: u32 = 10;

/// A new cache of one size, with each tenth of its cells in turn given to hot SLC pages.
#[derive(Clone, Debug, PartialEq)]
pub struct Split {
    /// Its size with every page in MLC mode.
    pub size_bytes: u64,
    /// The share in SLC mode, from 0 to 1, and the mean latency of a read request with it.
    pub read_latencies_us: Vec<(f64, f64)>,
}

impl Split {
    /// The least share with the lowest latency, and that latency.
    pub fn best(&self) -> (f64, f64) {
        let points = self.read_latencies_us.iter().copied();
        (points.min_by(|a, b| a.1.total_cmp(&b.1))).expect("a split has its steps")
    }
}

/// Runs designs on one trace, and shares the replays between them.
pub struct Study<'a> {
    settings: &'a FlashCache,
    traffic: &'a Traffic,
    /// With half a turn.
    seek_us: f64,
    transfer_us: f64,
    replays: HashMap<Layout, Counts>,
}

impl<'a> Study<'a> {
    /// Takes `[flash_cache]` and `[disks]` from `config`.
    pub fn new(config: &'a Config, traffic: &'a Traffic) -> Self {
        let (settings, disks) = (&config.flash_cache, &config.disks);
        Self {
            settings,
            traffic,
            seek_us: 1e3 * disks.seek_ms + 30e6 / disks.rpm,
            transfer_us: settings.page_size as f64 / disks.transfer_mb_s,
            replays: HashMap::default(),
        }
    }

    /// The life of `design`, if the traffic after the warm-up is typical of all of it.
    pub fn life(&mut self, design: &Design) -> Life {
        let settings = self.settings;
        let last_erase = design.last_erase(settings.dead_share, settings.wear_shape);
        let step = last_erase / f64::from(STAGES);
        let mut stages = Vec::new();
        for stage in 0..STAGES {
            let erases = step * (f64::from(stage) + 0.5);
            let (figures, erases_per_request) = self.measure(design, settings.size, erases);
            let requests = step / erases_per_request;
            stages.push(Stage {
                erases,
                requests,
                figures,
            });
            if requests.is_infinite() {
                break;
            }
        }
        let (new, _) = self.measure(design, settings.size, 0.0);
        Life { new, stages }
    }

    /// `None` if the traffic has no reads.
    pub fn split(&mut self, size_bytes: u64) -> Option<Split> {
        let point = |step| {
            let share = f64::from(step) / f64::from(SPLIT_STEPS);
            let design = Design::switching("split", share, self.settings);
            let (figures, _) = self.measure(&design, size_bytes, 0.0);
            Some((share, figures.read_latency_us?))
        };
        Some(Split {
            size_bytes,
            read_latencies_us: (0..=SPLIT_STEPS).map(point).collect::<Option<_>>()?,
        })
    }

    /// The figures after `erases`, and the erases that a request then adds to every live frame.
    fn measure(&mut self, design: &Design, size: u64, erases: f64) -> (Figures, f64) {
        let (settings, traffic) = (self.settings, self.traffic);
        let frames = design.frames(size, settings.page_size);
        let pools = design.pools(erases, settings.wear_shape);
        let pages = [MAIN, HOT].map(|log| frames[log] * pools[log].pages());
        let first_pages = [
            frames[MAIN] * f64::from(design.main.pages_per_frame),
            frames[HOT],
        ];
        let layout = Layout {
            pages: [MAIN, HOT].map(|log| replayed_pages(pages[log], first_pages[log])),
            hot_reads: settings.hot_reads,
            writes_in_place: design.writes_in_place,
        };
        let counts = *(self.replays.entry(layout)).or_insert_with(|| layout.replay(traffic));

        let [hits, writes] = [counts.hits, counts.writes].map(|pair| pair.map(|it| it as f64));
        let read_us = |it: &Group| it.mode.read_us + it.strength * settings.decode_us_per_bit;
        let hits_us = total(&pools, hits, read_us);
        let background_us = total(&pools, writes, |it| it.mode.write_us)
            + counts.demotions as f64 * pools[HOT].mean(read_us);
        let disk_us = counts.seeks as f64 * self.seek_us + counts.misses as f64 * self.transfer_us;
        let (all_pages, all_hits) = (pages[MAIN] + pages[HOT], hits[MAIN] + hits[HOT]);
        let figures = Figures {
            capacity_bytes: all_pages * settings.page_size as f64,
            strength: total(&pools, pages, |it| it.strength) / all_pages,
            hit_rate: ratio(all_hits, all_hits + counts.misses as f64),
            hit_latency_us: ratio(hits_us, all_hits),
            read_latency_us: ratio(hits_us + disk_us, traffic.read_requests as f64),
            busy_us: (hits_us + background_us) / traffic.requests as f64,
        };

        // The two logs trade frames, so that all wear alike.
        let erased = total(&pools, writes, |it| {
            1.0 / f64::from(it.mode.pages_per_frame)
        });
        let live = (frames[MAIN] + frames[HOT]) * pools[MAIN].live_share();
        (figures, erased / live / traffic.requests as f64)
    }
}

/// The sum of `figure` over so many pages of each log. A log spreads its data over all its frames.
fn total(pools: &[Pool; 2], pages: [f64; 2], figure: impl Fn(&Group) -> f64) -> f64 {
    pages[MAIN] * pools[MAIN].mean(&figure) + pages[HOT] * pools[HOT].mean(&figure)
}

/// A log that began with any pages keeps at least one.
fn replayed_pages(pages: f64, first_pages: f64) -> u64 {
    let step = first_pages * SIZE_STEP;
    ratio(pages, step).map_or(0, |steps| ((steps.round() * step).round() as u64).max(1))
}

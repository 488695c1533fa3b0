//! The results for people: what ran, and then a column for each policy.

use indicatif::HumanBytes;
use twindimm_host::cache::PolicyKind;
use twindimm_host::storage::DeviceMap;
use twindimm_host::{Cause, Frames, Report};
use twindimm_memory::config::{BaseTime, Replay};
use twindimm_memory::heat::{Reading, Temperatures};
use twindimm_traces::block::BlockTrace;

use super::devices;
use super::simulate::{Run, Setup};
use crate::comparison::{Table, percent, quantity};
use crate::report::{Grouped, Summary, counted};

pub(super) fn text(setup: &Setup, trace: &BlockTrace, map: &DeviceMap, runs: &[Run]) -> String {
    let mut table = Table::new(runs);
    let origin = if trace.is_synthetic() {
        "synthetic trace"
    } else {
        ""
    };
    table.row(origin, |run| Some(run.policy.to_string()));
    table.performance();
    if !setup.config.host.devices.is_empty() {
        table.devices();
    }
    table.energy(setup.config.is_buffered());
    table.temperatures();
    let (checks_protocol, has_data) = (!setup.options.no_check, setup.has_data());
    table.checks(|run| run.outcome.as_ref(), checks_protocol, has_data);
    format!(
        "{}\n{}",
        heading(setup, trace, map, runs).text(),
        table.text()
    )
}

/// The frames of each rank that has any.
fn frames_by_rank(frames: &Frames) -> Vec<usize> {
    let mut counts = vec![0; 1 << u8::BITS];
    for &rank in frames.ranks() {
        counts[usize::from(rank)] += 1;
    }
    counts.retain(|&count| count > 0);
    counts
}

fn too_small_for_bottom_most(frames_by_rank: &[usize], window: usize) -> Option<&'static str> {
    match frames_by_rank.iter().sum::<usize>() - frames_by_rank.iter().max()? {
        0 => Some("bottom_most is LRU on one rank; try --set buffer_cache.placement=spread"),
        others if others < window => {
            Some("bottom_most can never leave its largest rank; lower bottom_most.threshold_window")
        }
        _ => None,
    }
}

fn heading(setup: &Setup, trace: &BlockTrace, map: &DeviceMap, runs: &[Run]) -> Summary {
    let Setup {
        options,
        config,
        frames,
        ..
    } = setup;
    let (
        host,
        Report {
            requests, accesses, ..
        },
    ) = (&config.host, &runs[0].report);
    let mut summary = Summary::default();
    for notes in trace.notes() {
        summary.row("trace", notes);
    }
    let is_slice = options.first_requests.is_some() || options.first_seconds.is_some();
    let slice = if is_slice { "the first " } else { "" };
    let (requests, accesses, speedup) = (Grouped(*requests), Grouped(*accesses), host.speedup);
    summary.row(
        "requests",
        format_args!(
            "{slice}{requests}, with {accesses} block accesses, at {speedup} x the trace's pace"
        ),
    );
    if host.replay == Replay::Closed {
        summary.row(
            "",
            "each waits for the answer to the one before, and then for the trace's gap",
        );
    }
    summary.memory(config);
    let (size, block) = (
        HumanBytes(frames.bytes()),
        HumanBytes(config.buffer_cache.block_size),
    );
    let by_rank = frames_by_rank(frames);
    let ranks = by_rank.len() as u32;
    let cache = format!("{size} in blocks of {block}, on {}", counted(ranks, "rank"));
    summary.row("cache", cache.replace(".00 ", " "));
    if options.policy.contains(&PolicyKind::BOTTOM_MOST)
        && let Some(warning) =
            too_small_for_bottom_most(&by_rank, config.bottom_most.threshold_window as usize)
    {
        summary.row("", warning);
    }
    let nics = counted(host.nics, "NIC");
    let disks = match host.devices.is_empty() {
        true => counted(config.disks.count, "disk"),
        false => counted(runs[0].report.devices.len() as u32, "storage device"),
    };
    summary.row(
        "devices",
        format_args!(
            "{nics} and {disks}, on {} x {} GB/s of PCI-X",
            host.buses, host.bus_gb_s
        ),
    );
    if !host.devices.is_empty() {
        devices::describe(&mut summary, &runs[0].report, map);
    }
    let when = match host.base_time {
        BaseTime::Run => "over the whole run",
        BaseTime::Io => "in I/O time",
    };
    summary.row("base", format_args!("{} W, {when}", host.base_power_w));
    summary.row("engine", options.engine.name());
    if runs.iter().any(|run| run.report.held_back > 0) {
        let bound = Grouped(host.max_outstanding.into());
        summary.row(
            "held back",
            format_args!("the server fell behind, and the trace waited at {bound} accesses under way (host.max_outstanding)"),
        );
    }
    if let Some(waves) = options.watch.describe_waves(&runs[0].logs) {
        summary.row("waveforms", waves);
    }
    summary
}

impl Table<'_, Run> {
    fn time(&mut self, label: &str, seconds: fn(&Report) -> f64) {
        self.quantity(label, "s", |run| seconds(&run.report));
    }

    fn performance(&mut self) {
        self.row("hit rate", |run| Some(percent(run.hit_rate())));
        self.time("completion time", |report| report.completion_s);
        self.time("I/O time", |report| report.io_s);
        self.time("mean response", |report| report.mean_response_s);
        if self.runs.iter().any(|run| run.report.held_back > 0) {
            self.count("requests held back", |run| Some(run.report.held_back));
        }
        let read_ahead = |run: &Run| run.report.blocks(Cause::Readahead);
        if self.runs.iter().any(|run| read_ahead(run) > 0) {
            self.count("blocks read ahead", |run| Some(read_ahead(run)));
            self.count("  used", |run| Some(run.report.readahead_hits));
        }
        self.count("dirty blocks left", |run| Some(run.report.dirty_blocks));
        self.count("lines moved", |run| {
            Some(run.report.lines_read + run.report.lines_written)
        });
        self.time("ranks' overlap time", |report| report.overlap_s);
        self.time("ranks' active time", |report| report.active_s);
        self.time("ranks' idle time", |report| report.idle_s);
    }

    fn energy(&mut self, is_buffered: bool) {
        self.joules_and_saving("memory energy", Run::memory_j);
        if is_buffered {
            self.joules_and_saving("DRAM energy, no AMBs", Run::dram_j);
        }
        self.joules("storage energy", |run| run.report.storage_j);
        self.joules("base energy", |run| run.report.base_j);
        self.joules_and_saving("total energy", Run::total_j);
    }

    fn joules(&mut self, label: &str, energy: fn(&Run) -> f64) {
        self.quantity(label, "J", energy);
    }

    fn joules_and_saving(&mut self, label: &str, energy: fn(&Run) -> f64) {
        self.joules(label, energy);
        if let [first, _, ..] = self.runs {
            self.row(&format!("  saved against {}", first.policy), |run| {
                Some(match run.policy == first.policy {
                    true => "-".to_owned(),
                    false => percent(run.saving(first, energy)),
                })
            });
        }
    }

    fn temperatures(&mut self) {
        self.readings("AMB", |found| found.amb);
        self.readings("DRAM", |found| found.dram);
        self.cooling("time throttled", |found| found.throttled_s);
        self.cooling("time at double refresh", |found| found.hot_s);
    }

    fn readings(&mut self, part: &str, reading: fn(&Temperatures) -> Reading) {
        let mut row = |label: &str, degrees: fn(Reading) -> f64| {
            self.row(label, |run| {
                Some(format!(
                    "{:.2} C",
                    degrees(reading(run.temperatures.as_ref()?))
                ))
            });
        };
        row(&format!("{part} temperature, mean"), |reading| {
            reading.mean_c
        });
        row("  peak", |reading| reading.peak_c);
        row("  steady state", |reading| reading.steady_c);
    }

    fn cooling(&mut self, label: &str, seconds: fn(&Temperatures) -> f64) {
        let seconds = |run: &Run| run.temperatures.as_ref().map(seconds);
        if self.runs.iter().any(|run| seconds(run) > Some(0.0)) {
            self.row(label, |run| Some(quantity(seconds(run)?, "s")));
        }
    }
}

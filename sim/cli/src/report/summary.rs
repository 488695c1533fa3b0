//! Results as a few lines of text.

use std::fmt::{self, Display};

use twindimm_controller::{CommandKind, Line};
use twindimm_memory::activity::{PowerState, Totals};
use twindimm_memory::config::{DRAM, LatencyMode};
use twindimm_memory::energy::{Picojoules, price_memories};
use twindimm_memory::engine::{Latencies, Statistics};
use twindimm_memory::heat::Temperatures;
use twindimm_memory::{Config, programming};

use super::{
    Usage, bandwidth_gb_s, bus_utilization, cache, nanoseconds, nvram, over_ranks, rows, share,
    utilizations,
};

/// A count, with commas between its thousands.
pub(crate) struct Grouped(pub(crate) u64);

impl Display for Grouped {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        indicatif::HumanCount(self.0).fmt(formatter)
    }
}

/// A quantity given in billionths of `unit`, to four digits with the prefix that suits it.
pub(crate) fn scaled(nano: f64, unit: &str) -> String {
    let mut value = nano;
    let mut prefixes = &["n", "u", "m", ""][..];
    while value >= 1000.0 && prefixes.len() > 1 {
        value /= 1000.0;
        prefixes = &prefixes[1..];
    }
    let decimals = 1 + usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {}{unit}", prefixes[0])
}

/// For a figure that ranges over many powers of ten, as lifetimes do.
pub(crate) fn three_digits(value: f64) -> String {
    if !(0.001..1000.0).contains(&value) {
        return format!("{value:.2e}");
    }
    let decimals = (2.0 - value.log10().floor()) as usize;
    format!("{value:.decimals$}")
}

pub(super) fn percent(part: f64, whole: f64) -> String {
    format!("{:.1}%", 100.0 * share(part, whole))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    if items.is_empty() {
        "none".to_owned()
    } else {
        items.join(", ")
    }
}

pub(super) fn command_counts(counts: impl IntoIterator<Item = (&'static str, u64)>) -> String {
    let issued = counts.into_iter().filter(|&(_, count)| count > 0);
    list(issued.map(|(name, count)| format!("{} {name}", Grouped(count))))
}

pub(crate) fn counted(count: u32, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Rows of a label and its figures.
#[derive(Debug, Default)]
pub(crate) struct Summary(String);

impl Summary {
    pub(crate) fn text(&self) -> &str {
        &self.0
    }

    pub(crate) fn row(&mut self, label: &str, figures: impl Display) {
        self.0 += &format!("{label:<14} {figures}\n");
    }

    pub(crate) fn memory(&mut self, config: &Config) {
        let mut label = "memory";
        if config.has_dram() {
            self.dram(config);
            label = "";
        }
        for (name, table) in config.nvrams() {
            self.row(std::mem::take(&mut label), nvram::describe(name, table));
        }
    }

    fn dram(
        &mut self,
        config @ Config {
            memory,
            device,
            mode,
            timing,
            ..
        }: &Config,
    ) {
        let t_ck = timing.t_ck_ns;
        let (t_rcd, t_rp) = (timing.t_rcd_ns.clocks(t_ck), timing.t_rp_ns.clocks(t_ck));
        let grade = format!(
            "DDR2-{:.0} {}-{t_rcd}-{t_rp}",
            2000.0 / t_ck.as_f64(),
            mode.cas_latency
        );
        let chips = format!("{} Mb x{}", device.density_mbit, device.width);
        let (channels, ranks) = (
            counted(memory.channels, "channel"),
            counted(memory.ranks, "rank"),
        );
        let mebibytes =
            memory.channels * memory.ranks * device.chips_per_rank * (device.density_mbit / 8);
        let burst = config.mode.burst_length;
        self.row(
            "memory",
            format_args!(
                "{grade}, BL{burst}, {channels} x {ranks} of {chips}, {} MiB",
                Grouped(mebibytes.into())
            ),
        );
        if config.is_buffered() {
            let dimms = counted(config.fbdimm.dimms, "buffered DIMM");
            let mode = match config.fbdimm.latency_mode {
                LatencyMode::Fixed => "fixed",
                LatencyMode::Variable => "variable",
            };
            self.row("", format_args!("{dimms} a channel, {mode} latency"));
        }
    }

    pub(crate) fn time(&mut self, config: &Config, totals: &Totals) {
        let time = scaled(nanoseconds(config, totals.end.0 as f64), "s");
        self.row(
            "time",
            format_args!("{} cycles, {time}", Grouped(totals.end.0)),
        );
    }

    pub(crate) fn requests(&mut self, config: &Config, statistics: &Statistics) {
        let traffic = &statistics.traffic;
        let [completed, reads, writes] =
            [traffic.completed(), traffic.reads(), traffic.writes()].map(Grouped);
        self.row(
            "requests",
            format_args!("{completed} completed: {reads} reads, {writes} writes"),
        );
        if traffic.wrapped() > 0 {
            let limit = programming::reachable_lines(config) * Line::BYTES as u64;
            self.row(
                "",
                format_args!(
                    "{} at or above {limit:#x} wrapped",
                    Grouped(traffic.wrapped())
                ),
            );
        }
        self.time(config, &statistics.activity);
        let [north, south] = utilizations(config, statistics).map(|busy| percent(busy, 1.0));
        let busy = match config.is_buffered() {
            true => format!("links {north} busy northbound and {south} southbound"),
            false => percent(bus_utilization(config, statistics), 1.0) + " bus utilization",
        };
        let rate = |lines| format!("{:.3} GB/s", bandwidth_gb_s(config, statistics, lines));
        let mut bandwidth = rate(traffic.completed());
        if let Some(totals) = &statistics.cache {
            let behind = rate(cache::memory_requests(totals));
            bandwidth += &format!(" at the cache; behind it {behind}");
        }
        self.row("bandwidth", format_args!("{bandwidth}, {busy}"));
        self.latency(config, "read latency", traffic.read_latency());
        self.latency(config, "write latency", traffic.write_latency());
        let wait = scaled(nanoseconds(config, traffic.mean_port_wait()), "s");
        self.row(
            "port wait",
            format_args!("mean {wait}, before the latencies above"),
        );

        let rows = rows(statistics);
        let all = rows.iter().map(|&(_, count)| count).sum::<u64>() as f64;
        let rows = rows.map(|(name, count)| format!("{} {name}", percent(count as f64, all)));
        self.row("rows", list(rows));
    }

    fn latency(&mut self, config: &Config, label: &str, latencies: &Latencies) {
        if latencies.count() > 0 {
            let [p50, p99, max] = [
                latencies.quantile(500),
                latencies.quantile(990),
                latencies.max(),
            ]
            .map(|cycles| nanoseconds(config, cycles as f64));
            let mean = nanoseconds(config, latencies.mean());
            self.row(
                label,
                format_args!("mean {mean:.1} ns, p50 {p50}, p99 {p99}, max {max}"),
            );
        }
    }

    /// Commands, power states, wear and energy.
    pub(crate) fn activity(&mut self, config: &Config, usage: Usage) {
        if config.has_dram() {
            self.dram_activity(config, usage.dram);
        }
        for nvram in nvram::each(config, usage.nvrams) {
            nvram.summarise(self, usage.is_from_log);
        }
        self.energy(config, usage);
    }

    fn dram_activity(&mut self, config: &Config, totals: &Totals) {
        let commands = CommandKind::ALL.map(|kind| {
            let count = over_ranks(totals, |rank| rank.commands(kind));
            (kind.mnemonic(), count as u64)
        });
        let [commands_label, states_label] = match config.is_hybrid() {
            true => [DRAM, ""],
            false => ["commands", "power states"],
        };
        self.row(commands_label, command_counts(commands));

        let whole = totals.end.0 as f64 * totals.ranks.len() as f64;
        let [
            active,
            precharged,
            active_down,
            precharged_down,
            self_refresh,
        ] = PowerState::ALL
            .map(|state| percent(over_ranks(totals, |rank| rank.clocks(state)) as f64, whole));
        self.row(
            states_label,
            format_args!("standby {active} active, {precharged} precharged"),
        );
        self.row("", format_args!("power-down {active_down} active, {precharged_down} precharged; self-refresh {self_refresh}"));
    }

    fn energy(&mut self, config: &Config, usage: Usage) {
        let energy = price_memories(config, usage.dram, usage.nvrams);
        let total = energy.overall.total().nanojoules();
        let watts = share(total, nanoseconds(config, usage.dram.end.0 as f64));
        let power = match config.has_dram() {
            true => format!("{watts:.3} W"),
            false => scaled(watts * 1e9, "W"),
        };
        self.row(
            "energy",
            format_args!("{}, a mean of {power}", scaled(total, "J")),
        );
        let portion = |(name, part): (&str, Picojoules)| {
            format!("{name} {}", percent(part.nanojoules(), total))
        };
        let parts = (energy.overall.named())
            .filter(|(name, _)| config.has_dram() || !["refresh", "io"].contains(name));
        self.row("", list(parts.map(portion)));
        if config.is_hybrid() {
            let memories = config.memory.kinds.iter().zip(energy.memories);
            self.row(
                "",
                list(memories.map(|(kind, parts)| portion((kind, parts.total())))),
            );
        }
    }

    pub(crate) fn temperatures(&mut self, temperatures: &Temperatures) {
        for (label, name, reading) in [
            ("temperature", "AMB", temperatures.amb),
            ("", "DRAM", temperatures.dram),
        ] {
            let (mean, peak, steady) = (reading.mean_c, reading.peak_c, reading.steady_c);
            self.row(
                label,
                format_args!(
                    "{name} mean {mean:.1} C, peak {peak:.1} C, steady state {steady:.1} C"
                ),
            );
        }
        if temperatures.throttled_s + temperatures.hot_s > 0.0 {
            let [throttled, hot] =
                [temperatures.throttled_s, temperatures.hot_s].map(|time| scaled(time * 1e9, "s"));
            self.row(
                "",
                format_args!("throttled for {throttled}, refresh doubled for {hot}"),
            );
        }
    }
}

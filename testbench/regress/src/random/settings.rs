//! Random configurations. The loader alone decides what is legal: what it refuses is drawn again.

use std::fmt::Display;
use std::ops::RangeInclusive;

use twindimm_controller::dram::Timeout;

use super::{Dice, timings};
use crate::build::Build;
use crate::case::Setup;

const TIMEOUTS: [&str; 3] = [
    "power_down_timeout",
    "precharge_power_down_timeout",
    "self_refresh_timeout",
];
const DELAYS: [&str; 4] = [
    "power_down_entry_delay",
    "power_down_exit_delay",
    "self_refresh_entry_delay",
    "self_refresh_exit_delay",
];

/// Settings over a preset, as they are being drawn.
pub(super) struct Draft<'a> {
    pub(super) dice: &'a mut Dice,
    pub(super) preset: &'static str,
    pub(super) settings: Vec<String>,
    pub(super) is_buffered: bool,
    ranks: u64,
}

/// A configuration for `build`, whose changes fall within `span` cycles.
pub(super) fn draw(dice: &mut Dice, build: Build, span: u64) -> Setup {
    let presets = build.presets();
    let parameters = build.parameters();
    let built_ranks = parameters.ranks() as u64;
    loop {
        // One rank and two both take a whole DIMM.
        let fewest = match parameters.is_buffered() && parameters.buses() == 1 {
            true => 1,
            false => built_ranks / 2 + 1,
        };
        let ranks = dice.within(fewest..=built_ranks);
        let mut draft = Draft {
            preset: dice.pick(&presets),
            settings: build.settings(ranks as usize),
            is_buffered: parameters.is_buffered(),
            dice,
            ranks,
        };
        draft.geometry();
        draft.mode();
        draft.policies(parameters.queue_depth() as u64);
        draft.power();
        draft.changes(span);
        if draft.is_buffered {
            draft.chain();
            draft.heat();
        }
        if let Some(setup) = timings::complete(draft) {
            return setup;
        }
    }
}

impl Draft<'_> {
    pub(super) fn set(&mut self, key: &str, value: impl Display) {
        self.settings.push(format!("{key}={value}"));
    }

    /// Half of the time, leaves the preset's value.
    fn choose(&mut self, key: &str, choices: &[impl Display + Copy]) {
        if self.dice.percent(50) {
            let choice = self.dice.pick(choices);
            self.set(key, choice);
        }
    }

    pub(super) fn vary(&mut self, percent: u32, key: &str, range: RangeInclusive<u64>) {
        if self.dice.percent(percent) {
            let value = self.dice.edgy(range);
            self.set(key, value);
        }
    }

    fn geometry(&mut self) {
        self.choose("device.density_mbit", &[256, 512, 2048]);
        self.choose("device.width", &[8, 16]);
        self.choose("memory.bank_xor", &[true]);
        if self.dice.percent(60) {
            let mut fields = ["row", "rank", "bank", "channel", "column"];
            self.dice.shuffle(&mut fields);
            self.set("memory.address_map", fields.join(":"));
        }
    }

    fn mode(&mut self) {
        if !self.is_buffered {
            self.choose("mode.burst_length", &[4]);
        }
        self.choose("mode.cas_latency", &[3, 4, 5, 6]);
        self.choose("mode.additive_latency", &[1, 2, 3, 4, 5]);
        self.choose("mode.odt_ohms", &[0, 50, 150]);
        self.choose("mode.slow_exit", &[true]);
    }

    fn policies(&mut self, queue_depth: u64) {
        self.choose("controller.scheduler", &["fcfs", "fr-fcfs"]);
        self.choose("controller.page_policy", &["closed", "timeout"]);
        self.vary(80, "controller.page_timeout", 2..=1023);
        self.vary(70, "controller.starvation_limit", 16..=65_535);
        self.vary(70, "refresh.max_owed", 1..=8);
        if self.dice.percent(60) {
            let high = self.dice.edgy(1..=queue_depth);
            self.set("controller.write_high", high);
            self.vary(100, "controller.write_low", 0..=high - 1);
        }
    }

    fn chain(&mut self) {
        self.choose("fbdimm.latency_mode", &["variable"]);
        self.vary(80, "fbdimm.sync_interval", 32..=42);
        self.vary(20, "fbdimm.throttle_cycles", 1..=24);
        match self.dice.below(5u64) {
            0 => self.set("fbdimm.double_refresh", true),
            1 => self.set("thermal.hot_refresh", false),
            _ => {}
        }
    }

    /// Hot DIMMs that cool within the run, so that the governor tightens and then eases off.
    fn heat(&mut self) {
        if !self.dice.percent(30) {
            return;
        }
        self.vary(100, "thermal.start", 86..=140);
        self.vary(50, "thermal.throttle_step", 1..=12);
        self.vary(50, "thermal.hysteresis_c", 0..=5);
        // Near what an idle DIMM settles at, so that the load decides.
        self.vary(50, "thermal.hot_c", 60..=70);
        for (key, microseconds) in [
            ("thermal.sample_interval_s", 1..=4),
            ("thermal.tau_amb_s", 1..=8),
            ("thermal.tau_dram_s", 1..=8),
        ] {
            let time = self.dice.edgy(microseconds);
            self.set(key, format_args!("{time}e-6"));
        }
    }

    fn power(&mut self) {
        for (key, value) in self.power_keys(75, 30) {
            self.set(&format!("power.{key}"), value);
        }
    }

    fn changes(&mut self, span: u64) {
        let count = self.dice.pick(&[0, 0, 0, 1, 3, 8, 20]);
        let mut cycles: Vec<u64> = Vec::new();
        for _ in 0..count {
            // Some changes tread on the heels of the one before.
            cycles.push(match cycles.last() {
                Some(last) if self.dice.percent(30) => last + self.dice.scaled(0..=64),
                _ => self.dice.below(span),
            });
        }
        let changes: Vec<String> = cycles.into_iter().map(|cycle| self.change(cycle)).collect();
        if !changes.is_empty() {
            self.set("change", format!("[{}]", changes.join(",")));
        }
    }

    fn change(&mut self, cycle: u64) -> String {
        let keys = self.power_keys(50, 15).into_iter();
        let keys: Vec<String> = keys.map(|(key, value)| format!("{key}={value}")).collect();
        format!("{{cycle={cycle},power={{{}}}}}", keys.join(","))
    }

    /// Some of the `[power]` keys, each with its chance in percent.
    fn power_keys(&mut self, timeouts: u32, delays: u32) -> Vec<(&'static str, String)> {
        let mut keys = Vec::new();
        for key in TIMEOUTS {
            if self.dice.percent(timeouts) {
                keys.push((key, self.timeouts()));
            }
        }
        for key in DELAYS {
            if self.dice.percent(delays) {
                keys.push((key, self.dice.edgy(0..=1023).to_string()));
            }
        }
        keys
    }

    fn timeouts(&mut self) -> String {
        if self.dice.percent(70) {
            return self.timeout();
        }
        let each: Vec<String> = (0..self.ranks).map(|_| self.timeout()).collect();
        format!("[{}]", each.join(","))
    }

    fn timeout(&mut self) -> String {
        match self.dice.below(10u64) {
            0 | 1 => "off".to_owned(),
            2 => self.dice.edgy(0..=u64::from(Timeout::OFF) - 1).to_string(),
            _ => self.dice.scaled(0..=4095).to_string(),
        }
    }
}

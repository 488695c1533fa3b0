//! Random timings, up to the limits of the controller's registers.

use std::ops::RangeInclusive;

use twindimm_memory::Config;
use twindimm_memory::config::{Nanoseconds, Timing};

use super::settings::Draft;
use crate::case::Setup;

const LONGEST_T_REFI_CLOCKS: u64 = 16_383;
const SECOND_PS: u64 = 1_000_000_000_000;

/// Adds timings to `draft` and loads it, unless the loader refuses it.
pub(super) fn complete(mut draft: Draft<'_>) -> Option<Setup> {
    let mut t_ck = Config::preset(draft.preset)
        .ok()?
        .timing
        .t_ck_ns
        .picoseconds();
    // The chance, in percent, that a timing is not the preset's.
    let oddness = draft.dice.pick(&[0, 0, 15, 15, 50, 100]);
    if draft.dice.percent(oddness) {
        t_ck = draft.dice.edgy(2_500..=8_000);
        set_time(&mut draft, "t_ck_ns", t_ck);
    }
    let mut timings = Timings {
        draft,
        t_ck,
        oddness,
    };
    timings.row_cycle();
    timings.gaps();
    if timings.draft.is_buffered {
        let pass_through = timings.time(1..=2) as f64 / 1000.0;
        timings.draft.set("fbdimm.pass_through_ns", pass_through);
    }
    timings.refresh()
}

fn set_time(draft: &mut Draft<'_>, key: &str, picoseconds: u64) {
    let time = Nanoseconds::from_picoseconds(picoseconds);
    draft.set(&format!("timing.{key}"), time.as_f64());
}

struct Timings<'a> {
    draft: Draft<'a>,
    /// In picoseconds, as all times here.
    t_ck: u64,
    oddness: u32,
}

impl Timings<'_> {
    fn is_odd(&mut self) -> bool {
        self.draft.dice.percent(self.oddness)
    }

    /// A time that rounds up to `clocks`, often from a fraction below.
    fn time(&mut self, clocks: RangeInclusive<u64>) -> u64 {
        let dice = &mut self.draft.dice;
        let whole = dice.edgy(clocks) * self.t_ck;
        let short_by = if dice.percent(50) {
            dice.below(self.t_ck)
        } else {
            0
        };
        whole.saturating_sub(short_by)
    }

    fn set(&mut self, key: &str, time: u64) {
        set_time(&mut self.draft, key, time);
    }

    /// tRCD <= tRAS and tRAS + tRP <= tRC, so these are drawn together.
    fn row_cycle(&mut self) {
        if !self.is_odd() {
            return;
        }
        let t_rp = self.time(1..=31);
        let longest_t_ras = 62 - t_rp.div_ceil(self.t_ck);
        let t_rcd = self.time(1..=longest_t_ras);
        let t_ras = self
            .time(t_rcd.div_ceil(self.t_ck)..=longest_t_ras)
            .max(t_rcd);
        let t_rc = self
            .time((t_ras + t_rp).div_ceil(self.t_ck)..=62)
            .max(t_ras + t_rp);
        self.set("t_rcd_ns", t_rcd);
        self.set("t_rp_ns", t_rp);
        self.set("t_ras_ns", t_ras);
        self.set("t_rc_ns", t_rc);
    }

    fn gaps(&mut self) {
        for (key, clocks) in [
            ("t_rrd_ns", 1..=62),
            ("t_faw_ns", 0..=62),
            ("t_wr_ns", 2..=6),
            ("t_wtr_ns", 1..=15),
            ("t_rtp_ns", 1..=12),
        ] {
            if self.is_odd() {
                let time = self.time(clocks);
                self.set(key, time);
            }
        }
        for (key, clocks) in [
            ("timing.t_rtrs", 0..=7),
            ("timing.t_mrd", 2..=15),
            ("timing.t_xp", 1..=1023),
            ("timing.t_xard", 1..=1023),
            ("timing.t_xards", 1..=1023),
            ("timing.t_xsrd", 1..=1023),
            ("timing.t_cke", 1..=1023),
        ] {
            self.draft.vary(self.oddness, key, clocks);
        }
        if self.is_odd() {
            let t_rfc = self.time(1..=1023);
            let t_xsnr = self.time(t_rfc.div_ceil(self.t_ck)..=1023).max(t_rfc);
            self.set("t_rfc_ns", t_rfc);
            self.set("t_xsnr_ns", t_xsnr);
        }
        // Nothing happens during power-up, so only one case in a hundred may wait for long.
        let power_up = match self.draft.dice.percent(1) {
            true => self.time(0..=(1 << 20) - 1),
            false => self.time(0..=200),
        };
        self.set("t_power_up_ns", power_up);
    }

    /// tREFI and tRAS max depend on all else, so the loader is asked how short they can be.
    fn refresh(mut self) -> Option<Setup> {
        let longest = (LONGEST_T_REFI_CLOCKS + 1) * self.t_ck - 1;
        let drawn = self.draft.settings.len();
        self.set("t_refi_ns", longest);
        self.set("t_ras_max_ns", SECOND_PS);
        let mut config = self.load()?.config;
        self.draft.settings.truncate(drawn);

        let usual = Config::preset(self.draft.preset).ok()?.timing;
        let shortest = shortest_accepted(&config, |timing| &mut timing.t_refi_ns);
        let dice = &mut self.draft.dice;
        let t_refi = match dice.below(10u64) {
            0..=2 => usual.t_refi_ns.picoseconds().max(shortest),
            3..=5 => shortest,
            6..=8 => dice.within(shortest..=longest.min(3 * shortest)),
            _ => dice.edgy(shortest..=longest),
        };
        config.timing.t_refi_ns = Nanoseconds::from_picoseconds(t_refi);
        if config.timing.t_refi_ns != usual.t_refi_ns {
            self.set("t_refi_ns", t_refi);
        }

        let t_ras_max = shortest_accepted(&config, |timing| &mut timing.t_ras_max_ns);
        if t_ras_max > usual.t_ras_max_ns.picoseconds() || self.draft.dice.percent(50) {
            self.set("t_ras_max_ns", t_ras_max);
        }
        self.load()
    }

    fn load(&self) -> Option<Setup> {
        Setup::load(self.draft.preset, self.draft.settings.clone()).ok()
    }
}

/// Bisects for the least legal value of one timing of a legal configuration.
fn shortest_accepted(config: &Config, timing: fn(&mut Timing) -> &mut Nanoseconds) -> u64 {
    let mut trial = config.clone();
    let (mut refused, mut accepted) = (0, timing(&mut trial.timing).picoseconds());
    while accepted - refused > 1 {
        let middle = refused.midpoint(accepted);
        *timing(&mut trial.timing) = Nanoseconds::from_picoseconds(middle);
        match trial.validate_for_controller() {
            Ok(()) => accepted = middle,
            Err(_) => refused = middle,
        }
    }
    accepted
}

//! What our controller needs: values that fit its registers, and time enough to refresh.

use std::ops::RangeInclusive;

use super::settings::power_sections;
use super::{Verdict, require};
use crate::config::{Config, Nanoseconds, Power, Timing};
use crate::programming::park_gap;

const BUS_BITS: u32 = 64;
const SHORTEST_T_CK: Nanoseconds = Nanoseconds::from_picoseconds(2_500);
const LAST_CHANGE_CYCLE: u64 = 1 << 60;
const T_CK: &str = "timing.t_ck_ns";

pub(super) fn check(config: &Config) -> Verdict {
    let (chips, width) = (config.device.chips_per_rank, config.device.width);
    require(
        chips * width == BUS_BITS,
        &["device.chips_per_rank", "device.width"],
        || {
            format!(
                "the controller's bus has {BUS_BITS} bits, but {chips} x{width} chips have {}",
                chips * width
            )
        },
    )?;
    let t_ck = config.timing.t_ck_ns;
    require(t_ck >= SHORTEST_T_CK, &[T_CK], || {
        format!("the controller needs a tCK of at least {SHORTEST_T_CK}, not {t_ck}")
    })?;
    counts_fit(config)?;
    times_fit(&config.timing)?;
    refresh_fits_around_power_down(config)?;
    refresh_fits_after_self_refresh(config)?;
    refresh_closes_rows_in_time(config)?;
    config
        .change
        .iter()
        .enumerate()
        .try_for_each(|(index, change)| {
            require(
                change.cycle <= LAST_CHANGE_CYCLE,
                &[&format!("change[{index}].cycle")],
                || format!("must be at most 2^60, not {}", change.cycle),
            )
        })
}

fn counts_fit(Config { mode, timing, .. }: &Config) -> Verdict {
    for (key, clocks, range) in [
        ("mode.cas_latency", mode.cas_latency, 3..=6),
        ("mode.additive_latency", mode.additive_latency, 0..=5),
        ("timing.t_ccd", timing.t_ccd, 2..=2),
        ("timing.t_rtrs", timing.t_rtrs, 0..=7),
        ("timing.t_mrd", timing.t_mrd, 2..=15),
        ("timing.t_xsrd", timing.t_xsrd, 1..=1023),
        ("timing.t_xp", timing.t_xp, 1..=1023),
        ("timing.t_xard", timing.t_xard, 1..=1023),
        ("timing.t_xards", timing.t_xards, 1..=1023),
        ("timing.t_cke", timing.t_cke, 1..=1023),
    ] {
        require(range.contains(&u64::from(clocks)), &[key], || {
            format!("the controller takes {}, not {clocks}", describe(&range))
        })?;
    }
    Ok(())
}

fn times_fit(timing: &Timing) -> Verdict {
    let t_ck = timing.t_ck_ns;
    let up = |time: Nanoseconds| time.clocks(t_ck);
    for (name, key, clocks, range) in [
        ("tRCD", "timing.t_rcd_ns", up(timing.t_rcd_ns), 0..=62),
        ("tRP", "timing.t_rp_ns", up(timing.t_rp_ns), 0..=31),
        ("tRAS", "timing.t_ras_ns", up(timing.t_ras_ns), 0..=62),
        ("tRC", "timing.t_rc_ns", up(timing.t_rc_ns), 0..=62),
        ("tRRD", "timing.t_rrd_ns", up(timing.t_rrd_ns), 0..=62),
        ("tFAW", "timing.t_faw_ns", up(timing.t_faw_ns), 0..=62),
        ("tWR", "timing.t_wr_ns", up(timing.t_wr_ns), 2..=6),
        ("tWTR", "timing.t_wtr_ns", up(timing.t_wtr_ns), 0..=15),
        ("tRTP", "timing.t_rtp_ns", up(timing.t_rtp_ns), 0..=12),
        ("tRFC", "timing.t_rfc_ns", up(timing.t_rfc_ns), 0..=1023),
        ("tXSNR", "timing.t_xsnr_ns", up(timing.t_xsnr_ns), 0..=1023),
        (
            "tREFI",
            "timing.t_refi_ns",
            timing.t_refi_ns.clocks_down(t_ck),
            0..=16_383,
        ),
        (
            "power-up",
            "timing.t_power_up_ns",
            up(timing.t_power_up_ns),
            0..=(1 << 20) - 1,
        ),
    ] {
        require(range.contains(&clocks), &[key, T_CK], || {
            format!(
                "the controller takes {} for {name}, not {clocks} of {t_ck}",
                describe(&range)
            )
        })?;
    }
    Ok(())
}

fn describe(range: &RangeInclusive<u64>) -> String {
    match (*range.start(), *range.end()) {
        (least, most) if least == most => format!("only {most} clocks"),
        (0, most) => format!("at most {most} clocks"),
        (least, most) => format!("{least} to {most} clocks"),
    }
}

/// In clocks, and what a message calls it.
fn shortest_refresh_interval(config: &Config) -> (u64, &'static str) {
    let t_refi = config.timing.t_refi_ns.clocks_down(config.timing.t_ck_ns);
    match config.may_double_refresh() {
        true => (t_refi / 2, "tREFI at the doubled refresh rate"),
        false => (t_refi, "tREFI"),
    }
}

/// A sleeping rank must wake, refresh and sleep again with room to spare in every interval.
fn refresh_fits_around_power_down(config: &Config) -> Verdict {
    let Config {
        memory,
        mode,
        timing,
        ..
    } = config;
    let exit_to_read = if mode.slow_exit {
        (timing.t_xards - mode.additive_latency, "timing.t_xards")
    } else {
        (timing.t_xard, "timing.t_xard")
    };
    // A change may fall between an entry and its exit, so the two are maximised apart.
    let (entry, entry_key) = longest_delay(
        config,
        ("power_down_entry_delay", |power| {
            power.power_down_entry_delay
        }),
        &[(timing.t_cke, "timing.t_cke")],
    );
    let (exit, exit_key) = longest_delay(
        config,
        ("power_down_exit_delay", |power| power.power_down_exit_delay),
        &[(timing.t_xp, "timing.t_xp"), exit_to_read],
    );
    let t_rfc = timing.t_rfc_ns.clocks(timing.t_ck_ns);
    let (t_refi, name) = shortest_refresh_interval(config);
    let ranks = memory.ranks;
    // An AMB that parks its ranks sends its first REF after three gaps.
    let (parking, of_parking) = match config.is_buffered().then(|| 3 * park_gap(config)) {
        Some(clocks) => (clocks, format!(" + {clocks} for a link recovery")),
        None => (0, String::new()),
    };
    let least = 2 * (t_rfc + u64::from(entry + exit)) + u64::from(16 * ranks + 128 + parking);
    let (longer, shorter) = if entry > exit {
        (entry_key, exit_key)
    } else {
        (exit_key, entry_key)
    };
    require(
        t_refi >= least,
        &[
            "timing.t_refi_ns",
            &longer,
            &shorter,
            "timing.t_rfc_ns",
            "memory.ranks",
            T_CK,
        ],
        || {
            format!(
                "{name} is {t_refi} clocks, but the controller needs {least}: 2 x (tRFC {t_rfc} + \
                 power-down entry {entry} + exit {exit}) + 16 x {ranks} ranks + 128{of_parking}"
            )
        },
    )
}

fn refresh_fits_after_self_refresh(config: &Config) -> Verdict {
    let timing = &config.timing;
    let t_xsnr = timing.t_xsnr_ns.clocks(timing.t_ck_ns) as u32;
    let (exit, key) = longest_delay(
        config,
        ("self_refresh_exit_delay", |power| {
            power.self_refresh_exit_delay
        }),
        &[
            (t_xsnr, "timing.t_xsnr_ns"),
            (timing.t_xsrd, "timing.t_xsrd"),
        ],
    );
    let (t_refi, name) = shortest_refresh_interval(config);
    require(
        u64::from(exit) < t_refi,
        &[&key, "timing.t_refi_ns", T_CK],
        || {
            format!(
                "leaving self-refresh takes {exit} clocks, which must be under {name} ({t_refi})"
            )
        },
    )
}

/// Only a refresh is sure to close a row that keeps getting hits.
fn refresh_closes_rows_in_time(config: &Config) -> Verdict {
    let Config {
        timing, refresh, ..
    } = config;
    // If the link loses that PREA, the AMB sends its own after two gaps.
    let (parking, of_parking) = match config.is_buffered().then(|| 2 * park_gap(config)) {
        Some(clocks) => (clocks, format!(" + {clocks} clocks for a link recovery")),
        None => (0, String::new()),
    };
    let parking = u64::from(parking) * timing.t_ck_ns.picoseconds();
    let (owed, t_refi, t_ras_max) = (refresh.max_owed, timing.t_refi_ns, timing.t_ras_max_ns);
    require(
        (2 * u64::from(owed) + 1) * t_refi.picoseconds() + 2 * parking
            <= t_ras_max.picoseconds().saturating_mul(2),
        &[
            "refresh.max_owed",
            "timing.t_refi_ns",
            "timing.t_ras_max_ns",
        ],
        || {
            format!(
                "a row may stay open for (max_owed + 1/2) x tREFI = {owed}.5 x {t_refi}{of_parking}, \
                 which is more than tRAS max ({t_ras_max})"
            )
        },
    )
}

/// The longest that a `[power]` delay ever is, once raised to `minimums`, and the key behind it.
fn longest_delay(
    config: &Config,
    (name, delay): (&str, fn(&Power) -> u32),
    minimums: &[(u32, &str)],
) -> (u32, String) {
    let minimums = minimums
        .iter()
        .map(|&(clocks, key)| (clocks, key.to_owned()));
    let delays =
        power_sections(config).map(|(section, power)| (delay(&power), format!("{section}.{name}")));
    // The first of equals wins, since a change that repeats a value need not name its key.
    minimums
        .chain(delays)
        .fold((0, String::new()), |longest, next| {
            if next.0 > longest.0 { next } else { longest }
        })
}

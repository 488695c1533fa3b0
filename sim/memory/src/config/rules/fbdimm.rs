//! What a chain of buffered DIMMs needs.

use super::{Verdict, require, within};
use crate::config::{Config, Fbdimm};

const DIMMS: &str = "fbdimm.dimms";

/// Comes before the ranks' own rules, since their number may follow from the DIMMs'.
pub(super) fn check_settings(config: &Config) -> Verdict {
    let link = &config.fbdimm;
    within(DIMMS, link.dimms, 0..=8)?;
    within("fbdimm.sync_interval", link.sync_interval, 32..=42)?;
    within("fbdimm.throttle_cycles", link.throttle_cycles, 0..=1023)?;
    within("fbdimm.retry_limit", link.retry_limit, 0..=255)?;
    within("fbdimm.bit_error_rate", link.bit_error_rate, 0.0..=1.0)?;
    if !config.is_buffered() {
        return check_unbuffered(link);
    }
    let (dimms, ranks) = (link.dimms, config.memory.ranks);
    within("memory.ranks", ranks, 1..=16)?;
    let needed = ranks.div_ceil(Fbdimm::RANKS_PER_DIMM);
    require(needed == dimms, &["memory.ranks", DIMMS], || {
        format!("{ranks} ranks take {needed} DIMMs of two ranks, but {DIMMS} is {dimms}")
    })
}

fn check_unbuffered(link: &Fbdimm) -> Verdict {
    for (key, is_set) in [
        ("fbdimm.throttle_cycles", link.throttle_cycles != 0),
        ("fbdimm.double_refresh", link.double_refresh),
        ("fbdimm.bit_error_rate", link.bit_error_rate != 0.0),
    ] {
        require(!is_set, &[key, DIMMS], || {
            format!("{key} needs buffered DIMMs, but {DIMMS} is 0")
        })?;
    }
    Ok(())
}

pub(super) fn check_chain(config: &Config) -> Verdict {
    let clocks = config.pass_through_clocks();
    require(
        !config.is_buffered() || (1..=2).contains(&clocks),
        &["fbdimm.pass_through_ns", "timing.t_ck_ns"],
        || format!("an AMB passes a frame on in 1 or 2 clocks, not {clocks}"),
    )
}

pub(super) fn check_controller(config: &Config) -> Verdict {
    let mode = &config.mode;
    require(
        mode.burst_length == 8,
        &["mode.burst_length", DIMMS],
        || "the FB-DIMM controller moves a line in one burst of 8".to_owned(),
    )?;
    require(
        mode.cas_latency + mode.additive_latency >= 4,
        &["mode.cas_latency", "mode.additive_latency", DIMMS],
        || "behind an AMB, CL + AL must be at least 4, or write data would come late".to_owned(),
    )
}

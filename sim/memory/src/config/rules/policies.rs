//! The ranges of `[linux]` and `[ps_bc]`.

use super::{Verdict, require, within};
use crate::Config;

pub(super) fn check(Config { linux, ps_bc, .. }: &Config) -> Verdict {
    within("linux.active_share", linux.active_share, 0.0..=1.0)?;
    let figures = [
        ("region_ratio", ps_bc.region_ratio, 0.1..=1e9),
        ("threshold_weight", ps_bc.threshold_weight, 0.0..=1.0),
        ("renormalise_share", ps_bc.renormalise_share, 0.01..=1.0),
        ("tail_share", ps_bc.tail_share, 0.0..=0.5),
        ("tuning_share", ps_bc.tuning_share, 0.0..=1000.0),
        ("scale_period_s", ps_bc.scale_period_s, 0.0..=1e9),
        ("scale_from_s", ps_bc.scale_from_s, 0.0..=1e9),
    ];
    for (key, figure, range) in figures {
        within(&format!("ps_bc.{key}"), figure, range)?;
    }
    let (resolution, most) = (ps_bc.resolution, ps_bc.max_resolution);
    within("ps_bc.resolution", resolution, 1..=4096)?;
    within("ps_bc.max_resolution", most, 1..=4096)?;
    within("ps_bc.tuning_step", ps_bc.tuning_step, 1..=4096)?;
    require(
        resolution <= most,
        &["ps_bc.resolution", "ps_bc.max_resolution"],
        || format!("the resolution ({resolution}) must be at most max_resolution ({most})"),
    )
}

//! The keys that may be `"auto"`, and what that means for each.

use twindimm_controller::fbdimm::MAX_DIMMS;

use super::{Config, Fbdimm, Nanoseconds};

/// How one key follows from others.
pub(super) struct Auto {
    pub(super) key: &'static str,
    /// The keys that it follows from, which share the blame for an impossible value.
    pub(super) inputs: &'static [&'static str],
    /// Runs before the inputs are checked, so it must bear any value.
    pub(super) fill: fn(&mut Config),
}

/// In the order in which they are worked out.
pub(super) const AUTOS: &[Auto] = &[
    Auto {
        key: "memory.ranks",
        inputs: &["fbdimm.dimms"],
        fill: |Config { memory, fbdimm, .. }| {
            memory.ranks = fbdimm.dimms.max(1).saturating_mul(Fbdimm::RANKS_PER_DIMM);
        },
    },
    Auto {
        key: "device.chips_per_rank",
        inputs: &["device.width"],
        fill: |config| config.device.chips_per_rank = 64 / config.device.width.max(1),
    },
    Auto {
        key: "timing.t_rfc_ns",
        inputs: &["device.density_mbit"],
        fill: |config| config.timing.t_rfc_ns = config.device.jedec_t_rfc(),
    },
    Auto {
        key: "timing.t_xsnr_ns",
        inputs: &["timing.t_rfc_ns"],
        fill: |Config { timing, .. }| {
            timing.t_xsnr_ns = timing.t_rfc_ns.plus(Nanoseconds::from_picoseconds(10_000));
        },
    },
    Auto {
        key: "controller.write_high",
        inputs: &["controller.queue_depth"],
        fill: |Config { controller, .. }| {
            controller.write_high = (controller.queue_depth.saturating_mul(5) / 8).max(1);
        },
    },
    Auto {
        key: "controller.write_low",
        inputs: &["controller.queue_depth"],
        fill: |Config { controller, .. }| controller.write_low = controller.queue_depth / 4,
    },
];

/// Keys whose value in a preset gives way, and is worked out, once the user sets their inputs.
pub(super) const FOLLOWERS: &[Auto] = &[Auto {
    key: "fbdimm.dimms",
    inputs: &["memory.ranks"],
    fill: |Config { memory, fbdimm, .. }| {
        if fbdimm.dimms > 0 {
            let needed = memory.ranks.div_ceil(Fbdimm::RANKS_PER_DIMM);
            fbdimm.dimms = needed.clamp(1, MAX_DIMMS as u32);
        }
    },
}];

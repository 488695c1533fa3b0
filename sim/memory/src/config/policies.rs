//! The sections of the replacement policies from Chen and Zhang's paper.

use serde::{Deserialize, Serialize};

/// `[linux]`: the 2Q-like policy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Linux {
    /// The share of the blocks that may stay active at an eviction.
    pub active_share: f64,
}

/// `[ps_bc]`: PS-BC. Its shares are of the regular region.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PsBc {
    /// The name of the policy that orders the priority region. The host checks it.
    pub priority_policy: String,
    /// The regular region's size over the priority region's.
    pub region_ratio: f64,
    /// The old promotion threshold's weight in the new one.
    pub threshold_weight: f64,
    /// The newcomers after which the floor and the ceiling are worked out again.
    pub renormalise_share: f64,
    /// The blocks at or below the floor, and at or above the ceiling.
    pub tail_share: f64,
    /// The resolution at the start.
    pub resolution: u32,
    /// The highest that tuning takes it.
    pub max_resolution: u32,
    /// The evictions from one tuning to the next; 0 for no tuning.
    pub tuning_share: f64,
    /// What a linear tuning adds or takes away.
    pub tuning_step: u32,
    /// The time from one update of the devices' scales to the next; 0 leaves them at 1.
    pub scale_period_s: f64,
    /// The scales are 1 until this time.
    pub scale_from_s: f64,
}

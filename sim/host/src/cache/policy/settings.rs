//! The policies' parameters.

use twindimm_memory::Config;
use twindimm_traces::input::InputError;

use super::{PolicyKind, Weighs};

/// The parameters of all policies. Each reads its own.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PolicySettings {
    /// Bottom_Most chooses the rank that has most of this many least recently used blocks.
    pub search_window: usize,
    /// Bottom_Most evicts only from this many least recently used blocks.
    pub threshold_window: usize,
    /// The share of its blocks that Linux lets stay active when it evicts.
    pub active_share: f64,
    /// PS-BC's.
    pub ps_bc: PsBcSettings,
}

/// PS-BC's parameters. Unless a field says otherwise, its share is of the regular region.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PsBcSettings {
    /// Orders the priority region. Any policy but PS-BC's own two.
    pub priority_policy: PolicyKind,
    /// The priority region's share of the cache.
    pub priority_share: f64,
    /// The paper's p: the old promotion threshold's weight in the new one.
    pub threshold_weight: f64,
    /// The paper's m: the newcomers after which the floor and the ceiling are worked out again.
    pub renormalise_share: f64,
    /// The paper's s: the blocks at or below the floor, and at or above the ceiling.
    pub tail_share: f64,
    /// The resolution at the start.
    pub resolution: u32,
    /// Bounds the resolution, and with it the work of an access.
    pub max_resolution: u32,
    /// The evictions from one tuning of the resolution to the next; 0 for no tuning.
    pub tuning_share: f64,
    /// What a linear tuning adds or takes away.
    pub tuning_step: u32,
    /// The time from one update of the devices' scales to the next; 0 leaves them at 1.
    pub scale_period_ns: u64,
    /// The scales are 1 until this time.
    pub scale_from_ns: u64,
}

impl Default for PolicySettings {
    fn default() -> Self {
        Self {
            search_window: 1024,
            threshold_window: 1024,
            active_share: 0.5,
            ps_bc: PsBcSettings {
                priority_policy: PolicyKind::CLOCK,
                priority_share: 1.0 / 3.0,
                threshold_weight: 0.9,
                renormalise_share: 0.1,
                tail_share: 0.05,
                resolution: 32,
                max_resolution: 64,
                tuning_share: 1.0,
                tuning_step: 1,
                scale_period_ns: 60_000_000_000,
                scale_from_ns: 0,
            },
        }
    }
}

impl PolicySettings {
    /// The settings in `config`. It fails if `ps_bc.priority_policy` names no fit policy.
    pub fn from_config(config: &Config) -> Result<Self, InputError> {
        let ps_bc = &config.ps_bc;
        let mut fit = PolicyKind::ALL.to_vec();
        fit.retain(|policy| policy.can_order_priority_region());
        let priority_policy = crate::names::find(&fit, &ps_bc.priority_policy)
            .map_err(|error| InputError::new("ps_bc.priority_policy", None, error.to_string()))?;
        let to_ns = |seconds: f64| (seconds * 1e9).ceil() as u64;
        Ok(Self {
            search_window: config.bottom_most.search_window as usize,
            threshold_window: config.bottom_most.threshold_window as usize,
            active_share: config.linux.active_share,
            ps_bc: PsBcSettings {
                priority_policy,
                priority_share: 1.0 / (1.0 + ps_bc.region_ratio),
                threshold_weight: ps_bc.threshold_weight,
                renormalise_share: ps_bc.renormalise_share,
                tail_share: ps_bc.tail_share,
                resolution: ps_bc.resolution,
                max_resolution: ps_bc.max_resolution,
                tuning_share: ps_bc.tuning_share,
                tuning_step: ps_bc.tuning_step,
                scale_period_ns: to_ns(ps_bc.scale_period_s),
                scale_from_ns: to_ns(ps_bc.scale_from_s),
            },
        })
    }
}

impl PolicyKind {
    pub(super) fn can_order_priority_region(self) -> bool {
        self.weighs != Weighs::ScaledEsr
    }
}

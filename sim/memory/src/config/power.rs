//! The power policy, and changes to it while running.

use serde::{Deserialize, Serialize};

use super::{Config, Timeouts};

/// `[power]`: when idle ranks sleep. The controller raises a delay to JEDEC's minimum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Power {
    /// Idle cycles before CKE drops, whether or not a row is open.
    pub power_down_timeout: Timeouts,
    /// Idle cycles before open rows are closed for precharge power-down.
    pub precharge_power_down_timeout: Timeouts,
    /// Idle cycles before self-refresh.
    pub self_refresh_timeout: Timeouts,
    /// The fewest cycles that CKE stays low in power-down.
    pub power_down_entry_delay: u32,
    /// Cycles from leaving power-down to the first command.
    pub power_down_exit_delay: u32,
    /// The fewest cycles that CKE stays low in self-refresh.
    pub self_refresh_entry_delay: u32,
    /// Cycles from leaving self-refresh to the first command.
    pub self_refresh_exit_delay: u32,
}

/// `[[change]]`: settings that take effect during a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// When they take effect.
    pub cycle: u64,
    /// The `[power]` keys that change.
    pub power: PowerChange,
}

/// New values for some of [`Power`]'s fields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each field is described in `Power`")]
pub struct PowerChange {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power_down_timeout: Option<Timeouts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precharge_power_down_timeout: Option<Timeouts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub self_refresh_timeout: Option<Timeouts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power_down_entry_delay: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power_down_exit_delay: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub self_refresh_entry_delay: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub self_refresh_exit_delay: Option<u32>,
}

impl Power {
    /// These settings after `change`.
    pub(super) fn with(&self, change: &PowerChange) -> Self {
        fn newest<T: Clone>(old: &T, new: &Option<T>) -> T {
            new.as_ref().unwrap_or(old).clone()
        }
        macro_rules! newest_of {
            ($($field:ident),*) => { Self { $($field: newest(&self.$field, &change.$field)),* } };
        }
        newest_of!(
            power_down_timeout,
            precharge_power_down_timeout,
            self_refresh_timeout,
            power_down_entry_delay,
            power_down_exit_delay,
            self_refresh_entry_delay,
            self_refresh_exit_delay
        )
    }
}

impl Config {
    /// The whole `[power]` section in force from each change's cycle on, in cycle order.
    ///
    /// [`Config::power`] holds until the first. Changes at one cycle make one entry, in which
    /// the later written wins.
    pub fn power_schedule(&self) -> Vec<(u64, Power)> {
        let mut changes: Vec<&Change> = self.change.iter().collect();
        changes.sort_by_key(|change| change.cycle);
        let mut power = self.power.clone();
        let mut schedule = Vec::new();
        for together in changes.chunk_by(|a, b| a.cycle == b.cycle) {
            for change in together {
                power = power.with(&change.power);
            }
            schedule.push((together[0].cycle, power.clone()));
        }
        schedule
    }
}

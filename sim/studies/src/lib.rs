//! Analytic models, for questions that no simulation runs long enough to answer.

pub mod cache_yield;
pub mod endurance;
pub mod flash_cache;
pub mod fleet_wear;
pub mod nanostore;

/// A Julian year, in which the studies give lifetimes.
pub const SECONDS_PER_YEAR: f64 = 365.25 * 86_400.0;

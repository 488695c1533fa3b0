//! Configuration, device models, the simulation engine and energy.

pub mod activity;
pub mod config;
pub mod energy;

pub use config::{Config, ConfigError};

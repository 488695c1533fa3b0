//! Configuration, device models, the simulation engine and energy.

pub mod config;

pub use config::{Config, ConfigError};

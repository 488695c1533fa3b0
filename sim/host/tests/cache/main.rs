//! The buffer cache and its policies.

mod energy;
mod examples;
mod host;
mod naive;
mod properties;
mod ps_bc;
mod real;

use twindimm_host::cache::{BlockKey, PolicySettings};

fn key(block: impl Into<u64>) -> BlockKey {
    BlockKey {
        device: 0,
        block: block.into(),
    }
}

fn windows(search: usize, threshold: usize) -> PolicySettings {
    let mut settings = PolicySettings::default();
    settings.search_window = search;
    settings.threshold_window = threshold;
    settings
}

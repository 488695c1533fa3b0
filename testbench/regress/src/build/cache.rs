//! The sizes that cases with a cache run at. Other tests use the same builds.

use twindimm_controller::{Build, cache};

use crate::traffic::LINE_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CacheBuild {
    sets: usize,
    ways: usize,
    slots: usize,
    selector_grain: usize,
    selector_lines: usize,
}

impl CacheBuild {
    /// A quarter of its selectors fit on the chip.
    pub(crate) const SMALL: Self = Self {
        sets: 8,
        ways: 4,
        slots: 4,
        selector_grain: 1,
        selector_lines: 4,
    };
    /// Four cells share a selector, and all pairs one line of them.
    pub(crate) const COARSE: Self = Self {
        sets: 4,
        ways: 2,
        slots: 2,
        selector_grain: 4,
        selector_lines: 2,
    };

    pub(crate) fn top(self) -> Build {
        let sizes = cache::Parameters::new(
            self.sets,
            self.ways,
            self.slots,
            self.selector_grain,
            self.selector_lines,
        );
        Build::Cache(sizes.expect("these sizes are legal"))
    }

    /// What any preset needs to run behind this build.
    pub(crate) fn settings(self) -> Vec<String> {
        let line = LINE_BYTES as usize;
        vec![
            "cache.enabled=true".to_owned(),
            format!("cache.size={}", self.sets * self.ways * line),
            format!("cache.ways={}", self.ways),
            format!("cache.outstanding_requests={}", self.slots),
            format!("cache.bits_per_selector={}", self.selector_grain),
            format!("cache.selector_cache_size={}", self.selector_lines * line),
        ]
    }
}

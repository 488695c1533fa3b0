//! The Verilated controller.

use std::time::Duration;

use twindimm_controller::Build;
use twindimm_verilator::{Design, Error, Instance, Sources};

use crate::signals::{Port, PortMap};

/// The Verilog twin, built for one set of parameters. Any number of runs can share it.
#[derive(Clone, Debug)]
pub struct Verilog {
    design: Design,
    pub(crate) map: PortMap,
    pub(crate) cache: Option<Box<Self>>,
}

impl Verilog {
    /// Loads it from the cache, or calls `on_build` and then builds it, which takes seconds.
    pub fn build(
        sources: &Sources,
        build: impl Into<Build>,
        on_build: impl FnOnce(),
    ) -> Result<Self, Error> {
        let map = PortMap::new(build.into());
        let ports = |is_input| -> Vec<_> {
            let is_wanted = |port: &&Port| port.is_input() == is_input && map.bits(**port) > 0;
            let ports = Port::ALL.iter().filter(is_wanted);
            ports
                .map(|&port| twindimm_verilator::Port::new(port.name(), map.bits(port) as u32))
                .collect()
        };
        let (top, values) = (map.build.top(), map.build.parameters());
        let design = Design::build(sources, top, &values, &ports(true), &ports(false), on_build)?;
        Ok(Self {
            design,
            map,
            cache: None,
        })
    }

    /// This controller with `cache`, a build of [`Build::Cache`], in front of it.
    ///
    /// Each is compared with its own twin, at the ports between them too. So one build of the cache
    /// serves every controller.
    #[must_use]
    pub fn behind(self, cache: Self) -> Self {
        Self {
            cache: Some(Box::new(cache)),
            ..self
        }
    }

    /// As [`Design::with_watchdog`].
    #[must_use]
    pub fn with_watchdog(self, patience: Duration, on_stuck: fn(u64)) -> Self {
        Self {
            design: self.design.with_watchdog(patience, on_stuck),
            ..self
        }
    }

    pub(super) fn simulate(&self) -> Instance {
        self.design.instantiate()
    }
}

//! A built design, and simulations of it.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crate::compiler::Compiler;
use crate::library::{Library, Simulation};
use crate::ports::{self, Interface};
use crate::recipe::Recipe;
use crate::verilator::{Verilator, elaboration_arguments, restore_paths};
use crate::watchdog::{Limit, Watchdog};
use crate::{Error, Halt, Port, Sources};

/// A Verilated design, compiled and loaded. Clones share it, on any thread.
#[derive(Clone, Debug)]
pub struct Design {
    library: Library,
    origin: Arc<Path>,
    limit: Option<Limit>,
}

impl Design {
    /// Loads module `top` with the given parameters, building it unless the cache has it.
    ///
    /// `inputs` names every input but the clock, `clk_i`; `outputs` names those to be read.
    /// `on_build` is called before waiting for a build, which takes seconds.
    pub fn build(
        sources: &Sources,
        top: &str,
        parameters: &[(&str, u32)],
        inputs: &[Port],
        outputs: &[Port],
        on_build: impl FnOnce(),
    ) -> Result<Self, Error> {
        let recipe = Recipe {
            verilator: Verilator::find()?,
            compiler: Compiler::find()?,
            sources,
            top,
            elaboration: elaboration_arguments(top, parameters),
            interface: Interface { inputs, outputs },
        };
        let path = recipe.library(on_build)?;
        Ok(Self {
            library: Library::load(&path, ports::words(inputs), ports::words(outputs))?,
            origin: sources.origin().into(),
            limit: None,
        })
    }

    /// Has `on_stuck` called, on another thread, if one clock of the Verilog takes longer than
    /// `patience`, as an endless loop in it does. It gets the clock's number from reset. Nothing
    /// can interrupt that clock, so all it can do is to report and end the process.
    #[must_use]
    pub fn with_watchdog(self, patience: Duration, on_stuck: fn(u64)) -> Self {
        Self {
            limit: Some((patience, on_stuck)),
            ..self
        }
    }

    /// A new simulation, with every variable at zero or at its declared initial value.
    pub fn instantiate(&self) -> Instance {
        Instance {
            simulation: self.library.simulate(),
            origin: Arc::clone(&self.origin),
            watchdog: Watchdog::new(self.limit),
        }
    }
}

/// One simulation of a [`Design`], independent of all others. It can move between threads.
#[derive(Debug)]
pub struct Instance {
    simulation: Simulation,
    origin: Arc<Path>,
    watchdog: Watchdog,
}

impl Instance {
    /// Applies `inputs`, gives `clk_i` one rising edge, and reads `outputs` after it.
    ///
    /// Each slice holds its ports in order, each starting on a word boundary, least significant
    /// word first. Input bits above a port's width are ignored. After a [`Halt`], `outputs` is
    /// unchanged and every later call gives the same `Halt`.
    ///
    /// # Panics
    ///
    /// If a slice's length is not that of its ports.
    #[inline]
    pub fn clock(&mut self, inputs: &[u32], outputs: &mut [u32]) -> Result<(), Halt> {
        let result = self
            .watchdog
            .during(|| self.simulation.clock(inputs, outputs));
        result.map_err(|reason| Halt {
            message: restore_paths(&reason, &self.origin),
        })
    }
}

/// Runs `verilator --lint-only -Wall` on module `top`. Any warning is an error.
///
/// Other tops' packages are left out, since their constants would count as unused.
pub fn lint(sources: &Sources, top: &str, parameters: &[(&str, u32)]) -> Result<(), Error> {
    let scratch = tempfile::tempdir().map_err(Error::at(&std::env::temp_dir()))?;
    let mut arguments = elaboration_arguments(top, parameters);
    arguments.extend(["--lint-only", "-Wall", "--assert"].map(str::to_owned));
    Verilator::find()?.run(scratch.path(), &sources.needed_by(top), &arguments)
}

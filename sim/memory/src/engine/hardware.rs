//! The controllers that the engine can run.

use twindimm_controller::Payload;
use twindimm_controller::dram::{BusChannel, Channel, Controller};
use twindimm_controller::fbdimm::{self, LinkChannel};

/// The Rust twin of a run, for an observer to look at.
#[derive(Debug)]
pub enum Twin<'a, P> {
    /// `dram_controller`.
    Dram(&'a Controller<P>),
    /// `fbdimm_memory`.
    Fbdimm(&'a fbdimm::Memory<P>),
}

pub(super) trait Hardware<P: Payload>: Channel<P> {
    fn twin(controller: &Controller<P, Self>) -> Twin<'_, P>;
}

impl<P: Payload> Hardware<P> for BusChannel<P> {
    fn twin(controller: &Controller<P, Self>) -> Twin<'_, P> {
        Twin::Dram(controller)
    }
}

impl<P: Payload> Hardware<P> for LinkChannel<P> {
    fn twin(controller: &Controller<P, Self>) -> Twin<'_, P> {
        Twin::Fbdimm(controller)
    }
}

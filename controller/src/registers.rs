//! The whole register map, gathered from each block's own list.
//!
//! The twins here take their registers from those lists. The Verilog and `docs/registers.md` are
//! tested against them.

use core::ops::Range;

use crate::fbdimm::LinkRegister;
use crate::{Build, cache, dram, hybrid, nvram};

/// When a register takes writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// While its block is not running.
    SetUp,
    /// Always.
    Live,
    /// Never.
    ReadOnly,
}

impl Access {
    pub(crate) const fn takes_writes(self, is_running: bool) -> bool {
        match self {
            Self::SetUp => !is_running,
            Self::Live => true,
            Self::ReadOnly => false,
        }
    }
}

/// A register, or a row of like ones: one for each rank, channel or DIMM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// No other of its block has it.
    pub name: &'static str,
    /// The number of the first on the register port.
    pub address: u16,
    /// How many the largest build has.
    pub count: usize,
    /// The bits of each.
    pub width: u32,
    /// When it takes writes.
    pub access: Access,
    /// What it means.
    pub description: &'static str,
}

impl Definition {
    /// The addresses of all.
    pub const fn addresses(&self) -> Range<u16> {
        self.address..self.address + self.count as u16
    }
}

/// A part of the hardware with registers. No two share an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// The DDR2 scheduler, on a plain bus or behind a link.
    Dram,
    /// FB-DIMM's links.
    Link,
    /// A hybrid memory's router.
    Router,
    /// An NVRAM controller.
    Nvram,
    /// The cache.
    Cache,
}

impl Block {
    /// Every block, by address.
    pub const ALL: &[Self] = &[
        Self::Dram,
        Self::Link,
        Self::Router,
        Self::Nvram,
        Self::Cache,
    ];

    /// Whether this top has it.
    pub fn is_in(self, build: Build) -> bool {
        match self {
            Self::Dram => build.dram().is_some(),
            Self::Link => build.dram().is_some_and(dram::Parameters::is_buffered),
            Self::Router => matches!(build, Build::Hybrid(_)),
            Self::Nvram => build.nvram().is_some(),
            Self::Cache => build.cache().is_some(),
        }
    }

    /// Its registers, by address.
    pub fn registers(self) -> Vec<Definition> {
        match self {
            Self::Dram => {
                let timeouts = dram::Timeout::ALL.map(dram::Timeout::definition);
                [dram::Register::definitions(), timeouts.into()].concat()
            }
            Self::Link => [LinkRegister::definitions(), LinkRegister::repeated().into()].concat(),
            Self::Router => hybrid::Register::definitions(),
            Self::Nvram => nvram::Register::definitions(),
            Self::Cache => cache::Register::definitions(),
        }
    }
}

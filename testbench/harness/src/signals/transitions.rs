//! Follows the state machines in the ports that the lockstep compares.

use twindimm_controller::dram::{BankState, PowerState};
use twindimm_controller::fbdimm::{AmbState, LinkState};
use twindimm_controller::{Build, cache, nvram};

use super::{Port, PortMap, bits};
use crate::{Goal, Reached};

const BATCH: [&str; 2] = ["READS", "WRITES"];

const MACHINES: [(Port, &str, &[&str]); 12] = [
    (Port::BankState, "bank", &BankState::NAMES),
    (Port::PowerState, "power", &PowerState::NAMES),
    (Port::WriteBatch, "batch", &BATCH),
    (Port::LinkState, "link", &LinkState::NAMES),
    (Port::AmbState, "AMB", &AmbState::NAMES),
    (Port::NvBankState, "NVRAM bank", &nvram::BankState::NAMES),
    (Port::NvWriteBatch, "NVRAM batch", &BATCH),
    (Port::NvGapState, "gap move", &nvram::GapState::NAMES),
    (Port::OrderReady, "page mover", &["BUSY", "READY"]),
    (Port::Mode, "cache mode", &cache::Mode::NAMES),
    (Port::LookupStep, "cache lookup", &cache::LookupStep::NAMES),
    (Port::Step, "cache step", &cache::Step::NAMES),
];

#[derive(Debug)]
pub(crate) struct Transitions {
    map: PortMap,
    /// The last frame. Only its states are kept up to date.
    earlier: Option<Vec<u32>>,
    pub(crate) reached: Reached,
}

impl Transitions {
    pub(crate) fn new(build: Build) -> Self {
        Self {
            map: PortMap::new(build),
            earlier: None,
            reached: Reached::new(),
        }
    }

    /// Takes the frame of the next cycle.
    pub(crate) fn clock(&mut self, frame: &[u32]) {
        let earlier = self.earlier.get_or_insert_with(|| frame.to_vec());
        for &(port, machine, names) in &MACHINES {
            let words = self.map.words(port);
            if words.is_empty() || earlier[words.clone()] == frame[words.clone()] {
                continue;
            }
            for element in 0..self.map.bits(port) / port.width() {
                let offset = self.map.offset(port, element);
                let state = |frame: &[u32]| bits::get(frame, offset, port.width()) as usize;
                let (from, to) = (state(earlier), state(frame));
                if from != to {
                    let (from, to) = (names[from], names[to]);
                    self.reached.insert(Goal::Transition { machine, from, to });
                }
            }
            earlier[words.clone()].copy_from_slice(&frame[words]);
        }
    }
}

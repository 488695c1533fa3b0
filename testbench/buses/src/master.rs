//! Drives the AXI and APB ports. It checks nothing: the judges do.

use std::collections::VecDeque;

use rand::Rng;
use rand_pcg::Pcg64;
use twindimm_controller::bus::{ApbInputs, ApbOutputs, AxiInputs, AxiOutputs, Burst, WriteBeat};

use crate::pace::Gate;
use crate::{Pace, Transfer};

/// Its channels are independent, so write data can come before its address.
#[derive(Debug, Default)]
pub(crate) struct AxiMaster {
    pub(crate) aw: VecDeque<Burst>,
    pub(crate) w: VecDeque<WriteBeat>,
    pub(crate) ar: VecDeque<Burst>,
    gates: [Gate; 5],
    /// What the last clock left on offer.
    held: AxiInputs,
    shown: AxiOutputs,
}

impl AxiMaster {
    pub(crate) fn is_idle(&self) -> bool {
        let AxiInputs { aw, w, ar, .. } = &self.held;
        let is_holding = aw.is_some() || w.is_some() || ar.is_some();
        !is_holding && self.aw.is_empty() && self.w.is_empty() && self.ar.is_empty()
    }

    /// Its wires in a cycle in which the slave's are `slave`.
    pub(crate) fn clock(&mut self, slave: &AxiOutputs, pace: &Pace, rng: &mut Pcg64) -> AxiInputs {
        let [aw, w, b, ar, r] =
            std::array::from_fn(|index| self.gates[index].is_open(pace.channels[index], rng));
        let wires = AxiInputs {
            aw: self.held.aw.or_else(|| aw.then(|| self.aw.pop_front())?),
            w: self.held.w.or_else(|| w.then(|| self.w.pop_front())?),
            b_ready: b && (!pace.waits_for_valid || self.shown.b.is_some()),
            ar: self.held.ar.or_else(|| ar.then(|| self.ar.pop_front())?),
            r_ready: r && (!pace.waits_for_valid || self.shown.r.is_some()),
        };
        self.held.aw = wires.aw.filter(|_| !slave.aw_ready);
        self.held.w = wires.w.filter(|_| !slave.w_ready);
        self.held.ar = wires.ar.filter(|_| !slave.ar_ready);
        self.shown.b = slave.b.filter(|_| !wires.b_ready);
        self.shown.r = slave.r.filter(|_| !wires.r_ready);
        wires
    }
}

#[derive(Debug, Default)]
pub(crate) struct ApbMaster {
    pub(crate) transfer: Option<Transfer>,
    is_set_up: bool,
}

impl ApbMaster {
    /// Between its transfers, the shared wires carry those of other slaves.
    pub(crate) fn clock(&mut self, slave: &ApbOutputs, rng: &mut Pcg64) -> ApbInputs {
        let Some(transfer) = self.transfer else {
            return ApbInputs {
                select: false,
                enable: rng.random(),
                is_write: rng.random(),
                address: rng.random_range(0..4096),
                data: rng.random(),
                strobe: rng.random_range(0..16),
            };
        };
        let enable = std::mem::replace(&mut self.is_set_up, true);
        if enable && slave.is_ready {
            *self = Self::default();
        }
        ApbInputs {
            select: true,
            enable,
            is_write: transfer.is_write,
            address: transfer.address,
            data: match transfer.is_write {
                true => transfer.data,
                false => rng.random(),
            },
            strobe: transfer.strobe,
        }
    }
}

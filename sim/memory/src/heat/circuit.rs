//! A DIMM as two RC circuits: Equations 1 to 3 of Yue et al.

use super::power::Watts;
use super::results::{Celsius, Reading};
use crate::config;

/// The temperatures at which a DIMM settles under constant power: Equations 1 and 2.
pub(super) fn steady_state(thermal: &config::Thermal, power: Watts) -> Celsius {
    Celsius {
        amb: thermal.ambient_c + power.amb * thermal.psi_amb + power.dram * thermal.psi_dram_amb,
        dram: thermal.ambient_c + power.amb * thermal.psi_amb_dram + power.dram * thermal.psi_dram,
    }
}

/// One DIMM.
#[derive(Clone, Debug)]
pub(super) struct Circuit {
    pub(super) amb: Node,
    pub(super) dram: Node,
}

impl Circuit {
    pub(super) fn new(thermal: &config::Thermal, start: Celsius) -> Self {
        Self {
            amb: Node::new(thermal.tau_amb_s, start.amb),
            dram: Node::new(thermal.tau_dram_s, start.dram),
        }
    }

    /// Sets the steady state of the power from now on.
    pub(super) fn head_for(&mut self, target: Celsius) {
        (self.amb.target, self.dram.target) = (target.amb, target.dram);
    }

    pub(super) fn advance(&mut self, seconds: f64) {
        self.amb.advance(seconds);
        self.dram.advance(seconds);
    }

    pub(super) fn now(&self) -> Celsius {
        self.read(|node| node.now)
    }

    /// The temperatures so many seconds from now.
    pub(super) fn after(&self, seconds: f64) -> Celsius {
        self.read(|node| node.now + node.rise(seconds))
    }

    /// The lowest and the highest temperatures that the present power can lead to.
    pub(super) fn bounds(&self) -> [Celsius; 2] {
        [f64::min, f64::max].map(|pick| self.read(|node| pick(node.now, node.target)))
    }

    fn read(&self, degrees: impl Fn(&Node) -> f64) -> Celsius {
        Celsius {
            amb: degrees(&self.amb),
            dram: degrees(&self.dram),
        }
    }
}

/// One temperature, which decays exponentially towards its target.
#[derive(Clone, Debug)]
pub(super) struct Node {
    tau: f64,
    now: f64,
    target: f64,
    peak: f64,
    degree_seconds: f64,
}

impl Node {
    fn new(tau: f64, start: f64) -> Self {
        Self {
            tau,
            now: start,
            target: start,
            peak: start,
            degree_seconds: 0.0,
        }
    }

    /// Equation 3. `exp_m1` keeps its precision in steps far shorter than the time constant.
    fn rise(&self, seconds: f64) -> f64 {
        (self.now - self.target) * (-seconds / self.tau).exp_m1()
    }

    fn advance(&mut self, seconds: f64) {
        let rise = self.rise(seconds);
        // The exact integral, since tau dT/dt = target - T.
        self.degree_seconds += self.target * seconds - self.tau * rise;
        self.now += rise;
        self.peak = self.peak.max(self.now);
    }

    /// The summary of a run of so many seconds.
    pub(super) fn reading(&self, seconds: f64, steady_c: f64) -> Reading {
        Reading {
            mean_c: if seconds > 0.0 {
                self.degree_seconds / seconds
            } else {
                self.now
            },
            peak_c: self.peak,
            final_c: self.now,
            steady_c,
        }
    }
}

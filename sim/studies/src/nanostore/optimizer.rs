//! Tries every design, and keeps the best of those within the limits.

use std::fmt;

use itertools::iproduct;
use twindimm_memory::config::Objective;

use super::{Cluster, Core, Design, Outcome, PhaseTime, PlanKind};

const MM2_PER_CM2: f64 = 100.0;
/// Figures that differ by less than this share differ only by rounding.
const ROUNDING: f64 = 1e-9;

/// What rules a design out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// A socket's peak power, over its die.
    Power,
    /// The bandwidth of all links together.
    Network,
    /// An interactive workload's time.
    Response,
    /// The cores must fit on the die.
    Area,
}

impl Limit {
    const ALL: [Self; 4] = [Self::Power, Self::Network, Self::Response, Self::Area];
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Power => "power",
            Self::Network => "network",
            Self::Response => "response",
            Self::Area => "area",
        })
    }
}

/// What the optimizer found on one store.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Search {
    /// The plan that ran.
    pub plan: PlanKind,
    /// The designs that were tried.
    pub tried: u64,
    /// Those within every limit.
    pub allowed: u64,
    /// The best of those.
    pub best: Option<Outcome>,
    /// Its phases.
    pub phases: Vec<PhaseTime>,
    /// The limits that, each alone, rule out a better design.
    pub held_by: Vec<Limit>,
}

impl Cluster<'_> {
    /// `network_gbit_s` is what all links together may carry.
    pub(super) fn optimize(
        &self,
        kinds: &[Core],
        objective: Objective,
        network_gbit_s: f64,
    ) -> Search {
        let (mut tried, mut allowed, mut best) = (0, 0, None);
        let mut best_beyond = [None; Limit::ALL.len()];
        for design in self.designs(kinds) {
            let outcome = self.run(&design);
            let is_broken = |&limit: &Limit| self.breaks(limit, &outcome, network_gbit_s);
            let mut broken = Limit::ALL.into_iter().filter(is_broken);
            tried += 1;
            let rival = match (broken.next(), broken.next()) {
                (None, _) => {
                    allowed += 1;
                    &mut best
                }
                (Some(limit), None) => &mut best_beyond[limit as usize],
                _ => continue,
            };
            if rival.is_none_or(|rival| is_better(objective, &outcome, &rival)) {
                *rival = Some(outcome);
            }
        }
        let beats_best = |beyond: Outcome| {
            best.is_none_or(|best| exceeds(cost(objective, &best), cost(objective, &beyond)))
        };
        let holds = |&limit: &Limit| best_beyond[limit as usize].is_some_and(beats_best);
        Search {
            plan: self.plan,
            tried,
            allowed,
            best,
            phases: best.map_or(Vec::new(), |best| self.phases(&best.design)),
            held_by: Limit::ALL.into_iter().filter(holds).collect(),
        }
    }

    fn designs(&self, kinds: &[Core]) -> impl Iterator<Item = Design> {
        let (study, store) = (self.study, self.store);
        let counts = study.min_cores..=study.max_cores;
        iproduct!(
            kinds,
            counts,
            &store.units,
            &store.bandwidths_gb_s,
            &study.links_gbit_s
        )
        .map(|(&core, cores, &units, &unit_gb_s, &link_gbit_s)| Design {
            core,
            cores,
            units,
            unit_gb_s,
            link_gbit_s,
        })
    }

    fn breaks(&self, limit: Limit, outcome: &Outcome, network_gbit_s: f64) -> bool {
        let (study, design, die_mm2) = (self.study, &outcome.design, self.store.die_mm2);
        match limit {
            Limit::Power => exceeds(
                outcome.peak_socket_w,
                study.power_limit_w_cm2 * die_mm2 / MM2_PER_CM2,
            ),
            Limit::Network => exceeds(outcome.sockets * design.link_gbit_s, network_gbit_s),
            Limit::Response => {
                self.workload.0.interactive && exceeds(outcome.time_s, study.response_limit_s)
            }
            Limit::Area => design.cores > design.core.most_on(die_mm2),
        }
    }
}

fn cost(objective: Objective, outcome: &Outcome) -> f64 {
    match objective {
        Objective::Performance => outcome.time_s,
        Objective::Efficiency => outcome.energy.total(),
        Objective::EnergyDelay => outcome.time_s * outcome.energy.total(),
    }
}

/// A tie goes to the better energy-delay product, and then to `old`, which was listed first.
fn is_better(objective: Objective, new: &Outcome, old: &Outcome) -> bool {
    let costs = |objective| (cost(objective, old), cost(objective, new));
    let mut pairs = [objective, Objective::EnergyDelay].into_iter().map(costs);
    let deciding = pairs.find(|&(old, new)| exceeds(old, new) || exceeds(new, old));
    deciding.is_some_and(|(old, new)| new < old)
}

fn exceeds(figure: f64, bound: f64) -> bool {
    figure > bound * (1.0 + ROUNDING)
}

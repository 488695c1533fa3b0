//! What happens to a cache before a run: its self-test, and the host's pairing of its blocks.

use twindimm_memory::cache::{FaultMap, Faults, Setup, self_test};
use twindimm_memory::device::Sram;
use twindimm_memory::{Config, programming};

use crate::lockstep::{Lockstep, Parts};
use crate::signals::{Probe, Transitions};
use crate::{Cosim, Outcome, Reached, Verilog};

/// The cache's Verilog beside its twin, on an SRAM of its own.
pub(crate) fn cache_lockstep(cache: &Verilog, config: &Config, faults: &FaultMap) -> Lockstep {
    let parts = Parts {
        sram: cache
            .map
            .build
            .cache()
            .map(|sizes| Sram::new(sizes, faults)),
        ..Parts::default()
    };
    Lockstep::new(cache, config, parts)
}

/// A cache that is ready for a run.
pub(crate) struct Prepared {
    pub(crate) setup: Setup,
    /// How the twins compared in its self-test.
    cosim: Option<Cosim>,
    /// The faulty cells that the test did not find, over all voltages.
    missed: usize,
    reached: Reached,
}

impl Prepared {
    /// With no self-test, the host is told of the faults.
    pub(crate) fn untested(config: &Config, faults: FaultMap) -> Self {
        Self {
            setup: Setup::known(&config.cache, faults),
            cosim: None,
            missed: 0,
            reached: Reached::new(),
        }
    }

    /// Adds what the self-test has to say to the `outcome` of the run after it.
    pub(crate) fn report(self, outcome: &mut Outcome) {
        outcome.reached.extend(self.reached);
        if let Some(self_test) = self.cosim {
            outcome.cosim = outcome.cosim.take().map(|run| self_test.before(run));
        }
        if self.missed > 0 && outcome.checks.data_errors > 0 {
            let cause = format!(
                "faulty cells that the cache's self-test missed: {}; raise cache.test_reads",
                self.missed
            );
            outcome.checks.messages.insert(0, cause);
        }
    }
}

/// Tests an SRAM with these `faults`, in lockstep if there is Verilog, and makes tables of the result.
pub(crate) fn tested(
    config: &Config,
    faults: FaultMap,
    cache: Option<&Verilog>,
    covers: bool,
) -> Prepared {
    let mut watchers = cache.map(|it| {
        (
            Probe::new(it.map.build),
            cache_lockstep(it, config, &faults),
        )
    });
    let mut followers = programming::cache_build(config)
        .filter(|_| covers)
        .map(|build| (Probe::new(build), Transitions::new(build)));
    let mut is_watched = true;
    // Its cycles lie before the run's. March C- has five reads and six other steps.
    let steps = 5 * config.cache.test_reads as usize + 6;
    let length = (faults.levels().len() * (config.cache.blocks() * steps + 1)) as i64;
    let found = self_test(&config.cache, &faults, |clock| {
        if let Some((probe, transitions)) = &mut followers {
            transitions.clock(probe.sample_cache(clock));
        }
        if let Some((probe, lockstep)) = watchers.as_mut().filter(|_| is_watched) {
            let (cycle, ports) = (clock.now.0 as i64 - length, probe.sample_cache(clock));
            is_watched = lockstep
                .clock(cycle, clock.now, clock.level, ports)
                .is_continue();
        }
    });
    let cells = |levels: &[Faults]| levels.iter().flat_map(Faults::cells).count();
    Prepared {
        missed: cells(faults.levels()) - cells(&found),
        cosim: watchers.map(|(_, lockstep)| lockstep.finish()),
        reached: followers.map(|(_, it)| it.reached).unwrap_or_default(),
        setup: Setup::new(&config.cache, faults, &found),
    }
}

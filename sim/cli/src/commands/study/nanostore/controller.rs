//! Measures a stack's bandwidth on the cycle-accurate NVRAM controller, under the protocol checker.

use twindimm_controller::Line;
use twindimm_harness::{Script, ScriptedRequest, Stalls, Testbench};
use twindimm_memory::Config;
use twindimm_memory::config::Bandwidth;
use twindimm_studies::nanostore::Sustained;
use twindimm_traces::Record;
use twindimm_traces::generate::{Generator, Kind, Parameters};

use super::Measured;
use crate::Failure;
use crate::options::refuse_cache;

/// Measures each store that asks for it, and is compared or one of the `baselines`.
pub(super) fn measure<'a>(
    config: &'a Config,
    baselines: &[&str],
) -> Result<Vec<Measured<'a>>, Failure> {
    let study = &config.nanostore;
    let mut measured = Vec::new();
    for (name, store) in &study.store {
        let is_used = study.stores.contains(name) || baselines.contains(&name.as_str());
        if is_used && study.measures(store) {
            let stack = stack(config, &store.cells)?;
            let sustained = Sustained {
                sequential: curve(&stack, Kind::Stream)?,
                random: curve(&stack, Kind::Random)?,
            };
            measured.push((name.as_str(), sustained));
        }
    }
    if study.bandwidth == Bandwidth::Controller && measured.is_empty() {
        return Err(Failure::input(
            "the bandwidth is to be the controller's, but no store in nanostore.stores has cells",
        ));
    }
    Ok(measured)
}

/// The configuration's NVRAM, with the read and write times of the one called `cells`.
fn stack(config: &Config, cells: &str) -> Result<Config, Failure> {
    refuse_cache(config, "study nanostore")?;
    let mut stack = config.clone();
    let alone = (config.nvrams().next()).filter(|_| !config.is_hybrid());
    let Some(nvram) = alone.and_then(|(name, _)| stack.nvram.get_mut(name)) else {
        return Err(Failure::input(format!(
            "the controller's runs need one NVRAM alone, but memory.kinds is {:?}; \
             try --preset nanostore",
            config.memory.kinds
        )));
    };
    nvram.t_read_ns = config.nvram[cells].t_read_ns;
    nvram.t_write_ns = config.nvram[cells].t_write_ns;
    stack.validate_for_controller().map_err(|error| {
        Failure::input(format_args!("with the times of nvram.{cells}: {error}"))
    })?;
    Ok(stack)
}

fn curve(stack: &Config, kind: Kind) -> Result<[f64; 5], Failure> {
    let mut curve = Sustained::WRITE_SHARES;
    for point in &mut curve {
        *point = gb_s(stack, kind, *point)?;
    }
    Ok(curve)
}

/// What `twindimm generate KIND | twindimm run -` reports.
fn gb_s(stack: &Config, kind: Kind, write_share: f64) -> Result<f64, Failure> {
    let mut parameters = Parameters::default();
    parameters.requests = stack.nanostore.controller_requests.into();
    parameters.write_fraction = write_share;
    let request = |record: Record| match record.is_write {
        true => ScriptedRequest::write(record.time, record.address),
        false => ScriptedRequest::read(record.time, record.address),
    };
    let requests = Vec::from_iter(Generator::new(kind, &parameters)?.map(request));
    let outcome = Testbench::new(stack).run(&mut Script::new(&requests, Stalls::default()))?;
    if let Some(message) = outcome.failure() {
        return Err(Failure::Check(message));
    }
    let nanoseconds = outcome.statistics.activity.end.0 as f64 * stack.timing.t_ck_ns.as_f64();
    Ok((requests.len() * Line::BYTES) as f64 / nanoseconds)
}

//! `twindimm study fleet-wear`.

mod json;
mod options;
mod table;

use twindimm_memory::config::{self, FleetWear};
use twindimm_studies::fleet_wear::{Outcome, Planner, Recorder, Recording};
use twindimm_traces::block::{BlockTrace, FileNotes};
use twindimm_traces::input::Lines;

use crate::Failure;
use crate::output::{OutputFile, note, refuse_clashes, refuse_shared_input, summarise};
use crate::progress::Meter;
use crate::report::Grouped;
pub(crate) use options::Options;

const REQUESTS_PER_HEARTBEAT: u64 = 1 << 12;

/// All that the study found.
struct Findings<'a> {
    settings: &'a FleetWear,
    files: Vec<FileNotes>,
    recording: Recording,
    /// In the order of [`Planner::ALL`].
    outcomes: Vec<Outcome>,
}

impl Findings<'_> {
    fn baseline(&self) -> &Outcome {
        &self.outcomes[0]
    }

    /// At the end of the interval with this index.
    fn ideal_gain(&self, interval: usize) -> Option<f64> {
        self.baseline().timeline[interval].ideal_gain(self.recording.volumes().len())
    }

    fn intervals(&self) -> usize {
        self.baseline().timeline.len()
    }

    fn is_unerased_flash(&self) -> bool {
        (self.outcomes.iter()).all(|it| it.flash_work().is_some_and(|work| work.erases == 0))
    }

    fn first_to_fail(&self, outcome: &Outcome) -> &str {
        &self.recording.volumes()[outcome.first_to_fail()].name
    }
}

pub(super) fn execute(options: &Options) -> Result<(), Failure> {
    refuse_shared_input(options.inputs())?;
    let outputs = || options.json.as_deref().into_iter();
    refuse_clashes(options.inputs(), outputs())?;
    let config = options.config.load(config::load)?;
    let json_file = outputs().next().map(OutputFile::create).transpose()?;

    let files = options.traces.iter().map(|path| Lines::open(path));
    let mut trace = (options.reading).open_blocks(files.collect::<Result<_, _>>()?)?;
    let mut recording = record(&mut trace, &config.fleet_wear)?;
    let findings = Findings {
        settings: &config.fleet_wear,
        files: trace.notes(),
        outcomes: replay(&mut recording)?,
        recording,
    };
    if findings.recording.volumes().len() == 1 {
        note("warning: the traces have one device, so there is nowhere to migrate to");
    } else if findings.intervals() == 1 {
        note("warning: the traces end before the first plan; lower fleet_wear.interval_s");
    }
    if findings.is_unerased_flash() {
        note(
            "warning: no drive erased a block, so the wear counts no garbage collection; \
             raise fleet_wear.passes or lower fleet_wear.drive_size",
        );
    }

    if let Some(file) = json_file {
        file.fill_with_json(&json::results(&config, &findings))?;
    }
    summarise(&table::text(&findings), outputs())
}

fn record(trace: &mut BlockTrace, settings: &FleetWear) -> Result<Recording, Failure> {
    let (mut recorder, mut meter, mut requests) = (Recorder::new(settings)?, Meter::new(), 0u64);
    while let Some(request) = trace.next().transpose()? {
        recorder.add(&request)?;
        requests += 1;
        if requests.is_multiple_of(REQUESTS_PER_HEARTBEAT) {
            let describe = || format!("{} requests read", Grouped(requests));
            meter.show(Some(trace.progress()), describe);
        }
    }
    Ok(recorder.finish(trace.devices())?)
}

/// One after another, so that memory holds one fleet.
fn replay(recording: &mut Recording) -> Result<Vec<Outcome>, Failure> {
    let mut meter = Meter::new();
    let outcomes = Planner::ALL.into_iter().map(|planner| {
        let describe = |done: f64| format!("replaying {}: {:.0}%", planner.name(), 100.0 * done);
        recording.replay(planner, |done| meter.show(None, || describe(done)))
    });
    Ok(outcomes.collect::<Result<_, _>>()?)
}

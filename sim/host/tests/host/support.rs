use twindimm_host::cache::PolicyKind;
use twindimm_host::{Dma, Frames, Report, Server, tlm};
use twindimm_memory::activity::Totals;
use twindimm_memory::engine::{self, Ending, Extras};
use twindimm_memory::{Config, config};
use twindimm_traces::block::BlockRequest;

/// `sets` holds `KEY=VALUE` words.
pub(crate) fn configure(preset: &str, sets: &str) -> Config {
    let sets: Vec<_> = sets.split_whitespace().map(str::to_owned).collect();
    config::load_for_controller(preset, None, &sets).unwrap()
}

pub(crate) struct Run {
    pub(crate) report: Report,
    pub(crate) activity: Totals,
}

fn server<'a>(
    config: &'a Config,
    frames: &'a Frames,
    policy: PolicyKind,
    trace: &'a [BlockRequest],
) -> Server<'a> {
    Server::new(config, frames, policy, trace.iter().copied().map(Ok)).unwrap()
}

pub(crate) fn on_model(config: &Config, policy: PolicyKind, trace: &[BlockRequest]) -> Run {
    let frames = Frames::new(config).unwrap();
    let mut dma = Dma::new(server(config, &frames, policy, trace)).unwrap();
    let statistics = engine::run::<()>(config, Extras::default(), &mut dma, &mut ()).unwrap();
    let (report, traffic) = (dma.report(), &statistics.traffic);
    assert_eq!(statistics.ending, Ending::Finished);
    assert_eq!(
        (traffic.reads(), traffic.writes(), traffic.wrapped()),
        (report.lines_read, report.lines_written, 0)
    );
    Run {
        report,
        activity: statistics.activity,
    }
}

pub(crate) fn on_tlm(config: &Config, policy: PolicyKind, trace: &[BlockRequest]) -> Run {
    let frames = Frames::new(config).unwrap();
    let tlm::Outcome {
        report, activity, ..
    } = tlm::run(server(config, &frames, policy, trace)).unwrap();
    Run { report, activity }
}

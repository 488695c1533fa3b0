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

pub(crate) const BLOCK: u64 = 4096;
/// What a block takes on a bus of [`on_both`].
pub(crate) const DMA_S: f64 = 4e-6;

/// The reports of `model` and of `tlm` under LRU, with an operating system that adds nothing.
pub(crate) fn on_both(sets: &str, trace: &[BlockRequest]) -> [Report; 2] {
    let plain = "buffer_cache={block_size=4096,size=1MiB} host.bus_gb_s=1.024";
    let config = configure("ddr2-667", &format!("{plain} {sets}"));
    [on_model, on_tlm].map(|engine| engine(&config, PolicyKind::LRU, trace).report)
}

pub(crate) fn read_at(seconds: f64, block: u64) -> BlockRequest {
    BlockRequest {
        time_ns: (seconds * 1e9).round() as u64,
        device: 0,
        offset: block * BLOCK,
        size: BLOCK,
        is_write: false,
    }
}

pub(crate) fn write_at(seconds: f64, block: u64) -> BlockRequest {
    BlockRequest {
        is_write: true,
        ..read_at(seconds, block)
    }
}

/// Equal to within half a microsecond or microjoule, which covers the rounding to clocks.
#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 5e-7, "{found}, not {expected}");
}

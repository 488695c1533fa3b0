//! The starvation bound of any memory. `docs/regressions.md` derives those with an NVRAM.

use twindimm_controller::nvram::Feistel;
use twindimm_harness::ScriptedOrder;
use twindimm_memory::Config;
use twindimm_memory::config::{Levelling, Nvram};
use twindimm_memory::programming::latency_bound;

/// Requests between an NVRAM controller's port and its queue.
const PORT_REQUESTS: u64 = 16;
/// Those in a hybrid memory's router.
const ROUTER_REQUESTS: u64 = 5;
/// More than an access spends in the mapping pipeline, on the way to the pins and in responses.
const PIPELINE: u64 = 32;
/// One pass through the randomiser.
const PASS: u64 = 4;

/// The most cycles that any request takes from port to port, if responses are taken at once.
pub(crate) fn longest_latency(config: &Config, orders: &[ScriptedOrder]) -> u64 {
    let dram = config.has_dram().then(|| latency_bound(config));
    let nvrams = config.nvrams().map(|(_, nvram)| of_nvram(config, nvram));
    let slowest = nvrams.chain(dram).max().unwrap_or(0);
    if !config.is_hybrid() {
        return slowest;
    }
    let moved_lines = orders.iter().map(|order| order.lines).max().unwrap_or(0);
    let requests = ROUTER_REQUESTS + 4 * u64::from(moved_lines);
    requests * 2 * config.memory.kinds.len() as u64 * slowest
}

fn of_nvram(config: &Config, nvram: &Nvram) -> u64 {
    let [t_read, t_write, t_pause, t_save] = [
        nvram.t_read_ns,
        nvram.t_write_ns,
        nvram.t_pause_ns,
        nvram.t_save_ns,
    ]
    .map(|time| time.clocks(config.timing.t_ck_ns));
    let t_data = u64::from(nvram.t_cl + nvram.t_burst);
    let (t_program, t_switch) = (t_data + t_write, u64::from(nvram.t_burst + nvram.t_turn));
    let between_commands = t_read.max(t_program).max(t_pause).max(t_switch) + 2;

    let steps = u64::from(1 + u32::from(nvram.compare_writes) + nvram.max_pauses);
    let commands = u64::from(nvram.pass_limit + nvram.queue_depth + 3);
    let (accesses_per_request, extra_passes) = match nvram.levelling {
        Levelling::None => (1, 0),
        Levelling::Plain => (3, 0),
        Levelling::Randomised => {
            let addresses = 1 << Feistel::bits_for(nvram.words());
            (3, addresses - u64::from(nvram.words()))
        }
    };
    let own_time = t_data + t_program + t_save + PASS * extra_passes + PIPELINE;
    let accesses = u64::from(nvram.queue_depth) + PORT_REQUESTS * accesses_per_request;
    accesses * (steps * commands * between_commands + own_time)
}

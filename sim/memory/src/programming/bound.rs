//! The starvation bound.

use twindimm_controller::dram::Register;

use super::{RegisterValue, link, power_registers, registers};
use crate::Config;

/// The most cycles that any request takes from port to port, if responses are taken at once, the
/// link has no error and no throttle is tightened.
///
/// `docs/controller.md` derives it.
pub fn latency_bound(config: &Config) -> u64 {
    // Picking, applying and the scheduler's registers, twice over for a change of batch.
    const PIPELINE: u32 = 8;
    let value = |values: &[RegisterValue], register: Register| {
        let found = values
            .iter()
            .find(|&&(address, _)| address == register.address());
        found.map_or(0, |&(_, value)| value)
    };
    let fixed = registers(config);
    let sum = |registers: &[Register]| {
        registers
            .iter()
            .map(|&register| value(&fixed, register))
            .sum::<u32>()
    };
    let schedule = config.power_schedule();
    let powers = || {
        schedule
            .iter()
            .map(|(_, power)| power)
            .chain([&config.power])
    };
    let longest = |register| {
        powers()
            .map(|power| value(&power_registers(config, power), register))
            .max()
            .unwrap_or(0)
    };

    use Register::*;
    let to_next_activate = sum(&[TRc]).max(sum(&[TFaw])).max(sum(&[TRrd])).max(
        sum(&[TRp])
            + sum(&[TRas])
                .max(sum(&[WriteToPrecharge]))
                .max(sum(&[ReadToPrecharge])),
    );
    let turnaround = sum(&[WriteToRead]).max(sum(&[ReadToWrite]));
    let service =
        to_next_activate + sum(&[TRcd]).max(turnaround) + PIPELINE + link::longest_wait(config);
    let service_with_refresh = 2 * service + sum(&[TRpa, TRfc]);
    let wake_up = (longest(PowerDownEntry) + longest(ActivePowerDownExit))
        .max(longest(SelfRefreshEntry) + longest(SelfRefreshExit).max(sum(&[TXsrd])));
    let services = 3 * (config.controller.queue_depth + 1) + 1;
    u64::from(
        2 * config.controller.starvation_limit + services * service_with_refresh + 4 * wake_up,
    )
}

//! The host counts time in memory clocks too.

use twindimm_controller::Line;
use twindimm_memory::Config;

/// The memory clocks in a second.
pub(crate) fn clock_hz(config: &Config) -> f64 {
    1e12 / config.timing.t_ck_ns.picoseconds() as f64
}

/// The clocks that a bus takes to carry a line.
pub(crate) fn line_clocks(config: &Config) -> f64 {
    Line::BYTES as f64 / config.host.bus_gb_s / config.timing.t_ck_ns.as_f64()
}

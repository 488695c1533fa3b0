//! Temperatures, as JSON fields and as a time series.

use std::io::{self, Write};

use serde_json::{Map, Value};
use twindimm_memory::Config;
use twindimm_memory::heat::Temperatures;

use crate::Failure;

/// This header is what marks version 1 of the temperature log.
pub(crate) const TEMPERATURE_HEADER: &str = "time_s,channel,dimm,amb_c,dram_c";

/// Refuses `--temperatures` for a memory that has none.
pub(crate) fn require_temperatures(config: &Config) -> Result<(), Failure> {
    config.is_buffered().then_some(()).ok_or_else(|| {
        Failure::input("--temperatures needs buffered DIMMs, as in --preset fbdimm-800: only they have a thermal model")
    })
}

/// Those of `temperature_c`. They are null without buffered DIMMs.
pub(crate) fn temperature_fields(temperatures: Option<&Temperatures>) -> Map<String, Value> {
    let mut fields = Map::new();
    for (part, reading) in [
        ("amb", temperatures.map(|found| found.amb)),
        ("dram", temperatures.map(|found| found.dram)),
    ] {
        let figures = reading.map(|it| [it.mean_c, it.peak_c, it.final_c, it.steady_c]);
        for (index, name) in ["mean", "peak", "final", "steady"].into_iter().enumerate() {
            let figure = figures.map(|figures| figures[index]);
            fields.insert(format!("{part}_{name}"), figure.into());
        }
    }
    fields
}

/// The rows of the log, each after `prefix`.
pub(crate) fn write_temperatures(
    file: &mut impl Write,
    prefix: &str,
    temperatures: &Temperatures,
) -> io::Result<()> {
    for point in &temperatures.series {
        for (place, degrees) in temperatures.dimms.iter().zip(&point.dimms) {
            let (time, channel, dimm) = (point.time_s, place.channel, place.dimm);
            let (amb, dram) = (degrees.amb, degrees.dram);
            writeln!(file, "{prefix}{time},{channel},{dimm},{amb:.4},{dram:.4}")?;
        }
    }
    Ok(())
}

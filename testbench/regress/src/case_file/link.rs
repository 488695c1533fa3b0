//! The keys of a case file that are about FB-DIMM links.

use serde::Deserialize;
use twindimm_controller::Cycle;
use twindimm_controller::fbdimm::{Direction, Fault as BitError, NorthFrame, SouthFrame};
use twindimm_memory::Config;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ErrorRow {
    pub(super) at: u64,
    #[serde(default)]
    channel: u8,
    dimm: u8,
    /// The numbers of the bits that flip in each frame.
    #[serde(default)]
    south: Vec<u32>,
    #[serde(default)]
    north: Vec<u32>,
}

pub(super) fn error_row((Cycle(at), error): &(Cycle, BitError)) -> String {
    let mut row = format!(
        "at = {at}, channel = {}, dimm = {}",
        error.channel, error.dimm
    );
    for (key, bytes) in [
        ("south", &error.south.to_le_bytes()[..]),
        ("north", &error.north.to_le_bytes()[..]),
    ] {
        let is_set = |bit: &usize| bytes[bit / 8] >> (bit % 8) & 1 != 0;
        let bits: Vec<_> = (0..8 * bytes.len()).filter(is_set).collect();
        if !bits.is_empty() {
            row += &format!(", {key} = {bits:?}");
        }
    }
    format!("{{ {row} }}")
}

pub(super) fn check_channel(config: &Config, channel: u8) -> Result<u8, String> {
    let channels = config.memory.channels;
    if !config.is_buffered() {
        Err("only FB-DIMM has links, and fbdimm.dimms is 0".to_owned())
    } else if u32::from(channel) >= channels {
        Err(format!("channel must be below {channels}, not {channel}"))
    } else {
        Ok(channel)
    }
}

pub(super) fn error(config: &Config, row: &ErrorRow) -> Result<(Cycle, BitError), String> {
    let mut error = BitError::at(check_channel(config, row.channel)?, row.dimm);
    let (dimm, dimms) = (row.dimm, config.fbdimm.dimms);
    if u32::from(dimm) >= dimms {
        return Err(format!("dimm must be below {dimms}, not {dimm}"));
    }
    if row.south.is_empty() && row.north.is_empty() {
        return Err("an error has a bit in `south` or `north`".to_owned());
    }
    for (key, direction, bits, width) in [
        ("south", Direction::South, &row.south, SouthFrame::BITS),
        ("north", Direction::North, &row.north, NorthFrame::BITS),
    ] {
        for (index, &bit) in bits.iter().enumerate() {
            if bit >= width {
                return Err(format!("a {key} bit must be below {width}, not {bit}"));
            }
            if bits[..index].contains(&bit) {
                return Err(format!("{key} has bit {bit} twice"));
            }
            error = error.flipping(direction, bit);
        }
    }
    Ok((Cycle(row.at), error))
}

//! What the fleet asks of a drive.

use super::piece::Sectors;
use super::{Cells, FleetError};

pub(super) trait Drive {
    /// Whether a block that arrives takes a place that was never used, while there is one.
    const PREFERS_UNUSED_PLACES: bool;

    /// The blocks that it holds.
    fn places(&self) -> u32;

    /// Returns the time at which it is done.
    fn read(&mut self, time_ns: u64, place: u32, sectors: Sectors) -> u64;

    /// Returns the time at which it is done.
    fn write(&mut self, time_ns: u64, place: u32, sectors: Sectors) -> u64;

    /// The share of its life that it has used, and how.
    fn wear(self) -> Result<(f64, Cells), FleetError>;
}

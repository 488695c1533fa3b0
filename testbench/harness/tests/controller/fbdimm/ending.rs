//! The end of a run, when commands are still on their way along the chain.

use super::{fbdimm_800, line_on};
use crate::support::{model, read, with_data};

/// A run lasts until a command to a far DIMM is at its pins. One that is picked later, for a near
/// DIMM, can be at its own pins before that.
#[test]
fn a_command_that_overtakes_the_last_one_is_logged() {
    let config = fbdimm_800("");
    // These end while rank 0 wakes for its first refresh, gets it and goes back to sleep.
    for at in 130..185 {
        let requests = [read(at, line_on(7, 0))];
        // With data, the pins are held against the log.
        let logged = with_data(&config, &requests).commands;
        assert_eq!(model(&config, &requests).commands, logged);
    }
}

//! Timing diagrams of the Verilog's pins, each beside the gaps that JESD79-2F asks for.
//!
//! In clocks, DDR2-667 5-5-5 has tRCD 5, tRP 5, tRPA 6, tRAS 15, tRC 20, tWR 5, tWTR 3, tRTP 3,
//! tRFC 43 and tREFI 2600. Its read latency RL is 5, WL is 4, and a BL8 burst B takes 4.
//!
//! A bank's state and a rank's change a clock before the command that changes them is at the pins,
//! and a bank is shown as ready for a command three clocks before that command can be there.

mod access;
mod drawing;
mod upkeep;

use std::ops::Range;

use twindimm_harness::ScriptedRequest;
use twindimm_memory::Config;

use crate::support::{Run, Waves};
use drawing::{Column, draw};

const WHOLE_RUN: Range<i64> = 0..i64::MAX;

/// Runs in lockstep, and holds the diagram of `window` against the snapshot called `name`.
#[track_caller]
fn snapshot(
    name: &str,
    config: &Config,
    requests: &[ScriptedRequest],
    window: Range<i64>,
    columns: &[Column],
) -> (Run, Waves) {
    let (run, waves) = Waves::of_lockstep(config, requests, window);
    assert_diagram(name, &waves, columns);
    (run, waves)
}

fn assert_diagram(name: &str, waves: &Waves, columns: &[Column]) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, draw(waves, columns));
    });
}

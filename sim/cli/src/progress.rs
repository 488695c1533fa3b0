//! A progress bar for long runs. It shows only on a terminal.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use twindimm_traces::input::Progress;

/// A shorter run shows nothing.
const QUIET_TIME: Duration = Duration::from_millis(500);

/// Clears itself from the terminal when dropped.
pub(crate) struct Meter {
    /// `None` without a terminal.
    started: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Meter {
    pub(crate) fn new() -> Self {
        Self {
            started: io::stderr().is_terminal().then(Instant::now),
            bar: None,
        }
    }

    pub(crate) fn show(&mut self, input: Option<Progress>, message: impl FnOnce() -> String) {
        let Some(elapsed) = self
            .started
            .map(|started| started.elapsed())
            .filter(|&time| time >= QUIET_TIME)
        else {
            return;
        };
        let total = input.and_then(|input| input.total_bytes);
        let bar = self.bar.get_or_insert_with(|| {
            let template = match total {
                Some(_) => "{bar:30} {percent:>3}% {elapsed} {wide_msg}",
                None => "{spinner} {elapsed} {wide_msg}",
            };
            let style =
                ProgressStyle::with_template(template).expect("the template is well formed");
            let bar = ProgressBar::new(total.unwrap_or(u64::MAX)).with_style(style);
            bar.with_elapsed(elapsed)
                .with_finish(ProgressFinish::AndClear)
        });
        bar.set_message(message());
        bar.set_position(input.map_or(0, |input| input.done_bytes));
    }
}

//! Notices a clock that never ends.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

/// How long one clock may take, and what to call with its number if it takes longer.
pub(crate) type Limit = (Duration, fn(u64));

#[derive(Debug)]
pub(crate) struct Watchdog {
    /// Goes up before and after each clock, so it is odd while the Verilog runs.
    edges: Arc<AtomicU64>,
}

impl Watchdog {
    pub(crate) fn new(limit: Option<Limit>) -> Self {
        let edges = Arc::new(AtomicU64::new(0));
        if let Some((patience, on_stuck)) = limit {
            let edges = Arc::clone(&edges);
            thread::spawn(move || watch(&edges, patience, on_stuck));
        }
        Self { edges }
    }

    #[inline]
    pub(crate) fn during<T>(&self, clock: impl FnOnce() -> T) -> T {
        let count = self.edges.load(Ordering::Relaxed);
        self.edges.store(count + 1, Ordering::Relaxed);
        let result = clock();
        self.edges.store(count + 2, Ordering::Relaxed);
        result
    }
}

/// Counts its own naps, so that time for which the whole process was suspended is no hang.
fn watch(edges: &Arc<AtomicU64>, patience: Duration, on_stuck: fn(u64)) {
    const NAP: Duration = Duration::from_millis(100);
    let (mut seen, mut waited) = (0, Duration::ZERO);
    while Arc::strong_count(edges) > 1 {
        thread::sleep(NAP);
        let count = edges.load(Ordering::Relaxed);
        waited = if count == seen && count % 2 == 1 {
            waited + NAP
        } else {
            Duration::ZERO
        };
        seen = count;
        if waited >= patience {
            return on_stuck(count / 2);
        }
    }
}

//! Reads the trace once, and hands its requests to every policy's thread in bounded batches.

use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender};
use twindimm_host::Requests;
use twindimm_host::storage::DeviceMap;
use twindimm_traces::block::{BlockRequest, BlockTrace};
use twindimm_traces::input::{InputError, Progress};

use super::Options;

const BATCH_REQUESTS: usize = 1024;
const BATCHES_AHEAD: usize = 4;

struct Batch {
    /// A policy stops at the first error.
    requests: Vec<Result<BlockRequest, InputError>>,
    /// Where in the files it starts.
    progress: Progress,
}

/// The reader's end.
#[derive(Default)]
pub(super) struct Broadcast(Vec<Sender<Arc<Batch>>>);

/// One policy's end.
pub(super) struct Feed(Receiver<Arc<Batch>>);

impl Broadcast {
    pub(super) fn subscribe(&mut self) -> Feed {
        let (sender, receiver) = crossbeam_channel::bounded(BATCHES_AHEAD);
        self.0.push(sender);
        Feed(receiver)
    }

    /// Sends the slice that `options` asks for, as long as anyone listens.
    pub(super) fn send(mut self, trace: &mut BlockTrace, map: &mut DeviceMap, options: &Options) {
        let end_ns = options
            .first_seconds
            .map_or(u64::MAX, |seconds| ((seconds * 1e9).round() as u64).max(1));
        let is_in_time = |request: &Result<BlockRequest, _>| !matches!(request, Ok(request) if request.time_ns >= end_ns);
        let mut left = options.first_requests.unwrap_or(u64::MAX);
        while left > 0 && !self.0.is_empty() {
            let (progress, wanted) = (trace.progress(), left.min(BATCH_REQUESTS as u64));
            let requests: Vec<_> = trace.take(wanted as usize).take_while(is_in_time).collect();
            let requests = requests
                .into_iter()
                .map(|request| map.place(request?, trace.devices()));
            let requests: Vec<_> = requests.collect();
            left = if requests.len() as u64 == wanted {
                left - wanted
            } else {
                0
            };
            let batch = Arc::new(Batch { requests, progress });
            self.0
                .retain(|sender| sender.send(Arc::clone(&batch)).is_ok());
        }
    }
}

impl Feed {
    /// The requests. `on_batch` hears how far they have come, now and then.
    pub(super) fn requests(self, mut on_batch: impl FnMut(Progress)) -> impl Requests {
        self.0.into_iter().flat_map(move |batch| {
            on_batch(batch.progress);
            (0..batch.requests.len()).map(move |index| batch.requests[index].clone())
        })
    }
}

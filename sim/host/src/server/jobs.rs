//! A block's way through the server: from the cache's lookup to its disk, its frame and its NIC.

use std::ops::Range;

use twindimm_controller::{Cycle, Line};

use super::arrivals::BlockAccess;
use super::clients::RequestId;
use super::disks::Io;
use super::locks::Hold;
use super::stalls::Waited;
use super::{Engine, JobId, Server, Transfer};
use crate::cache::{BlockKey, DeviceIo, Evicted, Frame, Lookup};
use crate::os::{Cause, Flush};

const LINE_BYTES: u64 = Line::BYTES as u64;

/// The steps that a block access has left, in their order.
#[derive(Debug)]
pub(super) struct Job {
    pub(super) frame: Frame,
    /// `None` for readahead and flushes.
    request: Option<RequestId>,
    /// A dirty block that goes from the frame to its disk.
    write_back: Option<(BlockKey, Cause)>,
    /// A block that comes from its disk into the frame.
    fetch: Option<(BlockKey, Cause)>,
    /// What then goes through the NIC.
    serve: Option<BlockAccess>,
}

impl Job {
    /// Only frees `frame` of its `victim`.
    fn new(frame: Frame, victim: Option<Evicted>) -> Self {
        Self {
            frame,
            request: None,
            write_back: victim
                .filter(|victim| victim.is_dirty)
                .map(|victim| (victim.key, Cause::Eviction)),
            fetch: None,
            serve: None,
        }
    }
}

impl Server<'_> {
    /// The cache sees accesses in trace order and changes at once. The frame's lock makes the data
    /// catch up.
    pub(super) fn look_up(&mut self, request: RequestId, access: BlockAccess) {
        let BlockAccess {
            key,
            is_write,
            is_last,
            ..
        } = access;
        self.describe(key.device);
        let (frame, is_miss, victim) = match self.cache.access(key, is_write, self.now_ns()) {
            Lookup::Hit { frame } => (frame, false, None),
            Lookup::Miss { frame, evicted } => (frame, true, evicted),
        };
        let demand = &mut self.demands[self.layout.locate(key).0];
        demand.accesses += 1;
        demand.hits += u64::from(!is_miss);

        let settings = &self.config.buffer_cache;
        let is_partial = access.bytes != (0..settings.block_size);
        let needs_old_data = !is_write || is_partial && settings.fetch_on_partial_write;
        let hold = match is_miss || is_write {
            true => Hold::Exclusive,
            false => Hold::Shared,
        };
        let job = Job {
            request: Some(request),
            fetch: (is_miss && needs_old_data).then_some((key, Cause::Miss)),
            serve: Some(access),
            ..Job::new(frame, victim)
        };
        self.begin(job, hold);

        if is_write {
            self.write_back.written(&mut self.cache, self.agenda.now);
        } else {
            for block in self.readahead.read(key, is_miss, is_last) {
                self.read_ahead(BlockKey { block, ..key });
            }
        }
    }

    pub(super) fn flush(&mut self, Flush { frame, key, cause }: Flush) {
        let job = Job {
            write_back: Some((key, cause)),
            ..Job::new(frame, None)
        };
        self.begin(job, Hold::Shared);
    }

    /// Takes the next step of a job that holds its frame.
    pub(super) fn proceed(&mut self, id: JobId) {
        let (config, frames, now_ns) = (self.config, self.frames, self.now_ns());
        let job = &mut self.jobs[id as usize];
        let frame = job.frame;
        let transfer = |bytes: Range<u64>, is_into_memory| {
            move |engine @ (Engine::Nic(device) | Engine::Disk(device))| Transfer {
                engine,
                job: id,
                bus: (u32::from(device) % config.host.buses) as u8,
                rank: frames.ranks()[frame.index()],
                first_line: ((frames.address(frame) + bytes.start) / LINE_BYTES) as u32,
                lines: (bytes.end.div_ceil(LINE_BYTES) - bytes.start / LINE_BYTES) as u32,
                is_into_memory,
            }
        };
        let agenda = &mut self.agenda;

        if let Some((key, cause)) = job.write_back.take().or_else(|| job.fetch.take()) {
            let (disk, place) = self.layout.locate(key);
            let io = Io {
                key,
                cause,
                queued_at: agenda.now,
            };
            let transfer = transfer(0..config.buffer_cache.block_size, !cause.is_write());
            self.cache.io_issued(key.device, now_ns);
            self.disks[disk].submit(place, io, transfer, agenda);
            let waited = self.waited(disk);
            self.stalls[self.layout.unit(disk)].issued(cause, waited);
        } else if let (Some(request), Some(access)) = (job.request, job.serve.take()) {
            self.clients
                .submit(request, transfer(access.bytes, access.is_write), agenda);
            if !access.is_write {
                self.locks.share(frame, &mut self.ready);
            }
        } else {
            self.finish(id);
        }
    }

    /// A disk has finished with a block.
    pub(super) fn served(&mut self, disk: usize, io: Io, started_at: Cycle) {
        let waited = self.waited(disk);
        let stalled_clocks = self.stalls[self.layout.unit(disk)].ended(io.cause, waited);
        self.cache.io_ended(&DeviceIo {
            first: io.key,
            blocks: 1,
            is_write: io.cause.is_write(),
            waited_ns: self.clock.nanoseconds(Cycle(stalled_clocks)),
            issued_ns: self.clock.nanoseconds(io.queued_at),
            started_ns: self.clock.nanoseconds(started_at),
            ended_ns: self.now_ns(),
        });
        self.write_back
            .served(io.key.device, io.cause, self.agenda.now);
    }

    fn waited(&self, disk: usize) -> Waited {
        let own = match self.layout.is_striped() {
            true => &self.clients.waits,
            false => &self.clients.waits_by_disk[disk],
        };
        Waited {
            by_any: self.clients.waits.clocks_at(self.agenda.now),
            by_own: own.clocks_at(self.agenda.now),
        }
    }

    /// A trace's devices are not known in advance, so the cache hears of each as it comes up.
    fn describe(&mut self, device: u32) {
        if self.latest_device.replace(device) != Some(device) {
            let figures = &self.disks[self.layout.first_disk(device)].figures;
            self.cache
                .describe_device(device, self.layout.profile(device, figures));
        }
    }

    fn read_ahead(&mut self, key: BlockKey) {
        if let Lookup::Miss { frame, evicted } = self.cache.read_ahead(key, self.now_ns()) {
            let job = Job {
                fetch: Some((key, Cause::Readahead)),
                ..Job::new(frame, evicted)
            };
            self.begin(job, Hold::Exclusive);
        }
    }

    fn begin(&mut self, job: Job, hold: Hold) {
        let frame = job.frame;
        let id = self.jobs.insert(job) as JobId;
        self.locks.acquire(frame, id, hold, &mut self.ready);
    }

    fn finish(&mut self, id: JobId) {
        let Job { frame, request, .. } = self.jobs.remove(id as usize);
        let now = self.agenda.now;
        self.locks.release(frame, &mut self.ready);
        if request.is_some_and(|request| self.clients.end(request, now)) {
            self.arrivals.answered(now);
        }
        let was_last = self.jobs.is_empty() && self.arrivals.is_over();
        if was_last && self.config.buffer_cache.flush_at_end && self.cache.dirty_count() > 0 {
            self.write_back.finish(&mut self.cache);
        }
    }

    fn now_ns(&self) -> u64 {
        self.clock.nanoseconds(self.agenda.now)
    }
}

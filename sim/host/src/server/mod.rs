//! The storage server: looks blocks up, and takes each access through Yue et al.'s datapath.
//!
//! It starts [`Transfer`]s and is told when they end. How their lines reach memory is the business
//! of [`crate::Dma`] or [`crate::tlm`].

mod agenda;
mod arrivals;
mod clients;
mod disks;
mod locks;
mod occupancy;
mod report;

use std::collections::VecDeque;
use std::ops::Range;

use slab::Slab;
use twindimm_controller::{Cycle, Line};
use twindimm_memory::Config;
use twindimm_traces::MAX_TIME;
use twindimm_traces::block::BlockRequest;
use twindimm_traces::input::InputError;

use crate::Frames;
use crate::cache::{BlockKey, BufferCache, Frame, Lookup, PolicyKind, PolicySettings};
use agenda::{Agenda, Event};
use arrivals::{Arrivals, BlockAccess};
use clients::{Clients, RequestId};
use disks::Disks;
use locks::{Hold, Locks};
pub use report::Report;

/// Block requests in the order of their arrival, as a `BlockTrace` gives them.
pub trait Requests: Iterator<Item = Result<BlockRequest, InputError>> {}

impl<I: Iterator<Item = Result<BlockRequest, InputError>>> Requests for I {}

/// A device's DMA engine, which makes one transfer at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Engine {
    Nic(u16),
    Disk(u16),
}

/// Consecutive lines on their way between a device and a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transfer {
    engine: Engine,
    job: JobId,
    pub(crate) bus: u8,
    /// Numbered by channel, then by rank.
    pub(crate) rank: u8,
    pub(crate) first_line: u32,
    pub(crate) lines: u32,
    pub(crate) is_into_memory: bool,
}

type JobId = u32;

/// The steps that a block access has left, in their order.
#[derive(Debug)]
struct Job {
    frame: Frame,
    /// `None` for the flush at the end.
    request: Option<RequestId>,
    /// A dirty block that goes from the frame to its disk.
    write_back: Option<BlockKey>,
    /// A block that comes from its disk into the frame.
    fetch: Option<BlockKey>,
    /// What then goes through the NIC.
    serve: Option<BlockAccess>,
}

/// A server with an empty cache, ready to run a trace on [`Dma`](crate::Dma) or [`crate::tlm`].
pub struct Server<'a> {
    pub(crate) config: &'a Config,
    pub(crate) frames: &'a Frames,
    arrivals: Arrivals<'a>,
    cache: BufferCache,
    clients: Clients,
    disks: Disks,
    agenda: Agenda,

    jobs: Slab<Job>,
    locks: Locks,
    /// Jobs that can take their next step in this cycle.
    ready: VecDeque<JobId>,
    /// What the flush at the end has yet to begin, last first.
    to_flush: Vec<(Frame, BlockKey)>,
    fetches: u64,
    write_backs: u64,
}

impl<'a> Server<'a> {
    /// Reads the first of `requests`. `frames` must be those of `config`.
    pub fn new(
        config: &'a Config,
        frames: &'a Frames,
        policy: PolicyKind,
        requests: impl Requests + 'a,
    ) -> Result<Self, InputError> {
        let settings = PolicySettings::from_config(config)?;
        Ok(Self {
            config,
            frames,
            arrivals: Arrivals::new(config, requests)?,
            cache: BufferCache::new(frames.ranks().to_vec(), policy, &settings),
            clients: Clients::new(config.host.nics as usize),
            disks: Disks::new(config),
            agenda: Agenda::new((config.memory.channels * config.memory.ranks) as usize),
            jobs: Slab::new(),
            locks: Locks::default(),
            ready: VecDeque::new(),
            to_flush: Vec::new(),
            fetches: 0,
            write_backs: 0,
        })
    }

    /// The cycle of the latest step.
    pub(crate) fn now(&self) -> Cycle {
        self.agenda.now
    }

    /// When [`Self::step`] is due; never, if only the end of a transfer can bring more work.
    pub(crate) fn next_event(&self) -> Cycle {
        self.agenda.next_at().min(self.next_job_at())
    }

    /// Moves to [`Self::next_event`], handles one event, and returns the transfers that it starts.
    pub(crate) fn step(&mut self) -> Result<impl Iterator<Item = Transfer>, InputError> {
        self.agenda.now = self.next_event();
        if self.now().0 > MAX_TIME {
            let cause =
                "the run goes beyond the limit of 2^60 clocks; check --time-unit and --speedup";
            return Err(InputError::new("the trace", None, cause));
        }
        match self.agenda.take_due() {
            Some(Event::Moved(engine, job)) => self.moved(engine, job),
            Some(Event::Spun(disk)) => self.disks.spun(disk.into(), &mut self.agenda),
            None => self.admit()?,
        }
        while let Some(job) = self.ready.pop_front() {
            self.proceed(job);
        }
        Ok(self.agenda.started.drain(..))
    }

    /// The transfer's last line has crossed its bus at `at`, which is not in the past.
    pub(crate) fn ends(&mut self, transfer: &Transfer, at: Cycle) {
        self.agenda
            .schedule(at, Event::Moved(transfer.engine, transfer.job));
    }

    fn next_job_at(&self) -> Cycle {
        let has_room = self.jobs.len() < self.config.host.max_outstanding as usize;
        let flush_at = self.to_flush.last().map(|_| self.now());
        let at = self.arrivals.next_at().or(flush_at).filter(|_| has_room);
        at.map_or(Cycle::NEVER, |at| at.max(self.now()))
    }

    fn admit(&mut self) -> Result<(), InputError> {
        if let (Some(arrived), Some(access)) = (self.arrivals.next_at(), self.arrivals.take()?) {
            let request = self.clients.begin(arrived, self.now(), access.is_last);
            self.look_up(request, access);
        } else if let Some((frame, key)) = self.to_flush.pop() {
            let job = Job {
                frame,
                request: None,
                write_back: Some(key),
                fetch: None,
                serve: None,
            };
            self.begin(job, Hold::Shared);
        }
        Ok(())
    }

    /// The cache sees accesses in trace order and changes at once, so timing cannot alter a hit.
    /// The frame's lock makes the data catch up.
    fn look_up(&mut self, request: RequestId, access: BlockAccess) {
        let settings = &self.config.buffer_cache;
        let (frame, is_miss, victim) =
            match self
                .cache
                .access(access.key, access.is_write, access.time_ns)
            {
                Lookup::Hit { frame } => (frame, false, None),
                Lookup::Miss { frame, evicted } => (frame, true, evicted),
            };
        let is_partial = access.bytes != (0..settings.block_size);
        let needs_old_data = !access.is_write || is_partial && settings.fetch_on_partial_write;
        let hold = match is_miss || access.is_write {
            true => Hold::Exclusive,
            false => Hold::Shared,
        };
        let job = Job {
            frame,
            request: Some(request),
            write_back: victim
                .filter(|victim| victim.is_dirty)
                .map(|victim| victim.key),
            fetch: (is_miss && needs_old_data).then_some(access.key),
            serve: Some(access),
        };
        self.begin(job, hold);
    }

    fn begin(&mut self, job: Job, hold: Hold) {
        let frame = job.frame;
        let id = self.jobs.insert(job) as JobId;
        self.locks.acquire(frame, id, hold, &mut self.ready);
    }

    fn moved(&mut self, engine: Engine, job: JobId) {
        let rank = self.frames.ranks()[self.jobs[job as usize].frame.index()];
        self.agenda.occupancy.end(rank, self.agenda.now);
        match engine {
            Engine::Nic(nic) => self.clients.moved(nic.into(), &mut self.agenda),
            Engine::Disk(disk) => self.disks.moved(disk.into(), &mut self.agenda),
        }
        self.ready.push_back(job);
    }

    /// Takes the next step of a job that holds its frame.
    fn proceed(&mut self, id: JobId) {
        const LINE: u64 = Line::BYTES as u64;
        let (config, frames) = (self.config, self.frames);
        let job = &mut self.jobs[id as usize];
        let frame = job.frame;
        let transfer = |bytes: Range<u64>, is_into_memory| {
            move |engine @ (Engine::Nic(device) | Engine::Disk(device))| Transfer {
                engine,
                job: id,
                bus: (u32::from(device) % config.host.buses) as u8,
                rank: frames.ranks()[frame.index()],
                first_line: ((frames.address(frame) + bytes.start) / LINE) as u32,
                lines: (bytes.end.div_ceil(LINE) - bytes.start / LINE) as u32,
                is_into_memory,
            }
        };
        let (block, agenda) = (0..config.buffer_cache.block_size, &mut self.agenda);

        if let Some(key) = job.write_back.take() {
            self.write_backs += 1;
            self.disks.submit(key, transfer(block, false), agenda);
        } else if let Some(key) = job.fetch.take() {
            self.fetches += 1;
            self.disks.submit(key, transfer(block, true), agenda);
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

    fn finish(&mut self, id: JobId) {
        let Job { frame, request, .. } = self.jobs.remove(id as usize);
        self.locks.release(frame, &mut self.ready);
        let Some(request) = request else { return };
        self.clients.end(request, self.agenda.now);
        let was_last = self.jobs.is_empty() && self.arrivals.next_at().is_none();
        if was_last && self.config.buffer_cache.flush_at_end {
            self.plan_flush();
        }
    }

    /// The blocks go in the order of their addresses, as an operating system would send them.
    fn plan_flush(&mut self) {
        self.to_flush.extend(self.cache.dirty_blocks());
        self.to_flush
            .sort_by_key(|&(_, key)| std::cmp::Reverse(key));
        for &(frame, _) in &self.to_flush {
            self.cache.mark_clean(frame);
        }
    }
}

//! The storage server: looks blocks up, and takes each access through Yue et al.'s datapath.
//!
//! It starts [`Transfer`]s and is told when they end. How their lines reach memory is the business
//! of [`crate::Dma`] or [`crate::tlm`].

mod agenda;
mod arrivals;
mod clients;
mod disks;
mod jobs;
mod layout;
mod locks;
mod occupancy;
mod report;
mod stalls;

use std::collections::VecDeque;

use slab::Slab;
use twindimm_controller::Cycle;
use twindimm_memory::Config;
use twindimm_traces::MAX_TIME;
use twindimm_traces::block::BlockRequest;
use twindimm_traces::input::InputError;

use crate::Frames;
use crate::cache::{BufferCache, PolicyKind, PolicySettings};
use crate::os::{Readahead, WriteBack};
use crate::time::Clock;
use agenda::{Agenda, Event};
use arrivals::Arrivals;
use clients::Clients;
use disks::{Disk, Io};
use jobs::Job;
use layout::Layout;
use locks::Locks;
pub use report::{DeviceReport, Report};
use stalls::Stalls;

/// The most slices of one disk's activity, and of all disks' together.
const SLICES_EACH: usize = 1 << 11;
const SLICES_IN_ALL: usize = 1 << 18;

/// Block requests in the order of their arrival, as a `BlockTrace` gives them.
///
/// With `host.devices`, they must have been through a [`DeviceMap`](crate::storage::DeviceMap).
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

/// What the requests have asked of one disk's blocks.
#[derive(Clone, Copy, Debug, Default)]
struct Demand {
    accesses: u64,
    hits: u64,
}

/// A server with an empty cache, ready to run a trace on [`Dma`](crate::Dma) or [`crate::tlm`].
pub struct Server<'a> {
    pub(crate) config: &'a Config,
    pub(crate) frames: &'a Frames,
    clock: Clock,
    arrivals: Arrivals<'a>,
    cache: BufferCache,
    readahead: Readahead,
    write_back: WriteBack,
    clients: Clients,
    layout: Layout,
    disks: Vec<Disk>,
    demands: Vec<Demand>,
    /// By [`Layout::unit`].
    stalls: Vec<Stalls>,
    agenda: Agenda,

    jobs: Slab<Job>,
    locks: Locks,
    /// Jobs that can take their next step in this cycle.
    ready: VecDeque<JobId>,
    latest_device: Option<u32>,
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
        let disks: Vec<_> = (config.storage_devices().into_iter().zip(0..))
            .map(|((name, figures), index)| Disk::new(index, name, figures, config))
            .collect();
        Ok(Self {
            config,
            frames,
            clock: Clock::new(config),
            arrivals: Arrivals::new(config, requests)?,
            cache: BufferCache::new(frames.ranks().to_vec(), policy, &settings),
            readahead: Readahead::new(config, frames.ranks().len()),
            write_back: WriteBack::new(config, frames.ranks().len()),
            clients: Clients::new(config.host.nics as usize, disks.len()),
            layout: Layout::new(config, disks.len()),
            demands: vec![Demand::default(); disks.len()],
            stalls: vec![Stalls::default(); disks.len()],
            disks,
            agenda: Agenda::new((config.memory.channels * config.memory.ranks) as usize),
            jobs: Slab::new(),
            locks: Locks::default(),
            ready: VecDeque::new(),
            latest_device: None,
        })
    }

    /// Has it record each device's states over time, for
    /// [`Usage::activity`](crate::storage::Usage::activity).
    pub fn with_activity(mut self) -> Self {
        let slices = SLICES_EACH.min(SLICES_IN_ALL / self.disks.len());
        for disk in &mut self.disks {
            disk.meter.record_activity(slices);
        }
        self
    }

    /// The cycle of the latest step.
    pub(crate) fn now(&self) -> Cycle {
        self.agenda.now
    }

    /// When [`Self::step`] is due; never, if only the end of a transfer can bring more work.
    pub(crate) fn next_event(&self) -> Cycle {
        (self.agenda.next_at().min(self.next_timer())).min(self.next_job_at())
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
            Some(Event::Spun(disk)) => self.drive(disk, Disk::spun),
            Some(Event::Woken(disk)) => self.disks[usize::from(disk)].start(&mut self.agenda),
            None if self.next_timer() == self.now() => self.expire_timer(),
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

    /// The timers stop with the last arrival, so that none lengthens the run.
    fn next_timer(&self) -> Cycle {
        match self.arrivals.is_over() {
            true => Cycle::NEVER,
            false => self.write_back.next_timer(),
        }
    }

    fn expire_timer(&mut self) {
        let is_awake =
            |device| self.disks[self.layout.first_disk(device)].is_awake_at(self.agenda.now);
        self.write_back.expire(&mut self.cache, is_awake);
    }

    fn next_job_at(&self) -> Cycle {
        let has_room = self.jobs.len() < self.config.host.max_outstanding as usize;
        let flush_at = self.write_back.has_planned().then_some(self.now());
        let at = flush_at.or(self.arrivals.next_at()).filter(|_| has_room);
        at.map_or(Cycle::NEVER, |at| at.max(self.now()))
    }

    /// Flushes go first: each must lock its frame before a miss can take that.
    fn admit(&mut self) -> Result<(), InputError> {
        if let Some(flush) = self.write_back.take() {
            self.flush(flush);
        } else if let (Some(arrived), Some(access)) =
            (self.arrivals.next_at(), self.arrivals.take()?)
        {
            let (disk, _) = self.layout.locate(access.key);
            let request = self
                .clients
                .begin(arrived, self.now(), disk, access.is_last);
            self.look_up(request, access);
        }
        Ok(())
    }

    fn moved(&mut self, engine: Engine, job: JobId) {
        let rank = self.frames.ranks()[self.jobs[job as usize].frame.index()];
        self.agenda.occupancy.end(rank, self.agenda.now);
        match engine {
            Engine::Nic(nic) => self.clients.moved(nic.into(), &mut self.agenda),
            Engine::Disk(disk) => self.drive(disk, Disk::moved),
        }
        self.ready.push_back(job);
    }

    /// Has a disk take a `step`, which may end an I/O.
    fn drive(&mut self, disk: u16, step: fn(&mut Disk, &mut Agenda) -> Option<Io>) {
        let index = usize::from(disk);
        // The step may start the next block.
        let started_at = self.disks[index].started_at;
        if let Some(io) = step(&mut self.disks[index], &mut self.agenda) {
            self.served(index, io, started_at);
        }
    }
}

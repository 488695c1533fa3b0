//! Sends each piece of a request to the drive that has its block, and carries out the plans.

use std::iter;

use twindimm_memory::config::FleetWear;

use super::activity::Activity;
use super::drive::Drive;
use super::network::Network;
use super::piece::{Piece, Sectors};
use super::places::Places;
use super::planner::{Load, Migration};
use super::replay::Responses;
use super::{DriveOutcome, FleetError, Moment, Outcome, Planner, Recording, Written};

#[derive(Clone, Copy, Debug)]
struct Location {
    drive: u16,
    place: u32,
}

/// A drive in its server.
struct Bay<D> {
    drive: D,
    server: usize,
    places: Places,
    written: Written,
}

pub(super) struct Fleet<'a, D> {
    recording: &'a Recording,
    planner: Planner,
    bays: Vec<Bay<D>>,
    /// By block.
    locations: Vec<Location>,
    activity: Activity,
    network: Network,
    interval_start_ns: u64,
    interval_ns: u64,
    window_ns: u64,
    plan: Vec<Migration>,
    /// How many of its migrations are over.
    migrated: usize,
    timeline: Vec<Moment>,
}

pub(super) fn interval_ns(settings: &FleetWear) -> u64 {
    (settings.interval_s * 1e9).round() as u64
}

impl<'a, D: Drive> Fleet<'a, D> {
    /// Every block starts on its volume's drive.
    pub(super) fn new(
        recording: &'a Recording,
        planner: Planner,
        new_drive: impl FnMut() -> D,
    ) -> Result<Self, FleetError> {
        let (settings, volumes) = (&recording.settings, recording.volumes());
        let mut bays: Vec<_> = (volumes.iter().zip(iter::repeat_with(new_drive)))
            .map(|(volume, drive)| Bay {
                server: volume.server,
                places: Places::new(drive.places(), D::PREFERS_UNUSED_PLACES),
                written: Written::default(),
                drive,
            })
            .collect();
        let mut locations = Vec::with_capacity(recording.blocks.len());
        for block in &recording.blocks {
            let drive = block.volume;
            let (bay, volume) = (&mut bays[usize::from(drive)], &volumes[usize::from(drive)]);
            // Packed, so that the drive's tables stay small. It flatters the garbage collector.
            let place = match block.is_written {
                true => bay.places.take(),
                false => bay.places.take_last(),
            };
            let place = place.ok_or_else(|| FleetError::Overfull {
                volume: volume.name.clone(),
                blocks: volume.blocks,
                places: bay.drive.places(),
            })?;
            locations.push(Location { drive, place });
        }
        let interval_ns = interval_ns(settings);
        Ok(Self {
            recording,
            planner,
            bays,
            activity: Activity::new(settings, locations.len()),
            locations,
            network: Network::new(recording.servers().len(), settings.link_gbit_s),
            interval_start_ns: 0,
            interval_ns,
            window_ns: ((interval_ns as f64 * settings.migration_window) as u64).min(interval_ns),
            plan: Vec::new(),
            migrated: 0,
            timeline: Vec::new(),
        })
    }

    /// Makes the plans and the migrations that are due by `time_ns`.
    pub(super) fn advance(&mut self, time_ns: u64) {
        loop {
            while let Some(due_ns) = self.next_migration_ns().filter(|&due| due <= time_ns) {
                self.migrate(due_ns, self.plan[self.migrated]);
                self.migrated += 1;
            }
            let end_ns = self.interval_start_ns + self.interval_ns;
            if time_ns < end_ns {
                return;
            }
            self.take_stock(end_ns);
            self.interval_start_ns = end_ns;
            self.make_plan();
        }
    }

    /// Returns the time at which the drive is done.
    pub(super) fn serve(&mut self, piece: Piece) -> u64 {
        let (time_ns, sectors) = (piece.time_ns, piece.sectors);
        if self.planner != Planner::None {
            self.activity.count(piece);
        }
        let volume = self.recording.blocks[piece.block as usize].volume;
        let client = self.bays[usize::from(volume)].server;
        let Location { drive, place } = self.locations[piece.block as usize];
        let bay = &mut self.bays[usize::from(drive)];
        if piece.is_write {
            (self.network).send(time_ns, client, bay.server, sectors.bytes());
            bay.written.request_bytes += sectors.bytes();
            bay.drive.write(time_ns, place, sectors)
        } else {
            (self.network).send(time_ns, bay.server, client, sectors.bytes());
            bay.drive.read(time_ns, place, sectors)
        }
    }

    pub(super) fn finish(
        mut self,
        end_ns: u64,
        responses: &[Responses],
    ) -> Result<Outcome, FleetError> {
        self.take_stock(end_ns);
        let drives = self.bays.into_iter().zip(responses).map(|(bay, volume)| {
            let (life_used, cells) = bay.drive.wear()?;
            Ok(DriveOutcome {
                written: bay.written,
                life_used,
                cells,
                requests: volume.requests,
                total_response_ms: volume.total_ns as f64 / 1e6,
            })
        });
        Ok(Outcome {
            planner: self.planner,
            drives: drives.collect::<Result<_, FleetError>>()?,
            traffic: self.network.finish(),
            timeline: self.timeline,
        })
    }

    fn make_plan(&mut self) {
        let loads = self.bays.iter().map(|bay| Load {
            bytes: bay.written.bytes(),
            room: bay.places.room(),
        });
        self.plan = self.planner.plan(
            self.activity.forecast(),
            loads.collect(),
            self.recording.settings.block_size,
            |block| self.locations[block as usize].drive.into(),
        );
        self.migrated = 0;
    }

    /// A plan's migrations are evenly spaced over the window.
    fn next_migration_ns(&self) -> Option<u64> {
        let (done, all) = (self.migrated as u128, self.plan.len() as u128);
        let wait_ns = (done < all).then(|| u128::from(self.window_ns) * done / all)?;
        Some(self.interval_start_ns + wait_ns as u64)
    }

    fn migrate(&mut self, time_ns: u64, Migration { block, to }: Migration) {
        let bytes = self.recording.settings.block_size;
        let whole = Sectors::holding(0, bytes - 1);
        let location = &mut self.locations[block as usize];
        let [source, target] = (self.bays.get_disjoint_mut([location.drive.into(), to]))
            .expect("a block moves to another drive");
        let place = target.places.take().expect("the planner counted the room");

        let read_ns = source.drive.read(time_ns, location.place, whole);
        (self.network).send(time_ns, source.server, target.server, bytes);
        target.drive.write(read_ns, place, whole);
        target.written.migration_bytes += bytes;

        source.places.vacate(location.place);
        let drive = to as u16;
        *location = Location { drive, place };
    }

    fn take_stock(&mut self, time_ns: u64) {
        let written = || self.bays.iter().map(|bay| bay.written);
        self.timeline.push(Moment {
            time_s: time_ns as f64 / 1e9,
            written: written().sum(),
            busiest_drive_bytes: written().map(Written::bytes).fold(0, u64::max),
            peak_link_bytes_per_s: self.network.take_peak(),
        });
    }
}

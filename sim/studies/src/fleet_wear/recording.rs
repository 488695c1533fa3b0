//! Reads the traces once, so that the whole fleet is known before its first plan.

use std::collections::hash_map::Entry;
use std::fs::File;
use std::io::{BufReader, BufWriter, IntoInnerError, Read, Seek, Write};

use foldhash::{HashMap, HashSet};
use twindimm_memory::config::FleetWear;
use twindimm_traces::block::{BlockRequest, Device};

use super::FleetError;
use super::piece::{Piece, Sectors};

const MAX_DRIVES: usize = 4096;
const MAX_BLOCKS: usize = 1 << 28;
const BUFFER_BYTES: usize = 1 << 18;

/// A device of the traces. Its drive has the same index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Volume {
    /// As in `src1_0`.
    pub name: String,
    /// An index into [`Recording::servers`].
    pub server: usize,
    /// The blocks that it reads or writes.
    pub blocks: u32,
    /// Those that it writes.
    pub written_blocks: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub(super) volume: u16,
    pub(super) is_written: bool,
}

/// Makes a [`Recording`]. The requests go to a temporary file, so memory follows the blocks.
#[derive(Debug)]
pub struct Recorder {
    settings: FleetWear,
    cached: HashSet<u64>,
    /// For each volume, from its own number for a block to the fleet's.
    numbers: Vec<HashMap<u64, u32>>,
    blocks: Vec<Block>,
    file: BufWriter<File>,
    pieces: u64,
    requests: u64,
    duration_ns: u64,
}

/// The requests of a fleet, ready to replay.
#[derive(Debug)]
pub struct Recording {
    pub(super) settings: FleetWear,
    pub(super) blocks: Vec<Block>,
    pub(super) pieces: u64,
    pub(super) duration_ns: u64,
    volumes: Vec<Volume>,
    servers: Vec<String>,
    requests: u64,
    file: File,
}

impl Recorder {
    /// `settings` are as the configuration's loader has checked them.
    pub fn new(settings: &FleetWear) -> Result<Self, FleetError> {
        Ok(Self {
            settings: settings.clone(),
            cached: settings.cached_blocks.iter().copied().collect(),
            numbers: Vec::new(),
            blocks: Vec::new(),
            file: BufWriter::with_capacity(BUFFER_BYTES, tempfile::tempfile()?),
            pieces: 0,
            requests: 0,
            duration_ns: 0,
        })
    }

    /// Takes the next request.
    pub fn add(&mut self, request: &BlockRequest) -> Result<(), FleetError> {
        let volume = request.device as usize;
        if volume >= MAX_DRIVES {
            return Err(FleetError::TooManyDrives);
        }
        if volume >= self.numbers.len() {
            self.numbers.resize_with(volume + 1, HashMap::default);
        }
        self.requests += 1;
        self.duration_ns = request.time_ns;

        let size = self.settings.block_size;
        let (first, last) = (request.offset, request.offset + request.size - 1);
        let pieces_before = self.pieces;
        for own_number in first / size..=last / size {
            if self.cached.contains(&own_number) {
                continue;
            }
            let base = own_number * size;
            let piece = Piece {
                time_ns: request.time_ns,
                block: self.number(volume, own_number)?,
                sectors: Sectors::holding(first.saturating_sub(base), (last - base).min(size - 1)),
                is_write: request.is_write,
                starts_request: self.pieces == pieces_before,
            };
            self.blocks[piece.block as usize].is_written |= piece.is_write;
            self.file.write_all(&piece.pack())?;
            self.pieces += 1;
        }
        Ok(())
    }

    /// `devices` are those that the requests name. One without a host is on its file's server.
    pub fn finish(self, devices: &[Device]) -> Result<Recording, FleetError> {
        if !self.blocks.iter().any(|block| block.is_written) {
            return Err(FleetError::NoWrites);
        }
        let mut servers: Vec<String> = Vec::new();
        let volume = |device: &Device| {
            let (name, host) = match device.host.is_empty() {
                true => (device.to_string(), &device.file),
                false => (device.label.clone(), &device.host),
            };
            let server = servers.iter().position(|known| known == host);
            let server = server.unwrap_or_else(|| {
                servers.push(host.clone());
                servers.len() - 1
            });
            Volume {
                name,
                server,
                blocks: 0,
                written_blocks: 0,
            }
        };
        let mut volumes: Vec<_> = devices.iter().map(volume).collect();
        for block in &self.blocks {
            let volume = &mut volumes[usize::from(block.volume)];
            volume.blocks += 1;
            volume.written_blocks += u32::from(block.is_written);
        }
        Ok(Recording {
            settings: self.settings,
            blocks: self.blocks,
            pieces: self.pieces,
            duration_ns: self.duration_ns,
            volumes,
            servers,
            requests: self.requests,
            file: self.file.into_inner().map_err(IntoInnerError::into_error)?,
        })
    }

    fn number(&mut self, volume: usize, own_number: u64) -> Result<u32, FleetError> {
        match self.numbers[volume].entry(own_number) {
            Entry::Occupied(known) => Ok(*known.get()),
            Entry::Vacant(_) if self.blocks.len() == MAX_BLOCKS => Err(FleetError::TooManyBlocks),
            Entry::Vacant(new) => {
                self.blocks.push(Block {
                    volume: volume as u16,
                    is_written: false,
                });
                Ok(*new.insert(self.blocks.len() as u32 - 1))
            }
        }
    }
}

impl Recording {
    /// In the order of their first requests.
    pub fn volumes(&self) -> &[Volume] {
        &self.volumes
    }

    /// Their hosts' names.
    pub fn servers(&self) -> &[String] {
        &self.servers
    }

    /// The requests of one pass.
    pub fn requests(&self) -> u64 {
        self.requests
    }

    /// Visits the pieces of one pass.
    pub(super) fn for_each_piece(&self, mut visit: impl FnMut(Piece)) -> Result<(), FleetError> {
        let mut file = BufReader::with_capacity(BUFFER_BYTES, &self.file);
        file.rewind()?;
        let mut bytes = [0; Piece::BYTES];
        for _ in 0..self.pieces {
            file.read_exact(&mut bytes)?;
            visit(Piece::unpack(bytes));
        }
        Ok(())
    }
}

//! The sizes of an AXI4 slave, and what crosses its five channels.

use super::MAX_SLOTS;
use crate::Line;

pub(super) const PAGE_BYTES: u32 = 4096;
pub(super) const LINE_BYTES: u32 = Line::BYTES as u32;

/// The parameters of `axi_slave`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameters {
    /// `DATA_WIDTH`: 32, 64, 128, 256 or 512.
    pub data_width: u32,
    /// `ADDR_WIDTH`: 12 to 64.
    pub addr_width: u32,
    /// `ID_WIDTH`: 1 to 32.
    pub id_width: u32,
    /// `READ_SLOTS`: a power of two from 2 to [`MAX_SLOTS`].
    pub read_slots: usize,
    /// `WRITE_SLOTS`: likewise.
    pub write_slots: usize,
}

impl Parameters {
    /// The Verilog's defaults.
    pub const DEFAULT: Self = Self {
        data_width: 128,
        addr_width: 32,
        id_width: 4,
        read_slots: 64,
        write_slots: 64,
    };

    /// Whether each is within its range.
    pub fn is_legal(self) -> bool {
        let is_ring = |slots: usize| slots.is_power_of_two() && (2..=MAX_SLOTS).contains(&slots);
        matches!(self.data_width, 32 | 64 | 128 | 256 | 512)
            && (12..=64).contains(&self.addr_width)
            && (1..=32).contains(&self.id_width)
            && is_ring(self.read_slots)
            && is_ring(self.write_slots)
    }

    /// The bytes of the data bus.
    pub fn lanes(self) -> usize {
        self.data_width as usize / 8
    }

    /// Each with its name in the Verilog.
    pub fn named(self) -> [(&'static str, u32); 5] {
        [
            ("DATA_WIDTH", self.data_width),
            ("ADDR_WIDTH", self.addr_width),
            ("ID_WIDTH", self.id_width),
            ("READ_SLOTS", self.read_slots as u32),
            ("WRITE_SLOTS", self.write_slots as u32),
        ]
    }
}

/// `AxBURST`, which is the discriminant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BurstKind {
    /// Every beat has the same address.
    #[default]
    Fixed,
    /// The address goes up.
    Incr,
    /// It goes up, and wraps round at a multiple of the burst's bytes.
    Wrap,
    /// No burst may have this kind.
    Reserved,
}

/// `BRESP` or `RRESP`, which is the discriminant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Resp {
    /// `OKAY`.
    #[default]
    Okay = 0,
    /// `SLVERR`: the burst breaks a rule of AXI4.
    SlaveError = 2,
    /// `DECERR`: it lies beyond the capacity.
    DecodeError = 3,
}

/// A transfer on AW or AR. Each field must fit its port.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Burst {
    /// `AxID`.
    pub id: u32,
    /// `AxADDR`.
    pub address: u64,
    /// `AxLEN`: its beats, less one.
    pub len: u8,
    /// `AxSIZE`: a beat has 2^size bytes.
    pub size: u8,
    /// `AxBURST`.
    pub kind: BurstKind,
}

/// A transfer on W.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WriteBeat {
    /// `WDATA` and `WSTRB`, from byte 0 up to the bus's width.
    pub data: Line,
    /// `WLAST`.
    pub is_last: bool,
}

/// A transfer on B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WriteResponse {
    /// `BID`.
    pub id: u32,
    /// `BRESP`.
    pub resp: Resp,
}

/// A transfer on R.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReadBeat {
    /// `RID`.
    pub id: u32,
    /// `RDATA`, from byte 0 up to the bus's width. The rest is zero.
    pub data: Line,
    /// `RRESP`.
    pub resp: Resp,
    /// `RLAST`.
    pub is_last: bool,
}

/// What the master drives in one cycle. A channel is `None` while it is not valid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AxiInputs {
    /// The write address channel.
    pub aw: Option<Burst>,
    /// The write data channel.
    pub w: Option<WriteBeat>,
    /// `BREADY`.
    pub b_ready: bool,
    /// The read address channel.
    pub ar: Option<Burst>,
    /// `RREADY`.
    pub r_ready: bool,
}

/// What the slave drives in one cycle. A channel that is `None` has zero on all its ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AxiOutputs {
    /// `AWREADY`.
    pub aw_ready: bool,
    /// `WREADY`.
    pub w_ready: bool,
    /// The write response channel.
    pub b: Option<WriteResponse>,
    /// `ARREADY`.
    pub ar_ready: bool,
    /// The read data channel.
    pub r: Option<ReadBeat>,
}

/// `burst_t` with its id and page: what is left of a burst, from one of its beats on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Beat {
    pub(super) id: u32,
    pub(super) page: u32,
    pub(super) resp: Resp,
    pub(super) more_beats: u8,
    /// A beat's bytes, less one.
    pub(super) size_mask: u32,
    /// The address bits that change from beat to beat.
    pub(super) step_mask: u32,
    /// In the page.
    pub(super) offset: u32,
}

impl Beat {
    pub(super) fn is_refused(&self) -> bool {
        self.resp != Resp::Okay
    }

    pub(super) fn is_last(&self) -> bool {
        self.more_beats == 0
    }

    pub(super) fn line_address(&self) -> u32 {
        self.page.wrapping_mul(PAGE_BYTES / LINE_BYTES) + self.offset / LINE_BYTES
    }

    pub(super) fn byte_in_line(&self) -> usize {
        self.offset as usize % Line::BYTES
    }
}

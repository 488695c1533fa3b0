//! Where each port of `dram_controller` or `fbdimm_memory` lies in a frame: the inputs, then the outputs, each
//! starting on a word as Verilator holds them.

use std::ops::Range;

use twindimm_controller::dram::{MAX_BANKS, Parameters, Pins, Registers};
use twindimm_controller::fbdimm::{NorthFrame, SouthFrame};

use super::bits;

/// What a port has one element for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Top,
    Channel,
    /// A DDR2 bus: a channel, or one of its buffered DIMMs.
    Bus,
    Rank,
    Bank,
}

macro_rules! ports {
    ($($port:ident $name:literal $scope:ident $width:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Port { $($port,)* }

        impl Port {
            pub(crate) const ALL: &[Self] = &[$(Self::$port,)*];

            pub(crate) const fn name(self) -> &'static str {
                match self { $(Self::$port => $name,)* }
            }

            pub(crate) const fn scope(self) -> Scope {
                match self { $(Self::$port => Scope::$scope,)* }
            }

            /// The bits of one element.
            pub(crate) const fn width(self) -> usize {
                match self { $(Self::$port => $width,)* }
            }
        }
    };
}

ports! {
    Reset "rst_i" Top 1,
    ReqValid "req_valid_i" Top 1,
    ReqId "req_id_i" Top 16,
    ReqLineAddress "req_line_address_i" Top 32,
    ReqWrite "req_write_i" Top 1,
    ReqData "req_data_i" Top 512,
    ReqStrobe "req_strobe_i" Top 64,
    RspReady "rsp_ready_i" Top 1,
    RegValid "reg_valid_i" Top 1,
    RegWrite "reg_write_i" Top 1,
    RegAddress "reg_address_i" Top Registers::ADDRESS_BITS as usize,
    RegWdata "reg_wdata_i" Top 32,
    FaultChannel "fault_channel_i" Top 3,
    FaultDimm "fault_dimm_i" Top 3,
    FaultSouth "fault_south_i" Top SouthFrame::BITS as usize,
    FaultNorth "fault_north_i" Top NorthFrame::BITS as usize,
    RddataValid "dfi_rddata_valid_i" Bus 1,
    Rddata "dfi_rddata_i" Bus 128,

    // Inner state comes first, so that a mismatch names its cause before its effects.
    QueueLevel "queue_level_o" Channel 7,
    WriteBatch "write_batch_o" Channel 1,
    LinkState "link_state_o" Channel 2,
    AmbState "amb_state_o" Bus 2,
    PowerState "power_state_o" Rank 2,
    RefreshesOwed "refreshes_owed_o" Rank 4,
    BankState "bank_state_o" Bank 2,
    Ready "ready_o" Top 1,
    ReqReady "req_ready_o" Top 1,
    RegRdata "reg_rdata_o" Top 32,
    South "south_o" Bus SouthFrame::BITS as usize,
    North "north_o" Bus NorthFrame::BITS as usize,
    Cke "dfi_cke_o" Rank 1,
    CsN "dfi_cs_n_o" Rank 1,
    Odt "dfi_odt_o" Rank 1,
    RasN "dfi_ras_n_o" Bus 1,
    CasN "dfi_cas_n_o" Bus 1,
    WeN "dfi_we_n_o" Bus 1,
    Bank "dfi_bank_o" Bus 3,
    Address "dfi_address_o" Bus 15,
    WrdataEn "dfi_wrdata_en_o" Bus 1,
    Wrdata "dfi_wrdata_o" Bus 128,
    WrdataMask "dfi_wrdata_mask_o" Bus 16,
    RddataEn "dfi_rddata_en_o" Bus 1,
    RspValid "rsp_valid_o" Top 1,
    RspId "rsp_id_o" Top 16,
    RspWrite "rsp_write_o" Top 1,
    RspRow "rsp_row_o" Top 2,
    RspData "rsp_data_o" Top 512,
}

impl Port {
    pub(crate) fn is_input(self) -> bool {
        self.name().ends_with("_i")
    }

    fn is_built(self, parameters: Parameters) -> bool {
        use Port::*;
        match self {
            WriteBatch => !parameters.is_buffered(),
            FaultChannel | FaultDimm | FaultSouth | FaultNorth | LinkState | AmbState | South
            | North => parameters.is_buffered(),
            _ => true,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PortMap {
    pub(crate) parameters: Parameters,
    /// Each port's first word, and then the frame's length.
    starts: [usize; Port::ALL.len() + 1],
}

impl PortMap {
    pub(crate) fn new(parameters: Parameters) -> Self {
        let mut map = Self {
            parameters,
            starts: [0; Port::ALL.len() + 1],
        };
        for (index, &port) in Port::ALL.iter().enumerate() {
            map.starts[index + 1] = map.starts[index] + map.bits(port).div_ceil(32);
        }
        map
    }

    /// The width of the whole port; zero if this top has no such port.
    pub(crate) fn bits(&self, port: Port) -> usize {
        let (channels, ranks) = (self.parameters.channels(), self.parameters.ranks());
        port.width()
            * match port.scope() {
                _ if !port.is_built(self.parameters) => 0,
                Scope::Top => 1,
                Scope::Channel => channels,
                Scope::Bus => channels * self.parameters.buses(),
                Scope::Rank => channels * ranks,
                Scope::Bank => channels * ranks * MAX_BANKS,
            }
    }

    pub(crate) fn frame(&self) -> Vec<u32> {
        vec![0; self.starts[Port::ALL.len()]]
    }

    /// The words of a frame that are inputs.
    pub(crate) fn input_words(&self) -> usize {
        self.starts[Port::QueueLevel as usize]
    }

    #[inline]
    pub(crate) fn words(&self, port: Port) -> Range<usize> {
        self.starts[port as usize]..self.starts[port as usize + 1]
    }

    /// The first bit of one element of a port.
    #[inline]
    pub(super) fn offset(&self, port: Port, element: usize) -> usize {
        self.starts[port as usize] * 32 + element * port.width()
    }

    /// Sets elements that are still zero, from `element` on, as far as `value` reaches.
    #[inline(always)]
    pub(crate) fn set(&self, frame: &mut [u32], port: Port, element: usize, value: impl Into<u32>) {
        bits::or(
            &mut frame[self.starts[port as usize]..],
            element * port.width(),
            value.into(),
        );
    }

    /// Sets an element whose width is a multiple of a word.
    #[inline]
    pub(crate) fn set_bytes(&self, frame: &mut [u32], port: Port, element: usize, bytes: &[u8]) {
        let words = &mut frame[self.offset(port, element) / 32..];
        for (word, bytes) in words.iter_mut().zip(bytes.as_chunks().0) {
            *word = u32::from_le_bytes(*bytes);
        }
    }

    /// Sets an element that is still zero, and whose width is any number of bytes.
    #[inline]
    pub(crate) fn set_unaligned(
        &self,
        frame: &mut [u32],
        port: Port,
        element: usize,
        bytes: &[u8],
    ) {
        let offsets = (self.offset(port, element)..).step_by(32);
        for (chunk, offset) in bytes[..port.width() / 8].chunks(4).zip(offsets) {
            let word = (chunk.iter().rev()).fold(0, |high, &byte| high << 8 | u32::from(byte));
            bits::or(frame, offset, word);
        }
    }

    /// Such an element, padded with zeros.
    pub(crate) fn bytes<const N: usize>(
        &self,
        frame: &[u32],
        port: Port,
        element: usize,
    ) -> [u8; N] {
        std::array::from_fn(|index| match index < port.width() / 8 {
            true => bits::get(frame, self.offset(port, element) + 8 * index, 8) as u8,
            false => 0,
        })
    }

    /// A bus's read data, as an input in a frame where it is still zero.
    #[inline]
    pub(crate) fn set_read_data(&self, frame: &mut [u32], bus: usize, data: Option<u128>) {
        if let Some(data) = data {
            self.set(frame, Port::RddataValid, bus, true);
            self.set_bytes(frame, Port::Rddata, bus, &data.to_le_bytes());
        }
    }

    /// The ranks that a bus was built for, one bit each.
    pub(super) fn all_ranks(&self) -> u16 {
        u16::MAX >> (16 - self.parameters.ranks_per_bus())
    }

    /// One DDR2 bus, as `frame` has it.
    pub(crate) fn pins(&self, frame: &[u32], bus: usize) -> Pins {
        let ranks = self.parameters.ranks_per_bus();
        let get = |port: Port| bits::get(frame, self.offset(port, bus), port.width());
        let each_rank = |port| bits::get(frame, self.offset(port, bus * ranks), ranks) as u16;
        let data = &frame[self.offset(Port::Wrdata, bus) / 32..][..4];

        let mut pins = Pins::default();
        pins.cke = each_rank(Port::Cke);
        pins.cs = each_rank(Port::CsN) ^ self.all_ranks();
        pins.odt = each_rank(Port::Odt);
        [pins.ras, pins.cas, pins.we] =
            [Port::RasN, Port::CasN, Port::WeN].map(|port| get(port) == 0);
        pins.bank = get(Port::Bank) as u8;
        pins.address = get(Port::Address) as u16;
        pins.wrdata_en = get(Port::WrdataEn) != 0;
        pins.wrdata = data
            .iter()
            .rev()
            .fold(0, |high, &word| high << 32 | u128::from(word));
        pins.wrdata_mask = get(Port::WrdataMask) as u16;
        pins.rddata_en = get(Port::RddataEn) != 0;
        pins
    }
}

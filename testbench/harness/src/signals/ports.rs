//! Where each port of `dram_controller` lies in a frame: the inputs, then the outputs, each
//! starting on a word as Verilator holds them.

use std::ops::Range;

use twindimm_controller::dram::{MAX_BANKS, Parameters, Pins, Registers};

use super::bits;

/// What a port has one element for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Top,
    Channel,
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
    RddataValid "dfi_rddata_valid_i" Channel 1,
    Rddata "dfi_rddata_i" Channel 128,

    // Inner state comes first, so that a mismatch names its cause before its effects.
    QueueLevel "queue_level_o" Channel 7,
    WriteBatch "write_batch_o" Channel 1,
    PowerState "power_state_o" Rank 2,
    RefreshesOwed "refreshes_owed_o" Rank 4,
    BankState "bank_state_o" Bank 2,
    Ready "ready_o" Top 1,
    ReqReady "req_ready_o" Top 1,
    RegRdata "reg_rdata_o" Top 32,
    Cke "dfi_cke_o" Rank 1,
    CsN "dfi_cs_n_o" Rank 1,
    Odt "dfi_odt_o" Rank 1,
    RasN "dfi_ras_n_o" Channel 1,
    CasN "dfi_cas_n_o" Channel 1,
    WeN "dfi_we_n_o" Channel 1,
    Bank "dfi_bank_o" Channel 3,
    Address "dfi_address_o" Channel 15,
    WrdataEn "dfi_wrdata_en_o" Channel 1,
    Wrdata "dfi_wrdata_o" Channel 128,
    WrdataMask "dfi_wrdata_mask_o" Channel 16,
    RddataEn "dfi_rddata_en_o" Channel 1,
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

    /// The width of the whole port.
    pub(crate) fn bits(&self, port: Port) -> usize {
        let (channels, ranks) = (self.parameters.channels(), self.parameters.ranks());
        port.width()
            * match port.scope() {
                Scope::Top => 1,
                Scope::Channel => channels,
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

    /// A channel's read data, as an input in a frame where it is still zero.
    #[inline]
    pub(crate) fn set_read_data(&self, frame: &mut [u32], channel: usize, data: Option<u128>) {
        if let Some(data) = data {
            self.set(frame, Port::RddataValid, channel, true);
            self.set_bytes(frame, Port::Rddata, channel, &data.to_le_bytes());
        }
    }

    /// The ranks that were built, one bit each.
    pub(super) fn all_ranks(&self) -> u16 {
        u16::MAX >> (16 - self.parameters.ranks())
    }

    /// A channel's device port, as `frame` has it.
    pub(crate) fn pins(&self, frame: &[u32], channel: usize) -> Pins {
        let ranks = self.parameters.ranks();
        let get = |port: Port| bits::get(frame, self.offset(port, channel), port.width());
        let each_rank = |port| bits::get(frame, self.offset(port, channel * ranks), ranks) as u16;
        let data = &frame[self.offset(Port::Wrdata, channel) / 32..][..4];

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

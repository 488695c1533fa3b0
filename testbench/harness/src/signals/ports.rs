//! Where each port of a top module lies in a frame: the inputs, then the outputs, each starting on
//! a word as Verilator holds them.

use std::ops::Range;

use twindimm_controller::dram::{MAX_BANKS, Parameters};
use twindimm_controller::fbdimm::{NorthFrame, SouthFrame};
use twindimm_controller::{Build, RegisterAccess};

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
    /// The page mover, which only a hybrid memory has.
    Mover,
    Nvram,
    /// One line of an NVRAM's word.
    NvramLine,
    NvramBank,
    Cache,
    CacheWay,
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
    RegAddress "reg_address_i" Top RegisterAccess::ADDRESS_BITS as usize,
    RegWdata "reg_wdata_i" Top 32,
    FaultChannel "fault_channel_i" Top 3,
    FaultDimm "fault_dimm_i" Top 3,
    FaultSouth "fault_south_i" Top SouthFrame::BITS as usize,
    FaultNorth "fault_north_i" Top NorthFrame::BITS as usize,
    OrderValid "order_valid_i" Mover 1,
    OrderSource "order_source_i" Mover 32,
    OrderTarget "order_target_i" Mover 32,
    OrderLines "order_lines_i" Mover 7,
    OrderSwap "order_swap_i" Mover 1,
    MemReqReady "mem_req_ready_i" Cache 1,
    MemRspValid "mem_rsp_valid_i" Cache 1,
    MemRspId "mem_rsp_id_i" Cache 16,
    MemRspRow "mem_rsp_row_i" Cache 2,
    MemRspData "mem_rsp_data_i" Cache 512,
    RddataValid "dfi_rddata_valid_i" Bus 1,
    Rddata "dfi_rddata_i" Bus 128,
    NvRddataValid "nv_rddata_valid_i" Nvram 1,
    NvRddata "nv_rddata_i" NvramLine 512,
    SramRdtags "sram_rdtags_i" CacheWay 32,
    SramRddata "sram_rddata_i" Cache 512,

    // Inner state comes first, so that a mismatch names its cause before its effects.
    QueueLevel "queue_level_o" Channel 7,
    WriteBatch "write_batch_o" Channel 1,
    LinkState "link_state_o" Channel 2,
    AmbState "amb_state_o" Bus 2,
    PowerState "power_state_o" Rank 2,
    RefreshesOwed "refreshes_owed_o" Rank 4,
    BankState "bank_state_o" Bank 2,
    NvQueueLevel "nv_queue_level_o" Nvram 7,
    NvWriteBatch "nv_write_batch_o" Nvram 1,
    NvGapState "nv_gap_state_o" Nvram 2,
    NvBankState "nv_bank_state_o" NvramBank 2,
    NvBitsProgrammed "nv_bits_programmed_o" Nvram 48,
    OrderLinesLeft "order_lines_left_o" Mover 7,
    OrderReady "order_ready_o" Mover 1,
    Mode "mode_o" Cache 2,
    LookupStep "lookup_step_o" Cache 3,
    Step "step_o" Cache 3,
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
    NvCommand "nv_command_o" Nvram 3,
    NvBank "nv_bank_o" Nvram 6,
    NvRow "nv_row_o" Nvram 32,
    NvColumn "nv_column_o" Nvram 10,
    NvWrdata "nv_wrdata_o" NvramLine 512,
    NvWrmask "nv_wrmask_o" NvramLine 512,
    NvSave "nv_save_o" Nvram 1,
    NvRegion "nv_region_o" Nvram 12,
    NvStart "nv_start_o" Nvram 32,
    NvGap "nv_gap_o" Nvram 32,
    SramSet "sram_set_o" Cache 17,
    SramReadTags "sram_read_tags_o" Cache 1,
    SramWriteWays "sram_write_ways_o" Cache 16,
    SramWrtag "sram_wrtag_o" Cache 32,
    SramBlock "sram_block_o" Cache 18,
    SramReadData "sram_read_data_o" Cache 1,
    SramStrobe "sram_strobe_o" Cache 64,
    SramWrdata "sram_wrdata_o" Cache 512,
    TestFails "test_fails_o" Cache 1,
    TestBlock "test_block_o" Cache 18,
    TestTag "test_tag_o" Cache 32,
    TestData "test_data_o" Cache 512,
    MemReqValid "mem_req_valid_o" Cache 1,
    MemReqId "mem_req_id_o" Cache 16,
    MemReqLineAddress "mem_req_line_address_o" Cache 32,
    MemReqWrite "mem_req_write_o" Cache 1,
    MemReqData "mem_req_data_o" Cache 512,
    MemReqStrobe "mem_req_strobe_o" Cache 64,
    MemRspReady "mem_rsp_ready_o" Cache 1,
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

    fn is_built(self, is_buffered: bool) -> bool {
        use Port::*;
        match self {
            WriteBatch => !is_buffered,
            FaultChannel | FaultDimm | FaultSouth | FaultNorth | LinkState | AmbState | South
            | North => is_buffered,
            _ => true,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PortMap {
    pub(crate) build: Build,
    /// The build's sizes. Those of a kind of memory that it lacks are zero.
    pub(super) is_buffered: bool,
    pub(super) channels: usize,
    /// Of a channel, as are the ranks.
    pub(super) buses: usize,
    pub(super) ranks: usize,
    pub(super) ranks_per_bus: usize,
    pub(super) nvram_banks: usize,
    pub(super) word_lines: usize,
    pub(super) cache_ways: usize,
    /// Each port's first word, and then the frame's length.
    starts: [usize; Port::ALL.len() + 1],
}

impl PortMap {
    pub(crate) fn new(build: Build) -> Self {
        let (dram, nvram) = (build.dram(), build.nvram());
        let mut map = Self {
            build,
            is_buffered: dram.is_some_and(Parameters::is_buffered),
            channels: dram.map_or(0, Parameters::channels),
            buses: dram.map_or(0, Parameters::buses),
            ranks: dram.map_or(0, Parameters::ranks),
            ranks_per_bus: dram.map_or(0, Parameters::ranks_per_bus),
            nvram_banks: nvram.map_or(0, |it| it.banks()),
            word_lines: nvram.map_or(0, |it| it.word_lines()),
            cache_ways: build.cache().map_or(0, |it| it.ways()),
            starts: [0; Port::ALL.len() + 1],
        };
        for (index, &port) in Port::ALL.iter().enumerate() {
            map.starts[index + 1] = map.starts[index] + map.bits(port).div_ceil(32);
        }
        map
    }

    /// The width of the whole port; zero if this top has no such port.
    pub(crate) fn bits(&self, port: Port) -> usize {
        let (channels, ranks, nvrams) = (self.channels, self.ranks, self.build.nvrams());
        port.width()
            * match port.scope() {
                _ if !port.is_built(self.is_buffered) => 0,
                Scope::Top => 1,
                Scope::Channel => channels,
                Scope::Bus => channels * self.buses,
                Scope::Rank => channels * ranks,
                Scope::Bank => channels * ranks * MAX_BANKS,
                Scope::Mover => matches!(self.build, Build::Hybrid(_)).into(),
                Scope::Nvram => nvrams,
                Scope::NvramLine => nvrams * self.word_lines,
                Scope::NvramBank => nvrams * self.nvram_banks,
                Scope::Cache => self.cache_ways.min(1),
                Scope::CacheWay => self.cache_ways,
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
}

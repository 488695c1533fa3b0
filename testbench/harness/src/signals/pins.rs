//! The devices' side of a frame of ports.

use twindimm_controller::cache::{SramAccess, SramData};
use twindimm_controller::dram::Pins;
use twindimm_controller::nvram::{self, CommandKind, Word};

use super::{Port, PortMap, bits};

impl PortMap {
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
        u16::MAX >> (16 - self.ranks_per_bus)
    }

    /// One DDR2 bus, as `frame` has it.
    pub(crate) fn pins(&self, frame: &[u32], bus: usize) -> Pins {
        let ranks = self.ranks_per_bus;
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

    /// An NVRAM's read data, as an input in a frame where it is still zero.
    #[inline]
    pub(crate) fn set_read_word(&self, frame: &mut [u32], nvram: usize, word: Option<&Word>) {
        if let Some(word) = word {
            self.set(frame, Port::NvRddataValid, nvram, true);
            self.set_word(frame, Port::NvRddata, nvram, word);
        }
    }

    #[inline]
    pub(super) fn set_word(&self, frame: &mut [u32], port: Port, nvram: usize, word: &Word) {
        let lines = word.0[..self.word_lines].as_flattened();
        self.set_bytes(frame, port, nvram * self.word_lines, lines);
    }

    fn word(&self, frame: &[u32], port: Port, nvram: usize) -> Word {
        let mut word = Word::default();
        let values = &frame[self.offset(port, nvram * self.word_lines) / 32..];
        let lines = word.0[..self.word_lines].as_flattened_mut();
        for (bytes, value) in lines.as_chunks_mut().0.iter_mut().zip(values) {
            *bytes = value.to_le_bytes();
        }
        word
    }

    /// The SRAM's outputs, as inputs in a frame where they are still zero.
    pub(crate) fn set_sram_data(&self, frame: &mut [u32], data: &SramData) {
        frame[self.words(Port::SramRdtags)].copy_from_slice(&data.tags[..self.cache_ways]);
        self.set_bytes(frame, Port::SramRddata, 0, &data.bytes);
    }

    /// The SRAM's pins, as `frame` has them.
    pub(crate) fn sram_access(&self, frame: &[u32]) -> SramAccess {
        let get = |port: Port| frame[self.words(port).start];
        let mut access = SramAccess::default();
        let SramAccess { tags, data } = &mut access;
        (tags.set, tags.reads) = (get(Port::SramSet), get(Port::SramReadTags) != 0);
        (tags.written_ways, tags.tag) = (get(Port::SramWriteWays), get(Port::SramWrtag));
        (data.block, data.reads) = (get(Port::SramBlock), get(Port::SramReadData) != 0);
        data.line.strobe = u64::from_le_bytes(self.bytes(frame, Port::SramStrobe, 0));
        let words = &frame[self.words(Port::SramWrdata)];
        for (bytes, word) in data.line.bytes.as_chunks_mut().0.iter_mut().zip(words) {
            *bytes = word.to_le_bytes();
        }
        access
    }

    /// One NVRAM's pins, as `frame` has them.
    pub(crate) fn nvram_pins(&self, frame: &[u32], nvram: usize) -> nvram::Pins {
        let get = |port: Port| bits::get(frame, self.offset(port, nvram), port.width());
        let mut pins = nvram::Pins::default();
        let code = (get(Port::NvCommand) as usize).checked_sub(1);
        pins.command = code.and_then(|code| CommandKind::ALL.get(code).copied());
        pins.bank = get(Port::NvBank) as u8;
        pins.row = get(Port::NvRow);
        pins.column = get(Port::NvColumn) as u16;
        if pins.command == Some(CommandKind::Write) {
            pins.wrdata = self.word(frame, Port::NvWrdata, nvram);
            pins.wrmask = self.word(frame, Port::NvWrmask, nvram);
        }
        pins.saves = get(Port::NvSave) != 0;
        pins.record.index = get(Port::NvRegion) as u16;
        pins.record.region.start = get(Port::NvStart);
        pins.record.region.gap = get(Port::NvGap);
        pins
    }
}

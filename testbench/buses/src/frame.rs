//! A module's inputs or its outputs in one clock, laid out as the Verilator bridge wants them.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use twindimm_verilator::Port;

#[derive(Debug)]
pub(crate) struct Frame {
    pub(crate) words: Vec<u32>,
    /// Each port's name and width.
    ports: Vec<(&'static str, u32)>,
    noise: Pcg64,
}

impl Frame {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            words: Vec::new(),
            ports: Vec::new(),
            noise: Pcg64::seed_from_u64(seed),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.words.clear();
        self.ports.clear();
    }

    pub(crate) fn ports(&self) -> Vec<Port> {
        let ports = self.ports.iter();
        ports.map(|&(name, width)| Port::new(name, width)).collect()
    }

    /// A packed array, from its element 0 up.
    pub(crate) fn array(
        &mut self,
        name: &'static str,
        width: u32,
        elements: impl IntoIterator<Item = impl Into<u128>>,
    ) {
        let mut bits = 0;
        for element in elements {
            let (mut value, mut left) = (element.into(), width);
            while left > 0 {
                let (used, taken) = (bits % 32, left.min(32 - bits % 32));
                if used == 0 {
                    self.words.push(0);
                }
                let last = self.words.len() - 1;
                self.words[last] |= (value as u32 & u32::MAX >> (32 - taken)) << used;
                (value, left, bits) = (value >> taken, left - taken, bits + taken);
            }
        }
        self.ports.push((name, bits));
    }

    pub(crate) fn number(&mut self, name: &'static str, width: u32, value: impl Into<u128>) {
        self.array(name, width, [value]);
    }

    pub(crate) fn bit(&mut self, name: &'static str, value: bool) {
        self.number(name, 1, value);
    }

    pub(crate) fn bytes(&mut self, name: &'static str, bytes: &[u8]) {
        self.array(name, 8, bytes.iter().copied());
    }

    /// An input channel. While it is not valid, its other ports carry noise, which must not matter.
    pub(crate) fn offer<T: Default>(
        &mut self,
        valid: &'static str,
        item: Option<T>,
        add: impl FnOnce(&mut Self, T),
    ) {
        let is_valid = item.is_some();
        self.bit(valid, is_valid);
        let first = self.words.len();
        add(self, item.unwrap_or_default());
        if !is_valid {
            self.noise.fill(&mut self.words[first..]);
        }
    }

    /// One line for each port whose value in `verilog` is not the one here.
    pub(crate) fn differences(&self, verilog: &[u32]) -> String {
        let hex = |words: &[u32]| {
            let digits: String = words.iter().rev().map(|it| format!("{it:08x}")).collect();
            format!("0x{:0>1}", digits.trim_start_matches('0'))
        };
        let (mut text, mut first) = (String::new(), 0);
        for &(name, width) in &self.ports {
            let words = first..first + width.div_ceil(32) as usize;
            first = words.end;
            let (rust, verilog) = (hex(&self.words[words.clone()]), hex(&verilog[words]));
            if rust != verilog {
                text += &format!("\n{name}: Rust {rust}, Verilog {verilog}");
            }
        }
        text
    }
}

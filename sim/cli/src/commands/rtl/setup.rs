//! A configuration as its tops, their parameters and its register writes, in four languages.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};
use twindimm_controller::Build;
use twindimm_controller::registers::Block;
use twindimm_memory::Config;
use twindimm_memory::programming::{self, RegisterValue};

use super::names;

const FORMAT_VERSION: u32 = 1;

pub(super) struct Setup<'a> {
    config: &'a Config,
    pub(super) memory: Build,
    pub(super) cache: Option<Build>,
    pub(super) writes: Vec<RegisterValue>,
    names: BTreeMap<u16, String>,
}

impl<'a> Setup<'a> {
    pub(super) fn new(config: &'a Config) -> Self {
        Self {
            config,
            memory: programming::build(config),
            cache: programming::cache_build(config),
            writes: programming::start_up(config),
            names: names::by_address(),
        }
    }

    /// Each file's name and text.
    pub(super) fn files(&self) -> [(&'static str, String); 4] {
        [
            ("twindimm_setup.hex", self.memory_image()),
            ("twindimm_setup.svh", self.verilog_header()),
            ("twindimm_setup.h", self.c_header()),
            ("twindimm_setup.json", format!("{:#}\n", self.json())),
        ]
    }

    /// Each top, with the prefix of its macros.
    fn tops(&self) -> impl Iterator<Item = (&'static str, Build)> {
        let cache = self.cache.map(|cache| ("TWINDIMM_CACHE", cache));
        [("TWINDIMM", self.memory)].into_iter().chain(cache)
    }

    /// What is not a top's, by name.
    fn figures(&self) -> [(&'static str, u64); 2] {
        [
            ("clock_ps", self.config.timing.t_ck_ns.picoseconds()),
            ("lines", programming::reachable_lines(self.config)),
        ]
    }

    /// The macros that both headers have, each on a line that starts with `define`.
    fn numbers(&self, define: &str, literal: fn(u64) -> String) -> String {
        let own = [
            ("setup_version", FORMAT_VERSION.into()),
            ("writes", self.writes.len() as u64),
        ];
        let own = own.into_iter().chain(self.figures());
        let own = own.map(|(name, value)| (format!("TWINDIMM_{}", name.to_uppercase()), value));
        let parameters = self.tops().flat_map(|(prefix, build)| {
            let parameters = build.parameters().into_iter();
            parameters.map(move |(name, value)| (format!("{prefix}_{name}"), value.into()))
        });
        own.chain(parameters)
            .map(|(name, value)| format!("{define} {name} {}\n", literal(value)))
            .collect()
    }

    fn each_write(&self, line: impl Fn(u16, u32) -> String) -> String {
        let line = |&(address, value): &RegisterValue| {
            format!("{} // {}\n", line(address, value), self.names[&address])
        };
        self.writes.iter().map(line).collect()
    }

    fn memory_image(&self) -> String {
        let words = self.each_write(|address, value| format!("{address:04x}_{value:08x}"));
        format!(
            "// twindimm register writes, version {FORMAT_VERSION}. For $readmemh; make them in this order.\n\
             // Bits 47 to 32 are reg_address_i, and bits 31 to 0 are reg_wdata_i.\n\
             {words}"
        )
    }

    fn verilog_header(&self) -> String {
        // A number without a size has only 32 bits, with a sign.
        let numbers = self.numbers("`define", |value| match i32::try_from(value) {
            Ok(_) => value.to_string(),
            Err(_) => format!("64'd{value}"),
        });
        let top = |(prefix, build): (&str, Build)| {
            let values = build.parameters().into_iter();
            let values = Vec::from_iter(values.map(|(name, value)| format!(".{name}({value})")));
            let (top, values) = (build.top(), values.join(", "));
            format!("`define {prefix}_TOP {top}\n`define {prefix}_PARAMETERS {values}\n")
        };
        let tops: String = self.tops().map(top).collect();
        format!(
            "// twindimm set-up. Use it as in: `TWINDIMM_TOP #(`TWINDIMM_PARAMETERS) u_memory (...);\n\
             `ifndef TWINDIMM_SETUP_VERSION\n\
             {numbers}{tops}\
             `endif\n"
        )
    }

    fn c_header(&self) -> String {
        let numbers = self.numbers("#define", |value| value.to_string());
        let is_built = |block: &&Block| self.tops().any(|(_, build)| block.is_in(build));
        let blocks = Block::ALL.iter().filter(is_built);
        let addresses: String = blocks.map(|&block| names::macros(block)).collect();
        let rows =
            self.each_write(|address, value| format!("    {{{address:#05x}, {value:#010x}}},"));
        format!(
            "// twindimm set-up. After reset, make these writes in order, and wait for ready_o.\n\
             #ifndef TWINDIMM_SETUP_VERSION\n\
             {numbers}\n\
             #include <stdint.h>\n\n\
             // An address is a register's number, not a byte address.\n\
             {addresses}\n\
             static const struct twindimm_write {{\n    uint16_t address;\n    uint32_t value;\n\
             }} twindimm_writes[TWINDIMM_WRITES] = {{\n\
             {rows}}};\n\
             #endif\n"
        )
    }

    fn json(&self) -> Value {
        let parameters = |build: Build| {
            let values = build.parameters().into_iter();
            Map::from_iter(values.map(|(name, value)| (name.to_owned(), value.into())))
        };
        let write = |&(address, value): &RegisterValue| json!({"address": address, "name": self.names[&address], "value": value});
        let cache = |cache: Build| json!({"top": cache.top(), "parameters": parameters(cache)});
        let mut fields = json!({
            "format_version": FORMAT_VERSION,
            "top": self.memory.top(),
            "parameters": parameters(self.memory),
            "cache": self.cache.map(cache),
        });
        for (name, value) in self.figures() {
            fields[name] = value.into();
        }
        fields["writes"] = self.writes.iter().map(write).collect();
        fields["config"] = json!(self.config);
        fields
    }
}

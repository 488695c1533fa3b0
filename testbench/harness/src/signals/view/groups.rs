//! The order in which a viewer lists the signals.

use twindimm_waveforms::Group;

use super::{Port, View};

const COMMAND_PINS: &str = "command dfi_bank dfi_address dfi_wrdata_en dfi_rddata_valid";
const OTHER_PINS: &str =
    "dfi_ras_n dfi_cas_n dfi_we_n dfi_wrdata dfi_wrdata_mask dfi_rddata_en dfi_rddata";
const ORDER_PORTS: &str =
    "order_valid order_ready order_source order_target order_lines order_swap order_lines_left";
const NVRAM_PINS: &str = "command bank row column rddata_valid queue_level write_batch";

fn cache_groups(group: impl Fn(&str, &str) -> Group) -> [Group; 6] {
    let to_memory = "mem_req_valid mem_req_ready mem_req_write mem_req_id mem_req_line_address mem_rsp_valid mem_rsp_ready mem_rsp_id";
    [
        group(
            "",
            "mode lookup_step step req_valid req_ready req_write req_id req_line_address rsp_valid rsp_id",
        ),
        group(
            " SRAM",
            "sram_set sram_read_tags sram_write_ways sram_wrtag sram_block sram_read_data sram_strobe",
        ),
        group(" to memory", to_memory).collapsed(),
        group(
            " data",
            "req_data req_strobe sram_wrdata sram_rddata rsp_ready rsp_data",
        )
        .collapsed(),
        group(" self-test", "test_fails test_block test_tag test_data").collapsed(),
        group(
            " registers",
            "reg_valid reg_write reg_address reg_wdata reg_rdata",
        )
        .collapsed(),
    ]
}

impl View {
    /// The signals in the order in which a viewer should list them.
    pub fn groups(&self) -> Vec<Group> {
        self.groups_under(Self::TOP, "")
    }

    pub(crate) fn groups_under(&self, top: &str, title: &str) -> Vec<Group> {
        let group = |name: &str, scope: &str, signals: &str| {
            let names = signals
                .split(' ')
                .map(|signal| format!("{top}{scope}.{signal}"));
            Group::new(format!("{title}{name}"), names)
        };
        let mut groups = Vec::new();
        if self.maps.iter().any(|map| map.build.cache().is_some()) {
            groups.extend(cache_groups(|name, signals| {
                group(&format!("cache{name}"), ".cache", signals)
            }));
        }
        if self.maps[0].build.cache().is_none() {
            groups.extend(self.memory_groups(group));
        }
        groups
    }

    fn memory_groups(&self, group: impl Fn(&str, &str, &str) -> Group) -> Vec<Group> {
        let mut groups = vec![
            group(
                "requests",
                "",
                "cycle req_valid req_ready req_write req_id req_line_address",
            ),
            group("responses", "", "rsp_valid rsp_write rsp_id rsp_row"),
        ];
        let is_buffered = self.maps[0].is_buffered;
        for channel in 0..self.maps[0].channels {
            let group = |name: &str, scope: &str, signals: &str| {
                group(
                    &format!("channel {channel}{name}"),
                    &format!(".channel{channel}{scope}"),
                    signals,
                )
            };
            if is_buffered {
                groups.extend(self.chain_groups(group));
            } else {
                groups.push(group(
                    "",
                    "",
                    &format!("{COMMAND_PINS} queue_level write_batch"),
                ));
            }
            for rank in 0..self.populated.ranks {
                let states = (0..self.populated.banks).map(|bank| format!(" bank{bank}.state"));
                let signals = states.fold(
                    "dfi_cs_n dfi_cke dfi_odt power_state refreshes_owed".to_owned(),
                    |all, state| all + &state,
                );
                let open = group(&format!(" rank {rank}"), &format!(".rank{rank}"), &signals);
                let is_open = channel == 0 && rank < 2 && !is_buffered;
                groups.push(if is_open { open } else { open.collapsed() });
            }
            if !is_buffered {
                groups.push(group(" pins", "", OTHER_PINS).collapsed());
            }
        }
        if self.maps[0].bits(Port::OrderValid) > 0 {
            groups.insert(2, group("page mover", "", ORDER_PORTS));
        }
        groups.extend(self.nvram_groups(&group));
        groups.push(group("data", "", "req_data req_strobe rsp_ready rsp_data").collapsed());
        let registers = "ready reg_valid reg_write reg_address reg_wdata reg_rdata";
        groups.push(group("registers", "", registers).collapsed());
        if is_buffered {
            let faults = "fault_channel fault_dimm fault_south fault_north";
            groups.push(group("bit errors", "", faults).collapsed());
        }
        groups
    }

    fn nvram_groups(&self, group: impl Fn(&str, &str, &str) -> Group) -> Vec<Group> {
        let data = match self.maps[0].word_lines {
            1 => "wrdata wrmask rddata bits_programmed",
            _ => "wrdata0 wrdata1 wrmask0 wrmask1 rddata0 rddata1 bits_programmed",
        };
        let mut groups = Vec::new();
        for (nvram, &banks) in self.populated.nvram_banks.iter().enumerate() {
            let group = |name: &str, signals: &str| {
                group(
                    &format!("NVRAM {nvram}{name}"),
                    &format!(".nvram{nvram}"),
                    signals,
                )
            };
            let states: Vec<_> = (0..banks).map(|bank| format!("bank{bank}.state")).collect();
            let states = group(" banks", &states.join(" "));
            groups.extend([
                group("", NVRAM_PINS),
                group(" Start-Gap", "gap_state save region start gap"),
                if self.maps[0].channels == 0 {
                    states
                } else {
                    states.collapsed()
                },
                group(" data", data).collapsed(),
            ]);
        }
        groups
    }

    /// Hop after hop, so that a command and its answer show as diagonals.
    fn chain_groups(&self, group: impl Fn(&str, &str, &str) -> Group) -> Vec<Group> {
        let dimms = 0..self.populated.dimms;
        let along = |signal: &str| {
            let names: Vec<_> = dimms
                .clone()
                .map(|dimm| format!("dimm{dimm}.{signal}"))
                .collect();
            names.join(" ")
        };
        let first_frame =
            "dimm0.south_kind dimm0.slot_a dimm0.slot_a_rank dimm0.slot_b dimm0.slot_c";
        let mut groups = vec![
            group("", "", &format!("link_state queue_level {first_frame}")),
            group(" southbound", "", &along("slot_a")),
            group(" commands", "", &along("command")),
            group(" northbound", "", &along("north_kind")),
        ];
        let frames = "amb_state south_kind slot_a slot_a_rank slot_b slot_b_rank slot_c slot_c_rank south north";
        groups.extend(dimms.clone().map(|dimm| {
            let signals = format!("{frames} {COMMAND_PINS} {OTHER_PINS}");
            group(&format!(" DIMM {dimm}"), &format!(".dimm{dimm}"), &signals).collapsed()
        }));
        groups
    }
}

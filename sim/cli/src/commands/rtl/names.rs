//! The registers' names.

use std::collections::BTreeMap;

use heck::ToShoutySnakeCase;
use twindimm_controller::registers::Block;

/// By address, as in `TRcd` and `PowerDown[1]`.
pub(super) fn by_address() -> BTreeMap<u16, String> {
    let mut names = BTreeMap::new();
    for register in Block::ALL.iter().flat_map(|block| block.registers()) {
        for (index, address) in register.addresses().enumerate() {
            let name = match register.count {
                1 => register.name.to_owned(),
                _ => format!("{}[{index}]", register.name),
            };
            names.insert(address, name);
        }
    }
    names
}

/// C macros for the addresses of a block's registers, as in `TWINDIMM_DRAM_T_RCD`.
pub(super) fn macros(block: Block) -> String {
    let lines = block.registers().into_iter().map(|register| {
        let name = format!("twindimm {block:?} {}", register.name).to_shouty_snake_case();
        format!("#define {name} {:#05x}\n", register.address)
    });
    lines.collect()
}

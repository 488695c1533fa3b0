//! The name, the width and the labels of every signal.

use twindimm_controller::dram::{BankState, MAX_BANKS, PowerState};
use twindimm_controller::fbdimm::{AmbState, LinkState};
use twindimm_controller::{RowOutcome, cache, nvram};
use twindimm_waveforms::Signal;

use super::{Source, decode};
use crate::signals::ports::Scope;
use crate::signals::{Port, PortMap};

const DATA_PORTS: [Port; 10] = [
    Port::ReqData,
    Port::ReqStrobe,
    Port::RspData,
    Port::Rddata,
    Port::Wrdata,
    Port::WrdataMask,
    Port::NvRddata,
    Port::NvWrdata,
    Port::NvWrmask,
    Port::NvBitsProgrammed,
];

/// The signals that name what a bus's pins and frames say.
fn decoded(scope: &str, bus: usize, is_buffered: bool) -> Vec<(Signal, Source)> {
    let signal = |name: &str| Signal::new(format!("{scope}.{name}"), 4);
    let mut signals = vec![(
        signal("command").with_labels(&decode::COMMANDS),
        Source::Command { bus },
    )];
    if is_buffered {
        signals.push((
            signal("south_kind").with_labels(&decode::SOUTH),
            Source::SouthKind { bus },
        ));
        signals.push((
            signal("north_kind").with_labels(&decode::NORTH),
            Source::NorthKind { bus },
        ));
        for (slot, name) in ["slot_a", "slot_b", "slot_c"].into_iter().enumerate() {
            signals.push((
                signal(name).with_labels(&decode::SLOTS),
                Source::Slot { bus, slot },
            ));
            signals.push((
                signal(&format!("{name}_rank")),
                Source::SlotRank { bus, slot },
            ));
        }
    }
    signals
}

pub(super) fn signals(top: &str, maps: &[PortMap], has_data: bool) -> Vec<(Signal, Source)> {
    let mut signals = vec![(
        Signal::new(format!("{top}.cycle"), 64).signed(),
        Source::Cycle,
    )];
    for (index, map) in maps.iter().enumerate() {
        let scope = match map.build.cache() {
            Some(_) => format!("{top}.cache"),
            None => top.to_owned(),
        };
        signals.extend(signals_of_top(&scope, index, map, has_data));
    }
    signals
}

fn signals_of_top(top: &str, index: usize, map: &PortMap, has_data: bool) -> Vec<(Signal, Source)> {
    let (buses, ranks) = (map.buses, map.ranks);
    let bus_scope = |bus: usize| match map.is_buffered {
        true => format!("{top}.channel{}.dimm{}", bus / buses, bus % buses),
        false => format!("{top}.channel{bus}"),
    };
    let mut signals = Vec::new();
    for bus in 0..map.channels * buses {
        signals.extend(decoded(&bus_scope(bus), bus, map.is_buffered));
    }
    for &port in Port::ALL.iter().filter(|&&port| port != Port::Reset) {
        let name = &port.name()[..port.name().len() - "_o".len()];
        let name = name.trim_start_matches("nv_");
        for element in 0..map.bits(port) / port.width() {
            let rank_scope = |rank: usize| format!("channel{}.rank{}", rank / ranks, rank % ranks);
            let name = match port.scope() {
                Scope::Top | Scope::Mover | Scope::Cache => format!("{top}.{name}"),
                Scope::CacheWay => format!("{top}.{name}{element}"),
                Scope::Channel => format!("{top}.channel{element}.{name}"),
                Scope::Bus => format!("{}.{name}", bus_scope(element)),
                Scope::Rank => format!("{top}.{}.{name}", rank_scope(element)),
                Scope::Bank => format!(
                    "{top}.{}.bank{}.state",
                    rank_scope(element / MAX_BANKS),
                    element % MAX_BANKS
                ),
                Scope::NvramLine if map.word_lines > 1 => {
                    let (nvram, line) = (element / map.word_lines, element % map.word_lines);
                    format!("{top}.nvram{nvram}.{name}{line}")
                }
                Scope::Nvram | Scope::NvramLine => format!("{top}.nvram{element}.{name}"),
                Scope::NvramBank => {
                    let (nvram, bank) = (element / map.nvram_banks, element % map.nvram_banks);
                    format!("{top}.nvram{nvram}.bank{bank}.state")
                }
            };
            let signal = Signal::new(name, port.width() as u32);
            let signal = match port {
                Port::PowerState => signal.with_labels(&PowerState::NAMES),
                Port::BankState => signal.with_labels(&BankState::NAMES),
                Port::LinkState => signal.with_labels(&LinkState::NAMES),
                Port::AmbState => signal.with_labels(&AmbState::NAMES),
                Port::NvCommand => signal.with_labels(&decode::NVRAM_COMMANDS),
                Port::NvBankState => signal.with_labels(&nvram::BankState::NAMES),
                Port::NvGapState => signal.with_labels(&nvram::GapState::NAMES),
                Port::Mode => signal.with_labels(&cache::Mode::NAMES),
                Port::LookupStep => signal.with_labels(&cache::LookupStep::NAMES),
                Port::Step => signal.with_labels(&cache::Step::NAMES),
                Port::RspRow | Port::MemRspRow => signal.with_labels(&RowOutcome::NAMES),
                _ if !has_data && DATA_PORTS.contains(&port) => signal.unknown(),
                _ => signal,
            };
            signals.push((
                signal,
                Source::Element {
                    top: index,
                    port,
                    element,
                },
            ));
        }
    }
    signals
}

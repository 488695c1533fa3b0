//! The signal hierarchy that waveforms from either engine share.

use twindimm_controller::dram::{BankState, MAX_BANKS, Pins, PowerState};
use twindimm_controller::{CommandKind, RowOutcome};
use twindimm_memory::{Config, programming};
use twindimm_waveforms::{Group, Layout, Signal};

use super::ports::Scope;
use super::{Port, PortMap, bits};

/// What the `command` signal shows. The first twelve are [`CommandKind`]'s.
const COMMANDS: [&str; 14] = {
    let mut names = ["MRS"; 14];
    let mut index = 0;
    while index < CommandKind::ALL.len() {
        names[index] = CommandKind::ALL[index].mnemonic();
        index += 1;
    }
    names[NO_COMMAND as usize] = "-";
    names
};
const MODE_REGISTER_SET: u32 = 12;
const NO_COMMAND: u32 = 13;

const DATA_PORTS: [Port; 6] = [
    Port::ReqData,
    Port::ReqStrobe,
    Port::RspData,
    Port::Rddata,
    Port::Wrdata,
    Port::WrdataMask,
];

/// Where a signal's value comes from.
#[derive(Clone, Copy, Debug)]
enum Source {
    Cycle,
    Command { channel: usize },
    Element { port: Port, element: usize },
}

/// Turns frames of ports into frames of named signals, such as `twindimm.channel0.rank1.power_state`.
#[derive(Clone, Debug)]
pub struct View {
    map: PortMap,
    layout: Layout,
    sources: Vec<Source>,
    frame: Vec<u32>,
    /// By channel: CKE in the last cycle, and the ranks in self-refresh then.
    earlier: Vec<(u16, u16)>,
    /// The ranks and banks that the configuration populates.
    populated: (usize, usize),
}

impl View {
    /// The top scope of a waveform.
    pub const TOP: &str = "twindimm";
    /// The clock's name in a waveform.
    pub const CLOCK: &str = "twindimm.clk";

    /// The signals of the controller that runs `config`. Without data, the data buses are unknown.
    pub fn new(config: &Config, has_data: bool) -> Self {
        Self::under(Self::TOP, config, has_data)
    }

    pub(crate) fn under(top: &str, config: &Config, has_data: bool) -> Self {
        let map = PortMap::new(programming::parameters(config));
        let (signals, sources): (Vec<_>, _) = signals(top, &map, has_data).into_iter().unzip();
        let layout = Layout::new(signals).expect("the ports' names are distinct identifiers");
        Self {
            earlier: vec![(0, 0); map.parameters.channels()],
            populated: (config.memory.ranks as usize, config.device.banks() as usize),
            frame: layout.frame(),
            map,
            layout,
            sources,
        }
    }

    /// The signals, and their places in the frames that this view makes.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn signals(&self, top: &str) -> impl Iterator<Item = Signal> + use<> {
        signals(top, &self.map, true)
            .into_iter()
            .map(|(signal, _)| signal)
    }

    /// Whether each signal, in the layout's order, is an output port or a part of one.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = Option<Port>> {
        self.sources.iter().map(|source| match *source {
            Source::Element { port, .. } if !port.is_input() => Some(port),
            _ => None,
        })
    }

    /// The signals of one cycle. CKE commands need the cycle before to have been shown too.
    pub(crate) fn show(&mut self, cycle: i64, ports: &[u32]) -> &[u32] {
        for index in 0..self.sources.len() {
            let field = &self.layout.fields()[index];
            match self.sources[index] {
                Source::Cycle => field.set(&mut self.frame, cycle as u64),
                Source::Command { channel } => {
                    let pins = self.map.pins(ports, channel);
                    let command = decode(&pins, &mut self.earlier[channel], cycle);
                    field.set(&mut self.frame, command.into());
                }
                Source::Element { port, element } => {
                    let offsets = (self.map.offset(port, element)..).step_by(32);
                    for (word, offset) in self.frame[field.range()].iter_mut().zip(offsets) {
                        *word = bits::get(ports, offset, port.width().min(32));
                    }
                }
            }
        }
        for (channel, (_, self_refreshing)) in self.earlier.iter_mut().enumerate() {
            let ranks = self.map.parameters.ranks();
            for rank in 0..ranks {
                let offset = self.map.offset(Port::PowerState, channel * ranks + rank);
                let is_asleep = bits::get(ports, offset, 2) == PowerState::SelfRefresh as u32;
                *self_refreshing |= u16::from(is_asleep) << rank;
            }
        }
        &self.frame
    }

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
        let (ranks, banks) = self.populated;
        let mut groups = vec![
            group(
                "requests",
                "",
                "cycle req_valid req_ready req_write req_id req_line_address",
            ),
            group("responses", "", "rsp_valid rsp_write rsp_id rsp_row"),
        ];
        for channel in 0..self.earlier.len() {
            let scope = format!(".channel{channel}");
            let pins = "command dfi_bank dfi_address dfi_wrdata_en dfi_rddata_valid queue_level write_batch";
            groups.push(group(&format!("channel {channel}"), &scope, pins));
            for rank in 0..ranks {
                let states = (0..banks).map(|bank| format!(" bank{bank}.state"));
                let signals = states.fold(
                    "dfi_cs_n dfi_cke dfi_odt power_state refreshes_owed".to_owned(),
                    |all, state| all + &state,
                );
                let open = group(
                    &format!("channel {channel} rank {rank}"),
                    &format!("{scope}.rank{rank}"),
                    &signals,
                );
                groups.push(if channel == 0 && rank < 2 {
                    open
                } else {
                    open.collapsed()
                });
            }
            let strobes =
                "dfi_ras_n dfi_cas_n dfi_we_n dfi_wrdata dfi_wrdata_mask dfi_rddata_en dfi_rddata";
            groups.push(group(&format!("channel {channel} pins"), &scope, strobes).collapsed());
        }
        groups.push(group("data", "", "req_data req_strobe rsp_ready rsp_data").collapsed());
        groups.push(
            group(
                "registers",
                "",
                "ready reg_valid reg_write reg_address reg_wdata reg_rdata",
            )
            .collapsed(),
        );
        groups
    }
}

fn signals(top: &str, map: &PortMap, has_data: bool) -> Vec<(Signal, Source)> {
    let (channels, ranks) = (map.parameters.channels(), map.parameters.ranks());
    let mut signals = vec![(
        Signal::new(format!("{top}.cycle"), 64).signed(),
        Source::Cycle,
    )];
    for channel in 0..channels {
        let command = Signal::new(format!("{top}.channel{channel}.command"), 4);
        signals.push((command.with_labels(&COMMANDS), Source::Command { channel }));
    }
    for &port in Port::ALL.iter().filter(|&&port| port != Port::Reset) {
        let name = &port.name()[..port.name().len() - "_o".len()];
        for element in 0..map.bits(port) / port.width() {
            let rank_scope = |rank: usize| format!("channel{}.rank{}", rank / ranks, rank % ranks);
            let name = match port.scope() {
                Scope::Top => format!("{top}.{name}"),
                Scope::Channel => format!("{top}.channel{element}.{name}"),
                Scope::Rank => format!("{top}.{}.{name}", rank_scope(element)),
                Scope::Bank => format!(
                    "{top}.{}.bank{}.state",
                    rank_scope(element / MAX_BANKS),
                    element % MAX_BANKS
                ),
            };
            let signal = Signal::new(name, port.width() as u32);
            let signal = match port {
                Port::PowerState => signal.with_labels(&PowerState::NAMES),
                Port::BankState => signal.with_labels(&BankState::NAMES),
                Port::RspRow => signal.with_labels(&RowOutcome::NAMES),
                _ if !has_data && DATA_PORTS.contains(&port) => signal.unknown(),
                _ => signal,
            };
            signals.push((signal, Source::Element { port, element }));
        }
    }
    signals
}

/// Names what the pins say, for the eye only: the device model decodes them for itself.
fn decode(pins: &Pins, (earlier_cke, self_refreshing): &mut (u16, u16), cycle: i64) -> u32 {
    use CommandKind::*;
    let (fell, rose) = (*earlier_cke & !pins.cke, pins.cke & !*earlier_cke);
    let leaves_self_refresh = rose & *self_refreshing != 0;
    *earlier_cke = pins.cke;
    *self_refreshing &= !rose;
    let has_a10 = pins.address & Pins::A10 != 0;
    let kind = match (pins.cs != 0).then_some((pins.ras, pins.cas, pins.we)) {
        Some((true, true, true)) => return MODE_REGISTER_SET,
        Some((true, true, false)) => [Refresh, SelfRefreshEntry][usize::from(fell != 0)],
        Some((true, false, false)) => Activate,
        Some((true, false, true)) => [Precharge, PrechargeAll][usize::from(has_a10)],
        Some((false, true, false)) => [Read, ReadAutoPrecharge][usize::from(has_a10)],
        Some((false, true, true)) => [Write, WriteAutoPrecharge][usize::from(has_a10)],
        _ if fell != 0 => PowerDownEntry,
        _ if leaves_self_refresh => SelfRefreshExit,
        _ if rose != 0 && cycle >= 0 => PowerDownExit,
        _ => return NO_COMMAND,
    };
    kind as u32
}

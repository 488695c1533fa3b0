//! Draws a chain's signals as a text timing diagram.

use twindimm_waveforms::Diagram;

use super::of_dimm;
use crate::support::Waves;

/// What a diagram shows. The numbers are DIMMs.
#[derive(Clone, Copy)]
pub(super) enum Column {
    /// Requests as they are taken, and responses with what they cost their bank.
    Ports,
    Link,
    /// The cycles in which a southbound bit is flipped.
    Errors,
    /// The frame that is sent to an AMB, with the ranks of its commands.
    Frame(u64),
    /// That frame's command A, or else its kind, for each AMB up to this one.
    SouthTo(u64),
    /// The frame that each AMB sends, from this one back to the first.
    NorthFrom(u64),
    /// The reset and resume frames that are sent to an AMB.
    Recovery(u64),
    Alerts(u64),
    Amb(u64),
    Pins(u64),
    ReadData(u64),
    WriteData(u64),
}

pub(super) fn draw(waves: &Waves, columns: &[Column]) -> Diagram {
    let diagram = Diagram::new().numbered_from(waves.frames[0].0 as u64);
    let add = |diagram, column: &Column| column.add_to(diagram, waves);
    columns.iter().fold(diagram, add)
}

impl Column {
    fn add_to(self, diagram: Diagram, waves: &Waves) -> Diagram {
        let levels = |dimm, name| waves.levels(&of_dimm(dimm, name));
        match self {
            Self::Ports => diagram
                .event("request", waves.requests())
                .event("response", waves.responses()),
            Self::Link => diagram.state("link", waves.labels("channel0.link_state")),
            Self::Errors => {
                let is_flipped = |bits: String| bits.contains(|digit| !"0x".contains(digit));
                let flips = waves.labels("fault_south").into_iter().map(is_flipped);
                diagram.level("flip", flips)
            }
            Self::Frame(dimm) => {
                let kinds = events(waves, dimm, "south_kind");
                let diagram = diagram.event(&format!("to {dimm}"), kinds);
                ["A", "B", "C"].iter().fold(diagram, |diagram, name| {
                    diagram.event(name, slot(waves, dimm, name))
                })
            }
            Self::SouthTo(last) => (0..=last).fold(diagram, |diagram, dimm| {
                let frames = events(waves, dimm, "slot_a").zip(events(waves, dimm, "south_kind"));
                let frames = frames.map(|(a, kind)| if a.is_empty() { kind } else { a });
                diagram.event(&format!("to {dimm}"), frames)
            }),
            Self::NorthFrom(last) => (0..=last).rev().fold(diagram, |diagram, dimm| {
                diagram.event(&format!("from {dimm}"), events(waves, dimm, "north_kind"))
            }),
            Self::Recovery(dimm) => {
                let kinds = events(waves, dimm, "south_kind");
                let is_shown = |kind: &String| ["RESET", "RESUME"].contains(&kind.as_str());
                let kinds = kinds.map(|kind| Some(kind).filter(is_shown).unwrap_or_default());
                diagram.state(&format!("to {dimm}"), kinds)
            }
            Self::Alerts(dimm) => {
                let alerts = events(waves, dimm, "north_kind").map(|kind| kind == "ALERT");
                diagram.level(&format!("alert {dimm}"), alerts)
            }
            Self::Amb(dimm) => {
                let states = waves.labels(&of_dimm(dimm, "amb_state"));
                diagram.state(&format!("amb {dimm}"), states)
            }
            Self::Pins(dimm) => {
                diagram.event(&format!("pins {dimm}"), events(waves, dimm, "command"))
            }
            Self::ReadData(dimm) => diagram.level("dq in", levels(dimm, "dfi_rddata_valid")),
            Self::WriteData(dimm) => diagram.level("dq out", levels(dimm, "dfi_wrdata_en")),
        }
    }
}

fn events(waves: &Waves, dimm: u64, signal: &str) -> impl Iterator<Item = String> {
    let labels = waves.labels(&of_dimm(dimm, signal)).into_iter();
    labels.map(|label| if label == "-" { String::new() } else { label })
}

fn slot(waves: &Waves, dimm: u64, name: &str) -> Vec<String> {
    let slot = format!("slot_{}", name.to_lowercase());
    let ranks = waves.values(&of_dimm(dimm, &format!("{slot}_rank")));
    let describe = |(command, rank): (String, u64)| match command.is_empty() {
        true => command,
        false => format!("{command} r{rank}"),
    };
    events(waves, dimm, &slot)
        .zip(ranks)
        .map(describe)
        .collect()
}

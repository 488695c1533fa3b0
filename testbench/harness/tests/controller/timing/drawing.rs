//! Draws the first channel's signals as a text timing diagram.

use twindimm_waveforms::Diagram;

use crate::support::Waves;

/// What a diagram shows beside the commands. The numbers are ranks.
#[derive(Clone, Copy)]
pub(super) enum Column {
    /// Requests as they are taken, and responses with what they cost their bank.
    Ports,
    /// The state of a rank's first bank.
    Bank(u8),
    Cke(u8),
    Odt(u8),
    Owed(u8),
    Power(u8),
    DataBus,
    Ready,
}

pub(super) fn draw(waves: &Waves, columns: &[Column]) -> Diagram {
    let first_cycle = u64::try_from(waves.frames[0].0).unwrap_or(0);
    let diagram = Diagram::new()
        .numbered_from(first_cycle)
        .event("command", commands(waves));
    let add = |diagram, column: &Column| column.add_to(diagram, waves);
    columns.iter().fold(diagram, add)
}

impl Column {
    fn add_to(self, diagram: Diagram, waves: &Waves) -> Diagram {
        let levels = |rank, name| waves.levels(&format!("channel0.rank{rank}.{name}"));
        let labels = |rank, name| waves.labels(&format!("channel0.rank{rank}.{name}"));
        match self {
            Self::Ports => diagram
                .event("request", waves.requests())
                .event("response", waves.responses()),
            Self::Bank(rank) => diagram.state(&format!("r{rank} b0"), labels(rank, "bank0.state")),
            Self::Cke(rank) => diagram.level(&format!("cke{rank}"), levels(rank, "dfi_cke")),
            Self::Odt(rank) => diagram.level(&format!("odt{rank}"), levels(rank, "dfi_odt")),
            Self::Owed(rank) => {
                let owed = waves.values(&format!("channel0.rank{rank}.refreshes_owed"));
                diagram.state(&format!("r{rank} owes"), owed.iter().map(u64::to_string))
            }
            Self::Power(rank) => {
                diagram.state(&format!("r{rank} power"), labels(rank, "power_state"))
            }
            Self::DataBus => diagram
                .level("dq in", waves.levels("channel0.dfi_rddata_valid"))
                .level("dq out", waves.levels("channel0.dfi_wrdata_en")),
            Self::Ready => diagram.level("ready", waves.levels("ready")),
        }
    }
}

/// Each cycle's command, as in `ACT r0 b3 row 1`; empty if there is none.
pub(super) fn commands(waves: &Waves) -> Vec<String> {
    let per_rank = |name| [0, 1].map(|rank| waves.levels(&format!("channel0.rank{rank}.{name}")));
    let (cs_n, cke) = (per_rank("dfi_cs_n"), per_rank("dfi_cke"));
    let banks = waves.values("channel0.dfi_bank");
    let addresses = waves.values("channel0.dfi_address");
    let describe = |(now, name): (usize, String)| {
        let is_addressed =
            |&rank: &usize| !cs_n[rank][now] || cke[rank][now] != cke[rank][now.saturating_sub(1)];
        let ranks = (0..2).filter(is_addressed).map(|rank| format!(" r{rank}"));
        let (ranks, bank, address) = (ranks.collect::<String>(), banks[now], addresses[now]);
        match name.as_str() {
            "-" => String::new(),
            "MRS" => {
                let register = ["MR", "EMR1", "EMR2", "EMR3"][bank as usize];
                format!("{register}={address:#05x}{ranks}")
            }
            "ACT" => format!("ACT{ranks} b{bank} row {address}"),
            "RD" | "RDA" | "WR" | "WRA" => format!("{name}{ranks} b{bank} col {}", address % 1024),
            "PRE" => format!("PRE{ranks} b{bank}"),
            _ => name + &ranks,
        }
    };
    let names = waves.labels("channel0.command").into_iter();
    names.enumerate().map(describe).collect()
}

//! Text timing diagrams that read well in a diff.

use std::fmt;

const LOW: &str = "|";
const HIGH: &str = "|##";
/// A state that holds its value from the row above.
const HELD: &str = ":";
/// A state that has just become empty.
const CLEARED: &str = "-";

/// A timing diagram with time running down: one row per cycle and one column per signal.
///
/// Runs of cycles in which nothing happens fold into one row, so a changed delay is a changed line.
///
/// ```
/// use twindimm_waveforms::Diagram;
///
/// let diagram = Diagram::new()
///     .numbered_from(10)
///     .level("cke", [false, true, true, true, true, true])
///     .event("command", ["", "ACT b3", "", "", "", "RD b3"])
///     .state("bank 3", ["IDLE", "OPEN", "OPEN", "OPEN", "OPEN", "OPEN"]);
/// assert_eq!(diagram.to_string(), "\
/// cycle  cke  command  bank 3
///    10  |             IDLE
///    11  |##  ACT b3   OPEN
///   ... 3 cycles
///    15  |##  RD b3    :
/// ");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    first_cycle: Option<u64>,
    columns: Vec<Column>,
}

#[derive(Clone, Debug)]
struct Column {
    title: String,
    kind: Kind,
    values: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Level,
    State,
    Event,
}

impl Diagram {
    /// A diagram with no columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Numbers the rows. Without numbers, a delay that changes leaves the rows below it alone.
    #[must_use]
    pub fn numbered_from(mut self, first_cycle: u64) -> Self {
        self.first_cycle = Some(first_cycle);
        self
    }

    /// Adds a one-bit signal, drawn as `|` when low and `|##` when high.
    #[must_use]
    pub fn level(self, title: &str, levels: impl IntoIterator<Item = bool>) -> Self {
        let drawn = levels.into_iter().map(|high| if high { HIGH } else { LOW });
        self.column(title, Kind::Level, drawn)
    }

    /// Adds a value that lasts, such as a state or a bus. It is spelt out when it changes.
    #[must_use]
    pub fn state(self, title: &str, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.column(title, Kind::State, values)
    }

    /// Adds things that happen, such as commands. Each is shown; an empty string is none.
    #[must_use]
    pub fn event(self, title: &str, events: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.column(title, Kind::Event, events)
    }

    fn column(
        mut self,
        title: &str,
        kind: Kind,
        values: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.columns.push(Column {
            title: title.to_owned(),
            kind,
            values: values.into_iter().map(Into::into).collect(),
        });
        self
    }

    /// The titles, then the cycles. The first and last cycles are never folded.
    fn rows(&self) -> Vec<Row> {
        let lengths = self.columns.iter().map(|column| column.values.len());
        let cycles = lengths.max().unwrap_or(0);
        let is_quiet = |cycle: usize| {
            (1..cycles - 1).contains(&cycle) && self.columns.iter().all(|c| c.is_quiet(cycle))
        };

        let titles = self.columns.iter().map(|column| column.title.clone());
        let number_title = self.first_cycle.map(|_| "cycle".to_owned());
        let mut rows = vec![Row::Cells(number_title.into_iter().chain(titles).collect())];
        let mut cycle = 0;
        while cycle < cycles {
            let quiet_cycles = (cycle..cycles).take_while(|&next| is_quiet(next)).count();
            rows.push(match quiet_cycles {
                0 | 1 => self.row(cycle),
                _ => Row::Folded(quiet_cycles),
            });
            cycle += quiet_cycles.max(1);
        }
        rows
    }

    fn row(&self, cycle: usize) -> Row {
        let number = self.first_cycle.map(|first| first + cycle as u64);
        let number = number.map(|number| format!("{number:5}"));
        let cells = self.columns.iter().map(|c| c.cell(cycle).to_owned());
        Row::Cells(number.into_iter().chain(cells).collect())
    }
}

impl Column {
    /// A column shorter than the others is empty from its end on.
    fn value(&self, cycle: usize) -> &str {
        self.values.get(cycle).map_or("", String::as_str)
    }

    fn is_quiet(&self, cycle: usize) -> bool {
        match self.kind {
            Kind::Event => self.value(cycle).is_empty(),
            Kind::Level | Kind::State => cycle > 0 && self.value(cycle) == self.value(cycle - 1),
        }
    }

    fn cell(&self, cycle: usize) -> &str {
        match (self.kind, self.value(cycle), self.is_quiet(cycle)) {
            (Kind::State, "", false) => CLEARED,
            (Kind::State, "", true) => "",
            (Kind::State, _, true) => HELD,
            (_, value, _) => value,
        }
    }
}

enum Row {
    Cells(Vec<String>),
    Folded(usize),
}

impl fmt::Display for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.rows();
        let mut widths = vec![HIGH.len(); self.columns.len() + 1];
        for row in &rows {
            if let Row::Cells(cells) = row {
                for (width, cell) in widths.iter_mut().zip(cells) {
                    *width = cell.chars().count().max(*width);
                }
            }
        }
        for row in &rows {
            match row {
                Row::Folded(cycles) => writeln!(f, "  ... {cycles} cycles")?,
                Row::Cells(cells) => {
                    let pad = |(cell, &width)| format!("{cell:width$}  ");
                    let line: String = cells.iter().zip(&widths).map(pad).collect();
                    writeln!(f, "{}", line.trim_end())?;
                }
            }
        }
        Ok(())
    }
}

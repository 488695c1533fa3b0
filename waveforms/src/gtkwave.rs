//! GTKWave's layout (`.gtkw`) files: which signals to show, how, and over what time.

use std::io::{self, Write};
use std::ops::Range;

use crate::vcd_writer::dumped_width;
use crate::{Field, Layout, invalid_input};

/// The bits of a layout's `@` lines, each of which styles the rows after it.
mod flag {
    pub(super) const HEX: u32 = 0x2;
    pub(super) const DECIMAL: u32 = 0x4;
    pub(super) const BINARY: u32 = 0x8;
    pub(super) const RIGHT_JUSTIFY: u32 = 0x20;
    pub(super) const TITLE: u32 = 0x200;
    pub(super) const SIGNED: u32 = 0x400;
    pub(super) const ASCII: u32 = 0x800;
    pub(super) const HIDDEN: u32 = 0x1000;
    pub(super) const CLOSED: u32 = 0x40_0000;
    pub(super) const GROUP_BEGIN: u32 = 0x80_0000;
    pub(super) const GROUP_END: u32 = 0x100_0000;
}

const WINDOW_PIXELS: (u32, u32) = (1600, 900);
const TREE_PIXELS: u32 = 210;
const NAMES_PIXELS: u32 = 230;
/// What remains of the window for the waves, less its borders and scroll bar.
const WAVES_PIXELS: u32 = WINDOW_PIXELS.0 - TREE_PIXELS - NAMES_PIXELS - 40;
/// At zoom `z`, GTKWave spreads 2^-z time units over this many pixels.
const PIXELS_PER_ZOOM_UNIT: f64 = 200.0;
/// Signals up to this width are counts and indices, which read best in decimal.
const WIDEST_DECIMAL: u32 = 7;

/// A titled list of signals that the viewer can fold.
#[derive(Clone, Debug)]
pub struct Group {
    title: String,
    signals: Vec<String>,
    collapsed: bool,
}

impl Group {
    /// An open group of the signals with these full names.
    pub fn new(
        title: impl Into<String>,
        signals: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            title: title.into(),
            signals: signals.into_iter().map(Into::into).collect(),
            collapsed: false,
        }
    }

    /// Shows only the title until the user opens the group.
    #[must_use]
    pub fn collapsed(self) -> Self {
        Self {
            collapsed: true,
            ..self
        }
    }

    /// The shortest end of a dotted name that no other signal of the group has.
    fn caption<'a>(&self, name: &'a str) -> &'a str {
        let mut ends = name.rmatch_indices('.').map(|(dot, _)| &name[dot..]);
        let is_unique = |end: &&str| {
            self.signals
                .iter()
                .all(|other| other == name || !other.ends_with(end))
        };
        ends.find(is_unique).map_or(name, |end| &end[1..])
    }

    fn write(&self, out: &mut impl Write, layout: &Layout) -> io::Result<()> {
        let title = one_line(&self.title)?;
        let (closed, hidden) = match self.collapsed {
            true => (flag::CLOSED, flag::HIDDEN),
            false => (0, 0),
        };
        let begin = flag::TITLE | flag::GROUP_BEGIN | closed;
        writeln!(out, "@{begin:x}\n-{title}")?;
        for name in &self.signals {
            let field = layout.field(name).ok_or_else(|| {
                invalid_input(format!(
                    "group `{title}` names `{name}`, which is no signal"
                ))
            })?;
            writeln!(out, "@{:x}", radix(field) | flag::RIGHT_JUSTIFY)?;
            // GTKWave would cut a caption at its last dot.
            write!(out, "+{{{}}} ", self.caption(name).replace('.', " "))?;
            match dumped_width(field) {
                1 => writeln!(out, "{name}")?,
                width => writeln!(out, "{name}[{}:0]", width - 1)?,
            }
        }
        let end = flag::TITLE | flag::GROUP_END | closed | hidden;
        writeln!(out, "@{end:x}\n-{title}")
    }
}

/// What GTKWave shows when it opens a file written by [`VcdWriter`](crate::VcdWriter).
#[derive(Clone, Debug)]
pub struct GtkwaveView {
    vcd_file_name: String,
    clock: String,
    time_ps: Range<u64>,
    marker_ps: Option<u64>,
    groups: Vec<Group>,
}

impl GtkwaveView {
    /// A view of `time_ps`, with the VCD's clock in its first row.
    ///
    /// `vcd_file_name` has no folder: the layout belongs beside the VCD, and moves with it.
    pub fn new(vcd_file_name: &str, clock: &str, time_ps: Range<u64>) -> Self {
        Self {
            vcd_file_name: vcd_file_name.to_owned(),
            clock: clock.to_owned(),
            time_ps,
            marker_ps: None,
            groups: Vec::new(),
        }
    }

    /// Adds a group below those already there.
    #[must_use]
    pub fn group(mut self, group: Group) -> Self {
        self.groups.push(group);
        self
    }

    /// Puts the cursor at `time_ps`, so that the values there show beside the names.
    #[must_use]
    pub fn marker(mut self, time_ps: u64) -> Self {
        self.marker_ps = Some(time_ps);
        self
    }

    /// Writes the `.gtkw` file. `layout` is the one that the VCD was written with.
    pub fn write(&self, mut out: impl Write, layout: &Layout) -> io::Result<()> {
        let span_ps = self.time_ps.end.saturating_sub(self.time_ps.start).max(1);
        let zoom = -(span_ps as f64 * PIXELS_PER_ZOOM_UNIT / f64::from(WAVES_PIXELS)).log2();
        let marker = self.marker_ps.map_or(-1, i128::from);

        writeln!(out, "[*] twindimm {}", env!("CARGO_PKG_VERSION"))?;
        // GTKWave looks for the dump where it lay relative to the save file, as recorded here.
        // Only the two folders matter, so both files are given the same one.
        writeln!(out, "[dumpfile] \"/{}\"", one_line(&self.vcd_file_name)?)?;
        writeln!(out, "[savefile] \"/layout.gtkw\"")?;
        writeln!(out, "[timestart] {}", self.time_ps.start)?;
        writeln!(out, "[size] {} {}", WINDOW_PIXELS.0, WINDOW_PIXELS.1)?;
        writeln!(out, "*{zoom:.3} {marker}")?;
        writeln!(out, "[sst_width] {TREE_PIXELS}")?;
        writeln!(out, "[signals_width] {NAMES_PIXELS}")?;
        writeln!(out, "@{:x}", flag::BINARY | flag::RIGHT_JUSTIFY)?;
        writeln!(out, "{}", one_line(&self.clock)?)?;
        for group in &self.groups {
            group.write(&mut out, layout)?;
        }
        out.flush()
    }
}

fn radix(field: &Field) -> u32 {
    match field.width() {
        _ if field.label_length().is_some() => flag::ASCII,
        _ if field.is_signed() => flag::SIGNED,
        1 => flag::BINARY,
        2..=WIDEST_DECIMAL => flag::DECIMAL,
        _ => flag::HEX,
    }
}

/// The format has no escapes, and a line of its own could name a program for GTKWave to run.
fn one_line(text: &str) -> io::Result<&str> {
    if text.contains(char::is_control) {
        return Err(invalid_input(format!(
            "a GTKWave layout cannot hold the control character in {text:?}"
        )));
    }
    Ok(text)
}

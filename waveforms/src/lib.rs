//! VCD files, viewer layouts and text timing diagrams.
//!
//! A [`Layout`] places named [`Signal`]s in a *frame*: a flat slice of `u32` words that holds one
//! cycle's values. [`VcdWriter`] turns frames into a VCD file, and [`GtkwaveView`] writes the
//! GTKWave layout that goes beside it. [`Diagram`] draws a few signals as text, for snapshots.
//!
//! ```
//! use twindimm_waveforms::{Layout, Signal, VcdWriter};
//!
//! let layout = Layout::new([
//!     Signal::new("bank.state", 1).with_labels(&["IDLE", "ACTIVE"]),
//!     Signal::new("bank.row", 14),
//! ])?;
//! let state = layout.field("bank.state").unwrap();
//! let mut frame = layout.frame();
//!
//! let mut vcd = VcdWriter::new(Vec::new(), &layout, "bank.clk", 3000)?;
//! vcd.frame(0, &frame)?;
//! state.set(&mut frame, 1);
//! vcd.frame(3000, &frame)?;
//! vcd.finish()?;
//! assert_eq!(state.format(&frame), "ACTIVE");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod diagram;
mod gtkwave;
mod hierarchy;
mod layout;
mod vcd_writer;

pub use diagram::Diagram;
pub use gtkwave::{Group, GtkwaveView};
pub use layout::{Field, Layout, LayoutError, Signal};
pub use vcd_writer::VcdWriter;

use std::io;

fn invalid_input(cause: impl ToString) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause.to_string())
}

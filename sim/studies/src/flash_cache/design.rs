//! The ways to build the cache.
//!
//! A *frame* is the cells of one SLC page, which hold two pages in MLC mode.

use twindimm_memory::config::{FlashCache, Nvram};

/// One way to use a frame's cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mode {
    pub(super) pages_per_frame: u32,
    pub(super) read_us: f64,
    /// With the page's share of an erase.
    pub(super) write_us: f64,
    pub(super) endurance: f64,
}

/// A medium, a code, and what becomes of a page that the code can no longer protect.
#[derive(Clone, Debug)]
pub struct Design {
    /// A word for tables and scripts.
    pub name: String,
    /// The bits that a new page's code corrects.
    pub least_strength: u32,
    /// What that can grow to.
    pub most_strength: u32,
    pub(super) main: Mode,
    /// The mode of hot frames, and of those too worn for the main one.
    pub(super) slc: Option<Mode>,
    /// The share of the frames that the hot log has.
    pub(super) hot_share: f64,
    pub(super) writes_in_place: bool,
}

impl Design {
    /// Six uses of the same flash cells, each a step from the one before: `fixed`, `strongest`,
    /// `variable`, `switching`, `hot` and `slc`.
    pub fn of_flash(settings: &FlashCache) -> [Self; 6] {
        let (fixed, most) = (settings.fixed_strength, settings.max_strength());
        [
            Self::mlc("fixed", fixed, fixed, settings),
            Self::mlc("strongest", most, most, settings),
            Self::mlc("variable", 1, most, settings),
            Self::switching("switching", 0.0, settings),
            Self::switching("hot", settings.slc_share, settings),
            Self::switching("slc", 1.0, settings),
        ]
    }

    /// As many bytes of an NVRAM, with the variable code. A page's words take their turns.
    pub fn of_nvram(name: &str, nvram: &Nvram, settings: &FlashCache) -> Self {
        let words = settings.page_size.div_ceil(nvram.word_bytes()) as f64;
        Self {
            main: Mode {
                pages_per_frame: 1,
                read_us: words * nvram.t_read_ns.as_f64() / 1e3,
                write_us: words * nvram.t_write_ns.as_f64() / 1e3,
                endurance: nvram.endurance as f64,
            },
            writes_in_place: true,
            ..Self::mlc(name, 1, settings.max_strength(), settings)
        }
    }

    fn mlc(name: &str, least_strength: u32, most_strength: u32, settings: &FlashCache) -> Self {
        Self {
            name: name.to_owned(),
            least_strength,
            most_strength,
            main: Mode {
                pages_per_frame: 2,
                read_us: settings.mlc_read_us,
                write_us: settings.mlc_write_us + erase_us_per_frame(settings) / 2.0,
                endurance: settings.mlc_endurance,
            },
            slc: None,
            hot_share: 0.0,
            writes_in_place: false,
        }
    }

    pub(super) fn switching(name: &str, hot_share: f64, settings: &FlashCache) -> Self {
        Self {
            slc: Some(Mode {
                pages_per_frame: 1,
                read_us: settings.slc_read_us,
                write_us: settings.slc_write_us + erase_us_per_frame(settings),
                endurance: settings.slc_endurance,
            }),
            hot_share,
            ..Self::mlc(name, 1, settings.max_strength(), settings)
        }
    }

    /// The frames of the main log and of the hot one, in a cache of `size` bytes. Never none at all.
    pub(super) fn frames(&self, size: u64, page_size: u64) -> [f64; 2] {
        let frames = (size / page_size / u64::from(self.main.pages_per_frame)).max(1) as f64;
        let hot = (frames * self.hot_share).round();
        [frames - hot, hot]
    }
}

fn erase_us_per_frame(settings: &FlashCache) -> f64 {
    2.0 * settings.erase_us / f64::from(settings.pages_per_block)
}

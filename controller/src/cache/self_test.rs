//! March C- over every block's tag and data at once:
//! up (w0); up (r0, w1); up (r1, w0); down (r0, w1); down (r1, w0); up (r0).
//!
//! Each read is repeated, since a cell that reads at random passes any one of them half the time.

use super::{DataAccess, Parameters, SramAccess, SramData, TagAccess};
use crate::Line;

const LAST_ELEMENT: u32 = 5;

/// The cells that one read found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syndrome {
    /// `test_block_o`.
    pub block: u32,
    /// `test_tag_o`.
    pub tag: u32,
    /// `test_data_o`.
    pub bytes: [u8; Line::BYTES],
}

#[derive(Clone, Debug, Default)]
pub(super) struct SelfTest {
    element: u32,
    /// The blocks that it is done with, and the reads of the next.
    passed: u32,
    reads: u32,
    /// The block that was read in the last cycle, and whether it should hold ones.
    awaited: Option<(u32, bool)>,
    pub(super) syndrome: Option<Syndrome>,
}

impl SelfTest {
    pub(super) fn access(&self, parameters: Parameters, reads: u32) -> SramAccess {
        let block = match self.element {
            3 | 4 => parameters.blocks() as u32 - 1 - self.passed,
            _ => self.passed,
        };
        let mut access = SramAccess::default();
        if self.element != 0 && self.reads != reads {
            access.tags = TagAccess::reading(parameters, block as usize);
            access.data = DataAccess::reading(block);
        } else if self.element != LAST_ELEMENT {
            let value = self.element % 2;
            let line = Line {
                bytes: [value as u8 * 0xff; Line::BYTES],
                strobe: u64::MAX,
            };
            access.tags =
                TagAccess::writing(parameters, block as usize, value * parameters.tag_mask());
            access.data = DataAccess::writing(block, line);
        }
        access
    }

    /// One rising edge of the test. Returns whether that was its last.
    pub(super) fn tick(&mut self, parameters: Parameters, reads: u32, sram: &SramData) -> bool {
        self.syndrome = self.awaited.take().and_then(|(block, is_one)| {
            let ones = u32::from(is_one) * u32::MAX;
            let tag =
                (sram.tags[block as usize % parameters.ways()] ^ ones) & parameters.tag_mask();
            let bytes = sram.bytes.map(|byte| byte ^ ones as u8);
            (tag != 0 || bytes != [0; Line::BYTES]).then_some(Syndrome { block, tag, bytes })
        });
        let access = self.access(parameters, reads).data;
        if access.reads {
            self.awaited = Some((access.block, self.element.is_multiple_of(2)));
            self.reads += 1;
            return false;
        }
        (self.reads, self.passed) = (0, (self.passed + 1) % parameters.blocks() as u32);
        if self.passed == 0 {
            self.element = (self.element + 1) % (LAST_ELEMENT + 1);
        }
        self.passed == 0 && self.element == 0
    }
}

//! Doubly linked lists of frames, held in one array: every operation takes constant time.

use super::Frame;

/// Several lists, with each frame in at most one of them.
pub(super) struct FrameLists {
    /// One link for each frame, then one for each list, which closes that list into a ring.
    links: Vec<Link>,
    frames: u32,
}

/// The nodes before and after. As a plain pair it can start in zeroed pages, so the links of frames
/// that are never used cost neither time nor memory.
type Link = [u32; 2];
const BEFORE: usize = 0;
const AFTER: usize = 1;

impl FrameLists {
    pub(super) fn new(frames: usize, lists: usize) -> Self {
        let mut links = vec![[0; 2]; frames + lists];
        for (link, node) in links[frames..].iter_mut().zip(frames as u32..) {
            *link = [node; 2];
        }
        Self {
            links,
            frames: frames as u32,
        }
    }

    /// Adds an empty list, and returns its number.
    pub(super) fn add_list(&mut self) -> u32 {
        let node = self.links.len() as u32;
        self.links.push([node; 2]);
        node - self.frames
    }

    #[inline]
    pub(super) fn front(&self, list: impl Into<u32>) -> Option<Frame> {
        self.frame_after(self.frames + list.into())
    }

    /// Appends a frame that is in no list.
    #[inline]
    pub(super) fn push_back(&mut self, list: impl Into<u32>, frame: Frame) {
        let after = self.frames + list.into();
        let before = std::mem::replace(&mut self.links[after as usize][BEFORE], frame.0);
        self.links[before as usize][AFTER] = frame.0;
        self.links[frame.index()] = [before, after];
    }

    /// Takes a frame out of the list that it is in.
    #[inline]
    pub(super) fn remove(&mut self, frame: Frame) {
        let [before, after] = self.links[frame.index()];
        self.links[before as usize][AFTER] = after;
        self.links[after as usize][BEFORE] = before;
    }

    #[inline]
    fn frame_after(&self, node: u32) -> Option<Frame> {
        let after = self.links[node as usize][AFTER];
        (after < self.frames).then_some(Frame(after))
    }
}

/// A single list.
pub(super) struct FrameList(FrameLists);

impl FrameList {
    pub(super) fn new(frames: usize) -> Self {
        Self(FrameLists::new(frames, 1))
    }

    #[inline]
    pub(super) fn front(&self) -> Option<Frame> {
        self.0.front(0_u32)
    }

    /// The next frame towards the back, after one that is in the list.
    #[inline]
    pub(super) fn after(&self, frame: Frame) -> Option<Frame> {
        self.0.frame_after(frame.0)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Frame> + '_ {
        std::iter::successors(self.front(), |&frame| self.after(frame))
    }

    #[inline]
    pub(super) fn push_back(&mut self, frame: Frame) {
        self.0.push_back(0_u32, frame);
    }

    #[inline]
    pub(super) fn remove(&mut self, frame: Frame) {
        self.0.remove(frame);
    }

    #[inline]
    pub(super) fn pop_front(&mut self) -> Option<Frame> {
        self.front().inspect(|&frame| self.remove(frame))
    }
}

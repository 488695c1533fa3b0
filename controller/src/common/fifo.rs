//! A first-in, first-out buffer of fixed depth.

#[derive(Clone, Debug)]
pub(crate) struct Fifo<T, const DEPTH: usize> {
    items: [T; DEPTH],
    head: usize,
    tail: usize,
}

impl<T: Copy + Default, const DEPTH: usize> Fifo<T, DEPTH> {
    pub(crate) fn new() -> Self {
        Self {
            items: [T::default(); DEPTH],
            head: 0,
            tail: 0,
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.head == self.tail
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.tail - self.head
    }

    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.tail - self.head == DEPTH
    }

    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        debug_assert!(!self.is_full());
        self.items[self.tail % DEPTH] = item;
        self.tail += 1;
    }

    #[inline]
    pub(crate) fn front(&self) -> Option<&T> {
        (!self.is_empty()).then(|| &self.items[self.head % DEPTH])
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> T {
        debug_assert!(!self.is_empty());
        self.head += 1;
        self.items[(self.head - 1) % DEPTH]
    }

    /// The items, oldest first.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        (self.head..self.tail).map(|position| &self.items[position % DEPTH])
    }

    /// The oldest item that `matches`.
    pub(crate) fn find_mut(&mut self, matches: impl Fn(&T) -> bool) -> Option<&mut T> {
        let offset = self.iter().position(matches)?;
        Some(&mut self.items[(self.head + offset) % DEPTH])
    }
}

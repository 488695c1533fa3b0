//! Parts that no one kind of memory owns.

pub mod cycle;

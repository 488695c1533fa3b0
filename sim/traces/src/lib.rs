//! Trace readers and generators.

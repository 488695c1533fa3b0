//! VCD files, viewer layouts and text timing diagrams.

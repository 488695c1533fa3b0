//! An independent DDR2 protocol checker and the command log format.

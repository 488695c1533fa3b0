//! The manual of the registers.

pub(crate) const MANUAL: &str = include_str!("../../../../../docs/registers.md");

/// The rows of the manual's table under `heading`.
pub(crate) fn rows_under(heading: &str) -> Vec<&'static str> {
    let section = MANUAL.lines().skip_while(|&line| line != heading).skip(1);
    let section = section.take_while(|line| !line.starts_with("## "));
    section.filter(|line| line.starts_with("| `")).collect()
}

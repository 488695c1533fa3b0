//! Judges that see only the wires. They are written from the protocols' rules, and share no logic
//! with the twins.

mod apb;
mod axi;
pub(crate) mod bursts;
mod scoreboard;
#[cfg(test)]
mod tests;

pub(crate) use apb::ApbJudge;
pub(crate) use axi::AxiJudge;

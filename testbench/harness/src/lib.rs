//! Lockstep, the data scoreboard and regressions.

//! A regression's functional coverage as text and as JSON.

use serde_json::{Value, json};
use twindimm_harness::Goal;
use twindimm_regress::{Coverage, Tally};

/// A few cases miss most goals, and only the JSON names them all.
const MOST_NAMED: usize = 12;

pub(super) fn summary(coverage: &Coverage) -> String {
    let Coverage {
        transitions,
        limits,
        unexpected,
        ..
    } = coverage;
    let share =
        |Tally {
             reached, missed, ..
         }: &Tally| format!("{} of {}", reached.len(), reached.len() + missed.len());
    let mut text = format!(
        "coverage: {} state transitions; {} timing rules met with no slack, and {} out of reach\n",
        share(transitions),
        share(limits),
        coverage.out_of_reach.len(),
    );
    let missed = [&transitions.missed[..], &limits.missed].concat();
    for (label, goals) in [("missed", &missed), ("unexpected", unexpected)] {
        let named = goals.iter().take(MOST_NAMED);
        text.extend(named.map(|goal| format!("  {label} {goal}\n")));
        if goals.len() > MOST_NAMED {
            let more = goals.len() - MOST_NAMED;
            text += &format!("  and {more} more, which --json lists\n");
        }
    }
    text
}

pub(super) fn json(coverage: &Coverage) -> Value {
    let names = |goals: &[Goal]| goals.iter().map(Goal::to_string).collect::<Value>();
    let tally = |it: &Tally| json!({ "reached": names(&it.reached), "missed": names(&it.missed) });
    let out_of_reach = (coverage.out_of_reach.iter())
        .map(|(goal, reason)| json!({ "name": goal.to_string(), "reason": reason }));
    json!({
        "transitions": tally(&coverage.transitions),
        "timing_rules": tally(&coverage.limits),
        "out_of_reach": out_of_reach.collect::<Value>(),
        "unexpected": names(&coverage.unexpected),
    })
}

//! Why a configuration was refused.

use std::fmt;

/// A refused configuration, shown as `place: key: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    /// A file and line, or a `--set` argument. A value built in code has none.
    place: Option<String>,
    key: Option<String>,
    cause: String,
}

impl ConfigError {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        Self {
            place: None,
            key: None,
            cause: cause.to_string(),
        }
    }

    /// Names the place, unless a more exact one is known already.
    pub(super) fn at(mut self, place: impl fmt::Display) -> Self {
        self.place.get_or_insert_with(|| place.to_string());
        self
    }

    /// Names the key, unless a more exact one is known already.
    pub(super) fn about(mut self, key: &str) -> Self {
        self.key.get_or_insert_with(|| key.to_owned());
        self
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for prefix in [&self.place, &self.key].into_iter().flatten() {
            write!(formatter, "{prefix}: ")?;
        }
        formatter.write_str(&self.cause)
    }
}

impl std::error::Error for ConfigError {}

/// Lists choices as in `a, b or c`.
pub(super) fn one_of(choices: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let choices: Vec<String> = choices
        .into_iter()
        .map(|choice| choice.to_string())
        .collect();
    match choices.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}

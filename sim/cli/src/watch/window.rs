//! The `--window` option.

use std::ops::Range;

use twindimm_traces::MAX_TIME;

/// Parses `A..B`. `A` may be `reset`, and either may be left out.
pub(super) fn parse(text: &str) -> Result<Range<i64>, String> {
    let (start, end) = text
        .split_once("..")
        .ok_or("a window is written FIRST..END, as in 1000..2000")?;
    let start = match start.trim() {
        "" => 0,
        "reset" => i64::MIN,
        number => cycle(number)?,
    };
    let end = match end.trim() {
        "" => i64::MAX,
        number => cycle(number)?,
    };
    (start < end)
        .then_some(start..end)
        .ok_or_else(|| "a window must end after it starts".to_owned())
}

/// A whole number, which may have underscores or a power of ten, as in `1e9`.
fn cycle(text: &str) -> Result<i64, String> {
    let digits = text.replace('_', "");
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((&digits, "0"));
    let value = || {
        mantissa
            .parse::<i64>()
            .ok()?
            .checked_mul(10_i64.checked_pow(exponent.parse().ok()?)?)
    };
    let value = value().filter(|value| value.unsigned_abs() <= MAX_TIME);
    value.ok_or_else(|| format!("`{text}` is not a whole number of cycles up to 2^60"))
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn every_form_gives_its_cycles() {
        assert_eq!(parse("10..20"), Ok(10..20));
        assert_eq!(
            parse("1e9..1_000_000_200"),
            Ok(1_000_000_000..1_000_000_200)
        );
        assert_eq!(parse("-500.."), Ok(-500..i64::MAX));
        assert_eq!(parse("..7"), Ok(0..7));
        assert_eq!(parse("reset..0"), Ok(i64::MIN..0));
    }

    #[test]
    fn anything_else_is_refused() {
        for text in ["10", "20..10", "5..5", "1.5..2", "a..b", "0..1e30", "0..=4"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}

//! The values of options, as text.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{Algorithm, BackendKind, ObjectiveRange, Track};

const EXPECTED_SECONDS: &str = "expected a number of seconds, 0 or more";

pub fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name()))
        .try_map(|name| name.parse::<Algorithm>())
}

pub fn backend() -> impl TypedValueParser<Value = BackendKind> {
    PossibleValuesParser::new(BackendKind::names()).try_map(|name| name.parse::<BackendKind>())
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    duration(text.parse().map_err(|_| EXPECTED_SECONDS)?)
}

pub fn duration(seconds: f64) -> Result<Duration, &'static str> {
    if seconds.is_nan() || seconds < 0.0 {
        return Err(EXPECTED_SECONDS);
    }
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// A number, or a percentage.
pub fn share(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    number.trim().parse::<f64>().map(|number| number / whole).map_err(|_| "expected a share, such as 0.01 or 1%")
}

pub fn range(text: &str) -> Result<ObjectiveRange, String> {
    let parts = text.rsplit_once('=').and_then(|(name, ends)| Some((name, ends.split_once(':')?)));
    let (name, (lower, upper)) = parts.ok_or("expected NAME=LO:HI, such as cost=100:250 or cost=:250")?;
    let end = |text: &str| match text.trim() {
        "" => Ok(None),
        text => text.parse().map(Some).map_err(|_| format!("`{text}` is not a number")),
    };
    range_between(name, end(lower)?, end(upper)?)
}

/// An end that is missing is no bound.
pub fn range_between(name: &str, lower: Option<f64>, upper: Option<f64>) -> Result<ObjectiveRange, String> {
    let lower = lower.unwrap_or(f64::NEG_INFINITY);
    let upper = upper.unwrap_or(f64::INFINITY);
    if lower.is_nan() || upper.is_nan() {
        return Err(format!("a bound on `{name}` is not a number"));
    }
    Ok(ObjectiveRange::new(name, lower, upper))
}

pub fn solver_option(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.into(), value.into())).ok_or("expected KEY=VALUE")
}

pub fn finite(text: &str) -> Result<f64, String> {
    text.trim().parse::<f64>().ok().filter(|value| value.is_finite()).ok_or(format!("`{text}` is not a number"))
}

pub fn bound(text: &str) -> Result<ObjectiveRange, String> {
    let (left, value) =
        text.rsplit_once('=').ok_or("expected NAME<=VALUE, NAME>=VALUE or NAME=VALUE; quote it for the shell")?;
    let value = finite(value)?;
    Ok(match (left.strip_suffix('<'), left.strip_suffix('>')) {
        (Some(name), _) => ObjectiveRange::new(name.trim(), f64::NEG_INFINITY, value),
        (_, Some(name)) => ObjectiveRange::new(name.trim(), value, f64::INFINITY),
        _ => ObjectiveRange::new(left.strip_suffix('=').unwrap_or(left).trim(), value, value),
    })
}

pub fn track(pattern: &str) -> Result<Track, std::convert::Infallible> {
    Ok(pattern.into())
}

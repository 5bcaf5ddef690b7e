//! The values of options, as Python gives them. Each is brought to the parser that its flag has.

use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use indexmap::IndexMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::parsers;
use crate::{Allowance, ObjectiveRange, Order, Quantity, Shard, Slack, Start, Track};

/// Bounds on objectives, from a mapping such as `{"cost": (None, 5400)}`. One number asks for that very value.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct Ranges(#[serde(deserialize_with = "ranges")] pub Vec<ObjectiveRange>);

/// A weight for each objective.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct Weights(#[serde(deserialize_with = "weights")] pub Vec<f64>);

/// A price for each of some objectives.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct Prices(#[serde(deserialize_with = "prices")] pub Vec<(String, f64)>);

/// Reads a value, with an example for an error in place of serde's words for types.
fn like<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D, example: &str) -> Result<T, D::Error> {
    T::deserialize(from).map_err(|_| Error::custom(format!("expected something like {example}")))
}

pub fn named<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(from: D) -> Result<Option<T>, D::Error> {
    String::deserialize(from)?.parse().map(Some).map_err(Error::custom)
}

pub fn count<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<Option<T>, D::Error> {
    T::deserialize(from).map(Some).map_err(|_| Error::custom("expected a whole number, and none below 0"))
}

pub fn number<'de, D: Deserializer<'de>>(from: D) -> Result<Option<f64>, D::Error> {
    f64::deserialize(from).map(Some).map_err(|_| Error::custom("expected a number"))
}

pub fn seconds<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Duration>, D::Error> {
    let seconds = f64::deserialize(from).unwrap_or(f64::NAN);
    parsers::duration(seconds).map(Some).map_err(Error::custom)
}

pub fn share<'de, D: Deserializer<'de>>(from: D) -> Result<Option<f64>, D::Error> {
    match like(from, r#"0.01 or "1%""#)? {
        Size::Number(share) => Ok(Some(share)),
        Size::Text(text) => parsers::share(&text).map(Some).map_err(Error::custom),
    }
}

pub fn shard<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Shard>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Form {
        Pair(u64, u64),
        Text(String),
    }
    let text = match like(from, r#""2/8""#)? {
        Form::Pair(index, count) => format!("{index}/{count}"),
        Form::Text(text) => text,
    };
    text.parse().map(Some).map_err(Error::custom)
}

/// Several names, in a list or with commas between them.
#[derive(Deserialize)]
#[serde(untagged)]
enum Names {
    List(Vec<String>),
    Text(String),
}

impl Names {
    fn into_list(self) -> Vec<String> {
        match self {
            Self::List(names) => names,
            Self::Text(text) => text.split(',').map(String::from).collect(),
        }
    }
}

pub fn techniques<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
    like(from, r#"["cuts"]"#).map(Names::into_list)
}

pub fn order<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Order>, D::Error> {
    let names: Names = like(from, r#"["cost:1%", "co2"]"#)?;
    names.into_list().join(",").parse().map(Some).map_err(Error::custom)
}

pub fn weights<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<f64>, D::Error> {
    like(from, r#"[-1, -0.5] or {"cost": -1, "co2": -0.5}"#)
}

pub fn ranges<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<ObjectiveRange>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Form {
        Ends(Option<f64>, Option<f64>),
        Value(Option<f64>),
    }
    let bounds: IndexMap<String, Form> = like(from, r#"{"cost": (None, 5400)}"#)?;
    let range = |(name, form): (String, Form)| match form {
        Form::Ends(lower, upper) => parsers::range_between(&name, lower, upper),
        Form::Value(value) => parsers::range_between(&name, value, value),
    };
    bounds.into_iter().map(range).collect::<Result<_, _>>().map_err(Error::custom)
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Size {
    Number(f64),
    Text(String),
}

pub fn slack<'de, D: Deserializer<'de>>(from: D) -> Result<Slack, D::Error> {
    match like(from, r#""5%" or 800"#)? {
        Size::Number(amount) => Ok(Slack::amount(amount)),
        Size::Text(text) => text.parse().map_err(Error::custom),
    }
}

pub fn allowances<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Allowance>, D::Error> {
    let sizes: IndexMap<String, Size> = like(from, r#"{"cost": "50%"} or {"cost": 800}"#)?;
    let allowance = |(name, form): (String, Size)| match form {
        Size::Number(amount) => Ok(Allowance::amount(name, amount)),
        Size::Text(text) => format!("{name}:{text}").parse(),
    };
    sizes.into_iter().map(allowance).collect::<Result<_, _>>().map_err(Error::custom)
}

pub fn starts<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Start>, D::Error> {
    let starts: Vec<IndexMap<String, f64>> = like(from, r#"[{"turbines": 2}] or "current""#)?;
    Ok(starts.into_iter().enumerate().map(|(index, values)| Start::new(format!("starts[{index}]"), values)).collect())
}

pub fn solver_options<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<(String, String)>, D::Error> {
    let options: IndexMap<String, String> = like(from, r#"{"presolve": "off"}"#)?;
    Ok(options.into_iter().collect())
}

fn prices<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<(String, f64)>, D::Error> {
    let prices: IndexMap<String, f64> = like(from, r#"{"co2": 100}"#)?;
    Ok(prices.into_iter().collect())
}

/// Python has made a name, terms and a constant of each.
pub fn quantities<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Track>, D::Error> {
    type Sum = (String, Vec<(usize, f64)>, f64);
    let sums: Vec<Sum> = Deserialize::deserialize(from)?;
    Ok(sums.into_iter().map(|(name, terms, constant)| Quantity::new(name, terms, constant).into()).collect())
}

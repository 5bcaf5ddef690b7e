//! The numbers, maps and long lists that JSON results are made of.

use std::borrow::Cow;
use std::fmt;

use nondom_core::{Front, Solution, Vertex};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A number that is written as `3`, where a plain `f64` would be `3.0`.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(transparent)]
pub struct Number(pub f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        /// From here on, an exponent is shorter.
        const LARGE: f64 = 1e16;
        let whole = self.0 as i64;
        if whole as f64 == self.0 && self.0.abs() < LARGE {
            serializer.serialize_i64(whole)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

/// Borrowed from the text that is read, unless it holds an escape.
#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

/// An object of numbers, in their order.
pub struct NamedValues<'a>(pub Vec<(Cow<'a, str>, f64)>);

impl<'a> NamedValues<'a> {
    /// The nonzero variables of a solution.
    pub fn of_solution(front: &'a Front, solution: &Solution) -> Self {
        Self(solution.nonzeros().map(|(index, value)| (front.variables[index].as_str().into(), value)).collect())
    }
}

impl Serialize for NamedValues<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, Number(*value))))
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for NamedValues<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(NamedValuesVisitor)
    }
}

struct NamedValuesVisitor;

impl<'de> Visitor<'de> for NamedValuesVisitor {
    type Value = NamedValues<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of numbers")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut values = Vec::new();
        while let Some((Name(name), value)) = map.next_entry()? {
            values.push((name, value));
        }
        values.shrink_to_fit();
        Ok(NamedValues(values))
    }
}

/// A list that can run to a hundred megabytes. To write it, its items are made one at a time.
pub enum List<'a, T> {
    Read(Vec<T>),
    Lazy { count: usize, make: Box<dyn Fn(usize) -> T + 'a> },
}

impl<'a, T> List<'a, T> {
    pub fn of<Source>(sources: &'a [Source], make: impl Fn(&'a Source) -> T + 'a) -> Self {
        Self::Lazy { count: sources.len(), make: Box::new(move |index| make(&sources[index])) }
    }

    pub fn into_vec(self) -> Vec<T> {
        match self {
            Self::Read(items) => items,
            Self::Lazy { count, make } => (0..count).map(make).collect(),
        }
    }
}

impl<T: Serialize> Serialize for List<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Read(items) => serializer.collect_seq(items),
            Self::Lazy { count, make } => serializer.collect_seq((0..*count).map(make)),
        }
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<'_, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::Read)
    }
}

pub fn tracked_at<'a>(front: &'a Front, vertex: &Vertex) -> &'a [f64] {
    front.solutions.get(vertex.solution).map_or(&[], Solution::tracked)
}

//! The solutions of a result, which can run to gigabytes. They are written and read one at a time.

use std::collections::HashMap;
use std::fmt;

use nondom_core::{Front, Solution};
use serde::de::{DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::result::values::NamedValues;

/// A list of objects, each with the nonzero variables of a solution.
pub enum Solutions<'a> {
    Of(&'a Front),
    Read(Box<Reader>),
}

/// Numbers the variables in the order in which it meets them, because a file may list them later.
#[derive(Default)]
pub struct Reader {
    names: Vec<String>,
    numbers: HashMap<String, usize>,
    /// For each name, the one that followed it last. Neighbouring solutions have nearly the same, which spares a search.
    successors: Vec<usize>,
    solutions: Vec<Solution>,
    values: Vec<(usize, f64)>,
}

impl Solutions<'_> {
    /// Indexed by `variables`, to which it adds any that they lack.
    pub fn into_vec(self, variables: &mut Vec<String>) -> Vec<Solution> {
        let Reader { names, mut numbers, mut solutions, .. } = match self {
            Self::Of(front) => return front.solutions.clone(),
            Self::Read(reader) => *reader,
        };
        let mut columns = vec![None; names.len()];
        for (column, name) in variables.iter().enumerate().rev() {
            numbers.remove(name).into_iter().for_each(|number| columns[number] = Some(column));
        }
        let column_of = |(column, name): (Option<usize>, String)| {
            column.unwrap_or_else(|| {
                variables.push(name);
                variables.len() - 1
            })
        };
        Solution::renumber(&mut solutions, &columns.into_iter().zip(names).map(column_of).collect::<Vec<usize>>());
        solutions
    }
}

impl Serialize for Solutions<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self::Of(front) = self else { return Err(serde::ser::Error::custom("the solutions are of no front")) };
        serializer.collect_seq(front.solutions.iter().map(|solution| NamedValues::of_solution(front, solution)))
    }
}

impl<'de> Deserialize<'de> for Solutions<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Reader::default()).map(|reader| Self::Read(reader.into()))
    }
}

impl<'de> Visitor<'de> for Reader {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of solutions")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while list.next_element_seed(NextSolution(&mut self))?.is_some() {}
        Ok(self)
    }
}

struct NextSolution<'r>(&'r mut Reader);

impl<'de> DeserializeSeed<'de> for NextSolution<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for NextSolution<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of numbers")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let reader = self.0;
        reader.values.clear();
        while let Some(number) = map.next_key_seed(NextName(reader))? {
            reader.values.push((number, map.next_value()?));
        }
        reader.values.sort_by_key(|&(number, _)| number);
        // Of a name that is repeated the last value counts, as is usual in JSON.
        let values = reader.values.chunk_by(|a, b| a.0 == b.0).map(|repeats| repeats[repeats.len() - 1]);
        reader.solutions.push(Solution::beside(reader.solutions.last(), values));
        Ok(())
    }
}

struct NextName<'r>(&'r mut Reader);

impl<'de> DeserializeSeed<'de> for NextName<'_> {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for NextName<'_> {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a variable's name")
    }

    fn visit_str<E>(self, name: &str) -> Result<usize, E> {
        let Reader { names, numbers, successors, values, .. } = self.0;
        let previous = values.last().map(|&(number, _)| number);
        let expected = previous.map(|previous| successors[previous]).filter(|&number| names[number] == name);
        let number = expected.or_else(|| numbers.get(name).copied()).unwrap_or_else(|| {
            numbers.insert(name.into(), names.len());
            successors.push(names.len());
            names.push(name.into());
            names.len() - 1
        });
        previous.into_iter().for_each(|previous| successors[previous] = number);
        Ok(number)
    }
}

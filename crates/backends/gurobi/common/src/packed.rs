//! Arrays of numbers as their bytes, in hexadecimal. Python takes over ten times as long with decimal text.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serializer};

struct Packed(Vec<f64>);

impl<'de> Deserialize<'de> for Packed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes: Vec<u8> = hex::deserialize(deserializer)?;
        match bytes.as_chunks() {
            (numbers, []) => Ok(Self(numbers.iter().copied().map(f64::from_ne_bytes).collect())),
            _ => Err(D::Error::custom("an array ends within a number")),
        }
    }
}

pub(crate) fn write<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    hex::serialize(values.iter().flat_map(|value| value.to_ne_bytes()).collect::<Vec<u8>>(), serializer)
}

pub(crate) fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    Packed::deserialize(deserializer).map(|packed| packed.0)
}

pub(crate) fn read_each<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Vec<f64>>, D::Error> {
    Ok(Vec::<Packed>::deserialize(deserializer)?.into_iter().map(|packed| packed.0).collect())
}

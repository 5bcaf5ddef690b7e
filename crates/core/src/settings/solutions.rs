//! Which vertices of a front keep their whole solution.

use std::str::FromStr;

use crate::error::SolveError;

/// Which vertices keep their whole solution. Every vertex keeps its integer values, from which
/// [`recompute`](crate::recompute) finds the rest again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Solutions {
    /// Every one.
    All,
    /// Up to 101, spread along the front, and fewer if they are very long.
    Some,
    /// None.
    None,
}

impl Solutions {
    /// By default all are kept up to this many bytes, with each nonzero value counted as 16 and the mean length of a name.
    pub const LARGEST_DEFAULT: usize = 1 << 30;

    /// For a result that keeps some, a search holds up to this many bytes of them to choose from.
    pub(crate) const ROOM_FOR_SOME: usize = 128 << 20;

    pub(crate) fn bytes_per_value<'a>(names: impl ExactSizeIterator<Item = &'a String>) -> usize {
        let count = names.len().max(1);
        16 + names.map(String::len).sum::<usize>() / count
    }
}

impl FromStr for Solutions {
    type Err = SolveError;

    fn from_str(name: &str) -> Result<Self, SolveError> {
        let found = [Self::All, Self::Some, Self::None].into_iter().find(|choice| choice.to_string() == name);
        found.ok_or_else(|| {
            SolveError::Settings(format!("`{name}` is no choice of solutions; choose from all, some, none"))
        })
    }
}

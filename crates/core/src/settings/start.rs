//! A solution that the caller knows.

/// A known solution for a search to begin from, whole or with only its integer values.
///
/// A variable that it leaves out is 0, or as near to that as its bounds allow.
#[derive(Clone, Debug, PartialEq)]
pub struct Start {
    pub(crate) name: String,
    pub(crate) values: Vec<(String, f64)>,
}

impl Start {
    /// Takes pairs of a variable's name and its value. Messages cite `name`, which may be that of a file.
    pub fn new(name: impl Into<String>, values: impl IntoIterator<Item = (impl Into<String>, f64)>) -> Self {
        let values = values.into_iter().map(|(variable, value)| (variable.into(), value)).collect();
        Self { name: name.into(), values }
    }
}

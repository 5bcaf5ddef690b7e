//! What the plots are drawn from.

/// One solver's run on one model.
#[derive(Clone, Debug)]
pub struct Timing {
    /// The name of the model's set.
    pub set: String,
    /// What tells the model from all others.
    pub model: String,
    /// The solver's name in the legend.
    pub solver: String,
    /// `None` if the run failed.
    pub seconds: Option<f64>,
    /// Whether it gave the whole front.
    pub is_finished: bool,
}

/// The runs of one solver, and how its lines look.
pub(super) struct Series<'a> {
    pub name: &'a str,
    pub runs: Vec<&'a Timing>,
    pub colour: &'static str,
    pub dashes: &'static str,
}

/// In the order in which they first appear.
pub(super) fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|&name| seen.insert(name)).collect()
}

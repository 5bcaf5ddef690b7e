//! What presolve did to a model.

use crate::model::Model;

/// A kind of change that keeps the whole front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
#[non_exhaustive]
pub enum Reduction {
    /// A variable of an objective is replaced by the row that defines it.
    #[strum(to_string = "defined objective")]
    DefinedObjective,
    /// A row with one variable becomes a bound.
    #[strum(to_string = "singleton row")]
    SingletonRow,
    /// An equality of two variables eliminates one.
    #[strum(to_string = "doubleton row")]
    DoubletonRow,
    /// A row that only one extreme of its variables meets fixes them all.
    #[strum(to_string = "forcing row")]
    ForcingRow,
    /// The bounds imply a row, which may have no terms.
    #[strum(to_string = "redundant row")]
    RedundantRow,
    /// A multiple of another row joins it.
    #[strum(to_string = "parallel row")]
    ParallelRow,
    /// A variable with equal bounds leaves its rows.
    #[strum(to_string = "fixed column")]
    FixedColumn,
    /// An equality eliminates a variable that has no bounds, or whose rows imply them.
    #[strum(to_string = "free column")]
    FreeColumn,
    /// A variable in one row and no objective widens that row.
    #[strum(to_string = "slack column")]
    SlackColumn,
    /// A variable that no row and no objective holds back goes to its bound.
    #[strum(to_string = "dual fixing")]
    DualFixing,
    /// A row that asks for one of some binaries goes, if another asks for one of fewer.
    #[strum(to_string = "dominated row")]
    DominatedRow,
    /// Two binaries that each stand in for the same others, in a row of their own, become one.
    #[strum(to_string = "equal indicator")]
    EqualIndicator,
    /// Of integers that can rise together without end and change nothing, one keeps the values of one turn.
    #[strum(to_string = "integer cycle")]
    IntegerCycle,
}

/// What [`presolve`](crate::presolve()) leaves of a model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PresolveReport {
    /// The rows that are left.
    pub rows: usize,
    /// The variables that are not fixed.
    pub columns: usize,
    /// The coefficients in those rows.
    pub nonzeros: usize,
    /// Each reduction that was made, and how often.
    pub reductions: Vec<(Reduction, usize)>,
}

impl PresolveReport {
    pub(super) fn count(&mut self, reduction: Reduction) {
        match self.reductions.binary_search_by_key(&reduction, |pair| pair.0) {
            Ok(at) => self.reductions[at].1 += 1,
            Err(at) => self.reductions.insert(at, (reduction, 1)),
        }
    }

    pub(super) fn total(&self) -> usize {
        self.reductions.iter().map(|pair| pair.1).sum()
    }

    pub(super) fn measure(&mut self, model: &Model) {
        self.rows = model.constraints.len();
        self.columns = model.variables.iter().filter(|variable| variable.lower != variable.upper).count();
        self.nonzeros = model.constraints.iter().map(|row| row.terms.len()).sum();
    }
}

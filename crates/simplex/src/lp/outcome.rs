//! The answer of a solve.

/// What a linear program turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has an optimum, and the basis gives it.
    Optimal,
    /// It has no solution.
    Infeasible,
    /// It has solutions, and their objective falls without limit.
    Unbounded,
}

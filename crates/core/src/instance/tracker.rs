//! What a point keeps of its solution when that is dropped.

use crate::front::Solution;

/// Computes the tracked values from the columns of an instance.
pub(crate) trait Tracker: Send + Sync {
    fn count(&self) -> usize;

    /// The columns that the values depend on, rising.
    fn columns(&self) -> &[usize];

    /// From a value for each of those columns.
    fn values_at(&self, values: Vec<f64>) -> Box<[f64]>;

    /// Tells the values in one checkpoint from those of another tracker.
    fn key(&self) -> u64;

    /// Gives each whole solution its values. The others have theirs.
    fn add_to(&self, solutions: &mut [Solution]) {
        for solution in solutions.iter_mut().filter(|solution| solution.is_whole()) {
            let values = self.values_of(solution);
            *solution = std::mem::take(solution).with_tracked(values);
        }
    }

    /// A variable that the solution lacks counts as 0.
    fn values_of(&self, solution: &Solution) -> Box<[f64]> {
        let mut nonzeros = solution.nonzeros().peekable();
        let value = |&column: &usize| {
            while nonzeros.next_if(|own| own.0 < column).is_some() {}
            nonzeros.next_if(|own| own.0 == column).map_or(0.0, |own| own.1)
        };
        self.values_at(self.columns().iter().map(value).collect())
    }
}

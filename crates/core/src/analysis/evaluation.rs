//! The values of some quantities along a front.

use crate::error::SolveError;
use crate::front::Front;
use crate::instance::Tracker;
use crate::model::Quantity;
use crate::presolve::Sums;

impl Front {
    /// The value of each quantity at each vertex: a row for each vertex of each piece. The terms refer to
    /// [`Front::variables`].
    ///
    /// It is `None` if they need a solution that was not kept. [`evaluate`](crate::evaluate) computes those again.
    pub fn evaluate(&self, quantities: &[Quantity]) -> Result<Option<Vec<Vec<f64>>>, SolveError> {
        Ok(self.known_values(quantities)?.into_iter().collect())
    }

    /// The same, with `None` for each vertex whose solution they would need.
    pub(crate) fn known_values(&self, quantities: &[Quantity]) -> Result<Vec<Option<Vec<f64>>>, SolveError> {
        self.check_reached()?;
        quantities.iter().try_for_each(|quantity| quantity.validate(self.variables.len()))?;
        let sums = Sums::new(quantities);
        let are_integers = sums.columns().iter().all(|column| self.integers.binary_search(column).is_ok());
        let mut rows: Vec<Option<Vec<f64>>> = Vec::new();
        let mut last = None;
        for vertex in self.vertices() {
            let solution = &self.solutions[vertex.solution];
            let row = match last.replace(vertex.solution) == Some(vertex.solution) {
                true => rows[rows.len() - 1].clone(),
                false => (are_integers || solution.is_whole()).then(|| sums.values_of(solution).into()),
            };
            rows.push(row);
        }
        Ok(rows)
    }
}

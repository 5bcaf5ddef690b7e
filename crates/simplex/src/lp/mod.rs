//! A bounded revised simplex method that keeps its basis between solves.
//!
//! A nonbasic variable has no status: it may rise if it is below its upper bound, and fall if it is above its lower.

mod approach;
mod basis;
mod candidate;
mod crash;
mod dual;
mod edges;
mod near;
mod outcome;
mod parametric;
mod pause;
mod perturbation;
mod pricing;
mod primal;
mod progress;
mod ratio;
mod refresh;
mod rounded_data;
mod rows;
mod solve;
mod state;
mod stated_row;
mod tableau;
pub(crate) mod thresholds;

use std::sync::Arc;

pub use basis::Basis;
pub(crate) use basis::Status;
pub(crate) use dual::Step;
pub(crate) use edges::{Stop, Ties};
pub use outcome::Outcome;
pub use parametric::DualBound;
pub(crate) use state::State;

use crate::factor::Work;
use crate::halt::{Halt, StopCheck};
use crate::matrix::layout::pivot_work;
use crate::matrix::penalties::{is_alike, scaled_caps};
use crate::matrix::scaling::cost_unit;
use crate::matrix::{Matrix, Units};
use crate::options::Options;
use crate::problem::Problem;
use crate::vector::Vector;
use candidate::Candidate;
pub(crate) use pricing::PartialPricing;
pub(crate) use primal::Block;
use progress::Interruption;
use stated_row::StatedRow;

/// About the nanoseconds that an entry of a sparse tableau's row or column adds to a pivot.
const EFFORT_OF_AN_ENTRY: f64 = 30.0;

/// The linear relaxation of a [`Problem`].
#[derive(Clone)]
pub struct Lp {
    pub(crate) matrix: Arc<Matrix>,
    options: Options,
    /// On the structurals. A solve may shift these for a while.
    cost: Vector,
    cost_unit: f64,
    parameter: Option<usize>,
    pub(crate) state: State,
    pub(crate) work: Work,
    candidates: Vec<Candidate>,
    /// The variables that the last ratio test sends to their other bounds, with their steps.
    flips: Vec<(usize, f64)>,
    violated: PartialPricing,
    /// Whether it is in the first part of a long solve, with wide tolerances.
    is_rough: bool,
    /// Multiplies both tolerances. A solve raises it only when rounding noise keeps it from ending.
    leniency: f64,
    /// A violation that rounding keeps bringing back, where values are too large for the usual tolerance.
    noise_floor: f64,
    /// Violations since the last full solve that no pivot could remove, and that rounding explains.
    forgiven: usize,
    /// Variables that a rebuilt basis has left out as dependent, since the last full solve.
    repairs: usize,
    /// Pivots that have waited for new factors, since the last full solve or branch.
    doubts: usize,
    stated_rows: Vec<StatedRow>,
    /// The rows that it was loaded with. Any others are cuts.
    first_rows: usize,
    /// Pivots in a row that left the objective as it was.
    stalled: usize,
    random: fastrand::Rng,
    /// Each row with a penalty, and the cap for which it was scaled.
    scaled_caps: Vec<(usize, f64)>,
    interruption: Interruption,
    pub(crate) stop: StopCheck,
    pub(crate) pivots: u64,
    /// The entries in a pivot's row and column of a sparse tableau, lately.
    mean_entries: f64,
}

impl Lp {
    /// Loads a problem, ignoring integrality.
    pub fn new(problem: &Problem, stop: StopCheck) -> Self {
        Self::on_matrix(problem, Matrix::new(problem, Units::of(problem)), stop)
    }

    /// Loads a problem that its caller has scaled, with a [threshold](Matrix::least_pivot) of its own.
    pub(crate) fn unscaled(problem: &Problem, least_pivot: f64, stop: StopCheck) -> Self {
        let [columns, rows] = [problem.columns.len(), problem.rows.len()].map(|count| vec![1.0; count]);
        let mut matrix = Matrix::new(problem, Units { columns, rows, pinned: Vec::new() });
        matrix.least_pivot = least_pivot;
        Self::on_matrix(problem, matrix, stop)
    }

    fn on_matrix(problem: &Problem, matrix: Matrix, stop: StopCheck) -> Self {
        let matrix = Arc::new(matrix);
        let mut lp = Self {
            cost: Vector::zeros(matrix.width),
            cost_unit: 1.0,
            parameter: problem.parameter.map(|column| matrix.variable_of[column]),
            state: State::new(&matrix),
            work: Work::new(&matrix),
            options: problem.options,
            candidates: Vec::new(),
            flips: Vec::new(),
            is_rough: false,
            violated: PartialPricing::default(),
            matrix,
            leniency: 1.0,
            noise_floor: 0.0,
            forgiven: 0,
            repairs: 0,
            doubts: 0,
            stated_rows: problem
                .rows
                .iter()
                .map(|row| StatedRow { lower: row.lower, upper: row.upper, tolerance: row.tolerance })
                .collect(),
            scaled_caps: scaled_caps(problem),
            first_rows: problem.rows.len(),
            stalled: 0,
            random: fastrand::Rng::with_seed(0),
            interruption: Interruption::default(),
            stop,
            pivots: 0,
            mean_entries: 0.0,
        };
        lp.set_costs(&problem.columns.iter().map(|column| column.cost).collect::<Vec<f64>>());
        for (index, column) in problem.columns.iter().enumerate() {
            lp.set_column_bounds(index, column.lower, column.upper);
        }
        for (index, row) in problem.rows.iter().enumerate() {
            lp.set_row_bounds(index, row.lower, row.upper);
        }
        lp
    }

    /// Replaces the check that can stop a solve.
    pub fn set_stop(&mut self, stop: StopCheck) {
        self.stop = stop;
    }

    /// Sets the cost of every column.
    pub fn set_costs(&mut self, costs: &[f64]) {
        let mut scaled = std::mem::take(&mut self.cost);
        self.cost_unit = self.scale_costs(costs, &mut scaled);
        self.cost = scaled;
        self.state.health.dual_feasible = false;
    }

    /// Returns their unit.
    fn scale_costs(&self, costs: &[f64], scaled: &mut [f64]) -> f64 {
        for (&variable, cost) in self.matrix.variable_of.iter().zip(costs) {
            scaled[variable] = cost * self.matrix.unit[variable];
        }
        let unit = cost_unit(scaled);
        let inverse = 1.0 / unit;
        scaled.iter_mut().for_each(|cost| *cost *= inverse);
        unit
    }

    /// The costs of the columns as costs of the variables, and their unit.
    pub(crate) fn scaled_costs(&self, costs: &[f64]) -> (Vector, f64) {
        let mut scaled = Vector::zeros(self.matrix.width);
        let unit = self.scale_costs(costs, &mut scaled);
        (scaled, unit)
    }

    /// Takes such costs, and computes their reduced costs. The values stay as they are.
    pub(crate) fn load_costs(&mut self, scaled: &Vector, unit: f64) {
        self.cost.clone_from(scaled);
        self.cost_unit = unit;
        self.state.health.dual_feasible = false;
        self.compute_reduced_costs();
    }

    /// Sets a column's bounds, which may be infinite.
    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        self.set_bounds(self.variable(column), lower, upper);
        self.state.health.dual_feasible = false;
    }

    /// Sets a row's bounds, which may be infinite.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        self.stated_rows[row].lower = lower;
        self.stated_rows[row].upper = upper;
        self.set_bounds(self.matrix.width + row, lower, upper);
        self.state.health.dual_feasible = false;
    }

    /// The objective's value after a solve.
    pub fn objective(&self) -> f64 {
        self.objective_of(&self.state)
    }

    pub(crate) fn objective_of(&self, state: &State) -> f64 {
        state.objective * self.cost_unit
    }

    /// A column's value after a solve.
    pub fn value(&self, column: usize) -> f64 {
        self.value_ahead(column, 0.0)
    }

    /// The change in the optimum for a unit rise in a row's binding bound, after a solve.
    pub fn dual(&self, row: usize) -> f64 {
        self.reduced_cost(self.matrix.width + row)
    }

    /// The pivots made so far.
    pub fn pivots(&self) -> u64 {
        self.pivots
    }

    /// Whether its units still suit the caps on its objectives with penalties. If not, it must be loaded again.
    pub fn suits_its_caps(&self) -> bool {
        self.scaled_caps.iter().all(|&(row, cap)| is_alike(self.stated_rows[row].upper, cap))
    }

    /// Whether it keeps its basis as sparse factors.
    pub fn is_sparse(&self) -> bool {
        self.matrix.is_sparse
    }

    pub(crate) fn variable(&self, column: usize) -> usize {
        self.matrix.variable_of[column]
    }

    /// A variable's value as the basis gives it, which may be outside its bounds.
    #[inline]
    pub(crate) fn raw_value(&self, variable: usize) -> f64 {
        self.state.value[variable] * self.matrix.unit[variable]
    }

    #[inline]
    pub(crate) fn bounds(&self, variable: usize) -> (f64, f64) {
        let unit = self.matrix.unit[variable];
        (self.state.lower[variable] * unit, self.state.upper[variable] * unit)
    }

    #[inline]
    pub(crate) fn reduced_cost(&self, variable: usize) -> f64 {
        self.state.reduced_cost[variable] * self.cost_unit / self.matrix.unit[variable]
    }

    /// The size of a reduced cost, times the distance between the variable's bounds. It is NaN for 0 times infinity.
    #[inline]
    pub(crate) fn cost_of_range(&self, variable: usize) -> f64 {
        let state = &self.state;
        state.reduced_cost[variable].abs() * (state.upper[variable] - state.lower[variable]) * self.cost_unit
    }

    /// Narrows a variable's bounds. A nonbasic one moves with them, so that the basis stays dual feasible.
    pub(crate) fn narrow_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        self.set_bounds(variable, lower, upper);
        if !self.state.basis.is_basic(variable) && self.state.violation(variable) > 0.0 {
            self.move_into_bounds(variable);
        }
        (self.stalled, self.doubts) = (0, 0);
        self.violated.forget();
    }

    pub(crate) fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        let (lower, upper) = match self.matrix.pinned.get(variable) {
            Some(Some(true)) => (lower, upper.min(lower)),
            Some(Some(false)) => (lower.max(upper), upper),
            _ => (lower, upper),
        };
        // A unit is a power of two, so its inverse is exact.
        let inverse = 1.0 / self.matrix.unit[variable];
        self.state.lower[variable] = lower * inverse;
        self.state.upper[variable] = upper * inverse;
    }

    pub(crate) fn check_stop(&self) -> Result<(), Halt> {
        if (self.stop)() { Err(Halt::Stopped) } else { Ok(()) }
    }

    pub(crate) fn primal_tolerance(&self) -> f64 {
        let usual = if self.is_rough { thresholds::ROUGH_TOLERANCE } else { thresholds::PRIMAL_TOLERANCE };
        (usual * self.leniency).max(self.noise_floor)
    }

    pub(crate) fn dual_tolerance(&self) -> f64 {
        if self.is_rough { thresholds::ROUGH_TOLERANCE } else { thresholds::DUAL_TOLERANCE * self.leniency }
    }

    fn harris_share(&self) -> f64 {
        if self.is_rough { thresholds::ROUGH_HARRIS_SHARE } else { thresholds::HARRIS_SHARE }
    }

    /// Whether a copy of it takes megabytes, and so should be kept as a [`Basis`] while it waits.
    pub(crate) fn is_large(&self) -> bool {
        self.matrix.is_sparse && self.matrix.size() > 10_000
    }

    /// Frees all but the matrix. Only its counts can be used afterwards.
    pub(crate) fn release_memory(&mut self) {
        (self.cost, self.state, self.work, self.candidates, self.violated) = Default::default();
        self.stated_rows = Vec::new();
        self.forget_interruption();
    }

    /// About the nanoseconds of a pivot. Effort is counted in these, and not timed, so that a search can be repeated.
    pub(crate) fn pivot_effort(&self) -> f64 {
        pivot_work(self.matrix.is_sparse, self.matrix.size(), self.matrix.nonzeros(), self.state.basis.core())
    }

    /// The same from the last pivots. It is several times as much where a sparse matrix has a dense tableau.
    pub(crate) fn recent_pivot_effort(&self) -> f64 {
        self.pivot_effort().max(EFFORT_OF_AN_ENTRY * self.mean_entries)
    }

    /// Far more pivots than a sound solve takes.
    pub(crate) fn pivot_budget(&self) -> usize {
        10_000 + 200 * self.matrix.size()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::BasisForm;

    #[test]
    fn a_problem_knows_the_work_of_its_first_pivot() {
        let mut problem = Problem::default();
        (0..50).for_each(|_| _ = problem.add_column(0.0, 1.0, 1.0, false));
        // The first column is stored densely, and the others are not.
        (1..30).for_each(|column| problem.add_row(1.0, &[(0, 1.0), (column, 2.0)], 2.0));
        for basis_form in [BasisForm::DenseInverse, BasisForm::SparseFactors] {
            problem.options.basis_form = basis_form;
            assert_eq!(problem.pivot_work(), Lp::new(&problem, Arc::new(|| false)).pivot_effort());
        }
    }
}

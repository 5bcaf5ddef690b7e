//! The parametric primal simplex method: every vertex of the front of a linear program with two objectives.
//!
//! A basis is optimal for `first + price * second` while no reduced cost `d1 + price * d2` has the wrong sign. So the next
//! variable to enter is the one with the least `d1 / -d2`, among those that lower the second objective. Neither objective
//! is a row, so the basis stays as sparse as the model.
//!
//! Reference: S. Gass and T. Saaty, "The computational algorithm for the parametric objective function",
//! Naval Research Logistics Quarterly 2(1–2), 39–45, 1955.

mod recovery;
mod steering;

use std::sync::Arc;

use crate::halt::{Halt, StopCheck};
use crate::lp::thresholds::{CANCELLATION, DUAL_TOLERANCE, RESTING};
use crate::lp::{Basis, Block, Lp, Outcome, PartialPricing};
use crate::options::BasisForm;
use crate::parametric::Parts;
use crate::problem::Problem;
use crate::simd::{self, Bounded};
use crate::vector::Vector;

/// Among equal ratios, this much on each numerator favours the variable that lowers the second objective fastest.
const HARRIS_MARGIN: f64 = 0.1 * DUAL_TOLERANCE;

/// A smaller reduced cost may be what is left of 0, so it is computed again from its column.
const DOUBTFUL_COST: f64 = 1e-7;

/// What a step of a walk came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// The next vertex.
    Vertex,
    /// The last vertex, which may be the one before.
    End,
    /// The second objective falls without limit.
    Unbounded,
}

/// A place on the front of one slice. It moves towards the least value of its second objective.
#[derive(Clone)]
pub struct Walk {
    /// Its costs, and its reduced costs, are the first objective's.
    lp: Lp,
    parts: Arc<Parts>,
    /// On the continuous columns.
    objectives: [Arc<[f64]>; 2],
    /// The same on the variables, each in its unit.
    scaled: [Arc<Vector>; 2],
    units: [f64; 2],
    second_reduced_cost: Vector,
    entering: PartialPricing,
    /// In scaled units. The basis is optimal at this price.
    price: f64,
    /// The price of the edge that it has moved along since the last vertex, if it has.
    edge_price: Option<f64>,
    /// Pivots, and recoveries, since the price last rose.
    ties: usize,
    recoveries: i32,
    /// Whether the last solve found an optimum at its price.
    has_arrived: bool,
    /// Beside what the factors count.
    effort: u64,
}

impl Walk {
    /// For the slice of an assignment, with a cost for every column in each objective. `None` if its integers alone miss a row.
    pub fn new(problem: &Problem, assignment: &[f64], objectives: [&[f64]; 2], stop: StopCheck) -> Option<Self> {
        let parts = Parts::new(problem);
        if !parts.admits(assignment) {
            return None;
        }
        let mut continuous = parts.problem(assignment);
        continuous.options.basis_form = BasisForm::SparseFactors;
        let mut lp = Lp::new(&continuous, stop);
        parts.set_bounds(&mut lp, assignment);
        let objectives: [Arc<[f64]>; 2] =
            objectives.map(|costs| parts.columns().iter().map(|&column| costs[column]).collect());
        let [first, second] = [0, 1].map(|k| lp.scaled_costs(&objectives[k]));
        Some(Self {
            second_reduced_cost: Vector::zeros(lp.matrix.size()),
            lp,
            parts: Arc::new(parts),
            objectives,
            units: [first.1, second.1],
            scaled: [Arc::new(first.0), Arc::new(second.0)],
            entering: PartialPricing::default(),
            price: 0.0,
            edge_price: None,
            ties: 0,
            recoveries: 0,
            has_arrived: false,
            effort: 0,
        })
    }

    /// A test of whether an assignment meets the rows of integers alone.
    pub fn admission(problem: &Problem) -> impl Fn(&[f64]) -> bool + use<> {
        let parts = Parts::new(problem);
        move |assignment| parts.admits(assignment)
    }

    /// Replaces the check that can stop it. After a stop, [`Walk::solve`] goes on from where it was.
    pub fn set_stop(&mut self, stop: StopCheck) {
        self.lp.set_stop(stop);
    }

    /// Goes to a least `first + price * second`, by the dual method. At the price 0, that is the end of the front.
    pub fn solve(&mut self, price: f64) -> Result<Outcome, Halt> {
        self.price = price * self.units[1] / self.units[0];
        self.lp.set_costs(&self.weighted_costs());
        let outcome = self.lp.solve()?;
        self.arrive(outcome)
    }

    /// The same from a basis that is optimal at that price, or all but optimal.
    pub fn solve_from(&mut self, basis: &Basis, price: f64) -> Result<Outcome, Halt> {
        self.price = price * self.units[1] / self.units[0];
        self.lp.resume(basis)?;
        let outcome = self.lp.settle_at(&self.weighted_costs())?;
        self.arrive(outcome)
    }

    /// Makes the next solve begin near another solver's optimum of `problem`, whose costs are the first objective's.
    /// Lists of the wrong length change nothing.
    pub fn start_near(&mut self, problem: &Problem, values: &[f64], duals: &[f64]) -> Result<(), Halt> {
        if values.len() != problem.columns.len() || duals.len() != problem.rows.len() {
            return Ok(());
        }
        self.lp.resume(&self.parts.restrict(&Basis::near(problem, values, duals)))
    }

    /// One from its [letters](Basis::letters). `None` if those are of another program.
    pub fn basis_from(&self, letters: &[u8]) -> Option<Basis> {
        self.lp.basis_from(letters)
    }

    /// The same from another place on the front, by the primal method.
    pub fn jump(&mut self, price: f64) -> Result<Outcome, Halt> {
        self.price = price * self.units[1] / self.units[0];
        let outcome = self.lp.change_costs(&self.weighted_costs())?;
        self.arrive(outcome)
    }

    fn arrive(&mut self, mut outcome: Outcome) -> Result<Outcome, Halt> {
        self.has_arrived = outcome == Outcome::Optimal;
        if self.has_arrived {
            self.load_objectives();
            self.ties = 0;
            self.recoveries = 0;
            if self.price == 0.0 {
                outcome = self.cross_face(self.lp.matrix.is_sparse)?;
            }
            self.edge_price = None;
        }
        Ok(outcome)
    }

    /// Swaps the objectives, so that it walks the other way. A price of 0 stays 0, for a walk that has not begun.
    pub fn turn(&mut self) {
        self.objectives.reverse();
        self.scaled.reverse();
        self.units.reverse();
        self.price = if self.price > 0.0 { 1.0 / self.price } else { 0.0 };
        self.load_objectives();
    }

    /// The price of the second objective at which its vertex is optimal. It has passed every edge of a lower price.
    pub fn price(&self) -> f64 {
        self.price * self.units[0] / self.units[1]
    }

    /// The continuous columns' part of each objective.
    pub fn objectives(&self) -> [f64; 2] {
        let sums = simd::settled_dots([&self.scaled[0], &self.scaled[1]], self.lp.state.bounded(), RESTING);
        [0, 1].map(|k| sums[k] * self.units[k])
    }

    /// After an unbounded solve: whether the first objective had an optimum, so that it is the second that has none.
    pub fn is_second_unbounded(&self) -> bool {
        self.has_arrived
    }

    /// The columns and values of the nonzero continuous variables.
    pub fn values(&self) -> Vec<(usize, f64)> {
        let mut values = Vec::new();
        self.parts.read(&self.lp, 0.0, &mut values);
        values
    }

    /// The value of any one column, given the assignment of its slice.
    #[inline]
    pub fn value(&self, column: usize, assignment: &[f64]) -> f64 {
        self.parts.value(&self.lp, column, assignment)
    }

    /// The pivots made so far.
    pub fn pivots(&self) -> u64 {
        self.lp.pivots()
    }

    /// The work done so far, in about a nanosecond or two each. It is the same on every machine.
    pub fn effort(&self) -> u64 {
        self.effort + self.lp.work.scatter.effort
    }

    /// Walks along one edge.
    pub fn advance(&mut self) -> Result<Stride, Halt> {
        self.effort += self.lp.matrix.width as u64 / 4;
        loop {
            self.lp.check_stop()?;
            if self.has_drifted() {
                self.lp.refresh()?;
                self.after_refresh()?;
            }
            if self.ties > self.most_ties() && self.break_ties()? == Outcome::Unbounded {
                return Ok(Stride::Unbounded);
            }
            let Some(entering) = self.next_entering() else {
                if self.lp.state.health.age == 0 {
                    self.price = f64::INFINITY;
                    return Ok(Stride::End);
                }
                self.lp.refresh()?;
                self.after_refresh()?;
                continue;
            };
            self.raise_price(entering);
            if self.edge_price.take_if(|price| self.price > *price).is_some() {
                return Ok(Stride::Vertex);
            }
            if !self.enter(entering)? {
                return Ok(Stride::Unbounded);
            }
        }
    }

    /// For a variable that can lower the second objective, about 1 over the price at which it should. For any other, 0.
    #[inline]
    fn urgency(value: f64, [lower, upper]: [f64; 2], [first, second]: [f64; 2]) -> f64 {
        let can_move = value != if second < 0.0 { upper } else { lower };
        let cost = if second < 0.0 { first } else { -first };
        let gain = if can_move & (second.abs() > DUAL_TOLERANCE) { second.abs() } else { 0.0 };
        gain / (if cost > 0.0 { cost } else { 0.0 } + HARRIS_MARGIN)
    }

    fn next_entering(&mut self) -> Option<usize> {
        let state = &self.lp.state;
        self.entering.pick(self.lp.matrix.size(), |range| {
            let [value, lower, upper, first, second] =
                [&state.value, &state.lower, &state.upper, &state.reduced_cost, &self.second_reduced_cost]
                    .map(|vector| &vector[range.clone()]);
            let (variables, limits) = (Bounded { value, lower, upper }, (DUAL_TOLERANCE, HARRIS_MARGIN));
            simd::most_urgent(variables, [first, second], limits).map(|(index, urgency)| (range.start + index, urgency))
        })
    }

    /// Raises the price to where a variable's reduced cost is 0, unless that is so already but for the tolerance.
    fn raise_price(&mut self, entering: usize) {
        let price = -self.lp.state.reduced_cost[entering] / self.second_reduced_cost[entering];
        let slack = (price - self.price) * self.second_reduced_cost[entering].abs();
        if slack > self.tie_tolerance(entering) {
            self.price = price;
            self.ties = 0;
            self.recoveries = 0;
        }
    }

    fn tie_tolerance(&self, variable: usize) -> f64 {
        DUAL_TOLERANCE * self.price.max(1.0) * 0.5 + 0.1 * CANCELLATION * self.lp.state.reduced_cost[variable].abs()
    }

    /// Returns `false` if nothing blocks the variable.
    fn enter(&mut self, entering: usize) -> Result<bool, Halt> {
        self.ties += 1;
        self.effort += 200 + self.lp.matrix.size() as u64 / 64;
        let second = self.second_reduced_cost[entering];
        let sign = -second.signum();
        let block = self.lp.find_block(entering, sign)?;
        if matches!(block, Block::Refreshed) {
            return self.after_refresh().map(|()| true);
        }
        if second.abs() < DOUBTFUL_COST {
            let (change, size) = self.lp.cost_of_column(&self.scaled[1]);
            if sign * change > -CANCELLATION * size - DUAL_TOLERANCE / 2.0 {
                self.second_reduced_cost[entering] = 0.0;
                return Ok(true);
            }
        }
        let Block::By(leaving, pivot) = block else { return Ok(false) };
        let step = self.lp.take_primal_step(entering, sign, leaving, pivot)?;
        if step * sign > 0.0 {
            self.edge_price = Some(self.price);
        }
        if leaving != entering {
            self.update_second(entering, leaving, second / pivot);
        }
        Ok(true)
    }

    fn update_second(&mut self, entering: usize, leaving: usize, dual_step: f64) {
        let (state, work) = (&mut self.lp.state, &self.lp.work);
        let second = &mut self.second_reduced_cost[..];
        work.add_row_to(second, -dual_step);
        second[entering] = 0.0;
        second[leaving] = dual_step;
        state.health.drift += dual_step.abs() * work.row_accuracy.error();
        state.health.dual_drift += dual_step.abs() * work.row_accuracy.error();
        let (value, lower, upper, first) =
            (&state.value[..], &state.lower[..], &state.upper[..], &state.reduced_cost[..]);
        if work.is_row_dense() {
            self.entering.forget();
        } else {
            for &(j, _) in work.row_entries.iter().chain(&[(leaving, 0.0)]) {
                self.entering.raise(j, Self::urgency(value[j], [lower[j], upper[j]], [first[j], second[j]]));
            }
        }
        self.effort += 2 * (work.row_length + work.column_entries.len()) as u64;
    }
}

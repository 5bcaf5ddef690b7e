//! What can be learnt of a problem's integer solutions before a search. Rows and columns keep their numbers.
//!
//! Nothing here rests on the costs or on the parameter, so it holds for a whole front.
//!
//! It does not look for symmetry, dominated columns or implied integers. For a front those must hold in every objective
//! at once, and the models of the benchmarks have almost none.

mod cliques;
mod network;
mod probing;
mod shrinking;
mod structure;
mod tighten;
mod variable_bounds;

use std::collections::VecDeque;
use std::sync::Arc;

pub(super) use cliques::{Cliques, Literal};
pub(super) use network::Network;
pub(super) use structure::Structure;
pub(super) use variable_bounds::{VariableBound, VariableBounds};

use super::domain::{Domain, Empty, Reading};
use super::effort::TERM;
use crate::halt::StopCheck;
use crate::options::Technique;
use crate::problem::Problem;

/// A bound that is found once may gain less than one that is found at each node.
const LEAST_GAIN: f64 = 1e-3;

/// A probe that narrows a bound earns so many times its work.
const REWARD: u64 = 20;

/// A presolve that has begun.
#[derive(Clone)]
pub(super) struct Presolver {
    structure: Structure,
    tolerant: Domain,
    exact: Domain,
    /// The integer columns that are still to be probed, and the work of both domains at which that ends.
    unprobed: VecDeque<usize>,
    last_work: u64,
}

impl Presolver {
    /// Probing may take about `effort`.
    pub fn new(problem: &Problem, effort: f64) -> Result<Self, Empty> {
        let mut tolerant = Domain::new(problem, Reading::Tolerant, LEAST_GAIN);
        let mut exact = tolerant.read_as(Reading::Exact);
        (0..problem.rows.len()).for_each(|row| tolerant.queue_row(row));
        tolerant.propagate(f64::INFINITY)?;
        (0..problem.rows.len()).for_each(|row| exact.queue_row(row));
        if probing::follow(&mut exact, &tolerant, 0).is_err() {
            // Only the tolerances leave a solution, so no continuous bound is implied.
            exact.undo_to(0);
        }
        let structure = Structure {
            problem: Arc::new(problem.clone()),
            is_changed: false,
            lower: Vec::new(),
            upper: Vec::new(),
            by_column: problem.by_column(),
            variable_bounds: VariableBounds::new(problem.columns.len()),
            cliques: Cliques::of_rows(problem, &tolerant),
            network: Network::default(),
            is_whole: Vec::new(),
            tolerance: problem.rows.iter().filter_map(|row| row.tolerance).fold(0.0, f64::max),
        };
        let unprobed = if problem.options.uses(Technique::Probing) { problem.integer_columns() } else { Vec::new() };
        let last_work = tolerant.work + exact.work + (effort / TERM) as u64;
        Ok(Self { structure, tolerant, exact, unprobed: unprobed.into(), last_work })
    }

    /// Returns `false` if it was stopped. The next call goes on from there.
    pub fn probe(&mut self, stop: &StopCheck) -> Result<bool, Empty> {
        while let Some(&column) =
            self.unprobed.front().filter(|_| self.tolerant.work + self.exact.work <= self.last_work)
        {
            if stop() {
                return Ok(false);
            }
            self.unprobed.pop_front();
            let (mark, work) = (self.tolerant.mark(), self.tolerant.work + self.exact.work);
            self.structure.probe(column, &mut self.tolerant, &mut self.exact)?;
            if self.tolerant.mark() > mark {
                self.last_work += REWARD * (self.tolerant.work + self.exact.work - work);
            }
        }
        Ok(true)
    }

    pub fn finish(self) -> Structure {
        let Self { mut structure, tolerant, mut exact, .. } = self;
        for (index, column) in
            Arc::make_mut(&mut structure.problem).columns.iter_mut().enumerate().filter(|(_, column)| column.integer)
        {
            let bounds = (tolerant.lower[index], tolerant.upper[index]);
            structure.is_changed |= bounds != (column.lower, column.upper);
            (column.lower, column.upper) = bounds;
            (exact.lower[index], exact.upper[index]) = bounds;
        }
        structure.shrink();
        let is_whole =
            |&(column, value): &(usize, f64)| structure.problem.columns[column].integer && value.fract() == 0.0;
        structure.is_whole = structure.problem.rows.iter().map(|row| row.terms.iter().all(is_whole)).collect();
        structure.variable_bounds.add_rows(&structure.problem, &exact);
        structure.network = Network::of(&structure.problem, &structure.by_column, &structure.variable_bounds);
        (structure.lower, structure.upper) = (exact.lower, exact.upper);
        structure
    }
}

//! Local search: improves a solution a patch at a time. Each patch is a small program of its own, with every other column
//! fixed, so its nodes cost the same in a model of any size. It suits models of many periods or places.

mod patch;

use super::effort::TERM;
use super::{BranchAndBound, MipRequest};
use crate::halt::Halt;
use crate::options::Technique;
use crate::problem::Problem;
use patch::Patch;

/// A patch has this share of the columns, and from the second number to the third. A smaller model is left to the tree.
const COLUMNS_ONE_IN: usize = 4;
const FEWEST_COLUMNS: usize = 40;
const MOST_COLUMNS: usize = 400;

/// A patch with more rows for each column is passed over: its columns tie the whole model together.
const MOST_ROWS_FOR_A_COLUMN: usize = 6;

const NODES_IN_A_PATCH: u64 = 50;

/// To load a patch costs about as much as this many of its pivots.
const PIVOTS_FOR_LOADING: u64 = 100;

/// A pass ends after so many patches in a row that gain nothing.
const MOST_FAILURES: usize = 15;

/// A pass must gain this share of its aim. A patch must gain twice that, times its share of the columns.
const LEAST_SHARE: f64 = 0.05;

/// Passes that gain too little may take this share of the effort of all pivots.
const WASTE_ONE_IN: u64 = 4;

/// What a local search is after.
#[derive(Clone, Copy)]
pub struct Aim {
    /// It minimises the objective plus this times the left side of the parametric row.
    pub price: f64,
    /// The most that this side may be, and the most that the objective may be.
    pub caps: [f64; 2],
    /// A gain in the whole sum that is worth having.
    pub gain: f64,
    /// It may take the effort of this many pivots of the whole program.
    pub steps: u64,
}

impl BranchAndBound {
    /// A pass over a solution, which has a value for every column but the parameter. It waits until a search has been
    /// stopped. Returns the new assignment if that is clearly better. `aim` keeps the steps that are left.
    pub fn improve_locally(&mut self, solution: &[f64], aim: &mut Aim) -> Result<Option<Vec<f64>>, Halt> {
        let size = MOST_COLUMNS.min(self.problem.columns.len() / COLUMNS_ONE_IN);
        let suits = size >= FEWEST_COLUMNS && !self.is_dense;
        let pays = suits && self.was_stopped && self.wasted_steps <= self.pivots() / WASTE_ONE_IN;
        if !(self.uses(Technique::LocalSearch) && (pays || self.options.is_eager)) {
            return Ok(None);
        }
        let mut values = solution.to_vec();
        values.extend(self.problem.parameter.map(|_| aim.caps[0]));
        let (steps, least) = (aim.steps, LEAST_SHARE * aim.gain);
        if self.pass_over(&mut values, size.max(2), aim)? <= least {
            self.wasted_steps += steps - aim.steps;
            return Ok(None);
        }
        // The caller solves the slice between passes, which in a large model costs more than they do.
        while self.lp.is_large() && self.pass_over(&mut values, size, aim)? > least {}
        Ok(Some(self.integer_columns.iter().map(|&column| values[column].round() + 0.0).collect()))
    }

    /// Lays patches until every integer has been well within one. Returns what they have gained.
    fn pass_over(&mut self, values: &mut [f64], size: usize, aim: &mut Aim) -> Result<f64, Halt> {
        let (problem, by_column) = (self.problem.clone(), self.columns());
        let mut costs = self.costs.clone();
        for &(column, value) in problem.parametric_row().iter().flat_map(|&row| &problem.rows[row].terms) {
            costs[column] += aim.price * value;
        }
        let mut seeds = self.integer_columns.to_vec();
        self.random.shuffle(&mut seeds);
        let mut is_covered = vec![false; values.len()];
        let least_gain = 2.0 * LEAST_SHARE * aim.gain * size as f64 / values.len() as f64;
        let (mut gained, mut failures) = (0.0, 0);
        for seed in seeds {
            if aim.steps == 0 || failures > MOST_FAILURES {
                break;
            }
            if is_covered[seed] {
                continue;
            }
            let patch = Patch::around(seed, (&problem, &by_column), size);
            patch.core().iter().for_each(|&column| is_covered[column] = true);
            let (mut program, terms) = patch.program((&problem, &by_column), values, &costs);
            patch.cap(&mut program, &self.costs, values, aim.caps[1]);
            let present = patch.sum(&costs, values);
            let request = MipRequest { cutoff: present - least_gain, gap: least_gain, ..MipRequest::default() };
            let (better, effort) = self.solve_patch(&program, &request)?;
            let steps = (effort + TERM * terms as f64) / self.lp.pivot_effort();
            aim.steps = aim.steps.saturating_sub(steps.ceil() as u64);
            failures = if better.is_some() { 0 } else { failures + 1 };
            patch.columns.iter().zip(better.unwrap_or_default()).for_each(|(&column, value)| values[column] = value);
            gained += present - patch.sum(&costs, values);
        }
        Ok(gained)
    }

    /// The best solution that a small tree finds, and the effort. A patch that fails is only left out.
    fn solve_patch(&self, program: &Problem, request: &MipRequest<'_>) -> Result<(Option<Vec<f64>>, f64), Halt> {
        if program.rows.len() > MOST_ROWS_FOR_A_COLUMN * program.columns.len() {
            return Ok((None, (PIVOTS_FOR_LOADING as f64) * self.lp.pivot_effort()));
        }
        let mut tree = Self::new(program, self.lp.stop.clone());
        tree.limit_nodes(NODES_IN_A_PATCH);
        let result = tree.minimize(program, request);
        if (self.lp.stop)() {
            return Err(Halt::Stopped);
        }
        let effort = (tree.pivots() + 2 * tree.nodes() + PIVOTS_FOR_LOADING) as f64 * tree.lp.pivot_effort();
        Ok((result.ok().and_then(|mut result| result.solutions.pop()), effort))
    }
}

//! Local search: improves a solution a patch at a time. Each patch is a small program of its own, with every other column
//! fixed, so its nodes cost the same in a model of any size. It suits models of many periods or places.

mod patch;

use super::aim::Aim;
use crate::halt::Halt;
use crate::mip::effort::TERM;
use crate::mip::node_solver::NodeSolver;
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

/// What a small tree has made of a patch.
pub(in crate::mip) struct PatchResult {
    pub solution: Option<Vec<f64>>,
    pub pivots: u64,
    pub nodes: u64,
    pub pivot_effort: f64,
}

#[derive(Clone, Default)]
pub(in crate::mip) struct LocalSearch {
    /// Unless the model is large, it waits until a search has been stopped.
    pub is_awake: bool,
    /// The steps of the passes that gained too little.
    wasted_steps: u64,
}

impl LocalSearch {
    /// Returns the new assignment if that is clearly better. `solve` minimises a patch: it is given a cutoff, a gap and
    /// the most nodes.
    pub fn improve(
        &mut self,
        solver: &NodeSolver,
        random: &mut fastrand::Rng,
        solution: &[f64],
        aim: &mut Aim,
        solve: impl Fn(&Problem, f64, f64, u64) -> PatchResult,
    ) -> Result<Option<Vec<f64>>, Halt> {
        let NodeSolver { program, relaxation, .. } = solver;
        let size = MOST_COLUMNS.min(program.problem.columns.len() / COLUMNS_ONE_IN);
        let suits = size >= FEWEST_COLUMNS && !program.is_dense;
        let pays =
            suits && (self.is_awake || relaxation.lp.is_large()) && self.wasted_steps <= solver.pivots() / WASTE_ONE_IN;
        if !(program.uses(Technique::LocalSearch) && (pays || program.options.is_eager)) {
            return Ok(None);
        }
        let mut values = solution.to_vec();
        values.extend(program.problem.parameter.map(|_| aim.caps[0]));
        let (steps, least) = (aim.steps, LEAST_SHARE * aim.gain);
        if pass_over(solver, random, &mut values, size.max(2), aim, &solve)? <= least {
            self.wasted_steps += steps - aim.steps;
            return Ok(None);
        }
        // The caller solves the slice between passes, which in a large model costs more than they do.
        while relaxation.lp.is_large() && pass_over(solver, random, &mut values, size, aim, &solve)? > least {}
        Ok(Some(relaxation.assignment_of(&values)))
    }
}

/// Lays patches until every integer has been well within one. Returns what they have gained.
fn pass_over(
    solver: &NodeSolver,
    random: &mut fastrand::Rng,
    values: &mut [f64],
    size: usize,
    aim: &mut Aim,
    solve: &impl Fn(&Problem, f64, f64, u64) -> PatchResult,
) -> Result<f64, Halt> {
    let (problem, by_column) = (&*solver.program.problem, solver.program.by_column());
    let costs = solver.program.priced_costs(aim.price);
    let mut seeds = solver.relaxation.integer_columns.to_vec();
    random.shuffle(&mut seeds);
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
        let patch = Patch::around(seed, (problem, by_column), size);
        patch.core().iter().for_each(|&column| is_covered[column] = true);
        let (mut program, terms) = patch.program(&solver.program, values, &costs);
        patch.cap(&mut program, &solver.program.costs, values, aim.caps[1]);
        let present = patch.sum(&costs, values);
        let (better, effort) = if program.rows.len() > MOST_ROWS_FOR_A_COLUMN * program.columns.len() {
            (None, PIVOTS_FOR_LOADING as f64 * solver.pivot_effort())
        } else {
            let result = solve(&program, present - least_gain, least_gain, NODES_IN_A_PATCH);
            solver.relaxation.lp.check_stop()?;
            (result.solution, (result.pivots + 2 * result.nodes + PIVOTS_FOR_LOADING) as f64 * result.pivot_effort)
        };
        let steps = (effort + TERM * terms as f64) / solver.pivot_effort();
        aim.steps = aim.steps.saturating_sub(steps.ceil() as u64);
        failures = if better.is_some() { 0 } else { failures + 1 };
        patch.columns.iter().zip(better.unwrap_or_default()).for_each(|(&column, value)| values[column] = value);
        gained += present - patch.sum(&costs, values);
    }
    Ok(gained)
}

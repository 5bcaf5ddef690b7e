//! When cuts are looked for, and which of them are in the linear program.
//!
//! Each root first takes violated cuts from the pool, and then looks for new ones while the account for that is open.
//! A round earns by the share of the gap that it closes. A cut leaves the program when it is seldom binding.

use std::sync::Arc;

use super::cutoff::{Cutoff, Span};
use super::node::Node;
use super::node_solver::NodeSolver;
use super::program::Program;
use super::relaxation::is_feasible;
use super::separators::{Cut, Pool, separate};
use crate::halt::Halt;
use crate::options::Technique;

const MOST_ROUNDS: u32 = 100;

/// A round adds at most this many cuts, and one more for so many rows.
const CUTS_IN_A_ROUND: usize = 50;
const ROWS_FOR_A_CUT: usize = 10;

/// Beside a dense inverse, a few long cuts double the cost of a pivot and seldom save one. So until a tree is begun again,
/// a cut has at most so many terms there, or so many times those of the mean row.
const TERMS_OF_A_SHORT_CUT: usize = 40;
const MEAN_ROWS_IN_A_SHORT_CUT: usize = 3;

/// The effort of separation in one round, at most, and that of changing the rows, in pivots.
const PIVOTS_FOR_SEPARATING: f64 = 500.0;
const PIVOTS_FOR_LOADING: u64 = 20;

/// Slack cuts go after every so many rounds.
const ROUNDS_TO_UNLOAD: u32 = 3;

/// A round that closes less of the gap is a stall. Each restart divides it by the second number.
const STALL: f64 = 0.01;
const STALL_DIVISOR: f64 = 4.0;

/// In a large model, a round that closes less than this share of the gap for each pivot is the last.
const LEAST_SHARE_FOR_A_PIVOT: f64 = 3e-6;

/// Once the cuts of a root have closed this share of its gap, nodes get cuts too.
const PAYING_SHARE: f64 = 0.05;

/// A round that closed the whole gap would earn this many trees.
const REWARD: f64 = 2.0;

/// After so many numerical failures with cuts, there are no more cuts.
const MOST_FAILURES: u32 = 3;

/// The pool, and what cuts have been worth so far.
#[derive(Clone, Default)]
pub(super) struct Separation {
    pub pool: Pool,
    has_paid: bool,
    needs_long_cuts: bool,
    failures: u32,
}

pub(super) fn may_cut(program: &Program) -> bool {
    program.is_presolved() && !program.options.techniques.is_disjoint(Technique::CUTS)
}

impl Separation {
    /// Adds a round of cuts at a solved node. None goes while other nodes wait, so their number is limited.
    pub fn cut_node(&mut self, solver: &mut NodeSolver, random: &mut fastrand::Rng) -> Result<(), Halt> {
        let program = &solver.program;
        let is_due = program.options.is_eager || (self.has_paid && solver.accounts.separation.is_open());
        if !(may_cut(program) && is_due && solver.relaxation.cuts().len() < program.problem.columns.len()) {
            return Ok(());
        }
        self.separate(solver, random);
        let cuts = self.select(solver);
        if cuts.is_empty() { Ok(()) } else { solver.relaxation.add_cuts(&solver.program.problem, cuts) }
    }

    /// Adds new cuts to the pool.
    fn separate(&mut self, solver: &mut NodeSolver, random: &mut fastrand::Rng) {
        let Some(structure) = &solver.program.structure else { return };
        let terms = (solver.program.options.techniques, PIVOTS_FOR_SEPARATING * solver.pivot_effort());
        let (lp, rows) = solver.relaxation.lp_with_rows(&solver.program.problem);
        let (cuts, effort) = separate(structure, rows, lp, terms, random);
        cuts.iter().for_each(|cut| solver.witnesses.check_cut(cut));
        self.pool.add(cuts);
        solver.accounts.separation.spend(effort);
    }

    /// Takes violated cuts from the pool.
    fn select(&mut self, solver: &mut NodeSolver) -> Vec<Arc<Cut>> {
        let (problem, lp) = (&solver.program.problem, &solver.relaxation.lp);
        let variables = (0..problem.columns.len()).map(|column| lp.variable(column));
        let (values, units): (Vec<f64>, Vec<f64>) =
            variables.map(|variable| (lp.raw_value(variable), lp.matrix.unit[variable])).unzip();
        let most = CUTS_IN_A_ROUND + problem.rows.len() / ROWS_FOR_A_CUT;
        let longest = match lp.is_sparse() || self.needs_long_cuts {
            true => usize::MAX,
            false => {
                TERMS_OF_A_SHORT_CUT.max(MEAN_ROWS_IN_A_SHORT_CUT * problem.nonzeros() / problem.rows.len().max(1))
            }
        };
        let (cuts, effort) = self.pool.select(&values, &units, most, longest);
        solver.accounts.separation.spend(effort);
        cuts
    }

    /// After numerical trouble, forgets every cut and begins from no basis.
    pub fn drop_cuts(&mut self, solver: &mut NodeSolver) {
        *self = Self { failures: self.failures + 1, ..Self::default() };
        if self.failures >= MOST_FAILURES {
            solver.program.options.techniques -= Technique::CUTS;
        }
        solver.accounts.usual_tree = 0.0;
        solver.relaxation.reload(&solver.program);
    }
}

/// How far the cuts have moved a relaxation.
#[derive(Clone, Copy)]
struct Progress {
    objective: f64,
    /// The slack under the caps on other objectives. While they have any, cuts may pay and not raise the bound.
    slack: f64,
}

impl Progress {
    fn of(solver: &NodeSolver) -> Self {
        let lp = &solver.relaxation.lp;
        let caps = solver.program.problem.rows.iter().enumerate().filter(|(_, row)| row.tolerance.is_none());
        let logicals = caps.map(|(row, _)| lp.logical(row));
        let slacks = logicals.map(|logical| lp.state.upper[logical] - lp.state.value[logical]);
        let slack = slacks.filter(|slack| (1e-6..f64::INFINITY).contains(slack)).sum();
        Self { objective: lp.objective(), slack }
    }

    /// The share of the gap, or of the slack, that has gone since an earlier time. `headroom` is what is left of the gap.
    fn share_since(self, earlier: Self, headroom: f64) -> f64 {
        let rise = self.objective - earlier.objective;
        let of_gap = if rise > 1e-9 * earlier.objective.abs() { rise / (rise + headroom.max(0.0)) } else { 0.0 };
        of_gap.max(if earlier.slack > 0.0 { 1.0 - self.slack / earlier.slack } else { 0.0 })
    }
}

/// Rounds of cuts at the solved root, while they pay.
#[derive(Clone)]
pub(super) struct RootRounds {
    pub root: Node,
    /// Over 0, it looks for new cuts whatever the account says, and bears more stalls.
    patience: u32,
    next: Task,
    first: Progress,
    rounds: u32,
    stalls: u32,
    is_from_pool: bool,
}

#[derive(Clone, Copy)]
enum Task {
    FindCuts,
    /// With the state of things before the round's cuts were loaded.
    Resolve {
        before: Progress,
        pivots: u64,
    },
    Close,
}

impl RootRounds {
    pub fn new(solver: &NodeSolver, root: Node, patience: u32) -> Self {
        let first = Progress::of(solver);
        Self { root, patience, next: Task::FindCuts, first, rounds: 0, stalls: 0, is_from_pool: patience == 0 }
    }

    /// Returns whether anything is left of the root.
    pub fn run(
        &mut self,
        separation: &mut Separation,
        solver: &mut NodeSolver,
        random: &mut fastrand::Rng,
        cutoff: &impl Cutoff,
    ) -> Result<bool, Halt> {
        separation.needs_long_cuts |= self.patience > 1;
        loop {
            match self.next {
                Task::FindCuts if self.rounds == MOST_ROUNDS => self.next = Task::Close,
                Task::FindCuts if cutoff.narrow(self.root.dual_bound, self.root.span).is_none() => return Ok(false),
                Task::FindCuts if !self.is_due(solver) => self.next = Task::Close,
                Task::FindCuts => self.add_cuts(separation, solver, random, cutoff)?,
                Task::Resolve { before, pivots } => {
                    if !self.resolve(solver, pivots)? {
                        return Ok(false);
                    }
                    self.judge_round(solver, before, cutoff);
                    let share = Progress::of(solver).share_since(before, self.headroom(cutoff));
                    let least = LEAST_SHARE_FOR_A_PIVOT * (solver.pivots() - pivots) as f64;
                    if solver.relaxation.lp.is_large() && self.patience < 2 && share < least {
                        self.next = Task::Close;
                    }
                }
                Task::Close => {
                    let now = Progress::of(solver);
                    let headroom = self.headroom(cutoff).min(now.objective.abs());
                    separation.has_paid |= now.share_since(self.first, headroom) > PAYING_SHARE;
                    let (problem, pool) = (&solver.program.problem, &mut separation.pool);
                    solver.relaxation.change_root_cuts(problem, pool, |binding| binding > 0, Vec::new())?;
                    return Ok(true);
                }
            }
        }
    }

    fn is_due(&self, solver: &NodeSolver) -> bool {
        let is_free = self.is_from_pool || self.patience > 0 || solver.program.options.is_eager;
        (is_free || solver.accounts.separation.is_open())
            && self.stalls <= 2 * self.patience
            && solver.relaxation.fractional().next().is_some()
    }

    fn add_cuts(
        &mut self,
        separation: &mut Separation,
        solver: &mut NodeSolver,
        random: &mut fastrand::Rng,
        cutoff: &impl Cutoff,
    ) -> Result<(), Halt> {
        self.rounds += 1;
        let before = Progress::of(solver);
        if !self.is_from_pool {
            separation.separate(solver, random);
        }
        let cuts = separation.select(solver);
        if !cuts.is_empty() {
            self.next = Task::Resolve { before, pivots: solver.pivots() };
            let unloads = self.rounds.is_multiple_of(ROUNDS_TO_UNLOAD);
            let (problem, pool) = (&solver.program.problem, &mut separation.pool);
            solver.relaxation.change_root_cuts(problem, pool, |binding| binding > 0 || !unloads, cuts)?;
        } else if self.is_from_pool {
            self.judge_round(solver, before, cutoff);
        } else {
            self.next = Task::Close;
        }
        Ok(())
    }

    /// Returns whether the root is still feasible.
    fn resolve(&mut self, solver: &mut NodeSolver, first_pivot: u64) -> Result<bool, Halt> {
        let is_feasible = is_feasible(solver.relaxation.resolve()?)?;
        solver.relaxation.save_root();
        let pivots = solver.pivots() - first_pivot + PIVOTS_FOR_LOADING;
        solver.accounts.separation.spend(pivots as f64 * solver.pivot_effort());
        if let Some(dual_bound) = solver.relaxation.lp.dual_bound().filter(|_| is_feasible) {
            self.root.dual_bound = dual_bound;
        }
        Ok(is_feasible)
    }

    fn judge_round(&mut self, solver: &mut NodeSolver, before: Progress, cutoff: &impl Cutoff) {
        let now = Progress::of(solver);
        // A first incumbent may be poor, or missing. Then the rise so far stands for the gap.
        let rise = if self.patience > 0 { 2.0 * (now.objective - self.first.objective) } else { f64::INFINITY };
        let share = now.share_since(before, self.headroom(cutoff).min(rise));
        if !self.is_from_pool {
            solver.accounts.separation.earn(REWARD * share * solver.accounts.usual_tree);
        }
        let least_share = STALL / STALL_DIVISOR.powi(self.patience.saturating_sub(1) as i32);
        self.stalls = if share < least_share && !self.is_from_pool { self.stalls + 1 } else { 0 };
        self.is_from_pool &= share >= least_share;
        self.next = Task::FindCuts;
    }

    fn headroom(&self, cutoff: &impl Cutoff) -> f64 {
        cutoff.headroom(self.root.dual_bound, Span::point(self.root.span.high))
    }
}

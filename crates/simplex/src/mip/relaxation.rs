//! The linear program of the node in hand, with its cuts, and the root's state, which each search takes from the last.

use std::sync::Arc;

use super::cutoff::{Cutoff, Span};
use super::node::{Branch, Node};
use super::program::Program;
use super::separators::{Cut, Pool};
use crate::halt::{Halt, StopCheck};
use crate::lp::{Basis, DualBound, Lp, Outcome, State, Step};
use crate::matrix::compressed::Compressed;
use crate::problem::{Problem, Row};

/// A value this close to a whole number is worth trying as one. The slice decides whether it is.
const NEARLY_WHOLE: f64 = 1e-9;

/// A slack cut stays for the next tree if it was binding at this share of the last one's nodes.
const LEAST_BINDING_SHARE: f64 = 0.05;

#[derive(Clone)]
pub(super) struct Relaxation {
    pub lp: Lp,
    /// The integer columns, and the variable of each.
    pub integer_columns: Arc<[usize]>,
    pub integers: Arc<[usize]>,
    /// The root's state before any bound was narrowed.
    root: State,
    /// Whether it was saved in the middle of a factorisation.
    is_root_unfinished: bool,
    /// For a large problem, the program as it was loaded. Copies of the search share it.
    blank: Option<Arc<Lp>>,
    /// Stands for the root until the next solve.
    start: Option<Arc<Basis>>,
    /// The last rows of the linear program, in their order.
    cuts: Vec<Arc<Cut>>,
    /// For each cut, the nodes at which it has been binding since the last root; and all those nodes.
    binding: Vec<u32>,
    counted_nodes: u32,
}

/// What the dual simplex method has made of a node.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    /// Optimal at the high end of the span, and under the cutoff there.
    Solved(DualBound),
    /// Nowhere under the cutoff.
    Fathomed,
    Infeasible,
    /// It has used its pivots.
    Unfinished,
}

/// A run of the dual simplex method on one node.
#[derive(Clone, Copy)]
pub(super) struct Bounding {
    /// The node as it was at first, with its parent's bound.
    parent: Node,
    /// The best bound at the high end of that span.
    reached: f64,
    steps: usize,
    /// Whether a full solve has found the optimum at the present high end.
    is_solved: bool,
    /// The program's count when the run began.
    pub first_pivot: u64,
}

impl Bounding {
    pub fn new(node: &Node, lp: &Lp) -> Self {
        Self { parent: *node, reached: f64::NEG_INFINITY, steps: 0, is_solved: false, first_pivot: lp.pivots() }
    }

    /// How far the bound has risen. An infeasible node counts as one that has just reached the cutoff.
    pub fn gain(&self, verdict: Verdict, cutoff: &impl Cutoff) -> f64 {
        let Node { dual_bound, span, .. } = self.parent;
        let gain = self.reached - dual_bound.at(span.high);
        match verdict {
            Verdict::Infeasible => gain.max(cutoff.headroom(dual_bound, span)),
            _ => gain,
        }
    }
}

pub(super) fn is_feasible(outcome: Outcome) -> Result<bool, Halt> {
    match outcome {
        Outcome::Optimal => Ok(true),
        Outcome::Infeasible => Ok(false),
        Outcome::Unbounded => Err(Halt::Numerical("a node is unbounded though the relaxation is not")),
    }
}

/// Loading, and the root.
impl Relaxation {
    pub fn new(problem: &Problem, stop: StopCheck) -> Self {
        let lp = Lp::new(problem, stop);
        let integer_columns: Arc<[usize]> = problem.integer_columns().into();
        Self {
            integers: integer_columns.iter().map(|&column| lp.variable(column)).collect(),
            integer_columns,
            root: lp.state.clone(),
            is_root_unfinished: false,
            blank: lp.is_large().then(|| Arc::new(lp.clone())),
            start: None,
            cuts: Vec::new(),
            binding: Vec::new(),
            counted_nodes: 0,
            lp,
        }
    }

    /// Keeps only the basis of a large program.
    pub fn release_memory(&mut self) {
        if self.blank.is_some() {
            self.start = Some(self.basis());
            self.root = State::default();
            self.lp.release_memory();
        }
    }

    /// Gives the root the program's costs and the bounds of its moved rows.
    pub fn update_root(&mut self, program: &Program) {
        self.lp.state.copy_from(&self.root);
        self.load_changes(program);
    }

    /// The same for numbers that the program did not have when it was loaded.
    pub fn change(&mut self, program: &Program) {
        self.update_root(program);
        // It would bring back the old numbers.
        self.blank = None;
    }

    fn load_changes(&mut self, program: &Program) {
        self.lp.set_costs(&program.costs);
        program.moved_rows.iter().for_each(|&(row, lower, upper)| self.lp.set_row_bounds(row, lower, upper));
        self.save_root();
    }

    /// Loads the problem afresh, with no cuts, and returns the basis that the root had.
    pub fn reload(&mut self, program: &Program) -> Arc<Basis> {
        let basis = self.basis();
        (self.cuts, self.binding, self.start) = Default::default();
        self.replace_lp(Lp::new(&program.problem, self.lp.stop.clone()));
        self.integers = self.integer_columns.iter().map(|&column| self.lp.variable(column)).collect();
        self.load_changes(program);
        if self.blank.is_some() {
            self.blank = Some(Arc::new(self.lp.clone()));
        }
        basis
    }

    fn replace_lp(&mut self, lp: Lp) {
        let old = std::mem::replace(&mut self.lp, lp);
        self.lp.pivots = old.pivots;
        self.lp.stop = old.stop;
    }

    /// The root's basis.
    pub fn basis(&self) -> Arc<Basis> {
        self.start.clone().unwrap_or_else(|| Arc::new(self.lp.basis_of(&self.root)))
    }

    /// Whether the root's state is there to be read.
    pub fn has_solved_root(&self) -> bool {
        self.start.is_none() && !self.is_root_unfinished
    }

    /// Its bound, once it has been solved.
    pub fn root_objective(&self) -> f64 {
        self.lp.objective_of(&self.root)
    }

    /// A column's value at the root, and its reduced cost there, in some unit that all columns share.
    pub fn at_root(&self, column: usize) -> (f64, f64) {
        let variable = self.lp.variable(column);
        let unit = self.lp.matrix.unit[variable];
        (self.root.value[variable] * unit, self.root.reduced_cost[variable] / unit)
    }

    /// Each with its row in the linear program.
    pub fn cuts_tight_at_root(&self) -> impl Iterator<Item = (usize, &Row)> {
        let cuts = (self.lp.rows() - self.cuts.len()..).zip(&self.cuts).map(|(index, cut)| (index, &cut.row));
        cuts.filter(|cut| !self.root.basis.is_basic(self.lp.logical(cut.0)))
    }

    pub fn start_from(&mut self, start: Arc<Basis>) {
        self.start = Some(start);
    }

    pub fn save_root(&mut self) {
        self.root.copy_from(&self.lp.state);
    }

    pub fn load_root(&mut self, problem: &Problem) -> Result<(), Halt> {
        self.forget_interruption();
        match (&self.blank, &self.start) {
            (Some(blank), Some(_)) => {
                self.replace_lp(Lp::clone(blank));
                if !self.cuts.is_empty() {
                    let kept: Vec<usize> = (0..problem.rows.len()).collect();
                    self.lp.replace_rows(&rows(problem, &self.cuts), &kept, None)?;
                }
            }
            _ => self.lp.state.copy_from(&self.root),
        }
        match &self.start {
            Some(start) => self.lp.resume(start),
            None => self.lp.refresh_if_ageing(),
        }
    }

    /// Solves the loaded root at a value of the parameter, and saves it.
    pub fn solve_root(&mut self, parameter: f64) -> Result<Outcome, Halt> {
        self.lp.move_parameter(parameter)?;
        let outcome = self.resolve()?;
        self.save_root();
        self.start = None;
        Ok(outcome)
    }

    /// The first thing to do when a stopped search goes on.
    pub fn finish_factorization(&mut self) -> Result<(), Halt> {
        self.lp.finish_factorization()?;
        if std::mem::take(&mut self.is_root_unfinished) {
            self.save_root();
        }
        Ok(())
    }

    /// The first thing to do when it does not.
    pub fn forget_interruption(&mut self) {
        self.lp.forget_interruption();
        self.is_root_unfinished = false;
    }
}

/// Solving.
impl Relaxation {
    /// Solves the loaded program to the end.
    pub fn resolve(&mut self) -> Result<Outcome, Halt> {
        if let Some(outcome) = self.lp.solve_on()? {
            return Ok(outcome);
        }
        for _ in 0..self.lp.pivot_budget() {
            match self.lp.dual_step()? {
                Step::Moved => {}
                Step::Optimal => return Ok(Outcome::Optimal),
                Step::Infeasible => return Ok(Outcome::Infeasible),
                Step::Stuck => break,
            }
        }
        self.lp.solve()
    }

    /// Runs the dual simplex method at the high end of a node's span, and narrows the span after every pivot.
    pub fn solve_under(
        &mut self,
        cutoff: &impl Cutoff,
        span: &mut Span,
        most_steps: usize,
        run: &mut Bounding,
    ) -> Result<Verdict, Halt> {
        let lp = &mut self.lp;
        if let Some(outcome) = lp.solve_on()? {
            if !is_feasible(outcome)? {
                return Ok(Verdict::Infeasible);
            }
            run.is_solved = true;
        }
        loop {
            if let Some(dual_bound) = lp.dual_bound() {
                run.reached = run.reached.max(dual_bound.at(run.parent.span.high));
                let Some(narrowed) = cutoff.narrow(dual_bound, *span) else { return Ok(Verdict::Fathomed) };
                run.is_solved &= narrowed.high >= span.high;
                *span = narrowed;
                if run.is_solved {
                    return Ok(Verdict::Solved(dual_bound));
                }
            }
            if run.steps >= most_steps {
                return Ok(Verdict::Unfinished);
            }
            lp.move_parameter(span.high)?;
            let step = lp.dual_step()?;
            run.steps += 1;
            match step {
                Step::Moved => {}
                Step::Optimal => return Ok(lp.dual_bound().map_or(Verdict::Fathomed, Verdict::Solved)),
                Step::Stuck if most_steps < lp.pivot_budget() => return Ok(Verdict::Unfinished),
                Step::Stuck if is_feasible(lp.solve()?)? => run.is_solved = true,
                Step::Infeasible | Step::Stuck => return Ok(Verdict::Infeasible),
            }
        }
    }
}

/// The integers of the relaxed solution.
impl Relaxation {
    /// The lower side of a split on each integer that is not nearly whole.
    pub fn fractional(&self) -> impl Iterator<Item = Branch> {
        let lp = &self.lp;
        let basics = self.integers.iter().enumerate().filter(|&(_, &variable)| lp.state.basis.is_basic(variable));
        basics.filter_map(|(integer, &variable)| {
            let value = lp.raw_value(variable);
            let (lower, upper) = lp.bounds(variable);
            let down = Branch { integer, floor: value.floor(), up: false, value, cut: None };
            ((lower..=upper).contains(&value) && down.distance().min(down.sibling().distance()) > NEARLY_WHOLE)
                .then_some(down)
        })
    }

    /// A split for a node whose integers are all nearly whole: on the unfixed one that slips most from its whole value,
    /// or would if the parameter fell a little. Returns it with the slip, or `None` if all are fixed.
    /// One that `is_endless` counts as fixed.
    pub fn split_on_slip(&self, is_endless: impl Fn(usize) -> bool) -> Option<(Branch, f64)> {
        let (lp, ahead) = (&self.lp, self.lp.least_move());
        let splits = self.integers.iter().enumerate().filter_map(|(integer, &variable)| {
            let value = lp.raw_value(variable);
            let (lower, upper) = lp.bounds(variable);
            let whole = value.round();
            let slip = (value - ahead * lp.rate(variable)).max(lower).min(upper) - whole;
            let floor = if slip < 0.0 { whole - 1.0 } else { whole }.min(upper - 1.0).max(lower);
            let is_open = lower < upper && !is_endless(integer);
            is_open.then_some((Branch { integer, floor, up: whole > floor, value, cut: None }, slip.abs()))
        });
        splits.max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The integers of a value for every column, rounded.
    pub fn assignment_of(&self, values: &[f64]) -> Vec<f64> {
        self.integer_columns.iter().map(|&column| values[column].round() + 0.0).collect()
    }

    /// The nearest whole value of each integer, within its bounds.
    pub fn rounded(&self) -> impl Iterator<Item = f64> {
        self.integers.iter().map(|&variable| {
            let (lower, upper) = self.lp.bounds(variable);
            self.lp.raw_value(variable).round().max(lower).min(upper) + 0.0
        })
    }

    /// The rows that a fall in an integer could break, and those that a rise could.
    pub fn locks(&self, problem: &Problem, by_column: &Compressed, integer: usize) -> [usize; 2] {
        let entries = by_column.line(self.integer_columns[integer]);
        let parametric_row = problem.parametric_row();
        let mut locks = [0; 2];
        for &(row, value) in entries.iter().filter(|entry| Some(entry.0) != parametric_row) {
            let (lower, upper) = self.lp.bounds(self.lp.logical(row));
            locks[usize::from(value < 0.0)] += usize::from(lower.is_finite());
            locks[usize::from(value > 0.0)] += usize::from(upper.is_finite());
        }
        locks
    }
}

/// The rows of the linear program.
fn rows<'a>(problem: &'a Problem, cuts: &'a [Arc<Cut>]) -> Vec<&'a Row> {
    problem.rows.iter().chain(cuts.iter().map(|cut| &cut.row)).collect()
}

/// The cuts. Those that are unloaded go back to the pool.
impl Relaxation {
    pub fn cuts(&self) -> &[Arc<Cut>] {
        &self.cuts
    }

    /// The linear program, and its rows.
    pub fn lp_with_rows<'a>(&'a mut self, problem: &'a Problem) -> (&'a mut Lp, Vec<&'a Row>) {
        (&mut self.lp, rows(problem, &self.cuts))
    }

    /// Counts a solved node.
    pub fn count_binding_cuts(&mut self) {
        self.counted_nodes = self.counted_nodes.saturating_add(1);
        for (count, row) in self.binding.iter_mut().zip(self.lp.rows() - self.cuts.len()..) {
            *count = count.saturating_add(u32::from(self.lp.is_binding(row)));
        }
    }

    /// Unloads the cuts that are slack at the root, and were binding at few nodes of the last tree.
    pub fn unload_idle_cuts(&mut self, problem: &Problem, pool: &mut Pool) -> Result<(), Halt> {
        if !self.cuts.is_empty() && self.start.is_none() {
            self.lp.state.copy_from(&self.root);
            let least = LEAST_BINDING_SHARE * f64::from(self.counted_nodes);
            self.change_root_cuts(problem, pool, |binding| f64::from(binding) > least, Vec::new())?;
            self.binding.iter_mut().for_each(|count| *count = u32::from(f64::from(*count) > least));
        }
        self.counted_nodes = 0;
        Ok(())
    }

    /// Loads cuts, and unloads each slack one unless its count of binding nodes `is_enough`.
    pub fn change_root_cuts(
        &mut self,
        problem: &Problem,
        pool: &mut Pool,
        is_enough: impl Fn(u32) -> bool,
        added: Vec<Arc<Cut>>,
    ) -> Result<(), Halt> {
        let first = problem.rows.len();
        let binding = &mut self.binding;
        let is_tight = |cut: usize| !self.lp.state.basis.is_basic(self.lp.logical(first + cut));
        let keep: Vec<bool> = (0..binding.len()).map(|cut| is_tight(cut) || is_enough(binding[cut])).collect();
        if added.is_empty() && !keep.contains(&false) {
            return Ok(());
        }
        let kept: Vec<usize> = (0..self.lp.rows()).filter(|&row| row < first || keep[row - first]).collect();
        *binding = kept[first..].iter().map(|row| binding[row - first]).chain(added.iter().map(|_| 0)).collect();
        let mut keep = keep.into_iter();
        pool.take_back(self.cuts.extract_if(.., |_| keep.next() == Some(false)));
        self.cuts.extend(added);
        let result = self.lp.replace_rows(&rows(problem, &self.cuts), &kept, None);
        self.save_root();
        self.is_root_unfinished = result.is_err();
        result
    }

    /// Loads cuts at a node below the root. None can go while other nodes wait.
    pub fn add_cuts(&mut self, problem: &Problem, added: Vec<Arc<Cut>>) -> Result<(), Halt> {
        let kept: Vec<usize> = (0..self.lp.rows()).collect();
        self.cuts.extend(added);
        self.binding.resize(self.cuts.len(), 0);
        self.lp.replace_rows(&rows(problem, &self.cuts), &kept, Some(&mut self.root))
    }
}

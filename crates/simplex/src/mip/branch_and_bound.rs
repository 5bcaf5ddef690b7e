//! The tree as its callers see it: searches that can be paused, and the work that may be done between them.

use std::sync::Arc;

use super::cutoff::{Cutoff, Span};
use super::heuristics::{LargeNeighbourhoods, LocalSearch};
use super::minimization::Minimization;
use super::search::Search;
use super::tree::Tree;
use crate::halt::{Halt, StopCheck};
use crate::lp::{Basis, DualBound, Outcome};
use crate::options::Technique;
use crate::problem::Problem;

/// Searches one problem, again and again, each time from the basis, the cuts and the experience of the last.
///
/// A search that is stopped is *paused*. It stays so until the next search, a [`BranchAndBound::change`] or
/// [`BranchAndBound::release_memory`]. No other call disturbs it, and a copy can go on with it too.
#[derive(Clone)]
pub struct BranchAndBound {
    pub(super) tree: Tree,
    pub(super) local_search: LocalSearch,
    pub(super) neighbourhoods: LargeNeighbourhoods,
    paused: Option<Box<Paused>>,
    /// That of the last search, unless it has finished.
    open_span: Option<Span>,
    /// What a stopped [`BranchAndBound::minimize`] has found.
    pub(super) minimization: Option<Box<Minimization>>,
    /// The work of the copies that served while a search was paused.
    side_nodes: u64,
    side_pivots: u64,
}

#[derive(Clone)]
struct Paused {
    /// `None` if it was stopped in the relaxation that comes before a search for an optimum.
    search: Option<Search>,
    /// The tree as it was left, once a copy has taken its place for other work.
    tree: Option<Tree>,
}

impl BranchAndBound {
    /// Loads a problem.
    pub fn new(problem: &Problem, stop: StopCheck) -> Self {
        Self {
            tree: Tree::new(problem, stop),
            local_search: LocalSearch::default(),
            neighbourhoods: LargeNeighbourhoods::default(),
            paused: None,
            open_span: None,
            minimization: None,
            side_nodes: 0,
            side_pivots: 0,
        }
    }

    /// A copy with its basis, its cuts and its experience, but with no paused search.
    pub fn fork(&self) -> Self {
        Self { neighbourhoods: self.neighbourhoods.afresh(), ..self.with_tree(self.tree.without_nodes()) }
    }

    fn with_tree(&self, tree: Tree) -> Self {
        let (local_search, neighbourhoods) = (self.local_search.clone(), self.neighbourhoods.clone());
        Self { tree, local_search, neighbourhoods, paused: None, minimization: None, ..*self }
    }

    /// Gives half of a paused search to a copy, if it has enough open nodes. Each then goes on with its own, and its
    /// bounds and results are for those alone.
    pub fn split_off(&mut self) -> Option<Self> {
        let Paused { search, tree } = self.paused.as_deref_mut()?;
        let (search, tree) = search.as_mut()?.split_off(tree.as_mut().unwrap_or(&mut self.tree))?;
        let paused = Some(Box::new(Paused { search: Some(search), tree: None }));
        Some(Self { paused, minimization: self.minimization.clone(), ..self.with_tree(tree) })
    }

    /// The nodes visited so far.
    pub fn nodes(&self) -> u64 {
        self.tree.solver.counts.nodes + self.side_nodes
    }

    /// The pivots made so far.
    pub fn pivots(&self) -> u64 {
        self.tree.solver.pivots() + self.side_pivots
    }

    /// The cores that have been searched so far.
    pub fn cores(&self) -> u64 {
        self.tree.solver.counts.cores
    }

    /// Whether its relaxation has any.
    pub fn has_cuts(&self) -> bool {
        !self.tree.solver.relaxation.cuts().is_empty()
    }

    /// Whether its units follow the caps on its objectives, because one has a penalty.
    pub fn depends_on_caps(&self) -> bool {
        self.tree.solver.program.problem.has_penalty()
    }

    /// Whether it has a stopped search that can go on.
    pub fn is_paused(&self) -> bool {
        self.paused.is_some() || self.minimization.is_some()
    }

    pub(super) fn stop(&self) -> StopCheck {
        self.tree.solver.relaxation.lp.stop.clone()
    }

    /// Replaces the check that can stop a search.
    pub fn set_stop(&mut self, stop: StopCheck) {
        self.tree.solver.relaxation.lp.set_stop(stop);
    }

    /// Says whether the searches to come have a budget. If so, they keep near the best bound.
    pub fn expect_a_stop(&mut self, may_be_stopped: bool) {
        self.tree.may_be_stopped = may_be_stopped;
    }

    /// Stops a search after this many more nodes.
    pub fn limit_nodes(&mut self, count: u64) {
        self.tree.solver.limit_nodes(count);
    }

    /// Offers assignments until no solution with a parameter in `span` is under the cutoff.
    /// The relaxation must be bounded.
    pub fn run(&mut self, span: Span, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        self.forget_search(Some(span));
        self.run_on(cutoff)
    }

    /// Goes on with the last search, over its span, under a cutoff that is nowhere higher than it was at the stop.
    /// If that search is no longer paused it begins again, and if it has finished there is nothing to do.
    pub fn run_on(&mut self, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        self.minimization = None;
        let Some(span) = self.open_span else { return Ok(()) };
        let mut search = self.unpause().unwrap_or_else(|| Search::new(&mut self.tree, span));
        let result = search.run(&mut self.tree, cutoff);
        match result {
            Ok(()) => self.open_span = None,
            Err(Halt::Stopped) => {
                self.local_search.is_awake = true;
                self.paused = Some(Box::new(Paused { search: Some(search), tree: None }));
            }
            Err(_) => {}
        }
        result
    }

    /// While a search is paused: every solution that it has not dealt with is above one of these bounds, within its span.
    /// There is none while it is solving a root, at first or after a restart.
    pub fn open_bounds(&self) -> impl Iterator<Item = (DualBound, Span)> {
        self.paused.iter().flat_map(|paused| {
            let tree = paused.tree.as_ref().unwrap_or(&self.tree);
            paused.search.iter().flat_map(|search| search.open_bounds(tree))
        })
    }

    /// Whether it is paused in the relaxation that comes before a search for an optimum.
    pub(super) fn is_paused_in_relaxation(&self) -> bool {
        self.paused.as_ref().is_some_and(|paused| paused.search.is_none())
    }

    /// Drops a paused search. `span` is that of the one to come.
    pub(super) fn forget_search(&mut self, span: Option<Span>) {
        (self.paused, self.minimization) = (None, None);
        self.open_span = span;
    }

    /// Brings back the tree of a paused search, with the limits that have been set since.
    fn unpause(&mut self) -> Option<Search> {
        let paused = self.paused.take()?;
        if let Some(tree) = paused.tree {
            let copy = std::mem::replace(&mut self.tree, tree).solver;
            self.side_nodes += copy.counts.nodes - self.tree.solver.counts.nodes;
            self.side_pivots += copy.pivots() - self.tree.solver.pivots();
            self.limit_nodes(copy.nodes_left());
            self.set_stop(copy.relaxation.lp.stop);
            self.tree.solver.witnesses = copy.witnesses;
        }
        paused.search
    }

    /// The tree, for work that changes its relaxation. A paused search keeps its own.
    fn free_tree(&mut self) -> &mut Tree {
        if let Some(paused) = self.paused.as_mut().filter(|paused| paused.tree.is_none()) {
            let copy = self.tree.without_nodes();
            paused.tree = Some(std::mem::replace(&mut self.tree, copy));
        }
        &mut self.tree
    }

    /// Solves the relaxation at a value of the parameter. Returns the outcome and, if optimal, the objective.
    pub fn relax(&mut self, parameter: f64) -> Result<(Outcome, f64), Halt> {
        let solver = &mut self.free_tree().solver;
        solver.relaxation.load_root(&solver.program.problem)?;
        Ok((solver.relaxation.solve_root(parameter)?, solver.relaxation.lp.objective()))
    }

    /// A column's value at that optimum.
    pub fn value(&self, column: usize) -> f64 {
        self.tree.solver.relaxation.lp.value(column)
    }

    /// The change in that optimum for a unit rise in a row's binding bound.
    pub fn dual(&self, row: usize) -> f64 {
        self.tree.solver.relaxation.lp.dual(row)
    }

    /// The same as [`BranchAndBound::relax`] before a search for an optimum, which is paused if this is stopped. It goes on from such a pause.
    pub(super) fn relax_for_search(&mut self) -> Result<(Outcome, f64), Halt> {
        let result = if self.paused.is_some() {
            self.unpause();
            let relaxation = &mut self.tree.solver.relaxation;
            let outcome = relaxation.finish_factorization().and_then(|()| relaxation.solve_root(0.0));
            outcome.map(|outcome| (outcome, relaxation.lp.objective()))
        } else {
            self.relax(0.0)
        };
        if result == Err(Halt::Stopped) {
            self.paused = Some(Box::new(Paused { search: None, tree: None }));
        }
        result
    }

    /// The line under the relaxation, with its cuts, that touches it at a value of the parameter. `None` if it has no optimum.
    pub fn tangent(&mut self, parameter: f64) -> Result<Option<DualBound>, Halt> {
        let (outcome, _) = self.relax(parameter)?;
        Ok(self.tree.solver.relaxation.lp.dual_bound().filter(|_| outcome == Outcome::Optimal))
    }

    /// Rounds the root and dives from it, whatever the accounts say: for a search that may be stopped early.
    /// Slices are of use up to `room` right of the span.
    pub fn dive_from_root(&mut self, span: Span, room: f64, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        self.free_tree().dive_from_root(span, room, cutoff)
    }

    /// The basis of the last relaxation. The rows of its cuts come last.
    pub fn basis(&mut self) -> Arc<Basis> {
        self.tree.solver.relaxation.basis()
    }

    /// Makes the next relaxation begin at a basis.
    pub fn resume(&mut self, start: Arc<Basis>) {
        self.free_tree().solver.relaxation.start_from(start);
    }

    /// Sets the costs, and the bounds of rows that were free when it was loaded. It keeps its basis, its cuts and its
    /// experience. It drops a paused search, unless nothing is different.
    pub fn change(&mut self, costs: &[f64], rows: impl Iterator<Item = (usize, f64, f64)>) {
        let rows: Vec<_> = rows.collect();
        let program = &self.tree.solver.program;
        if self.is_paused() && program.costs == costs && program.moved_rows == rows {
            return;
        }
        self.forget_search(self.open_span);
        let solver = &mut self.tree.solver;
        costs.clone_into(&mut solver.program.costs);
        solver.program.moved_rows = rows;
        solver.relaxation.change(&solver.program);
        solver.propagator.update(&solver.program);
    }

    /// Frees what a paused search can do without. Returns the bytes of its open nodes.
    pub fn rest(&mut self) -> usize {
        self.paused.as_mut().and_then(|paused| paused.tree.as_mut()).unwrap_or(&mut self.tree).queue.rest()
    }

    /// Frees what only a running or paused search needs.
    pub fn release_memory(&mut self) {
        self.forget_search(self.open_span);
        let Tree { solver, queue, heuristics, .. } = &mut self.tree;
        (*queue, solver.strong_branching) = Default::default();
        heuristics.release_memory();
        solver.relaxation.release_memory();
    }

    /// For tests and debug builds: takes solutions, each with a value for every column but the parameter.
    ///
    /// # Panics
    /// Now or in a later search, if a cut, a conflict, presolve or propagation removes one of them.
    pub fn watch(&mut self, solutions: Vec<Vec<f64>>) {
        let Tree { solver, separation, .. } = &mut self.tree;
        let witnesses = &mut solver.witnesses;
        witnesses.replace(solutions, &solver.program.problem);
        let loaded = solver.relaxation.cuts().iter().map(|cut| &**cut);
        loaded.chain(separation.pool.cuts()).for_each(|cut| witnesses.check_cut(cut));
        solver.program.structure.iter().for_each(|structure| witnesses.check_presolve(Some(structure)));
    }

    /// How many cuts, presolves or propagations of a technique have changed something and been checked.
    pub fn checks_of(&self, technique: Technique) -> u64 {
        self.tree.solver.witnesses.checks_of(technique)
    }
}

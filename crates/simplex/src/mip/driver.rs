//! A mixed-integer program with one objective: branch and bound under a level cutoff, just below the incumbent.

use super::branch_and_bound::BranchAndBound;
use super::cutoff::{Cutoff, Span};
use super::heuristics::{Aim, Known};
use super::incumbent::Incumbent;
use super::minimization::Minimization;
use crate::halt::{Halt, StopCheck};
use crate::lp::Outcome;
use crate::parametric::Slice;
use crate::problem::Problem;

/// There is no parameter.
const SPAN: Span = Span { low: 0.0, high: 0.0 };

/// A search that goes on looks for solutions beside the tree only when its pivots have grown by this factor since it last
/// did. So many short budgets cost little more than one long one.
const GROWTH_BETWEEN_LOOKS: u64 = 4;

/// What is asked of [`BranchAndBound::minimize`].
#[derive(Clone, Copy)]
pub struct MipRequest<'a> {
    /// Only solutions below this count.
    pub cutoff: f64,
    /// A value for every column, whose integers are tried first.
    pub start: Option<&'a [f64]>,
    /// Assignments that are good for programs like this one. With a budget, solutions are crossed with them.
    pub neighbours: &'a [&'a [f64]],
    /// What a unit of the first row that has [moved](BranchAndBound::change) is worth to a local search.
    pub price: f64,
    /// Large neighbourhoods get so many times their usual share of a budget.
    pub weight_of_neighbourhoods: u64,
    /// Any solution below the cutoff will do.
    pub takes_first: bool,
    /// A solution that is within this of the optimum will do.
    pub gap: f64,
    /// Stops only the tree search. With it, a solution is looked for before that begins.
    pub budget: Option<&'a StopCheck>,
    /// Goes on with the last search, if that was a stopped [`BranchAndBound::minimize`], and otherwise begins one.
    /// The problem must be the same. If this request asks for solutions that the tree has already pruned, the tree begins
    /// again, with the solutions that it has.
    pub continues: bool,
}

impl Default for MipRequest<'_> {
    fn default() -> Self {
        Self {
            cutoff: f64::INFINITY,
            start: None,
            neighbours: &[],
            price: 0.0,
            weight_of_neighbourhoods: 1,
            takes_first: false,
            gap: 0.0,
            budget: None,
            continues: false,
        }
    }
}

/// How a search for an optimum ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MipEnd {
    /// The last solution is optimal, or within the gap.
    Optimal,
    /// It has the first solution, as was asked.
    Feasible,
    /// No solution is below the cutoff.
    Infeasible,
    /// The relaxation is unbounded.
    Unbounded,
    /// The stop check or the node limit ended the tree search.
    Stopped,
}

/// What a search for an optimum found.
#[derive(Clone, Debug)]
pub struct MipResult {
    /// How it ended.
    pub end: MipEnd,
    /// The last few incumbents, each with a value for every column. The best comes last.
    pub solutions: Vec<Vec<f64>>,
    /// No solution is below this; negative infinity if it ended with none, or is unbounded.
    pub bound: f64,
}

impl MipResult {
    fn without_solution(end: MipEnd) -> Self {
        Self { end, solutions: Vec::new(), bound: f64::NEG_INFINITY }
    }
}

impl BranchAndBound {
    /// Minimises a problem with no parameter: the one that is loaded, with any [changes](BranchAndBound::change).
    ///
    /// A stop before the first tree search is [`Halt::Stopped`], and any later one is [`MipEnd::Stopped`].
    /// After either, a request that [continues](MipRequest::continues) goes on from there.
    pub fn minimize(&mut self, problem: &Problem, request: &MipRequest<'_>) -> Result<MipResult, Halt> {
        if !(request.continues && (self.minimization.is_some() || self.is_paused_in_relaxation())) {
            self.forget_search(Some(SPAN));
        }
        let mut state = match self.minimization.take() {
            Some(state) => *state,
            None => match self.relax_for_search()? {
                (Outcome::Optimal, bound) => {
                    let mut slice = Slice::new(problem, self.stop());
                    slice.resume(&self.basis());
                    Minimization::new(Incumbent::new(problem, slice), bound)
                }
                (Outcome::Infeasible, _) => return Ok(MipResult::without_solution(MipEnd::Infeasible)),
                (Outcome::Unbounded, _) => return Ok(MipResult::without_solution(MipEnd::Unbounded)),
            },
        };
        let gap = if request.takes_first { f64::INFINITY } else { request.gap };
        state.incumbent.set_goal(request.cutoff, gap, self.stop());
        match self.search_for_optimum(problem, request, &mut state) {
            Ok(()) => Ok(finished(state, request)),
            Err(Halt::Stopped) => {
                let result =
                    MipResult { end: MipEnd::Stopped, solutions: state.incumbent.solutions(), bound: state.bound };
                let has_searched = state.pruned_at.is_some();
                self.minimization = Some(Box::new(state));
                if has_searched { Ok(result) } else { Err(Halt::Stopped) }
            }
            Err(halt) => {
                self.forget_search(Some(SPAN));
                Err(halt)
            }
        }
    }

    fn search_for_optimum(
        &mut self,
        problem: &Problem,
        request: &MipRequest<'_>,
        state: &mut Minimization,
    ) -> Result<(), Halt> {
        let first_pivot = self.pivots();
        self.expect_a_stop(request.budget.is_some());
        state.try_start(problem, request.start)?;
        if request.budget.is_some() && state.pruned_at.is_none() && !std::mem::replace(&mut state.has_looked, true) {
            // In a large model, a local search from a start gains more than a dive without cuts.
            if self.tree.solver.relaxation.lp.is_large() && state.incumbent.objective().is_some() {
                self.polish(&mut state.incumbent, request.price)?;
            } else {
                self.dive_and_polish(&mut state.incumbent, request.price)?;
            }
        }
        if state.pruned_at.is_some_and(|pruned_at| state.incumbent.cutoff() > pruned_at) {
            self.forget_search(Some(SPAN));
        }
        let usual_stop = self.stop();
        request.budget.into_iter().for_each(|budget| self.set_stop(budget.clone()));
        let result = self.run_on(&mut state.incumbent);
        self.set_stop(usual_stop);
        if result != Err(Halt::Stopped) {
            return result;
        }
        let cutoff = state.incumbent.cutoff();
        let least = self.open_bounds().map(|(dual_bound, span)| dual_bound.at(span.high)).reduce(f64::min);
        state.bound = least.map_or(state.bound, |least| least.min(cutoff).max(state.bound));
        state.pruned_at = Some(cutoff);
        // The cuts that it has found by now make a better dive.
        let pivots = self.tree.solver.pivots();
        if request.budget.is_some() && pivots >= state.next_look {
            state.next_look = GROWTH_BETWEEN_LOOKS * pivots.max(1);
            let was_plain = !self.tree.solver.program.is_presolved();
            self.dive_and_polish(&mut state.incumbent, request.price)?;
            // Plain branch and bound has no bound to lose, and would only keep the cuts waiting.
            if was_plain && self.tree.solver.program.is_presolved() {
                self.forget_search(Some(SPAN));
            }
        }
        if request.budget.is_some() {
            self.search_around(
                &mut state.incumbent,
                request.neighbours,
                request.weight_of_neighbourhoods * (self.pivots() - first_pivot),
            )?;
        }
        result
    }

    /// Large neighbourhood search from the incumbent, which is crossed with those before it and with its neighbours.
    fn search_around(&mut self, incumbent: &mut Incumbent, neighbours: &[&[f64]], steps: u64) -> Result<(), Halt> {
        let aim = Aim { price: 0.0, caps: [f64::INFINITY; 2], gain: incumbent.gap(), steps };
        let mut solutions = incumbent.solutions();
        let best = solutions.pop();
        let others: Vec<Vec<f64>> = solutions.iter().map(|values| incumbent.assignment_of(values)).collect();
        let others: Vec<&[f64]> = others.iter().map(Vec::as_slice).chain(neighbours.iter().copied()).collect();
        self.search_neighbourhoods(Known { solution: best.as_deref(), others: &others }, aim, incumbent)
    }

    /// In a large model a dive seldom beats a solution that a local search has improved, until it has had one too.
    fn dive_and_polish(&mut self, incumbent: &mut Incumbent, price: f64) -> Result<(), Halt> {
        let is_far = |bound| incumbent.objective().is_some_and(|best| best - bound > 2.0 * incumbent.gap());
        if !(self.tree.solver.relaxation.lp.is_large() && is_far(self.tree.solver.relaxation.root_objective())) {
            self.dive_from_root(SPAN, 0.0, incumbent)?;
            return self.polish(incumbent, price);
        }
        let mut own = incumbent.without_solutions();
        self.dive_from_root(SPAN, 0.0, &mut own)?;
        self.polish(&mut own, price)?;
        own.neighbour(SPAN).map_or(Ok(()), |assignment| incumbent.offer(assignment).map(drop))
    }

    /// Local search from the incumbent, for as long as it gains a share of the gap.
    fn polish(&mut self, incumbent: &mut Incumbent, price: f64) -> Result<(), Halt> {
        let mut aim = Aim { price, caps: [f64::INFINITY; 2], gain: incumbent.gap(), steps: self.pivots() };
        while let Some(solution) = incumbent.values().filter(|_| aim.gain.is_finite()) {
            match self.improve_locally(solution, &mut aim)? {
                Some(assignment) if incumbent.offer(&assignment)? => {}
                _ => break,
            }
        }
        Ok(())
    }
}

/// The result of a search that has left nothing under the cutoff.
fn finished(Minimization { incumbent, bound, .. }: Minimization, request: &MipRequest<'_>) -> MipResult {
    let (end, bound) = match incumbent.objective() {
        None => return MipResult::without_solution(MipEnd::Infeasible),
        Some(_) if request.takes_first => (MipEnd::Feasible, bound),
        Some(objective) => (MipEnd::Optimal, (objective - request.gap).max(bound).min(objective)),
    };
    MipResult { end, solutions: incumbent.into_solutions(), bound }
}

//! A mixed-integer program with one objective: branch and bound under a level ceiling, just below the incumbent.

use super::{Aim, BranchAndBound, Ceiling, Span};
use crate::halt::{Halt, StopCheck};
use crate::lp::{DualBound, Outcome};
use crate::parametric::Slice;
use crate::problem::Problem;

/// A solution must beat the incumbent by this share of the size of its terms. Less would be rounding noise.
const LEAST_GAIN: f64 = 1e-12;

/// The integers' terms carry no error of a linear program, so they count for this much less.
const INTEGER_SHARE: f64 = 1.0 / 64.0;

/// When the objective has a step, a bound may be wrong by this share of the size of the terms and still lose nothing.
/// Where that is more than a step, the solutions near the incumbent are told apart by enumeration.
const STEP_MARGIN: f64 = 1e-10;

/// A step that is finer than this share of the size of the terms is lost in the sum itself.
const FINEST_STEP: f64 = 4.0 * f64::EPSILON;

/// The incumbents before the last that a result keeps.
const POOL: usize = 8;

/// What is asked of [`BranchAndBound::minimize`].
#[derive(Clone, Copy)]
pub struct MipRequest<'a> {
    /// Only solutions below this count.
    pub cutoff: f64,
    /// A value for every column, whose integers are tried first.
    pub start: Option<&'a [f64]>,
    /// Any solution below the cutoff will do.
    pub takes_first: bool,
    /// A solution that is within this of the optimum will do.
    pub gap: f64,
    /// Stops only the tree search. With it, a solution is looked for before that begins.
    pub budget: Option<&'a StopCheck>,
}

impl Default for MipRequest<'_> {
    fn default() -> Self {
        Self { cutoff: f64::INFINITY, start: None, takes_first: false, gap: 0.0, budget: None }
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

impl BranchAndBound {
    /// Minimises a problem with no parameter: the one that is loaded, with any [changes](BranchAndBound::change).
    pub fn minimize(&mut self, problem: &Problem, request: &MipRequest<'_>) -> Result<MipResult, Halt> {
        let without_solution = |end| Ok(MipResult { end, solutions: Vec::new(), bound: f64::NEG_INFINITY });
        let root_bound = match self.relax(0.0)? {
            (Outcome::Optimal, bound) => bound,
            (Outcome::Infeasible, _) => return without_solution(MipEnd::Infeasible),
            (Outcome::Unbounded, _) => return without_solution(MipEnd::Unbounded),
        };
        let mut slice = Slice::new(problem, self.lp.stop.clone());
        slice.resume(&self.basis());
        let mut incumbent = Incumbent::new(problem, slice, request);
        if let Some(start) = request.start {
            let assignment: Vec<f64> = incumbent.integers.iter().map(|&column| start[column].round() + 0.0).collect();
            if problem.admits(&assignment) {
                incumbent.offer(&assignment)?;
            }
        }
        let span = Span { low: 0.0, high: 0.0 };
        let usual_stop = request.budget.map(|_| self.lp.stop.clone());
        if let Some(budget) = request.budget {
            if incumbent.solutions.is_empty() {
                self.glance(span, 0.0, &mut incumbent)?;
            }
            self.polish(&mut incumbent)?;
            self.set_stop(budget.clone());
        }
        let (end, bound) = match self.run(span, &mut incumbent) {
            Ok(()) if incumbent.solutions.is_empty() => return without_solution(MipEnd::Infeasible),
            Ok(()) if request.takes_first => (MipEnd::Feasible, root_bound),
            Ok(()) => (MipEnd::Optimal, (incumbent.objective - request.gap).max(root_bound).min(incumbent.objective)),
            Err(Halt::Stopped) => {
                let least = self.open_bounds().map(|(dual_bound, span)| dual_bound.at(span.high)).reduce(f64::min);
                (MipEnd::Stopped, least.map_or(root_bound, |least| least.min(incumbent.ceiling).max(root_bound)))
            }
            Err(halt) => return Err(halt),
        };
        // The cuts that it has found by now make a better dive.
        if let Some(stop) = usual_stop.filter(|_| end == MipEnd::Stopped) {
            self.set_stop(stop);
            self.glance(span, 0.0, &mut incumbent)
                .and_then(|()| self.polish(&mut incumbent))
                .or_else(|halt| if halt == Halt::Stopped { Ok(()) } else { Err(halt) })?;
        }
        Ok(MipResult { end, solutions: incumbent.solutions, bound })
    }

    /// Whether its units follow the caps on its objectives, because one has a penalty.
    pub fn depends_on_caps(&self) -> bool {
        self.problem.has_penalty()
    }

    /// Local search from the incumbent, for as long as it gains a share of the gap.
    fn polish(&mut self, incumbent: &mut Incumbent) -> Result<(), Halt> {
        let steps = self.lp.pivots();
        let mut aim = Aim { price: 0.0, caps: [f64::INFINITY; 2], gain: incumbent.gap, steps };
        while let Some(solution) = incumbent.solutions.last().filter(|_| aim.gain.is_finite()) {
            match self.improve_locally(solution, &mut aim)? {
                Some(assignment) if incumbent.offer(&assignment)? => {}
                _ => break,
            }
        }
        Ok(())
    }
}

struct Incumbent {
    costs: Vec<f64>,
    integers: Vec<usize>,
    step: Option<f64>,
    slice: Slice,
    gap: f64,
    ceiling: f64,
    objective: f64,
    /// The best comes last.
    solutions: Vec<Vec<f64>>,
    /// That of the best.
    assignment: Option<Vec<f64>>,
}

impl Incumbent {
    fn new(problem: &Problem, slice: Slice, request: &MipRequest<'_>) -> Self {
        let costs: Vec<f64> = problem.columns.iter().map(|column| column.cost).collect();
        Self {
            step: problem.step_of(&costs.iter().copied().enumerate().collect::<Vec<_>>()),
            costs,
            integers: problem.integer_columns(),
            slice,
            gap: if request.takes_first { f64::INFINITY } else { request.gap },
            ceiling: request.cutoff,
            objective: request.cutoff,
            solutions: Vec::new(),
            assignment: None,
        }
    }
}

impl Ceiling for Incumbent {
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span> {
        (self.headroom(dual_bound, span) > 0.0).then_some(span)
    }

    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64 {
        self.ceiling - dual_bound.at(span.high)
    }

    fn highest(&self, _: Span) -> f64 {
        self.ceiling
    }

    fn neighbour(&self, _: Span) -> Option<&[f64]> {
        self.assignment.as_deref()
    }

    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt> {
        let Some(continuous) = self.slice.solve(assignment)? else { return Ok(false) };
        let mut values = vec![0.0; self.costs.len()];
        let integers = self.integers.iter().copied().zip(assignment.iter().copied());
        integers.chain(continuous.iter().copied()).for_each(|(column, value)| values[column] = value);
        let terms = self.costs.iter().zip(&values).map(|(cost, value)| cost * value);
        let objective = terms.clone().sum::<f64>();
        let magnitude = terms.map(f64::abs).sum::<f64>();
        if objective >= self.objective {
            return Ok(false);
        }
        let smallest_cost = self.costs.iter().map(|cost| cost.abs()).filter(|&cost| cost > 0.0).reduce(f64::min);
        let integer_part: f64 = self.integers.iter().map(|&column| (self.costs[column] * values[column]).abs()).sum();
        let noisy_part = magnitude - (1.0 - INTEGER_SHARE) * integer_part;
        let gain = match self.step.filter(|&step| step > FINEST_STEP * magnitude) {
            Some(step) => step - (STEP_MARGIN * magnitude).max(step / 1024.0),
            None => LEAST_GAIN * (noisy_part + smallest_cost.unwrap_or(1.0)),
        };
        self.objective = objective;
        self.ceiling = objective - gain.max(self.gap);
        if self.solutions.len() > POOL {
            self.solutions.remove(0);
        }
        self.solutions.push(values);
        self.assignment = Some(assignment.into());
        Ok(true)
    }
}

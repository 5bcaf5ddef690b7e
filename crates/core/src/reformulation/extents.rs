//! How large a sum can be in any solution. Dearer means are used only where a bound is missing.

use super::probing::rivals;
use super::propagation::{Propagator, error_of_sum, uncrossed};
use crate::model::{Model, merged_terms};
use crate::numerics::OPTIMALITY;
use crate::oracle::builtin::KernelOracle;
use crate::oracle::{Bounds, Limits, Oracle, Request, Verdict};

/// Propagation goes through the model so many times at most.
const PASSES: usize = 20;

/// A variable that lacks a bound, and on which side.
#[derive(Clone, Copy)]
pub(super) struct Unbounded {
    pub column: usize,
    pub is_above: bool,
}

pub(super) struct Extents<'a> {
    known: Propagator<'a>,
    limits: &'a Limits,
    /// The linear relaxation, once cheaper means have failed.
    relaxation: Option<KernelOracle>,
}

impl<'a> Extents<'a> {
    pub fn new(model: &'a Model, limits: &'a Limits) -> Self {
        let mut known = Propagator::new(model);
        known.run(PASSES * known.size());
        Self { known, limits, relaxation: None }
    }

    /// A bound on the sum from above. Of the variables that lack one, the error has the last.
    pub fn greatest(&mut self, terms: &[(usize, f64)]) -> Result<f64, Unbounded> {
        let merged = merged_terms(terms);
        let parts = merged.iter().map(|&(column, value)| self.known.greatest(column, value));
        let is_endless = |&&(column, value): &&(usize, f64)| self.known.greatest(column, value).is_infinite();
        let Some(&(column, value)) = merged.iter().rfind(is_endless) else {
            return Ok(parts.clone().sum::<f64>() + error_of_sum(parts));
        };
        self.maximize(&merged).ok_or(Unbounded { column, is_above: value > 0.0 })
    }

    /// Whether it has found a bound that was missing, or a new means to.
    pub fn find_more(&mut self) -> bool {
        let (before, was_without_programs) = (self.finite_bounds(), self.relaxation.is_none());
        let terms = PASSES * self.known.size();
        // A pass is cheap beside encoding the model again, and a chain of constraints may need many.
        let mut count = usize::MAX;
        while std::mem::replace(&mut count, self.finite_bounds()) != count {
            self.known.probe(self.limits);
            self.known.run(terms);
        }
        if count > before {
            return true;
        }
        self.bound_by_programs();
        self.known.run(terms);
        !self.limits.are_reached() && (was_without_programs || self.finite_bounds() > before)
    }

    fn finite_bounds(&self) -> usize {
        self.known.bounds.iter().flat_map(|bounds| [bounds.0, bounds.1]).filter(|bound| bound.is_finite()).count()
    }

    fn bound_by_programs(&mut self) {
        let model = self.known.model;
        let mut linear = model.clone();
        linear.constraints.retain(|row| row.products.is_empty());
        for (variable, &bounds) in linear.variables.iter_mut().zip(&self.known.bounds) {
            (variable.lower, variable.upper) = bounds;
        }
        for row in &mut linear.constraints {
            (row.lower, row.upper) = uncrossed((row.lower, row.upper));
        }
        self.relaxation = Some(KernelOracle::new(&linear));
        let mut is_done = vec![false; model.variables.len()];
        for general in &model.general_constraints {
            if let Some((members, width)) = general.rule.as_set() {
                (0..members.len()).for_each(|place| self.bound_member(members, width, place));
                continue;
            }
            for column in general.rule.variables() {
                if !std::mem::replace(&mut is_done[column], true) {
                    let [lower, upper] = self.sides_of(column);
                    self.known.tighten(column, (lower, upper));
                }
            }
        }
    }

    /// A member is 0, or its rivals are.
    fn bound_member(&mut self, members: &[usize], width: usize, place: usize) {
        if self.known.is_bounded(members[place]) {
            return;
        }
        let as_known =
            |index: usize| Bounds { index, lower: self.known.bounds[index].0, upper: self.known.bounds[index].1 };
        let usual: Vec<Bounds> = rivals(members, width, place).map(as_known).collect();
        let at_zero: Vec<Bounds> = usual.iter().map(|own| Bounds { lower: 0.0, upper: 0.0, ..*own }).collect();
        // The second pass restores the rivals' bounds, and serves where they cannot all be 0.
        for bounds in [at_zero, usual] {
            if self.relaxation.as_mut().is_some_and(|program| program.set_column_bounds(&bounds).is_ok()) {
                let [lower, upper] = self.sides_of(members[place]);
                self.known.tighten(members[place], (lower.min(0.0), upper.max(0.0)));
            }
        }
    }

    /// A program for each side that has no bound yet.
    fn sides_of(&mut self, column: usize) -> [f64; 2] {
        [-1.0, 1.0].map(|sign| sign * self.greatest(&[(column, sign)]).unwrap_or(f64::INFINITY))
    }

    /// With a margin for the solver's error. An infeasible program proves nothing, because its data may be rounded.
    fn maximize(&mut self, terms: &[(usize, f64)]) -> Option<f64> {
        let program = self.relaxation.as_mut().filter(|_| !self.limits.are_reached())?;
        let mut costs = vec![0.0; self.known.bounds.len()];
        terms.iter().for_each(|&(column, value)| costs[column] = -value);
        program.set_objective(&costs).ok()?;
        let answer =
            program.solve(&Request { relaxed: true, limits: self.limits.clone(), ..Request::default() }).ok()?;
        let size = || terms.iter().map(|&(column, value)| (value * answer.values[column]).abs()).sum::<f64>();
        (answer.verdict == Verdict::Optimal).then(|| -answer.bound + 10.0 * OPTIMALITY * size())
    }
}

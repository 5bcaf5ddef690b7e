//! One query, to a true optimum.
//!
//! A mixed-integer answer supplies only integer values. They are rounded, and their slice is solved as a linear
//! program. If the slice falls short of the answer, the solver has used its tolerances, as a big-M row invites it to.
//! The search then branches around that assignment, so that what it hid is still found.

use std::sync::Arc;

use nondom_simplex::FAR_SLACK;

use super::{Query, Solver, Threshold};
use crate::engine::Abort;
use crate::instance::{Assignment, Point, Strictness};
use crate::numerics::DATA;
use crate::oracle::{Bounds, OracleError, Verdict};

/// Branches around a solver's tolerances in one query, before that is called hopeless.
const MOST_BRANCHES: usize = 20_000;

impl Solver<'_> {
    pub(super) fn search(
        &mut self,
        query: &Query,
        known: Option<&Arc<Point>>,
        threshold: Option<Threshold>,
    ) -> Result<Option<Arc<Point>>, Abort> {
        let instance = self.instance;
        let settles = |best: &Option<Arc<Point>>, claimed: f64| match (threshold, best) {
            (Some(threshold), _) => claimed >= threshold.height,
            (None, Some(best)) => query.value(best) <= claimed + DATA * query.magnitude(best, instance).max(DATA),
            (None, None) => false,
        };
        self.pool.clear();
        let mut best = known.cloned();
        let mut open = vec![Vec::new()];
        for _ in 0..MOST_BRANCHES {
            let passed = threshold.zip(best.as_ref()).is_some_and(|(own, best)| own.admits(query.value(best)));
            let Some(branch) = open.pop().filter(|_| !passed) else { return Ok(best) };
            let is_inside = |values: &[f64]| {
                branch
                    .iter()
                    .all(|bounds: &Bounds| (bounds.lower..=bounds.upper).contains(&values[bounds.index].round()))
            };
            // A solution that needs the feasibility tolerance may be just outside a box for a solver, and so is no evidence.
            let is_evidence = |point: &&Arc<Point>| {
                !instance.has_tolerated() || instance.violation(point.nonzeros(), Strictness::Close).is_none()
            };
            let evidence = best.as_ref().filter(is_evidence);
            let start = evidence.map(|best| instance.dense(best.nonzeros())).filter(|start| is_inside(start));
            self.narrow(&branch)?;
            let is_feasible = |values: &[f64]| is_inside(values) && instance.is_plausible(values);
            let answer = self.milp.verified(query, start.as_deref(), is_feasible)?;
            self.end_if_stopped(&answer)?;
            // The kernel can be wrong too, and the slice of the backend's solution shows whether it is.
            if let Some(values) = self.milp.overruled.take() {
                let point = self.polish(query, &values, threshold.is_none())?;
                best = best.into_iter().chain(point).min_by(|a, b| query.value(a).total_cmp(&query.value(b)));
            }
            if answer.verdict != Verdict::Optimal {
                continue;
            }
            let claimed = self.milp.value(query, &answer.values);
            // A gain that is too small to branch for can still be a whole step of a large discrete objective.
            let is_gain =
                |best: &Arc<Point>| claimed < query.value(best) - 4.0 * f64::EPSILON * query.magnitude(best, instance);
            if settles(&best, claimed) && (threshold.is_some() || !best.as_ref().is_some_and(is_gain)) {
                continue;
            }
            self.pool.extend(answer.pool.iter().map(|values| Assignment::rounded(instance, values)));
            let point = self.polish(query, &answer.values, threshold.is_none())?;
            best = best.into_iter().chain(point).min_by(|a, b| query.value(a).total_cmp(&query.value(b)));
            if !settles(&best, claimed) {
                open.extend(self.branches_around(&branch, &answer.values));
            }
        }
        Err(self.milp.contradiction("its solutions keep missing the rows; tighter big-M coefficients may help"))
    }

    /// The best point of an answer's slice. The answer itself stands in if it is flawless and the slice's solve was not.
    fn polish(&mut self, query: &Query, values: &[f64], keep: bool) -> Result<Option<Arc<Point>>, Abort> {
        let own = Point::rounded(self.instance, values, Strictness::Exact);
        self.found.extend(own.clone().filter(|_| keep));
        let solved = self.minimize_slice(&Assignment::rounded(self.instance, values), query)?;
        self.found.extend(solved.clone().filter(|_| keep));
        let is_better = |own: &Arc<Point>| {
            let noise = DATA * query.magnitude(own, self.instance);
            solved.as_ref().is_none_or(|solved| query.value(own) < query.value(solved) - noise)
        };
        Ok(own.filter(|own| query.holds(own, self.instance) && is_better(own)).or(solved))
    }

    /// Gives the oracle the bounds of a branch.
    pub(super) fn narrow(&mut self, branch: &[Bounds]) -> Result<(), OracleError> {
        let mut columns: Vec<usize> = self.narrowed.iter().chain(branch).map(|bounds| bounds.index).collect();
        columns.sort_unstable();
        columns.dedup();
        let bounds: Vec<Bounds> = columns.into_iter().map(|column| self.bounds_in(branch, column)).collect();
        self.narrowed = branch.to_vec();
        if bounds.is_empty() { Ok(()) } else { self.milp.oracles.change(|oracle| oracle.set_column_bounds(&bounds)) }
    }

    /// A branch lists bounds in the order in which they were narrowed.
    fn bounds_in(&self, branch: &[Bounds], index: usize) -> Bounds {
        let variable = &self.run.program.variables[index];
        let own = Bounds { index, lower: variable.lower, upper: variable.upper };
        branch.iter().rfind(|bounds| bounds.index == index).copied().unwrap_or(own)
    }

    /// Splits on the integer that slips most: below its whole value, above it, and fixed at it.
    /// If all are fixed, the branch is the slice that has just been solved.
    fn branches_around(&self, branch: &[Bounds], values: &[f64]) -> Vec<Vec<Bounds>> {
        let integers = self.instance.integers.iter().map(|&column| self.bounds_in(branch, column));
        let free = integers.filter(|bounds| bounds.lower < bounds.upper);
        let slip = |bounds: &Bounds| (values[bounds.index] - values[bounds.index].round()).abs();
        let Some(Bounds { index, lower, upper }) = free.max_by(|a, b| slip(a).total_cmp(&slip(b))) else {
            return Vec::new();
        };
        let whole = values[index].round().clamp(lower, upper);
        // The blocks of a reformulation would never run out.
        let parts = match self.instance.program.exclusive_pairs().any(|[_, blocks]| blocks == index) {
            true => vec![(lower, 0.0), (FAR_SLACK, FAR_SLACK)],
            false => vec![(lower, whole - 1.0), (whole + 1.0, upper), (whole, whole)],
        };
        let parts = parts.into_iter().filter(|part| part.0 <= part.1);
        parts.map(|(lower, upper)| [branch, &[Bounds { index, lower, upper }]].concat()).collect()
    }
}

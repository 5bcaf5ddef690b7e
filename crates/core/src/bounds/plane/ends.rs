//! The two ends of a front, and the span of x that a method has to search.

use std::sync::Arc;

use super::band_bounds::{BandBounds, Claim};
use super::bands::Band;
use super::open_spans::OpenSpan;
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run};
use crate::geometry::plane::Edge;
use crate::instance::{Extent, Point, Tolerances};
use crate::numerics::{DATA, RANGE_MARGIN, REFUTATION, SUM_ERROR};

/// The search for the lexicographic optima: the leftmost point and the lowest. It keeps what it has if it ends early.
#[derive(Clone, Default)]
pub(crate) struct Ends {
    pub claims: Vec<Claim>,
    /// A solution with the least value of each objective.
    optima: Vec<Arc<Point>>,
    /// Each with whether it is blurred.
    found: Vec<(Arc<Point>, bool)>,
}

impl Ends {
    /// `starts` are good in each objective.
    pub fn find(&mut self, solver: &mut Solver<'_>, starts: Option<[Arc<Point>; 2]>) -> Result<[Arc<Point>; 2], Abort> {
        if self.optima.is_empty() {
            (0..2).try_for_each(|objective| solver.check_bounded(objective))?;
        }
        for objective in self.found.len()..2 {
            if self.optima.len() == objective {
                // A gap-limited point may have used a solver's tolerances, so only its slice is taken.
                let slice = starts.as_ref().map(|starts| &starts[objective].assignment);
                let start =
                    slice.map(|own| solver.minimize_slice(own, &Query::only(objective, 2))).transpose()?.flatten();
                let start = start.as_ref().or(self.found.first().map(|end| &end.0));
                self.optima.push(least(solver, objective, f64::INFINITY, start, &mut self.claims)?);
            }
            self.found.push(solver.end_of_front(&self.optima[objective], objective)?);
        }
        let ends = [0, 1].map(|end| self.found[end].0.clone());
        warn_of_blurred_ends(&solver.run, &ends, [0, 1].map(|end| self.found[end].1));
        Ok(ends)
    }

    pub fn both(&self) -> Option<[Arc<Point>; 2]> {
        Some([self.found.first()?.0.clone(), self.found.get(1)?.0.clone()])
    }

    /// How many of its four programs it has solved.
    pub fn steps(&self) -> usize {
        self.optima.len() + self.found.len()
    }
}

/// Warns of each end that is blurred. If both have the same value once it is written, no front is complete.
pub(crate) fn warn_of_blurred_ends(run: &Run<'_>, ends: &[Arc<Point>; 2], is_blurred: [bool; 2]) {
    let extents = [0, 1].map(|k| Extent::of(ends, k, run.instance));
    for (k, which) in ["first", "second"].into_iter().enumerate() {
        let (own, other) = (extents[k], extents[1 - k]);
        let error = SUM_ERROR * own.magnitude + run.instance.objectives[k].offset_error();
        if own.range <= error && other.range > REFUTATION * other.magnitude {
            run.trust.run_out_of_precision(format!(
                "double precision cannot tell the values of the {which} objective apart, though the other differs among \
                 them; leave out costs that every plan has"
            ));
        } else if is_blurred[k] {
            tracing::warn!(
                "the best values of the {which} objective differ only in their last digits, so the front may begin at any \
                 of them; to tell them apart, leave out costs that every plan has"
            );
        }
    }
}

fn least(
    solver: &mut Solver<'_>,
    objective: usize,
    cap: f64,
    known: Option<&Arc<Point>>,
    claims: &mut Vec<Claim>,
) -> Result<Arc<Point>, Abort> {
    let point = solver.minimize(&Query::capped(objective, cap), known)?.ok_or(Abort::Infeasible)?;
    // A finer band must not hold it to more digits than its own values have.
    let error = DATA * point.continuous_magnitude(solver.instance, objective);
    claims.push(Claim { objective, cap, least: point.z[objective] - error });
    Ok(point)
}

/// Narrows the span between the ends to a band. That is the one open span, if any.
pub(crate) fn band_to_search(
    solver: &mut Solver<'_>,
    ends: &[Arc<Point>; 2],
    band: &Band,
    mut claims: Vec<Claim>,
) -> Result<BandBounds, Abort> {
    let [left, right] = ends;
    let mut bounds = BandBounds::with_tolerances(band.tolerances, ends);
    let Tolerances { noise, gain, range, .. } = bounds.tolerances;
    let [x_range, y_range] = [0, 1].map(|k| {
        let margin = (RANGE_MARGIN * range[k]).max(2.0 * gain[k]);
        (band.ranges[k].0 - margin, band.ranges[k].1 + margin)
    });
    let mut first_x_under = |y: f64| -> Result<f64, Abort> {
        if y >= left.z[1] || y <= right.z[1] {
            return Ok(if y >= left.z[1] { left.z[0] } else { right.z[0] });
        }
        let point = least(solver, 0, y, Some(right), &mut claims)?;
        bounds.upper_set.insert(&Edge::point(&point));
        Ok(point.z[0])
    };
    let low = first_x_under(y_range.1)?.max(x_range.0);
    let high = first_x_under(y_range.0)?.min(x_range.1);
    let is_one_point = right.z[0] - left.z[0] <= noise[0] || left.z[1] - right.z[1] <= noise[1];
    let open_span = (low <= high && !is_one_point).then_some(OpenSpan { low, high, lower_bound: right.z[1] });
    Ok(BandBounds { open_spans: open_span.into_iter().collect(), claims, ..bounds })
}

//! Lexicographic optima.

use std::sync::Arc;

use super::{Query, Solver};
use crate::engine::Abort;
use crate::instance::Point;
use crate::numerics::{RANGE_PER_VALUE, REFUTATION, ROUNDING};

impl Solver<'_> {
    /// Among the solutions that are as good as `best` in the `first` objective, the best in the other.
    /// Also says whether a clearly different point is as good but for the last digits.
    pub fn end_of_front(&mut self, best: &Arc<Point>, first: usize) -> Result<(Arc<Point>, bool), Abort> {
        let second = 1 - first;
        let capped = self.improve(&Query::capped(second, best.z[first]), best)?;
        let instance = self.instance;
        let size = |point: &Point| point.continuous_magnitude(instance, first);
        let integer_part = best.assignment.integer_parts[first].abs();
        if size(best).max(size(&capped)) == 0.0 || integer_part < RANGE_PER_VALUE * size(best) {
            return Ok((capped, false));
        }

        // The integers' part takes most digits of the cap, so the two parts are compared each by itself.
        let [own, rival] = [self.end_of_slice(best, first)?, self.end_of_slice(&capped, first)?];
        let sum = |point: &Point| point.continuous_terms(instance, first).sum::<f64>();
        let integer_lead = own.assignment.integer_parts[first] - rival.assignment.integer_parts[first];
        let integer_lead = if integer_lead.abs() <= 4.0 * f64::EPSILON * integer_part { 0.0 } else { integer_lead };
        let lead = integer_lead + (sum(&own) - sum(&rival));
        let is_tie = lead.abs() <= 16.0 * ROUNDING * size(&own);
        let end = if (is_tie && rival.z[second] < own.z[second]) || (!is_tie && lead > 0.0) { rival } else { own };
        let is_blurred =
            end.z[second] - capped.z[second] > REFUTATION.sqrt() * end.magnitude(&instance.objectives[second].costs);
        Ok((end, is_blurred))
    }

    /// Makes each of these objectives least in turn, with no other getting worse. With all, the point is nondominated.
    pub fn best_in_turn(
        &mut self,
        point: &Arc<Point>,
        objectives: impl Iterator<Item = usize>,
    ) -> Result<Arc<Point>, Abort> {
        let mut best = point.clone();
        for objective in objectives {
            let mut query = Query::only(objective, point.z.len());
            for (k, range) in query.ranges.iter_mut().enumerate().filter(|&(k, _)| k != objective) {
                range.1 = best.z[k];
            }
            best = self.minimize(&query, Some(&best))?.unwrap_or(best);
        }
        Ok(best)
    }

    fn end_of_slice(&mut self, point: &Arc<Point>, first: usize) -> Result<Arc<Point>, Abort> {
        let Some(best) = self.slices.minimize_continuous(&point.assignment, &Query::only(first, 2))? else {
            return Ok(point.clone());
        };
        let cap = best.continuous_terms(self.instance, first).sum();
        Ok(self.slices.minimize_continuous(&point.assignment, &Query::capped(1 - first, cap))?.unwrap_or(best))
    }
}

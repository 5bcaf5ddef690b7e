//! Cuts the values of an objective that span many powers of ten into *levels*, each with a tolerance of its own.
//!
//! With a penalty of 1e9, cost may run from 400 to 1e11, and 1e-8 of that range would blur all the plans that pay no
//! penalty. So each objective is resolved to
//!
//! ```text
//! tolerance * min(its range, 1000 * the size of its values at hand)
//! ```

use std::sync::Arc;

use super::{Extent, Instance, Point, ScaledObjective};
use crate::front::{Axis, Front};
use crate::numerics::{RANGE_PER_VALUE, ROUNDING, spread};

/// Each level is at most this many times as wide as the last. The digits keep the cuts off round numbers.
const GROWTH: f64 = 0.937 * RANGE_PER_VALUE;

/// No coefficient or bound is this many times another.
const WIDEST_RATIO: f64 = 1e20;

/// A range that is asked for refines the tolerance if it is this small a share of the whole, down to this share of its
/// values.
const NARROW: f64 = 1e-2;

/// Levels spread from an objective's best value, unless its terms are this many times smaller elsewhere.
const MUCH_SMALLER: f64 = 30.0;

/// A cost this many times the least is a penalty.
const ORDINARY_RATIO: f64 = 100.0;

/// A value that is this many times the next smaller one is at a loose bound, or has a penalty.
const GAP: f64 = 1e5;

/// A term under this share of the least cost is a solver's noise, and tells nothing of the size of the values.
const NEGLIGIBLE: f64 = 1e-6;

/// A blur of this share of a range shows.
const VISIBLE: f64 = 1e-3;

/// With no smaller value to go by, one beyond this times the gap counts as loose.
const ORDINARY_VALUE: f64 = 1e4;

/// A span of one objective's values.
pub(crate) struct Level {
    pub range: (f64, f64),
    pub extent: Extent,
}

impl Instance {
    /// The levels that meet the range `asked` for, from the best values to the worst. There is at least one.
    /// The points have the objective's best value on the front, and its worst.
    pub fn levels(&self, k: usize, ends: &[Arc<Point>; 2], asked: (f64, f64)) -> Vec<Level> {
        let whole = Extent::of(ends, k, self);
        let [ideal, nadir] = [ends[0].z[k], ends[1].z[k]];
        let (centre, at_hand) = self.where_smallest(k, ends);
        let reach = (nadir - centre).max(centre - ideal);
        if reach <= 0.0 {
            return vec![Level { range: asked, extent: whole }];
        }
        let at_hand = at_hand.max(reach / WIDEST_RATIO);
        let ratio = reach / at_hand;
        let count = if ratio > RANGE_PER_VALUE { ratio.log(GROWTH).ceil() as i32 } else { 1 };
        let width = |level: i32| at_hand * ratio.powf(f64::from(level.abs()) / f64::from(count));
        // Levels left of the centre have negative numbers.
        let cut = |level: i32| match centre + 0.987 * width(level).copysign(level.into()) {
            cut if level == -count || cut <= ideal => f64::NEG_INFINITY,
            cut if level == count || cut >= nadir => f64::INFINITY,
            cut => cut,
        };
        let cuts: Vec<i32> = (-count..=count).filter(|&level| level != 0).collect();

        let mut levels = Vec::new();
        for pair in cuts.windows(2).filter(|pair| cut(pair[0]) < cut(pair[1])) {
            let range = (cut(pair[0]).max(asked.0), cut(pair[1]).min(asked.1));
            if range.0 > range.1 || (range.0 == range.1 && !levels.is_empty()) {
                continue;
            }
            let outer = pair[0].abs().max(pair[1].abs());
            let mut own = if outer == count { whole.range } else { width(outer) };
            let largest_value = at_hand + own.min((range.1 - centre).max(centre - range.0.max(ideal)).max(0.0));
            let narrowed = (asked.1 - asked.0.max(ideal)).max(NARROW * largest_value);
            if narrowed < NARROW * own {
                own = narrowed;
            }
            let within = |size: f64| if own < whole.range { size.min(2.0 * largest_value) } else { size };
            let extent =
                Extent { range: own, magnitude: within(whole.magnitude), continuous: within(whole.continuous) };
            levels.push(Level { range, extent });
        }
        if levels.is_empty() { vec![Level { range: asked, extent: whole }] } else { levels }
    }

    /// An objective whose penalty is in all its values on a front, and whose rounding is a visible part of its range.
    pub fn drowned_objective<'f>(&self, front: &'f Front) -> Option<&'f Axis> {
        let is_drowned = |&(k, objective): &(usize, &ScaledObjective)| {
            let values = front.values_in(k);
            let least = values.clone().map(|value| (value - objective.in_model_units(0.0)).abs()).reduce(f64::min);
            // A tiny coefficient on a huge variable is an ordinary cost in other units.
            let reach = |&(column, cost): &(usize, f64)| {
                let (variable, cost) = (&self.program.variables[column], (cost * objective.factor).abs());
                cost.max((cost * (variable.upper - variable.lower)).min(1.0))
            };
            let ordinary = objective.terms.iter().map(reach).fold(f64::INFINITY, f64::min);
            let blur = 16.0 * ROUNDING * least.unwrap_or(0.0);
            objective.step.is_none() && objective.has_huge_penalty() && blur > VISIBLE * spread(values).max(ordinary)
        };
        let mut objectives = self.objectives.iter().enumerate().take(front.objectives.len());
        objectives.find(is_drowned).map(|(k, _)| &front.objectives[k])
    }

    /// For an objective whose terms are smallest away from its best value: its range as a multiple of their size there.
    pub fn reach_beyond_its_best(&self, k: usize, ends: &[Arc<Point>; 2]) -> Option<f64> {
        let (centre, at_hand) = self.where_smallest(k, ends);
        (centre != ends[0].z[k]).then(|| (ends[1].z[k] - ends[0].z[k]) / at_hand)
    }

    /// The value at which an objective's terms are smallest, and their size there: an end, or 0 if that is between them.
    fn where_smallest(&self, k: usize, [best, worst]: &[Arc<Point>; 2]) -> (f64, f64) {
        let objective = &self.objectives[k];
        let at_best = self.size_at(objective, best, worst);
        let at_worst = (worst.z[k], self.size_at(objective, worst, best));
        let at_zero = (best.z[k] < 0.0 && 0.0 < worst.z[k]).then(|| {
            let terms = best.nonzeros().chain(worst.nonzeros()).map(|(column, value)| objective.costs[column] * value);
            let residue = NEGLIGIBLE * objective.coefficient_range().0;
            (0.0, below_a_gap(terms.map(f64::abs).filter(|&size| size > residue)).iter().sum())
        });
        let others = [at_worst].into_iter().chain(at_zero).filter(|other| other.1 > 0.0);
        let smallest = others.min_by(|a, b| a.1.total_cmp(&b.1));
        smallest.filter(|other| MUCH_SMALLER * other.1 < at_best).unwrap_or((best.z[k], at_best))
    }

    /// The size of an objective's values near a point. If its terms are all 0 there, a far point tells.
    pub fn size_at(&self, objective: &ScaledObjective, point: &Point, far: &Point) -> f64 {
        let (own, ordinary) = (point.magnitude(&objective.costs), self.ordinary_size(objective, far, point));
        if own > ROUNDING * far.magnitude(&objective.costs).min(ordinary * RANGE_PER_VALUE) { own } else { ordinary }
    }

    /// The size of the terms at a point, with each penalty cut down to an ordinary cost, and each value at a loose bound
    /// to one of the ordinary values that it or another point has.
    fn ordinary_size(&self, objective: &ScaledObjective, point: &Point, other: &Point) -> f64 {
        let continuous =
            point.nonzeros().chain(other.nonzeros()).filter(|pair| !self.program.variables[pair.0].integer);
        let values: Vec<f64> = continuous.map(|pair| pair.1.abs().max(1.0)).collect();
        let is_loose = values.iter().all(|&value| value >= GAP * ORDINARY_VALUE);
        let value =
            below_a_gap(values.into_iter()).pop().unwrap_or(if is_loose { ORDINARY_VALUE } else { f64::INFINITY });
        let cost = ORDINARY_RATIO * objective.coefficient_range().0;
        point.nonzeros().map(|(column, own)| objective.costs[column].abs().min(cost) * own.abs().min(value)).sum()
    }
}

/// The sizes under the first such gap, in order. None, if there is no gap.
fn below_a_gap(sizes: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sizes: Vec<f64> = sizes.collect();
    sizes.sort_unstable_by(f64::total_cmp);
    sizes.truncate(sizes.windows(2).position(|pair| pair[1] >= GAP * pair[0]).map_or(0, |last| last + 1));
    sizes
}

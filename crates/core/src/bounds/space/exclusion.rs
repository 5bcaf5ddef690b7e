//! A region of objective space that holds no solution, and how far along a diagonal it begins.

use crate::front::HalfSpace;
use crate::instance::Instance;
use crate::numerics::DATA;

/// A step under this share of the range makes no difference to a gap.
const FINEST_STEP: f64 = 2e-3;

/// Halvings of a step, in the search for the least depth at which whole steps are excluded.
const HALVINGS: usize = 7;

/// The points with `weights · z < level` for each of some planes. No weight is negative.
#[derive(Clone, Debug)]
pub(crate) struct Exclusion {
    /// The weights and the level of one plane after another.
    numbers: Box<[f64]>,
}

/// The way from a corner towards better values: at the depth d it is at `corner - d * direction`, or at a cap if that is less.
#[derive(Clone, Default)]
pub(super) struct Diagonal {
    pub direction: Vec<f64>,
    pub caps: Vec<f64>,
    /// Each objective's step, or 0.
    steps: Vec<f64>,
    /// The greatest of those, as a depth.
    longest_step: f64,
}

impl Exclusion {
    pub fn new(planes: impl IntoIterator<Item = (Vec<f64>, f64)>) -> Self {
        Self { numbers: planes.into_iter().flat_map(|(weights, level)| weights.into_iter().chain([level])).collect() }
    }

    /// All that is below a value in one of `count` objectives.
    pub fn below(objective: usize, count: usize, level: f64) -> Self {
        Self::new([((0..count).map(|k| f64::from(k == objective)).collect(), level)])
    }

    /// From a checkpoint.
    pub(super) fn of_numbers(numbers: Vec<f64>, count: usize) -> Option<Self> {
        let is_whole = !numbers.is_empty() && numbers.len().is_multiple_of(count + 1);
        Some(Self { numbers: numbers.into() }).filter(|own| is_whole && own.is_sound(count))
    }

    pub(super) fn is_sound(&self, count: usize) -> bool {
        self.numbers.iter().all(|number| number.is_finite())
            && self.planes(count).all(|(weights, _)| weights.iter().all(|&weight| weight >= 0.0))
    }

    pub(super) fn numbers(&self) -> &[f64] {
        &self.numbers
    }

    #[inline]
    fn planes(&self, count: usize) -> impl Iterator<Item = (&[f64], f64)> {
        self.numbers.chunks_exact(count + 1).map(move |plane| (&plane[..count], plane[count]))
    }

    pub fn holds(&self, z: &[f64]) -> bool {
        self.planes(z.len()).all(|(weights, level)| weighted(weights, z) < level)
    }

    /// Whatever is as good as `z` in the other objectives is at least this in objective `k`.
    pub(super) fn least_beside(&self, z: &[f64], k: usize) -> f64 {
        let least = |(weights, level): (&[f64], f64)| match weighted(weights, z) - level {
            excess if weights[k] > 0.0 => z[k] - excess / weights[k],
            excess if excess < 0.0 => f64::INFINITY,
            _ => f64::NEG_INFINITY,
        };
        self.planes(z.len()).map(least).fold(f64::INFINITY, f64::min)
    }

    /// In the model's units.
    pub(super) fn stated(&self, instance: &Instance, count: usize) -> Vec<HalfSpace> {
        let half_space = |(weights, level): (&[f64], f64)| {
            let objectives = weights.iter().zip(&instance.objectives);
            let a: Vec<f64> = objectives.map(|(weight, own)| -weight / own.factor).collect();
            let constants = a.iter().zip(&instance.objectives).map(|(a, own)| a * own.in_model_units(0.0));
            let rounding = 4.0 * f64::EPSILON * constants.clone().map(f64::abs).sum::<f64>();
            let size = a.iter().map(|a| a.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
            let b = (constants.sum::<f64>() + rounding - level) / size;
            HalfSpace::new(a.iter().map(|a| a / size + 0.0).collect(), b, true)
        };
        self.planes(count).map(half_space).collect()
    }
}

/// A weight of 0 counts for nothing, even on an infinite value.
#[inline]
fn weighted(weights: &[f64], z: &[f64]) -> f64 {
    weights.iter().zip(z).map(|(&weight, value)| if weight > 0.0 { weight * value } else { 0.0 }).sum()
}

impl Diagonal {
    pub fn new(direction: Vec<f64>, caps: Vec<f64>, steps: impl Iterator<Item = Option<f64>>) -> Self {
        let coarse =
            |(step, range): (Option<f64>, &f64)| step.filter(|&step| step > FINEST_STEP * range).unwrap_or(0.0);
        let steps: Vec<f64> = steps.zip(&direction).map(coarse).collect();
        let longest_step = steps.iter().zip(&direction).map(|(step, range)| step / range).fold(0.0, f64::max);
        Self { direction, caps, steps, longest_step }
    }

    /// Every solution within the caps that is deeper than this under the corner is at most this point.
    pub fn point(&self, corner: &[f64], depth: f64) -> Vec<f64> {
        let value = |k: usize| {
            let (value, cap, step) = (corner[k] - depth * self.direction[k], self.caps[k], self.steps[k]);
            match step {
                0.0 => value.min(cap),
                _ => step * ((value / step - DATA).ceil() - 1.0).min((cap / step + FINEST_STEP).floor()),
            }
        };
        (0..corner.len()).map(value).collect()
    }

    pub fn step(&self, objective: usize) -> f64 {
        self.steps[objective]
    }

    /// The depth from which it is in an exclusion, if that is less than `most`.
    #[inline]
    pub fn depth_of(&self, exclusion: &Exclusion, corner: &[f64], most: f64) -> Option<f64> {
        let mut depth: f64 = 0.0;
        for (weights, level) in exclusion.planes(corner.len()) {
            depth = depth.max(self.crossing(weights, level, corner));
            if depth - self.longest_step >= most || depth == f64::INFINITY {
                return None;
            }
        }
        if self.longest_step > 0.0 {
            let is_excluded = |depth: f64| exclusion.holds(&self.point(corner, depth));
            let mut low = (depth - self.longest_step).max(0.0);
            if most < depth && !is_excluded(most) {
                return None;
            }
            if is_excluded(low) {
                depth = low;
            }
            for _ in 0..HALVINGS {
                let middle = f64::midpoint(low, depth);
                *if is_excluded(middle) { &mut depth } else { &mut low } = middle;
            }
        }
        (depth < most).then_some(depth)
    }

    /// The depth from which it is under a plane; 0 if it begins there.
    #[inline]
    pub fn crossing(&self, weights: &[f64], level: f64, corner: &[f64]) -> f64 {
        let mut depth = 0.0;
        loop {
            // An objective stays at its cap down to some depth.
            let (mut excess, mut slope, mut next) = (-level, 0.0, f64::INFINITY);
            for (k, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
                let (range, cap) = (self.direction[k], self.caps[k]);
                if corner[k] > cap && (corner[k] - cap) / range > depth {
                    excess += weight * cap;
                    next = next.min((corner[k] - cap) / range);
                } else {
                    excess += weight * (corner[k] - depth * range);
                    slope += weight * range;
                }
            }
            match depth + excess / slope {
                _ if excess < 0.0 => return depth,
                crossing if crossing <= next => return crossing,
                _ if next == f64::INFINITY => return next,
                _ => depth = next,
            }
        }
    }
}

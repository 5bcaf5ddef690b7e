//! The weighted sum by which a box is searched.

/// The sizes of all weights add up to about this at most, so that no sum of them overflows.
const TOTAL_WEIGHT: f64 = (1 << 29) as f64;

/// The prices are moved so many times. The first step changes one by this share at most, and each is shorter by the last
/// number.
const MOVES: usize = 120;
const FIRST_STEP: f64 = 0.6;
const SHORTENING: f64 = 0.96;

/// A price for each objective, and so a weight for each vertex, which is the greater the less it costs.
pub(super) struct Weights {
    prices: Vec<f64>,
    /// Rounded up, so that a search by them loses no packing.
    pub of_vertices: Vec<i32>,
}

impl Weights {
    /// For the box below `bound`: the prices at which it reaches least far beyond the best of the known points, and so
    /// has the smallest tree. Any prices would be right. A `span` is the sum of the sizes of an objective's costs.
    pub fn for_box(bound: &[i64], known: &[&[i64]], spans: &[f64], costs: &[Vec<i64>]) -> Self {
        let reach = |point: &&[i64]| (0..spans.len()).map(|k| (bound[k] - 1 - point[k]) as f64 / spans[k]).collect();
        let shares = least_greatest_mix(&known.iter().map(reach).collect::<Vec<_>>(), spans.len());
        let prices: Vec<f64> = shares.iter().zip(spans).map(|(share, span)| TOTAL_WEIGHT * share / span).collect();
        let of_vertices =
            costs.iter().map(|costs| weight_of(&prices, costs.iter().copied()).ceil() as i32 + 1).collect();
        Self { prices, of_vertices }
    }

    /// No packing in the box below `bound` weighs less. No side of the box lies beyond an objective's span.
    pub fn least_in(&self, bound: &[i64]) -> i32 {
        weight_of(&self.prices, bound.iter().map(|side| side - 1)).floor() as i32 - 1
    }
}

fn weight_of(prices: &[f64], costs: impl Iterator<Item = i64>) -> f64 {
    -prices.iter().zip(costs).map(|(price, cost)| price * cost as f64).sum::<f64>()
}

/// Shares that add up to 1, and make the greatest mix of any one vector's entries small; by multiplicative weights.
fn least_greatest_mix(vectors: &[Vec<f64>], width: usize) -> Vec<f64> {
    let mut shares = vec![1.0 / width as f64; width];
    let (mut best, mut least, mut step) = (shares.clone(), f64::INFINITY, FIRST_STEP);
    for _ in 0..MOVES {
        let mixes = vectors.iter().map(|vector| (crate::numerics::dot(&shares, vector), vector));
        let Some((mix, vector)) = mixes.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        if mix < least {
            least = mix;
            best.copy_from_slice(&shares);
        }
        let spread = vector.iter().map(|entry| (entry - mix).abs()).fold(f64::MIN_POSITIVE, f64::max);
        shares.iter_mut().zip(vector).for_each(|(share, entry)| *share *= 1.0 - step * (entry - mix) / spread);
        let sum: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= sum);
        step *= SHORTENING;
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packing_at_the_corner_of_a_box_is_heavy_enough_for_it_at_any_scale() {
        for seed in 0..500 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let sizes = [(); 3].map(|()| 1i64 << random.u32(..54));
            let costs: Vec<Vec<i64>> = (0..12).map(|_| sizes.map(|size| random.i64(-size..=size)).into()).collect();
            let spans = [0, 1, 2].map(|k| costs.iter().map(|own| own[k].abs()).sum::<i64>().max(1) as f64);
            let taken = random.usize(1..=costs.len());
            let bound = [0, 1, 2].map(|k| costs[..taken].iter().map(|own| own[k]).sum::<i64>() + 1);
            let weights = Weights::for_box(&bound, &[&costs[10], &costs[11]], &spans, &costs);
            let surplus = weights.of_vertices[..taken].iter().sum::<i32>() - weights.least_in(&bound);
            assert!((0..=2 * taken as i32 + 2).contains(&surplus), "seed {seed}: {surplus}");
        }
    }
}

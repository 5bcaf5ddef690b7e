//! The additive ε-indicator over simplices, by branch and bound.

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use crate::geometry::nearest::BoxTree;

/// A simplex is cut no further once it can raise the value by no more than this share of the front's extent.
const ACCURACY: f64 = 1e-10;

/// Along a level ridge between two points, no bound would ever close.
const MOST_CUTS: usize = 100_000;

/// The least amount by which the points must improve in every objective to be as good as each point of the simplices.
/// Every objective is minimised.
pub(super) fn epsilon(points: &BoxTree<'_>, mut simplices: Vec<Vec<Vec<f64>>>) -> f64 {
    let lag = |z: &[f64]| points.least(|low, _| low.iter().zip(z).map(|(own, aim)| own - aim).fold(f64::MIN, f64::max));
    let axes = 0..simplices[0][0].len();
    // No point of a simplex is harder to match than the best values of its corners together.
    let bound = |corners: &[Vec<f64>]| {
        let ideal: Vec<f64> = axes.clone().map(|k| corners.iter().map(|z| z[k]).fold(f64::MAX, f64::min)).collect();
        OrderedFloat(lag(&ideal))
    };
    let extents = axes.clone().map(|k| crate::numerics::spread(simplices.iter().flatten().map(|z| z[k])));
    let accuracy = ACCURACY * extents.fold(0.0, f64::max);
    let mut greatest = simplices.iter().flatten().map(|z| lag(z)).fold(f64::MIN, f64::max);
    let mut open: BinaryHeap<_> = simplices.iter().map(|corners| bound(corners)).zip(0..).collect();
    for _ in 0..MOST_CUTS {
        let Some((_, index)) = open.pop().filter(|top| top.0.0 > greatest + accuracy) else { break };
        let corners: Vec<Vec<f64>> = std::mem::take(&mut simplices[index]);
        let (ends, middle) = longest_edge(&corners);
        greatest = greatest.max(lag(&middle));
        for end in ends {
            let mut half = corners.clone();
            half[end].clone_from(&middle);
            open.push((bound(&half), simplices.len()));
            simplices.push(half);
        }
    }
    greatest
}

/// Its two corners, and its middle.
fn longest_edge(corners: &[Vec<f64>]) -> ([usize; 2], Vec<f64>) {
    let pairs = |[a, b]: [usize; 2]| corners[a].iter().zip(&corners[b]);
    let length = |edge: &[usize; 2]| OrderedFloat(pairs(*edge).map(|(a, b)| (a - b).powi(2)).sum::<f64>());
    let edge = (0..corners.len()).flat_map(|a| (0..a).map(move |b| [a, b])).max_by_key(length).unwrap_or_default();
    (edge, pairs(edge).map(|(&a, &b)| f64::midpoint(a, b)).collect())
}

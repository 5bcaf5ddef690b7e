//! An open node of the search, and the record of such nodes in a checkpoint.

use std::cmp::Ordering;
use std::sync::Arc;

use nondom_simplex::ActiveSet;

use crate::geometry::arcs::Parabola;

/// A column, and its least and greatest value.
pub(super) type Narrowing = (usize, f64, f64);

#[derive(Clone)]
pub(super) struct Node {
    pub bounds: Vec<Narrowing>,
    /// Optimal under all the bounds but the last.
    pub start: Option<Arc<ActiveSet>>,
    /// Outside this span of x, it has nothing that the search needs.
    pub span: (f64, f64),
    /// No solution of it lies under this, within the span.
    pub curve: Arc<[Parabola]>,
    /// How far that lay under the upper bound set when it was last measured.
    pub depth: f64,
}

impl Ord for Node {
    /// Where nothing tells them apart, as before the first solution, the search goes down.
    fn cmp(&self, other: &Self) -> Ordering {
        self.depth.total_cmp(&other.depth).then(self.bounds.len().cmp(&other.bounds.len()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

impl Node {
    /// Its span, the number of its bounds and of its pieces, and then three numbers for each bound and seven for each piece.
    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        let head = [self.span.0, self.span.1, self.bounds.len() as f64, self.curve.len() as f64];
        let bounds = self.bounds.iter().flat_map(|&(column, lower, upper)| [column as f64, lower, upper]);
        let pieces = self
            .curve
            .iter()
            .flat_map(|&Parabola { from, to, bend, noise }| [from[0], from[1], to[0], to[1], bend, noise[0], noise[1]]);
        head.into_iter().chain(bounds).chain(pieces)
    }

    /// Takes one off the front of such numbers. Its bounds must be on these columns.
    pub fn take(numbers: &mut &[f64], integers: &[usize]) -> Option<Self> {
        let &[left, right, bounds, pieces] = numbers.split_off(..4)? else { return None };
        let bounds = numbers.split_off(..(bounds as usize).checked_mul(3)?)?.as_chunks().0;
        let bounds: Vec<Narrowing> =
            bounds.iter().map(|&[column, lower, upper]| (column as usize, lower, upper)).collect();
        let pieces = numbers.split_off(..(pieces as usize).checked_mul(7)?)?.as_chunks().0;
        let piece = |&[a, b, c, d, bend, x, y]: &[f64; 7]| Parabola { from: [a, b], to: [c, d], bend, noise: [x, y] };
        let curve: Arc<[Parabola]> = pieces.iter().map(piece).collect();
        let is_sound = curve.last()?.is_level() && bounds.iter().all(|own| integers.binary_search(&own.0).is_ok());
        is_sound.then_some(Self { bounds, start: None, span: (left, right), curve, depth: f64::INFINITY })
    }
}

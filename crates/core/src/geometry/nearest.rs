//! The least of some measure over many points, by a tree of their bounding boxes.

/// A box of at most this many points is searched point by point.
const LEAF: usize = 8;

pub(crate) struct BoxTree<'a> {
    low: Vec<f64>,
    high: Vec<f64>,
    /// Only a leaf has points, and only another box has halves.
    points: Vec<&'a [f64]>,
    halves: Vec<BoxTree<'a>>,
}

impl<'a> BoxTree<'a> {
    /// There is at least one point.
    pub fn new(mut points: Vec<&'a [f64]>) -> Self {
        let axes = 0..points[0].len();
        let end = |k: usize, pick: fn(f64, f64) -> f64| points.iter().map(|z| z[k]).fold(points[0][k], pick);
        let low: Vec<f64> = axes.clone().map(|k| end(k, f64::min)).collect();
        let high: Vec<f64> = axes.clone().map(|k| end(k, f64::max)).collect();
        if points.len() <= LEAF {
            return Self { low, high, points, halves: Vec::new() };
        }
        let widest = axes.max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b]))).unwrap_or(0);
        let middle = points.len() / 2;
        points.select_nth_unstable_by(middle, |a, b| a[widest].total_cmp(&b[widest]));
        let upper = points.split_off(middle);
        Self { low, high, points: Vec::new(), halves: vec![Self::new(points), Self::new(upper)] }
    }

    /// `measure` takes the two corners of a box, and bounds the measure of all in it from below. A point is a box too.
    pub fn least(&self, measure: impl Fn(&[f64], &[f64]) -> f64) -> f64 {
        self.least_under(f64::INFINITY, &measure)
    }

    fn least_under(&self, best: f64, measure: &impl Fn(&[f64], &[f64]) -> f64) -> f64 {
        let [first, second] = &self.halves[..] else {
            return self.points.iter().map(|z| measure(z, z)).fold(best, f64::min);
        };
        let mut halves = [first, second].map(|half| (measure(&half.low, &half.high), half));
        if halves[1].0 < halves[0].0 {
            halves.reverse();
        }
        halves
            .iter()
            .fold(best, |best, (bound, half)| if *bound < best { half.least_under(best, measure) } else { best })
    }
}

//! The lower bound set: a function of x that never rises, with no solution under it.

use super::edge::Edge;
use super::upper_set::UpperBoundSet;

/// From left to right. No solution is both left of and under any of its points.
pub(crate) type Segment = [[f64; 2]; 2];

#[derive(Clone, Debug)]
pub(crate) struct LowerBoundSet {
    /// No solution has less of either objective.
    pub least: [f64; 2],
    /// Turned by half a circle, the greatest bound at or right of each x is an upper bound set.
    turned: UpperBoundSet<()>,
}

fn turn([x, y]: [f64; 2]) -> [f64; 2] {
    [-x, -y]
}

impl Default for LowerBoundSet {
    fn default() -> Self {
        Self { least: [f64::NEG_INFINITY; 2], turned: UpperBoundSet::new([0.0; 2]) }
    }
}

impl LowerBoundSet {
    /// A segment that ends at infinity bounds one objective alone.
    pub fn raise(&mut self, [left, right]: Segment) {
        match (right[0] == f64::INFINITY, right[1] == f64::INFINITY) {
            (true, false) => self.least[1] = self.least[1].max(right[1]),
            (false, true) => self.least[0] = self.least[0].max(right[0]),
            _ if !right.iter().all(|value| value.is_finite()) => {}
            _ => {
                let falls = left[0] < right[0] && left[1] > right[1] && left.iter().all(|value| value.is_finite());
                self.turned.insert(&Edge {
                    left: turn(right),
                    right: turn(if falls { left } else { right }),
                    points: [(); 2],
                });
            }
        }
    }

    /// The segment that says that no solution has less of an objective.
    pub fn wall(objective: usize, least: f64) -> Segment {
        let mut corner = [f64::INFINITY; 2];
        corner[objective] = least;
        [corner; 2]
    }

    pub fn y_at(&self, x: f64) -> f64 {
        self.least[1].max(-self.turned.y_at(-x))
    }

    /// The least x at which it is at or under `y`; infinite if there is none.
    pub fn x_at(&self, y: f64) -> f64 {
        let corners = self.corners(f64::NEG_INFINITY, f64::INFINITY, f64::NEG_INFINITY);
        corners.map_or(self.least[0], |corners| under(corners, y).first().map_or(f64::INFINITY, |corner| corner[0]))
    }

    /// Those that it was raised by, and that still count.
    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        self.turned.edges().map(|edge| [turn(edge.right), turn(edge.left)])
    }

    /// Whether it knows more than the least values.
    pub fn has_segments(&self) -> bool {
        self.turned.len() > 0
    }

    /// Its corners over a span, where it is nowhere under `level`. The last stands for all that is right of it.
    /// `None` if it has no bound on an objective there.
    pub fn corners(&self, low: f64, high: f64, level: f64) -> Option<Vec<[f64; 2]>> {
        let (low, level) = (low.max(self.least[0]), level.max(self.least[1]));
        if low > high || low == f64::INFINITY || level == f64::INFINITY {
            return Some(Vec::new());
        }
        if low.is_infinite() || level.is_infinite() {
            return None;
        }
        let last = self.turned.edges().next().map_or(low, |edge| -edge.left[0]).clamp(low, high);
        let mut part = self.turned.part(-last, -low);
        let beyond = turn([last.next_up(), level]);
        part.insert(&Edge { left: beyond, right: beyond, points: [(); 2] });
        let end = if last < high { last.next_up() } else { last };
        let mut corners: Vec<[f64; 2]> = part.corners(-end, -low).into_iter().rev().map(turn).collect();
        corners.extend((end < high && high.is_finite()).then_some([high, level]));
        Some(corners)
    }
}

/// The part of a falling line that is no higher than `top`.
pub(crate) fn under(mut corners: Vec<[f64; 2]>, top: f64) -> Vec<[f64; 2]> {
    let above = corners.partition_point(|corner| corner[1] > top);
    if let (Some(&[x, y]), Some(&next)) = (corners[..above].last(), corners.get(above)) {
        corners.splice(..above, [[x + (next[0] - x) * (y - top) / (y - next[1]), top]]);
    } else {
        corners.drain(..above);
    }
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_greatest_bound_at_or_right_of_each_x() {
        let mut lower_bound = LowerBoundSet::default();
        assert_eq!(lower_bound.corners(0.0, 9.0, f64::NEG_INFINITY), None);
        [LowerBoundSet::wall(0, 1.0), LowerBoundSet::wall(1, 2.0), [[0.0, 8.0], [8.0, 0.0]], [[4.0, 5.0]; 2]]
            .into_iter()
            .for_each(|segment| lower_bound.raise(segment));
        let corners = lower_bound.corners(f64::NEG_INFINITY, 7.0, 0.0).unwrap();
        assert_eq!(corners, [[1.0, 7.0], [3.0, 5.0], [4.0, 5.0], [4.0, 4.0], [6.0, 2.0], [7.0, 2.0]]);
        assert_eq!([2.0, 3.5, 5.0, 20.0].map(|x| lower_bound.y_at(x)), [6.0, 5.0, 3.0, 2.0]);
    }
}

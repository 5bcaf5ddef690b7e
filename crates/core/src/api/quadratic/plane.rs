//! Between a model's two objectives and the plane of the search, where x is the linear one and both are minimised.

use std::borrow::Cow;

use crate::front::{Axis, Front, Piece, Solution, Vertex};
use crate::geometry::arcs::{LowerEnvelope, Stretch};
use crate::methods::quadratic::{Source, Window};
use crate::model::{Model, Objective};
use crate::numerics::tidy;

pub(super) struct Plane<'a> {
    objectives: &'a [Objective],
    /// The objectives that are x and y.
    pub axes: [usize; 2],
}

impl<'a> Plane<'a> {
    pub fn of(model: &'a Model) -> Self {
        let quadratic = usize::from(model.objectives[1].is_quadratic());
        Self { objectives: &model.objectives, axes: [1 - quadratic, quadratic] }
    }

    /// The coordinate of an objective's value.
    pub fn coordinate(&self, objective: usize, value: f64) -> f64 {
        self.objectives[objective].sense.sign() * (value - self.objectives[objective].constant)
    }

    pub fn value(&self, objective: usize, coordinate: f64) -> f64 {
        tidy(self.objectives[objective].sense.sign() * coordinate + self.objectives[objective].constant) + 0.0
    }

    /// In the model's order.
    pub fn values(&self, point: [f64; 2]) -> Vec<f64> {
        (0..2).map(|objective| self.value(objective, point[self.axes[objective]])).collect()
    }

    pub fn window(&self, axes: &[Axis]) -> Window {
        let [xs, ys] = self.axes.map(|k| {
            let [a, b] = [axes[k].range.0, axes[k].range.1].map(|end| self.coordinate(k, end));
            (a.min(b), a.max(b))
        });
        Window { xs, ys }
    }

    /// Gives a result these pieces, which run from left to right, each after whether it is proven.
    pub fn write<'s>(&self, stretches: impl Iterator<Item = (bool, Stretch<'s, Source>)>, front: &mut Front) {
        let mut stretches: Vec<_> = stretches.collect();
        let is_reversed = self.axes[0] == 1;
        if is_reversed {
            stretches.reverse();
        }
        for (proven, stretch) in stretches {
            let ends = if stretch.is_a_point() {
                &[0][..]
            } else if is_reversed {
                &[1, 0]
            } else {
                &[0, 1]
            };
            let vertex = |&end: &usize| {
                let solution = solution_at(&stretch, stretch.ends[end][0]);
                if front.solutions.last() != Some(&*solution) {
                    front.solutions.push(solution.into_owned());
                }
                Vertex::new(self.values(stretch.ends[end]), stretch.open[end], front.solutions.len() - 1)
            };
            let mut piece = Piece::new(ends.iter().map(vertex).collect(), proven);
            let x = stretch.ends[0][0].midpoint(stretch.ends[1][0]);
            piece.middles.extend((!stretch.is_a_point()).then(|| self.values([x, stretch.piece.at(x)])));
            front.pieces.push(piece);
        }
    }

    /// A line under a lower bound set, and within `error` of it.
    pub fn line_under(&self, lower: &LowerEnvelope<()>, error: f64) -> Vec<Vec<f64>> {
        let mut line: Vec<[f64; 2]> = Vec::new();
        for piece in lower.curve() {
            let end = Some(piece.to).filter(|_| !piece.is_level());
            line.extend(piece.line_under(error).chain(end));
        }
        line.dedup();
        if let [only] = line[..] {
            line.push(only);
        }
        if self.axes[0] == 1 {
            line.reverse();
        }
        line.into_iter().map(|point| self.values(point)).collect()
    }
}

fn solution_at<'s>(stretch: &Stretch<'s, Source>, x: f64) -> Cow<'s, Solution> {
    let ([from, to], piece) = (&**stretch.source, stretch.piece);
    match piece.share_at(x) {
        0.0 => Cow::Borrowed(from),
        1.0 => Cow::Borrowed(to),
        share => Cow::Owned(Solution::mix(&[(from, 1.0 - share), (to, share)])),
    }
}

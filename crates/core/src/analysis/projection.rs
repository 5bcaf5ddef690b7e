//! The front in two objectives of a result that may have more.

use super::clipping::Spot;
use super::scales::Scales;
use crate::error::SolveError;
use crate::front::{Content, Front, Piece, Solution, Status, Vertex};
use crate::geometry::convex::Image;
use crate::geometry::plane::{Edge, UpperBoundSet};
use crate::numerics::{CURVED, tidy};
use crate::settings::{ObjectiveRange, allowed_values, objective_named};

impl Front {
    /// The nondominated set in two of its objectives, among its points that meet some bounds.
    ///
    /// With a bound on a third objective, that is a level curve. Unless it is the whole of a front of two objectives, its
    /// solutions have only their integer values, and it has no lower bound.
    pub fn projected(&self, x: &str, y: &str, bounds: &[ObjectiveRange]) -> Result<Self, SolveError> {
        self.check_is_front()?;
        let axes = [objective_named(&self.objectives, x)?, objective_named(&self.objectives, y)?];
        if axes[0] == axes[1] {
            return Err(SolveError::Settings(format!("`{x}` is named twice; name two objectives")));
        }
        let ranges = allowed_values(&self.objectives, bounds)?;
        if self.objectives.len() == 2 && bounds.is_empty() {
            return Ok(if axes[0] == 0 { self.clone() } else { self.clone().swapped() });
        }
        let mut plane = Self {
            objectives: axes.map(|k| self.objectives[k].clone()).into(),
            variables: self.variables.clone(),
            integers: self.integers.clone(),
            stop_cause: self.stop_cause.clone(),
            gap: self.gap,
            ..self.with_pieces(Vec::new())
        };
        let scales = Scales::of(&[self]);
        let stated = |z: [f64; 2]| (0..2).map(|k| tidy(scales.unscaled(axes[k], z[k]))).collect::<Vec<f64>>();
        let outline = self.outline(CURVED);
        let envelope = envelope(&outline.parts_within(&ranges), axes, &scales);
        for (source, ends) in stretches(&envelope, 4.0 * scales.noise) {
            let integers =
                self.integer_values(&self.solutions[outline.pieces[source].vertices[0].solution]).into_iter();
            let vertices = ends.into_iter().map(|(z, open)| Vertex::new(stated(z), open, plane.solutions.len()));
            plane.pieces.push(Piece::new(vertices.collect(), self.status == Status::Complete));
            plane.solutions.push(Solution::of_integers(integers.map(|(column, bits)| (column, f64::from_bits(bits)))));
        }
        Ok(plane)
    }

    /// Of two objectives.
    fn swapped(mut self) -> Self {
        self.objectives.reverse();
        self.pieces.reverse();
        for piece in &mut self.pieces {
            piece.vertices.reverse();
            piece.vertices.iter_mut().for_each(|vertex| vertex.z.reverse());
            piece.middles.iter_mut().for_each(|middle| middle.reverse());
        }
        self.lower_bound.reverse();
        for line in &mut self.lower_bound {
            line.reverse();
            line.iter_mut().for_each(|z| z.reverse());
        }
        self.absolute_gap.iter_mut().for_each(|gap| gap.reverse());
        Self { content: Content::Front, bases: Vec::new(), shard: None, ..self }
    }
}

/// Each edge knows the piece that it is from.
fn envelope(parts: &[Vec<Spot>], axes: [usize; 2], scales: &Scales) -> UpperBoundSet<usize> {
    let mut envelope = UpperBoundSet::new([scales.noise; 2]);
    for spots in parts {
        let points: Vec<Vec<f64>> = spots.iter().map(|spot| axes.map(|k| scales.scaled(k, spot.z[k])).into()).collect();
        let mut chain: Vec<[f64; 2]> = Image::of(&points, scales.noise).0.points.iter().map(|z| [z[0], z[1]]).collect();
        chain.sort_by(|a, b| a[0].total_cmp(&b[0]));
        for (&left, &right) in chain.iter().zip(chain.iter().skip(1).chain(chain.last())) {
            envelope.insert(&Edge { left, right, points: [spots[0].piece; 2] });
        }
    }
    envelope
}

/// A place, and whether it is open.
type End = ([f64; 2], bool);

/// The parts of an envelope that fall, from left to right, each with its piece.
fn stretches(envelope: &UpperBoundSet<usize>, noise: f64) -> Vec<(usize, Vec<End>)> {
    let mut stretches: Vec<(usize, Vec<End>)> = Vec::new();
    for (cell, end) in envelope.cells() {
        let [left, right] = [cell.start, end].map(|x| cell.edge.point_at(x));
        let is_point = right[0] - left[0] <= noise || left[1] - right[1] <= noise;
        let mut start = (if is_point && right[0] - left[0] <= noise { right } else { left }, false);
        while let Some((_, before)) = stretches.last_mut() {
            let count = before.len();
            let last = &mut before[count - 1];
            let (is_level, is_upright) = (last.0[1] - start.0[1] <= noise, start.0[0] - last.0[0] <= noise);
            if count == 1 && is_upright && !(is_level && is_point) {
                stretches.pop();
                continue;
            }
            match (is_level, is_upright) {
                (true, true) => start.0 = last.0,
                (true, false) => start = ([start.0[0], last.0[1]], true),
                (false, true) => *last = ([start.0[0], last.0[1]], true),
                (false, false) => {}
            }
            break;
        }
        let is_repeat = stretches.last().is_some_and(|(_, before)| before[before.len() - 1].0[1] - right[1] <= noise);
        if !is_repeat {
            stretches.push((cell.edge.points[0], if is_point { vec![start] } else { vec![start, (right, false)] }));
        }
    }
    stretches
}

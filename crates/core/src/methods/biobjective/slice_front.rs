//! The front of one slice, by dichotomic search on the backend.
//!
//! Problem class: bi-objective linear programs. For a chord between two known vertices p and q, the optimum of
//!
//! ```text
//! min (p_y - q_y) x + (q_x - p_x) y
//! ```
//!
//! is a new vertex, or it proves that the chord is an edge. Asking for the vertex at a price, and not for the shadow price
//! at a vertex, needs no ε to step off that vertex, and does not mind that the price there is degenerate.
//!
//! Reference: Y. P. Aneja and K. P. K. Nair, "Bicriteria transportation problem", Management Science 25(1), 73–78, 1979.

use std::sync::Arc;

use crate::engine::Abort;
use crate::engine::solver::{Query, Solver};
use crate::geometry::plane::{Edge, UpperBoundSet};
use crate::instance::{Assignment, Point, Tolerances};

/// A slice's front, known only as finely as has been asked for.
pub(crate) struct SliceFront {
    /// From left to right.
    chords: Vec<Chord>,
    tolerances: Tolerances,
}

struct Chord {
    left: Vertex,
    right: Vertex,
    /// Whether it is proven to be part of the slice's front.
    is_edge: bool,
}

/// An optimum, with the weights for which it is one: the whole slice is above that line.
#[derive(Clone)]
struct Vertex {
    point: Arc<Point>,
    weights: [f64; 2],
}

/// A chord's left end, the point where the lines of its ends cross, and its right end. The front there is inside it.
#[derive(Clone, Copy)]
pub(crate) struct Triangle(pub [[f64; 2]; 3]);

impl SliceFront {
    /// The two ends, or `None` if the slice is empty.
    pub fn new(
        solver: &mut Solver<'_>,
        assignment: &Arc<Assignment>,
        tolerances: Tolerances,
    ) -> Result<Option<Self>, Abort> {
        let Some(left) = Vertex::find(solver, assignment, [1.0, 0.0])? else { return Ok(None) };
        let right = Vertex::find(solver, assignment, [0.0, 1.0])?.ok_or_else(|| solver.changed_its_mind())?;
        if left.is_beaten_by(&right, &tolerances) || right.is_beaten_by(&left, &tolerances) {
            return Err(solver.changed_its_mind());
        }
        Ok(Some(Self { chords: vec![Chord { left, right, is_edge: false }], tolerances }))
    }

    /// The least x and the least y.
    pub fn ideal(&self) -> [f64; 2] {
        let ends = self.chords.iter().flat_map(|chord| [&chord.left, &chord.right]).map(|vertex| vertex.point.xy());
        ends.fold([f64::INFINITY; 2], |least, z| [least[0].min(z[0]), least[1].min(z[1])])
    }

    /// Finds the edges inside the triangles that are wanted.
    pub fn refine(&mut self, solver: &mut Solver<'_>, is_wanted: impl Fn(Triangle) -> bool) -> Result<(), Abort> {
        let mut index = 0;
        while let Some(chord) = self.chords.get_mut(index) {
            if chord.is_edge || !is_wanted(chord.triangle()) {
                index += 1;
            } else if let Some(middle) = chord.vertex_below(solver, &self.tolerances)? {
                let right = std::mem::replace(&mut chord.right, middle.clone());
                self.chords.insert(index + 1, Chord { left: middle, right, is_edge: false });
            } else {
                chord.is_edge = true;
            }
        }
        Ok(())
    }

    /// Every chord, for the slice reaches them all, and whether it is an edge of the slice's front.
    pub fn chords(&self) -> impl Iterator<Item = (Edge, bool)> {
        self.chords.iter().map(|chord| (Edge::between(&chord.left.point, &chord.right.point), chord.is_edge))
    }

    /// Where the slice's front is not known.
    pub fn triangles(&self) -> impl Iterator<Item = Triangle> {
        self.chords.iter().filter(|chord| !chord.is_edge).map(Chord::triangle)
    }
}

impl Chord {
    fn vertex_below(&self, solver: &mut Solver<'_>, tolerances: &Tolerances) -> Result<Option<Vertex>, Abort> {
        let a = self.left.point.xy();
        let b = self.right.point.xy();
        let noise = tolerances.noise;
        let weights = [a[1] - b[1], b[0] - a[0]];
        if weights[0] <= noise[1] || weights[1] <= noise[0] {
            return Ok(None);
        }
        // If one of the three is no optimum, the chords need not shrink.
        let middle = Vertex::find(solver, &self.left.point.assignment, weights)?.filter(|middle| {
            let ends = [&self.left, &self.right];
            !ends.iter().any(|end| end.is_beaten_by(middle, tolerances) || middle.is_beaten_by(end, tolerances))
        });
        let middle = middle.ok_or_else(|| solver.changed_its_mind())?;
        let depth: f64 = (0..2).map(|k| weights[k] * (a[k] - middle.point.z[k] - noise[k] / 8.0)).sum();
        Ok((depth > 0.0).then_some(middle))
    }

    fn triangle(&self) -> Triangle {
        let a = self.left.point.xy();
        let b = self.right.point.xy();
        let u = self.left.weights;
        let v = self.right.weights;
        let along = (v[0] * (b[0] - a[0]) + v[1] * (b[1] - a[1])) / (v[0] * u[1] - v[1] * u[0]);
        let crossing = [a[0] + along * u[1], a[1] - along * u[0]];
        let is_between = (a[0]..=b[0]).contains(&crossing[0]) && (b[1]..=a[1]).contains(&crossing[1]);
        let ideal = [a[0].min(b[0]), a[1].min(b[1])];
        Triangle([[ideal[0], a[1]], if is_between { crossing } else { ideal }, [b[0], ideal[1]]])
    }
}

impl Vertex {
    fn find(solver: &mut Solver<'_>, assignment: &Arc<Assignment>, weights: [f64; 2]) -> Result<Option<Self>, Abort> {
        Ok(solver.minimize_slice(assignment, &Query::new(&weights))?.map(|point| Self { point, weights }))
    }

    fn is_beaten_by(&self, other: &Self, tolerances: &Tolerances) -> bool {
        let lead = |k: usize| self.point.z[k] - other.point.z[k] - tolerances.refutation[k];
        self.weights[0] * lead(0) + self.weights[1] * lead(1) > 0.0
    }
}

impl Triangle {
    pub fn is_dominated_by(self, known: &UpperBoundSet) -> bool {
        self.0.windows(2).all(|side| {
            let from = side[0];
            let to = side[1];
            let side = |x: f64| {
                if x >= to[0] { to[1] } else { from[1] + (x - from[0]) / (to[0] - from[0]) * (to[1] - from[1]) }
            };
            known.cell_at(from[0]).is_some()
                && known.cells_between(from[0], to[0]).all(|(cell, end)| {
                    let ends = [cell.start, cell.edge.right[0].clamp(cell.start, end), end];
                    ends.into_iter().map(|x| x.clamp(from[0], to[0])).all(|x| cell.edge.y_at(x) < side(x))
                })
        })
    }
}

//! PADMe: the slices in the order of their least x, each visited once.
//!
//! Problem class: bi-objective MILPs with bounded integers. Each step finds the next slice by
//!
//! ```text
//! min { x(v) : y(v) <= cap, the integers of v differ from every visited assignment, v feasible }
//! ```
//!
//! and then solves that slice, or as much of it as the *extreme-inequalities* of the last slice leave.
//!
//! Reference: L. Amorosi and M. De Santis, "An algorithmic framework in the criterion space for bi-objective mixed
//! integer linear problems". Two things differ from the paper:
//!
//! - It caps the slice at the first point of the last list, and takes the inequalities to cut off only dominated points.
//!   When that list is the tail of a slice, both lose what lies to its left. Here the cap is the known front's, and the
//!   region left of the list is one more inequality.
//! - Its program's cap is the last solution's y. The known front at that solution's x is as valid, and lower.

use super::slice_front::{SliceFront, Triangle};
use super::{Incumbent, Spans};
use crate::engine::Abort;
use crate::engine::solver::{Candidate, Solver, Tabu};
use crate::geometry::plane::CutoffSegment;

#[derive(Clone, Copy)]
pub(super) enum Variant {
    /// The paper's ID = 1: solve the whole slice, unless the inequalities cut off its ideal point.
    IdealCheck,
    /// Its ID = 0: solve the part of the slice that meets each inequality, or only each that has turned by η.
    Inequalities(Option<f64>),
}

pub(super) fn padme(
    incumbent: &Incumbent<'_>,
    solver: &mut Solver<'_>,
    spans: &mut Spans,
    variant: Variant,
) -> Result<(), Abort> {
    let (Some(&(low, _)), Some(&(_, high))) = (spans.first(), spans.last()) else { return Ok(()) };
    Tabu::with(incumbent.run, solver, (incumbent.ends.clone(), incumbent.tolerances), |tabu, solver| {
        let first = incumbent.anchor(solver, low)?;
        let mut next = Some(Candidate { assignment: first.assignment.clone(), x: low, point: Some(first) });
        let mut visited = Vec::new();
        let mut last = Vec::new();
        // The paper's k = 0 has no cap.
        let mut cap = f64::INFINITY;
        while let Some(Candidate { assignment, x, point }) = next {
            if let Some(mut front) = SliceFront::new(solver, &assignment, incumbent.tolerances)? {
                // The part under the cap starts at x, unless that is only where the range does.
                let ideal = [if x > low { x } else { front.ideal()[0] }, front.ideal()[1]];
                solve_slice(incumbent, solver, &mut front, (ideal, cap), &inequalities(&last), variant)?;
                incumbent.insert(&front);
                let edges = front.chords().filter(|chord| chord.1).flat_map(|(edge, _)| [edge.left, edge.right]);
                let points = falling(edges);
                last = if points.is_empty() { last } else { points };
            }
            if !matches!(variant, Variant::Inequalities(Some(_))) {
                point.iter().try_for_each(|point| incumbent.add_point(point, solver))?;
            }
            visited.push(assignment);
            // Another method's checkpoint may have left several spans.
            while spans.len() > 1 && spans[0].1 < x {
                incumbent.pass(spans.remove(0));
            }
            let passed = (spans[0].0, x.min(spans[0].1).max(spans[0].0));
            incumbent.pass(passed);
            spans[0].0 = passed.1;
            cap = incumbent.cutoff_at(spans[0].0);
            let is_done = cap < incumbent.ends[1].z[1] - incumbent.tolerances.noise[1];
            let level = CutoffSegment::level(low, high, cap);
            next = if is_done { None } else { tabu.leftmost(level, &visited, &incumbent.point_at(low))? };
        }
        spans.drain(..).for_each(|span| incumbent.pass(span));
        Ok(())
    })
}

/// The paper's SolveSP.
fn solve_slice(
    incumbent: &Incumbent<'_>,
    solver: &mut Solver<'_>,
    front: &mut SliceFront,
    (ideal, cap): ([f64; 2], f64),
    inequalities: &[Inequality],
    variant: Variant,
) -> Result<(), Abort> {
    let Variant::Inequalities(eta) = variant else {
        let may_contribute = inequalities.iter().any(|inequality| inequality.admits(ideal));
        return if may_contribute { incumbent.refine(solver, front) } else { Ok(()) };
    };
    let meets = |inequality: &Inequality, triangle: Triangle| {
        triangle.0[2][1] <= cap && incumbent.concerns(triangle) && triangle.0.iter().any(|&z| inequality.admits(z))
    };
    let mut used: Option<&Inequality> = None;
    for inequality in inequalities {
        let turn =
            used.map(|used| (inequality.normal[0] - used.normal[0]).hypot(inequality.normal[1] - used.normal[1]));
        if turn.zip(eta).is_none_or(|(turn, eta)| turn > eta) {
            solver.counts.slice_fronts += 1;
            front.refine(solver, |triangle| meets(inequality, triangle))?;
            used = Some(inequality);
        }
    }
    if eta.is_some() {
        incumbent.skip(front.triangles().filter(|&triangle| triangle.0[2][1] <= cap && incumbent.concerns(triangle)));
    }
    Ok(())
}

/// A half-plane that a convex list of points does not dominate.
struct Inequality {
    /// Of length 1.
    normal: [f64; 2],
    through: [f64; 2],
}

impl Inequality {
    fn admits(&self, z: [f64; 2]) -> bool {
        self.normal[0] * (z[0] - self.through[0]) + self.normal[1] * (z[1] - self.through[1]) <= 0.0
    }
}

/// Left of the first point, under each segment, and below the last point. With no points, the whole plane.
fn inequalities(points: &[[f64; 2]]) -> Vec<Inequality> {
    let left = Inequality { normal: [1.0, 0.0], through: points.first().copied().unwrap_or([f64::MAX, 0.0]) };
    let segments = points.windows(2).map(|pair| {
        let normal = [pair[0][1] - pair[1][1], pair[1][0] - pair[0][0]];
        Inequality { normal: normal.map(|part| part / normal[0].hypot(normal[1])), through: pair[0] }
    });
    let below = points.last().map(|&through| Inequality { normal: [0.0, 1.0], through });
    [left].into_iter().chain(segments).chain(below).collect()
}

/// The points that lie right of and below the one before.
fn falling(points: impl Iterator<Item = [f64; 2]>) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = points.collect();
    points.dedup_by(|later, kept| later[0] <= kept[0] || later[1] >= kept[1]);
    points
}

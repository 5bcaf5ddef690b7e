//! The hull of a large linear program with two objectives. Its vertices are those of the front, which one walk visits.

use crate::engine::solver::Solver;
use crate::engine::{Abort, Termination};
use crate::front::{Content, ConvexHull, Front, HalfSpace, Piece, Support, Vertex};
use crate::methods::biobjective::{is_long_walk, walked_front};
use crate::numerics::{is_within, spread, tidy};
use crate::portfolio::Portfolio;
use crate::settings::Algorithm;

/// `None` if the model is not one to walk, or the walk gives way.
pub(super) fn walked_hull(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    front: &mut Front,
) -> Option<Result<Termination, Abort>> {
    let run = solver.run;
    (portfolio.may_walk && run.instance.objectives.len() == 2 && is_long_walk(&run)).then_some(())?;
    let end = walked_front(&portfolio.for_first_lp(&run), solver, front)?;
    front.stats.algorithm = Algorithm::Sweep.name().into();
    let error = front.gap.unwrap_or(f64::from(end.is_err()));
    (front.absolute_gap, front.lower_bound) = (None, Vec::new());

    let signs = [0, 1].map(|k| front.objectives[k].sense.sign());
    let corners = corners_of(&std::mem::take(&mut front.pieces), signs);
    let extent = [0, 1].map(|k| spread(corners.iter().map(|corner| corner.z[k])));
    let mut hull = ConvexHull { error, ..ConvexHull::default() };
    // The normal of the facet before each corner, and of the one after the last.
    let edges = corners.windows(2).map(|pair| [pair[0].z[1] - pair[1].z[1], pair[1].z[0] - pair[0].z[0]]);
    let normals: Vec<[f64; 2]> = [[1.0, 0.0]].into_iter().chain(edges).chain([[0.0, 1.0]]).map(as_shares).collect();
    for (normal, corner) in normals.iter().zip(corners.iter().chain(corners.last())) {
        let level = normal[0] * corner.z[0] + normal[1] * corner.z[1];
        hull.facets.push(HalfSpace::new((0..2).map(|k| signs[k] * normal[k] + 0.0).collect(), tidy(level), false));
    }
    let ranges: Vec<(f64, f64)> = front.objectives.iter().map(|axis| axis.range).collect();
    let solutions = std::mem::take(&mut front.solutions);
    for (index, corner) in corners.iter().enumerate().filter(|(_, corner)| is_within(&corner.vertex.z, &ranges)) {
        hull.supports.push(Support::new(between([normals[index], normals[index + 1]], extent), vec![index, index + 1]));
        let vertex = Vertex::new(corner.vertex.z.clone(), false, front.solutions.len());
        front.pieces.push(Piece::new(vec![vertex], corner.is_proven));
        front.solutions.push(solutions[corner.vertex.solution].clone());
    }
    front.content = Content::ExtremePoints(hull);
    Some(end)
}

struct Corner {
    /// With both objectives minimised.
    z: [f64; 2],
    vertex: Vertex,
    is_proven: bool,
}

/// The vertices at which the front turns, from left to right. Rounding can leave one in line with its neighbours.
fn corners_of(pieces: &[Piece], signs: [f64; 2]) -> Vec<Corner> {
    let mut corners: Vec<Corner> = Vec::new();
    for (piece, vertex) in pieces.iter().flat_map(|piece| piece.vertices.iter().map(move |vertex| (piece, vertex))) {
        let z = [0, 1].map(|k| signs[k] * vertex.z[k]);
        if let Some(last) = corners.last_mut().filter(|last| last.z[1] <= z[1]) {
            last.is_proven &= piece.proven;
            continue;
        }
        while is_needless(&corners, z) {
            corners.pop();
        }
        corners.push(Corner { z, vertex: vertex.clone(), is_proven: piece.proven });
    }
    corners
}

/// Whether the last corner is none, with this point after it.
fn is_needless(corners: &[Corner], z: [f64; 2]) -> bool {
    match corners {
        [.., last] if last.z[0] >= z[0] => true,
        [.., Corner { z: a, .. }, Corner { z: b, .. }] => {
            (b[0] - a[0]) * (z[1] - b[1]) <= (b[1] - a[1]) * (z[0] - b[0])
        }
        _ => false,
    }
}

fn as_shares(weights: [f64; 2]) -> [f64; 2] {
    weights.map(|weight| weight / (weights[0] + weights[1]))
}

/// Weights halfway between two, with each objective scaled by its range.
fn between(normals: [[f64; 2]; 2], extent: [f64; 2]) -> Vec<f64> {
    let extent = extent.map(|range| if range > 0.0 { range } else { 1.0 });
    let [a, b] = normals.map(|normal| as_shares([0, 1].map(|k| normal[k] * extent[k])));
    as_shares([0, 1].map(|k| (a[k] + b[k]) / extent[k])).into()
}

//! The result of a search of the slices: pieces in the model's units, with a checked solution at every vertex.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::faces::{Fragment, best_first, fragments, of_face};
use super::search::CellResult;
use super::slices::{Slice, SliceSet};
use crate::bounds::plane::{BandBounds, OpenSpan, write_front};
use crate::engine::{Abort, Run, Termination};
use crate::front::{Front, HalfSpace, Piece, Vertex};
use crate::geometry::convex::{Corner, Polytope, Side};
use crate::geometry::plane::Edge;
use crate::instance::Point;
use crate::methods::benson::Scale;
use crate::numerics::has_finite_end;
use crate::oracle::limits::Grace;

pub(super) fn write(
    run: &Run<'_>,
    scale: &Scale,
    result: CellResult,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<Termination, Abort> {
    // The points that cover a missing one may be outside the ranges, and so not in the result.
    let is_cut = has_finite_end(ranges);
    let gap = result.open.iter().map(|cell| cell.gap).fold(f64::from(is_cut), f64::max);
    if let &[x, y] = ranges {
        let end = write_front(front, in_the_plane(run, scale, result), run, &[x, y]);
        front.gap = front.gap.map(|own| if matches!(end, Ok(_) | Err(Abort::Stopped)) { gap } else { own });
        return end;
    }
    let CellResult { slices, upright, open, end } = result;
    let shadows: Vec<Vec<(f64, f64)>> = open.iter().map(|cell| shadow(&cell.polytope, upright)).collect();
    let is_proven = |fragment: &Fragment| {
        let own = shadow(&fragment.polytope, upright);
        !shadows.iter().any(|other| touch(&own, other, scale.gain))
    };
    let end = match write_pieces(run, scale, slices, ranges, is_proven, front) {
        Err(Abort::Stopped) => end.and(Err(Abort::Stopped)),
        written => written.and(end),
    };
    match end {
        Err(Abort::Failed(_)) => front.forget_proofs(),
        Ok(Termination::Complete) => {}
        _ => front.gap = Some(gap),
    }
    end
}

/// Writes every nondominated face, with three or more objectives. It ends in [`Abort::Stopped`] if there was no time to
/// carve them all. The rest are then given whole and unproven, so the pieces still cover all that the slices reach.
pub(super) fn write_pieces(
    run: &Run<'_>,
    scale: &Scale,
    slices: Vec<Arc<Slice>>,
    ranges: &[(f64, f64)],
    is_proven: impl Fn(&Fragment) -> bool,
    front: &mut Front,
) -> Result<(), Abort> {
    let slices = best_first(slices, ranges.len(), scale.noise);
    let ends =
        [0, 1].map(|end| scale.of(&ranges.iter().map(|&range| <[f64; 2]>::from(range)[end]).collect::<Vec<f64>>()));
    let bounds = ends.iter().zip([1.0, -1.0]).flat_map(|(end, sign)| {
        (0..end.len()).filter(|&k| end[k].is_finite()).map(move |k| Side::bound(end.len(), k, sign, end[k]))
    });
    let bounds: Vec<Side> = bounds.collect();
    let grace = Grace::new(run.limits);
    let mut fragments = run.threads.install(|| fragments(&slices, &bounds, scale.noise, &grace))?;
    fragments.iter_mut().for_each(|own| own.polytope.put_corners_in_order(&own.basis));
    fragments
        .sort_by(|a, b| a.polytope.corners[0].z.partial_cmp(&b.polytope.corners[0].z).unwrap_or(a.slice.cmp(&b.slice)));

    let mut writer = Writer { run, scale, slices: &slices, solutions: HashMap::new(), front };
    let (writing, mut whole_faces, mut end) = (Grace::new(run.limits), HashSet::new(), Ok(()));
    for fragment in &fragments {
        // The corners of a fragment need mixed solutions, which must be checked. Those of its face have their own.
        let is_late = fragment.is_carved && slices.all.len() > 1 && writing.is_over();
        if !is_late {
            writer
                .push(fragment, fragment.is_carved && is_proven(fragment))
                .unwrap_or_else(|failure| end = Err(failure));
        } else if whole_faces.insert((fragment.slice, &fragment.face)) {
            for mut whole in of_face(&slices, fragment.slice, fragment.face.clone(), &bounds, scale.noise, false) {
                whole.polytope.put_corners_in_order(&whole.basis);
                writer.push(&whole, false).unwrap_or_else(|failure| end = Err(failure));
            }
        }
    }
    if grace.has_run_out() || writing.has_run_out() {
        tracing::warn!(
            "there was no time left to carve every face that was found, so some unproven pieces overlap; allow more time, and use a checkpoint to keep their slices"
        );
        end = end.and(Err(Abort::Stopped));
    }
    end
}

/// The bounding box, without the upright objective.
pub(super) fn shadow(polytope: &Polytope, upright: usize) -> Vec<(f64, f64)> {
    (0..polytope.corners[0].z.len()).filter(|&k| k != upright).map(|k| polytope.span(k)).collect()
}

pub(super) fn touch(a: &[(f64, f64)], b: &[(f64, f64)], margin: f64) -> bool {
    a.iter().zip(b).all(|(a, b)| a.0 <= b.1 + margin && b.0 <= a.1 + margin)
}

/// With two objectives, pieces have a stricter form, which the upper bound set gives them.
fn in_the_plane(
    run: &Run<'_>,
    scale: &Scale,
    CellResult { slices, open, end, .. }: CellResult,
) -> (BandBounds, Result<Termination, Abort>) {
    let mut bounds = BandBounds::around(run, &scale.corners);
    for slice in &slices {
        for face in slice.image.shape.nondominated_faces() {
            bounds.upper_set.insert(&Edge::between(&slice.points[face[0]], &slice.points[face[face.len() - 1]]));
        }
    }
    let open_span = |(low, high): (f64, f64)| OpenSpan {
        low: scale.unscaled(0, low),
        high: scale.unscaled(0, high),
        lower_bound: scale.ideal[1],
    };
    bounds.open_spans = open.iter().map(|cell| open_span(cell.polytope.span(0))).collect();
    match end {
        Ok(Termination::Complete) => {}
        Ok(_) | Err(Abort::Stopped) => bounds.leave_unconfirmed(),
        Err(_) => bounds.forget_proofs(),
    }
    (bounds, end)
}

struct Writer<'a> {
    run: &'a Run<'a>,
    scale: &'a Scale,
    slices: &'a SliceSet,
    /// The vertex that a slice's carved or whole faces have at a place, which is counted in noises.
    solutions: HashMap<(usize, bool, Vec<i64>), Vertex>,
    front: &'a mut Front,
}

impl Writer<'_> {
    fn push(&mut self, fragment: &Fragment, is_proven: bool) -> Result<(), Abort> {
        let vertices = fragment.polytope.corners.iter().map(|corner| self.vertex(fragment, corner));
        let mut piece = Piece::new(vertices.collect::<Result<_, _>>()?, is_proven);
        for side in &fragment.polytope.open_sides {
            let region = vec![self.beyond(side, fragment, &piece)];
            if !piece.minus.contains(&region) {
                piece.minus.push(region);
            }
        }
        self.front.pieces.push(piece);
        Ok(())
    }

    fn vertex(&mut self, fragment: &Fragment, corner: &Corner) -> Result<Vertex, Abort> {
        let instance = self.run.instance;
        let noise = self.scale.noise;
        let key =
            (fragment.slice, fragment.is_carved, corner.z.iter().map(|value| (value / noise).round() as i64).collect());
        if let Some(vertex) = self.solutions.get(&key) {
            return Ok(vertex.clone());
        }
        let points = fragment.face.iter().map(|&vertex| &self.slices.all[fragment.slice].points[vertex]);
        let mix: Vec<(&Arc<Point>, f64)> = points.zip(corner.mix.iter().copied()).filter(|part| part.1 > 0.0).collect();
        let point = Point::mix(instance, &mix);
        if let Some(name) = point.violation(instance) {
            return Err(Abort::violating(name));
        }
        let rivals =
            || self.slices.index.holding(&corner.z, noise).into_iter().filter(|&rival| rival != fragment.slice);
        let is_open = fragment.polytope.excludes(&corner.z, noise)
            && rivals().any(|rival| self.slices.all[rival].image.dominates(&corner.z, noise));
        let vertex = Vertex::new(instance.values_of(&point), is_open, self.front.solutions.len());
        self.front.solutions.push(point.solution.clone());
        self.solutions.insert(key, vertex.clone());
        Ok(vertex)
    }

    /// All that is not on an open side. Its plane is turned square to the piece, and holds the vertices as they are written.
    fn beyond(&self, side: &Side, fragment: &Fragment, piece: &Piece) -> HalfSpace {
        let a = self.scale.on_stated_objectives(self.run, &side.outwards_within(&fragment.basis));
        let corners = fragment.polytope.corners.iter().zip(&piece.vertices);
        let on_it = corners.filter(|(corner, _)| side.slack(corner) <= self.scale.noise);
        HalfSpace::through(&a, on_it.map(|(_, vertex)| &vertex.z[..]))
    }
}

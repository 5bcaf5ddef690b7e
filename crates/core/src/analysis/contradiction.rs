//! What a second run found that a stored result denies.

use super::Locator;
use super::Resolution;
use super::consistency::listed;
use super::coverage::Judge;
use crate::front::{Content, Front, Level, Piece, Status, Vertex};
use crate::geometry::convex::mean;
use crate::geometry::hull::Hull;
use crate::numerics::{OPTIMALITY, REFUTATION};
use crate::oracle::limits::Grace;

/// `is_whole` says that no range or shard has left part of the front out. `resolutions` are those of the second run.
pub(crate) fn contradiction(
    result: &Front,
    again: &Front,
    is_whole: bool,
    resolutions: &[Resolution],
    grace: &Grace<'_>,
) -> Option<String> {
    if again.has_no_front() && again.status != result.status && result.status != Status::Partial {
        return Some(format!("the model is {}, and the result says {}", again.status.name(), result.status.name()));
    }
    if result.has_no_front() {
        let is_refuted =
            again.status == Status::Complete || (result.status == Status::Infeasible && !again.pieces.is_empty());
        return is_refuted.then(|| format!("the model has a front, and the result says {}", result.status.name()));
    }
    let [own, rival] = [result, again].map(|front| Locator::scaled_by(front, &[result, again]));
    let own = own?;
    let rival = rival?;
    if let Content::Lexicographic(levels) = &result.content {
        return other_optimum(result, again, levels);
    }
    if result.content == Content::IdealAndNadir {
        let differs =
            |(a, b): &(Vec<Vec<f64>>, Vec<Vec<f64>>)| a[0].iter().zip(&b[0]).any(|(a, b)| (a - b).abs() > REFUTATION);
        let mut pairs = result.pieces.iter().zip(&again.pieces).filter(|(a, b)| a.proven && b.proven);
        let (stated, found) = pairs.find(|(a, b)| differs(&(own.points_of(a), own.points_of(b))))?;
        return Some(format!(
            "it states {}, where {} is right",
            listed(&stated.vertices[0].z),
            listed(&found.vertices[0].z)
        ));
    }
    // What is not proven may be dominated from outside the ranges.
    let certain = result.with_pieces(again.pieces.iter().filter(|own| is_whole || own.proven).cloned().collect());
    let is_front = result.content == Content::Front;
    let is_complete = is_front && result.status == Status::Complete;
    let uncovered = is_front.then(|| missing_point(result, &certain, resolutions, grace)).flatten();
    if let Some(z) = uncovered.as_ref().filter(|_| is_complete) {
        return Some(format!("points near {} are missing", listed(z)));
    }

    // A rival that the result covers is within its tolerance, whatever it dominates.
    let is_curved = matches!(&result.content, Content::ExtremePoints(hull) if hull.epsilon > 0.0);
    if !is_curved && (!is_front || uncovered.is_some()) {
        let mut proven =
            (0..result.pieces.len()).filter(|&piece| result.pieces[piece].proven).take_while(|_| !grace.is_over());
        if let Some((piece, (z, _))) = proven.find_map(|piece| Some((piece, own.dominated_point(piece, &rival)?))) {
            return Some(format!("piece {piece} is dominated at {}, by a solution that the result lacks", listed(&z)));
        }
    }
    match (&result.content, &again.content) {
        (Content::Optimum(stated), Content::Optimum(found)) => {
            let is_beaten = again.pieces.iter().any(|piece| piece.proven)
                && found.lower > stated.upper + OPTIMALITY * stated.upper.abs().max(1.0);
            is_beaten.then(|| {
                format!("a nondominated point has the sum {}, above the stated bound of {}", found.lower, stated.upper)
            })
        }
        (Content::ExtremePoints(hull), _) if is_whole => beyond_hull(&own, again, hull.error, grace),
        (Content::Front, _) if !is_complete => {
            beyond_gap(&own, again, is_whole, grace).or_else(|| beyond_bound(&own, &certain.pieces))
        }
        _ => None,
    }
}

/// A point of `found` that is better than all of a front, by more than the resolution there.
pub(crate) fn missing_point(
    front: &Front,
    found: &Front,
    resolutions: &[Resolution],
    grace: &Grace<'_>,
) -> Option<Vec<f64>> {
    if is_judged_pointwise(front, found, resolutions) {
        return Judge::new(front, &found.pieces, resolutions).uncovered_point(front, &found.pieces);
    }
    let [rival, own] = [found, front].map(|own| Locator::scaled_by(own, &[front, found]));
    let (rival, own) = (rival?, own?);
    // Where there are bands, a point can be missing by far less than the tolerance of the whole ranges.
    let in_bands = found.pieces.iter().filter(|_| resolutions.len() > 1).flat_map(|piece| {
        let corners = piece.vertices.iter().map(|vertex| &vertex.z[..]);
        corners.clone().map(Vec::from).chain([mean(corners)])
    });
    let at_large = std::iter::once_with(|| rival.points_beyond(&own, &|| grace.is_over())).flatten();
    let at_large = at_large.take_while(|point| point.0 > LENIENCE * own.margin()).map(|point| point.1);
    let judge = Judge::new(front, &found.pieces, resolutions);
    in_bands.chain(at_large).take_while(|_| !grace.is_over()).find(|z| judge.is_beyond(front, z, LENIENCE))
}

fn is_judged_pointwise(front: &Front, found: &Front, resolutions: &[Resolution]) -> bool {
    let has_only_points = front.pieces.iter().chain(&found.pieces).all(|piece| piece.vertices.len() == 1);
    !resolutions.is_empty() && (front.objectives.len() == 2 || has_only_points)
}

fn other_optimum(result: &Front, again: &Front, levels: &[Level]) -> Option<String> {
    let [stated, found] = [result, again]
        .map(|front| front.pieces.first().filter(|piece| piece.proven).map(|piece| &piece.vertices[0].z));
    let (stated, found) = stated.zip(found)?;
    let differs = |level: &Level| {
        let weights = level.weights.iter().zip(&result.objectives).map(|(weight, axis)| weight * axis.sense.sign());
        let terms =
            weights.zip(stated.iter().zip(found)).map(|(weight, (a, b))| (weight * (a - b), (weight * a).abs()));
        let (difference, size) = terms.fold((0.0, 1.0), |sum, term| (sum.0 + term.0, sum.1 + term.1));
        difference.abs() > REFUTATION * size
    };
    levels.iter().any(differs).then(|| format!("it states {}, where {} is right", listed(stated), listed(found)))
}

/// A point that neither the pieces nor the lower bound reach.
pub(super) fn beyond_bound(own: &Locator<'_>, pieces: &[Piece]) -> Option<String> {
    let result = own.front;
    let mut bound = Front::new(result.status, result.objectives.clone());
    let corner = |z: &Vec<f64>| Vertex::new(z.clone(), false, 0);
    let segments = result.lower_bound.iter().flat_map(|line| line.windows(2));
    bound.pieces.extend(segments.map(|pair| Piece::new(pair.iter().map(corner).collect(), false)));
    let (allowed, ends) = (REFUTATION + LENIENCE * own.margin(), bound.pieces.iter().map(|piece| own.points_of(piece)));
    let ends: Vec<Vec<Vec<f64>>> = ends.collect();
    let is_reached = |z: &[f64]| {
        ends.iter().any(|pair| {
            let [from, to] = [&pair[0], &pair[1]];
            let share = if to[0] > from[0] { ((z[0] + allowed - from[0]) / (to[0] - from[0])).min(1.0) } else { 1.0 };
            from[0] <= z[0] + allowed && from[1] + share * (to[1] - from[1]) <= z[1] + allowed
        })
    };
    let mut points =
        pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| &vertex.z).filter(|_| !ends.is_empty());
    let beyond = points.find(|z| own.lead_of(&own.scaled(z)) > allowed && !is_reached(&own.scaled(z)))?;
    Some(format!("the point {} lies beyond the lower bound", listed(beyond)))
}

/// The scales of two runs differ a little, so a stated error gets this factor.
pub(super) const LENIENCE: f64 = 2.0;

fn beyond_hull(own: &Locator<'_>, again: &Front, error: f64, grace: &Grace<'_>) -> Option<String> {
    let points: Vec<Vec<f64>> = own.front.pieces.iter().flat_map(|piece| own.points_of(piece)).collect();
    let allowed = LENIENCE * (error + own.margin());
    let found = again.pieces.iter().map(|piece| &piece.vertices[0].z);
    // A point that the result has too needs no hull, which is slow to build in many dimensions.
    let mut new = found.filter(|z| own.lead_of(&own.scaled(z)) > allowed).peekable();
    if points.is_empty() || error >= 1.0 || new.peek().is_none() {
        return None;
    }
    let (hull, _) = Hull::of_until(&points, own.noise, &|| grace.is_over());
    let is_beyond = |z: &&Vec<f64>| hull.deepest(&own.scaled(z)).is_some_and(|(depth, _)| depth > allowed);
    let beyond = new.take_while(|_| !grace.is_over()).find(is_beyond)?;
    Some(format!("the point {} lies beyond the hull", listed(beyond)))
}

/// For a partial result.
fn beyond_gap(own: &Locator<'_>, again: &Front, is_whole: bool, grace: &Grace<'_>) -> Option<String> {
    let result = own.front;
    // A gap is a share of the whole front's ranges. A run on two objectives knows those once it has a gap of its own.
    let has_ranges =
        again.status == Status::Complete || (own.axes.len() == 2 && again.gap.is_some_and(|gap| gap < 1.0));
    let gap = result.gap.filter(|&gap| gap < 1.0 && is_whole && has_ranges)?;
    let (lead, z) =
        Locator::scaled_by(again, &[result, again])?.points_beyond(own, &|| grace.is_over()).into_iter().next()?;
    (lead > gap + LENIENCE * own.margin()).then_some(())?;
    let amount = if lead.is_finite() {
        format!(": they lie beyond the result by {lead:.1e} of the ranges")
    } else {
        String::new()
    };
    Some(format!("points near {} are missing{amount}", listed(&z)))
}

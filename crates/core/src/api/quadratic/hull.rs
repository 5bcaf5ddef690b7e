//! A convex model: every mix of solutions is one, so the nondominated faces of a hull of weighted optima approximate it.

use super::curved::{conclude, restricted};
use super::session::Session;
use crate::api::Backends;
use crate::api::extreme::hull_for;
use crate::api::prepared::Job;
use crate::engine::{Abort, Termination};
use crate::front::{Content, Front, Piece, Status, StopCause};
use crate::numerics::{CURVED, spread};
use crate::oracle::Builtin;

pub(super) fn whole(session: &Session<'_>, front: &mut Front) -> Result<Termination, Abort> {
    let (model, mut settings) = restricted(session, &front.objectives)?;
    settings.epsilon = Some(session.settings.gap.max(CURVED)).filter(|_| session.settings.gap > 0.0);
    let (given, builtin) = (session.prepared.job, Backends::from(&Builtin));
    let backends = if given.backends.is_named { given.backends } else { &builtin };
    let (hull, end) = faces_of(Job { model: &model, backends, settings: &settings, ..given })?;
    let ranges = extent_of(&hull);
    (front.pieces, front.solutions, front.stats) = (hull.pieces, hull.solutions, hull.stats);
    (front.gap, front.absolute_gap) = (hull.gap, hull.absolute_gap);
    conclude(session, end, &ranges, front)
}

/// Those faces with their gap, and how the run ended. It is complete only if the model has no solution.
pub(super) fn faces_of(job: Job<'_>) -> Result<(Front, Result<Termination, Abort>), Abort> {
    let mut hull = hull_for(job)?;
    let end = match (hull.status, &hull.stop_cause, hull.unbounded_objective) {
        (Status::Infeasible, ..) => Ok(Termination::Complete),
        (_, _, Some(objective)) => Err(Abort::Unbounded(objective)),
        (_, Some(StopCause::Failed(message)), _) => Err(Abort::failed(message)),
        (_, None, _) => Ok(Termination::Gap),
        _ => Err(Abort::Stopped),
    };
    hull.pieces = hull.faces_between_points().into_iter().map(|vertices| Piece::new(vertices, false)).collect();
    hull.content = Content::Front;
    hull.gap = Some(hull.gap_for(&extent_of(&hull)));
    Ok((hull, end))
}

/// The vertices of a hull are nondominated, so the front's ranges are at least theirs.
fn extent_of(hull: &Front) -> Vec<f64> {
    (0..hull.objectives.len()).map(|k| spread(hull.values_in(k)).max(0.0)).collect()
}

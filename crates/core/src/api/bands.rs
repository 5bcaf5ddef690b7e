//! Solves a front again in *bands* where the polytope method has resolved it too coarsely.
//!
//! That method has one scale for each objective. So each band is a model of its own, in which the objective is capped
//! at the band's bad end and counts no lower than its good end. Within the band, that model has the same front.

use super::attempt::{Attempt, Method, Outcome, Task, is_complete};
use crate::error::SolveError;
use crate::front::Front;
use crate::numerics::{DATA, RANGE_PER_VALUE, spread};

/// The bands' front in place of a `coarse` one that asks for them. If they end early, that one is given as partial. It
/// has no gap, because a pass that is too coarse may have missed a point.
pub(super) fn refined(
    task: &Task<'_>,
    attempt: &Attempt,
    mut coarse: Outcome,
    work: &mut Method<'_>,
) -> Result<Outcome, SolveError> {
    let Some((k, mut ranges)) = coarse.levels.take().filter(|_| is_complete(&coarse.end)) else { return Ok(coarse) };
    tracing::info!(
        "`{}` spans many powers of ten, and is solved in {} bands",
        task.blank.objectives[k].name,
        ranges.len()
    );
    // Two objectives are listed from the left.
    if k == 1 {
        ranges.reverse();
    }
    let mut attempt = attempt.clone();
    if attempt.least_ranges.is_empty() {
        attempt.least_ranges = least_ranges(&coarse.front, &task.prepared.presolved.constants);
    }
    // A band is a model of its own, and would be cut into shards elsewhere.
    let blank = &Front { shard: coarse.front.shard.clone(), ..task.blank.clone() };
    let task = &Task { blank, ..*task };
    let mut whole = Front { stats: coarse.front.stats.clone(), ..task.blank.clone() };
    for range in ranges {
        let (attempt, outcome) = task.run_until_answered(attempt.within(k, range), work)?;
        let band = refined(task, &attempt, outcome, work)?;
        whole.stats.add_run(&band.front.stats);
        coarse.has_missed_rows |= band.has_missed_rows;
        if !is_complete(&band.end) {
            coarse.front.forget_proofs();
            coarse.front.void_gap();
            let front = Front { stats: whole.stats, gap: Some(1.0), ..coarse.front };
            return Ok(Outcome { front, end: band.end, ..coarse });
        }
        append(&mut whole, band.front);
    }
    Ok(Outcome { front: whole, ..coarse })
}

/// Within one band, an objective's range can be so narrow beside its values that a share of it is only rounding.
fn least_ranges(front: &Front, constants: &[f64]) -> Vec<f64> {
    let least = |(k, constant): (usize, &f64)| {
        let values = front.values_in(k).map(|value| value - constant);
        let (low, high) = (values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::NEG_INFINITY, f64::max));
        (high - low).min(low.max(-high)).max(0.0)
    };
    constants.iter().enumerate().map(least).collect()
}

fn append(whole: &mut Front, mut band: Front) {
    if let (Some(joint), 2) = (whole.pieces.last().and_then(|piece| piece.vertices.last()), whole.objectives.len()) {
        let size =
            |k: usize| spread(whole.values_in(k).chain(band.values_in(k))).min(RANGE_PER_VALUE * joint.z[k].abs());
        let noise = [0, 1].map(|k| DATA * size(k));
        return whole.extend_right(band, noise);
    }
    whole.take_solutions_of(&mut band);
    whole.pieces.append(&mut band.pieces);
}

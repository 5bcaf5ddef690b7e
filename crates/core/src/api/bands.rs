//! Solves a front again in *bands* where the polytope method has resolved it too coarsely.
//!
//! That method has one scale for each objective. So each band is a model of its own, in which the objective is capped
//! at the band's bad end and counts no lower than its good end. Within the band, that model has the same front.

use super::attempt::{Attempt, Outcome, Task};
use crate::engine::{Abort, Run};
use crate::error::SolveError;
use crate::numerics::{DATA, RANGE_PER_VALUE, spread};
use crate::result::Front;

/// The bands' front in place of a `coarse` one that asks for them. If they end early, that one is given as partial.
pub(super) fn refined(
    task: &Task<'_>,
    attempt: &Attempt,
    mut coarse: Outcome,
    work: &mut impl FnMut(&Run<'_>, &mut Front) -> Result<(), Abort>,
) -> Result<Outcome, SolveError> {
    let Some((k, mut ranges)) = coarse.levels.take().filter(|_| coarse.result.is_ok()) else { return Ok(coarse) };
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
        attempt.least_ranges = least_ranges(&coarse.front, &task.presolved.constants);
    }
    let mut whole = Front { stats: coarse.front.stats.clone(), ..task.blank.clone() };
    for range in ranges {
        let (attempt, outcome) = task.run_until_answered(attempt.within(k, range), work)?;
        let band = refined(task, &attempt, outcome, work)?;
        whole.stats.add_run(&band.front.stats);
        coarse.has_missed_rows |= band.has_missed_rows;
        if let Err(abort) = band.result {
            coarse.front.pieces.iter_mut().for_each(|piece| piece.proven = false);
            let front = Front { stats: whole.stats, gap: Some(task.settings.tolerance), ..coarse.front };
            return Ok(Outcome { front, result: Err(abort), ..coarse });
        }
        append(&mut whole, band.front);
    }
    Ok(Outcome { front: whole, ..coarse })
}

/// Within one band, an objective's range can be so narrow beside its values that a share of it is only rounding.
fn least_ranges(front: &Front, constants: &[f64]) -> Vec<f64> {
    let least = |(k, constant): (usize, &f64)| {
        let values = front.pieces.iter().flat_map(|piece| &piece.vertices).map(|vertex| vertex.z[k] - constant);
        let (low, high) = (values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::NEG_INFINITY, f64::max));
        (high - low).min(low.max(-high)).max(0.0)
    };
    constants.iter().enumerate().map(least).collect()
}

fn append(whole: &mut Front, mut band: Front) {
    if let (Some(joint), 2) = (whole.pieces.last().and_then(|piece| piece.vertices.last()), whole.objectives.len()) {
        let vertices = whole.pieces.iter().chain(&band.pieces).flat_map(|piece| &piece.vertices);
        let size =
            |k: usize| spread(vertices.clone().map(|vertex| vertex.z[k])).min(RANGE_PER_VALUE * joint.z[k].abs());
        return whole.extend_right(band.clone(), [0, 1].map(|k| DATA * size(k)));
    }
    band.pieces.iter_mut().flat_map(|piece| &mut piece.vertices).for_each(|own| own.solution += whole.solutions.len());
    whole.pieces.append(&mut band.pieces);
    whole.solutions.append(&mut band.solutions);
}

//! Finds a row that only repeats an objective and cuts its front short, such as a cap on CO2 that was left in the model.

use std::time::Duration;

use super::best_point::best_point;
use super::prepared::Job;
use super::slices::for_a_slice;
use crate::front::{Front, Status, StopCause};
use crate::model::{Constraint, Model, Objective, merged_terms};
use crate::numerics::{OPTIMALITY, spread};
use crate::settings::{Settings, Solutions};

/// Coefficients are often written with eight digits or fewer.
const SAME_RATIO: f64 = 1e-6;

/// The search for a solution beyond a row gets this share of the run's time, and at least so long.
const SHARE_OF_THE_RUN: f64 = 0.05;
const LEAST_TIME: Duration = Duration::from_millis(200);

/// Warns of the first such row of each objective.
pub(super) fn note_repeated_rows(job: Job<'_>, front: &Front) {
    if front.pieces.is_empty() {
        return;
    }
    for (k, objective) in job.model.objectives.iter().enumerate() {
        let is_cutting =
            |&(index, cap): &(usize, f64)| is_reached(front, k, cap) || hides_a_point(job, front, (index, k), cap);
        let cut = caps(job.model, objective).into_iter().find(is_cutting);
        if let Some((index, end)) = cut {
            let (row, name, end) = (&job.model.constraints[index].name, &objective.name, end as f32);
            tracing::warn!(
                "the row `{row}` repeats the objective `{name}`, and cuts the front off at {end}; for the whole front, \
                 remove that row, or make it the objective"
            );
        }
    }
}

/// Each row that is a multiple of an objective and bounds it on its bad side, with the worst value that it allows.
fn caps(model: &Model, objective: &Objective) -> Vec<(usize, f64)> {
    let terms = merged_terms(&objective.terms);
    let has_same_variables = |row: &Constraint| {
        let is_shared = |term: &(usize, f64)| term.1 == 0.0 || terms.binary_search_by_key(&term.0, |own| own.0).is_ok();
        row.terms.len() >= terms.len() && row.products.is_empty() && row.terms.iter().all(is_shared)
    };
    let repeat = |(index, row): (usize, &Constraint)| {
        let own = merged_terms(&row.terms);
        let factor = terms.first()?.1 / own.first()?.1;
        let is_alike = |(a, b): (&(usize, f64), &(usize, f64))| (a.1 - factor * b.1).abs() <= SAME_RATIO * a.1.abs();
        let side = if objective.sense.sign() * factor > 0.0 { row.upper } else { row.lower };
        let is_cap = side.abs() < Model::INFINITE && own.len() == terms.len() && terms.iter().zip(&own).all(is_alike);
        is_cap.then_some((index, factor * side + objective.constant))
    };
    let rows = model.constraints.iter().enumerate().filter(|_| objective.products.is_empty());
    rows.filter(|(_, row)| has_same_variables(row)).filter_map(repeat).collect()
}

fn is_reached(front: &Front, k: usize, end: f64) -> bool {
    let noise = SAME_RATIO * end.abs() + OPTIMALITY * spread(front.values_in(k));
    front.values_in(k).any(|value| (value - end).abs() <= noise)
}

/// With integers a front can stop short of its cap. Then the best solution in another objective passes that row.
fn hides_a_point(job: Job<'_>, front: &Front, (row, k): (usize, usize), cap: f64) -> bool {
    let is_finished = front.status == Status::Complete || front.stop_cause == Some(StopCause::Gap);
    let is_whole = front.shard.is_none() && job.settings.ranges.is_empty() && job.settings.within.is_empty();
    let has_steps = !front.integers.is_empty() || front.has_general_constraints;
    if !(is_finished && is_whole && has_steps) || job.model.quadratic_part().is_some() {
        return false;
    }
    let mut model = job.model.clone();
    model.constraints.remove(row);
    let time = Duration::from_secs_f64(SHARE_OF_THE_RUN * front.stats.seconds).max(LEAST_TIME);
    let left = job.settings.time_limit.map(|limit| limit.saturating_sub(Duration::from_secs_f64(front.stats.seconds)));
    let settings = Settings {
        time_limit: Some(left.map_or(time, |left| left.min(time))),
        gap: 0.0,
        points: None,
        observer: None,
        solutions: None,
        ..for_a_slice(front, job.settings, Solutions::All)
    };
    let sign = |own: usize| front.objectives[own].sense.sign();
    (0..front.objectives.len()).filter(|&other| other != k).any(|other| {
        let weights: Vec<f64> = (0..front.objectives.len()).map(|own| -sign(own) * f64::from(own == other)).collect();
        let Ok(best) = best_point(Job::new(&model, job.backends, &settings), &weights, None) else { return false };
        let is_new = |z: &[f64]| front.values_in(other).all(|value| sign(other) * (z[other] - value) < 0.0);
        best.vertices().any(|vertex| sign(k) * (vertex.z[k] - cap) > SAME_RATIO * cap.abs() && is_new(&vertex.z))
    })
}

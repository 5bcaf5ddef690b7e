//! Checks the vertices that keep only their integer values: each must lie on or above the front of its slice.

use std::collections::BTreeMap;

use super::Backends;
use super::prepared::Job;
use super::slices::{for_a_slice, with_integers_fixed};
use super::solve::front_for;
use crate::analysis::{Locator, Resolution, listed, missing_point, unmatched};
use crate::engine::SpotCheck;
use crate::error::SolveError;
use crate::front::{Front, Piece, Status, StopCause};
use crate::model::{Model, Objective};
use crate::numerics::{RANGE_PER_VALUE, SAME, spread};
use crate::oracle::Limits;
use crate::oracle::limits::Grace;
use crate::settings::{Settings, Solutions};

#[derive(Default)]
pub(super) struct SliceChecks {
    pub faults: Vec<String>,
    pub slices: u64,
    pub stop_cause: Option<StopCause>,
    /// The last slice's front, and how finely it is known. For a model with no integers, that is the whole front.
    pub last: Option<(Front, Vec<Resolution>)>,
}

/// The result's variables are the model's, and the settings have its ranges.
pub(super) fn check_slices<'r>(
    model: &Model,
    (result, pieces): (&Front, impl Iterator<Item = &'r Piece>),
    backends: &Backends<'_>,
    settings: &Settings,
    limits: &Limits,
) -> Result<SliceChecks, SolveError> {
    let mut by_slice: BTreeMap<Vec<(usize, u64)>, Vec<&Piece>> = BTreeMap::new();
    for piece in pieces {
        by_slice.entry(result.integer_values(&result.solutions[piece.vertices[0].solution])).or_default().push(piece);
    }
    let mut checks = SliceChecks::default();
    let scales = Scale::of_each(model, result);
    for pieces in by_slice.into_values() {
        let mut settings = for_a_slice(result, settings, Solutions::None);
        let spot_check = SpotCheck::new(Vec::new(), u64::MAX);
        settings.time_limit = limits.remaining();
        // A piece that is not proven may be dominated from the good side of a range.
        if pieces.iter().any(|piece| !piece.proven) {
            settings.ranges.clear();
        }
        let fixed = with_integers_fixed(model, &result.solutions[pieces[0].vertices[0].solution]);
        let front = front_for(Job { spot_check: Some(&spot_check), ..Job::new(&fixed, backends, &settings) })?;
        if front.status == Status::Partial {
            return Ok(SliceChecks { stop_cause: front.stop_cause, last: None, ..checks });
        }
        let resolutions = spot_check.resolutions.into_inner();
        let stated = result.with_pieces(pieces.iter().map(|piece| less_noise(piece, &scales)).collect());
        let unreached = match Locator::scaled_by(&front, &[&front, result]).filter(|_| front.has_arcs()) {
            Some(slice) => unmatched(&slice, &stated.pieces, [0.0; 2]),
            None => missing_point(&front, &stated, &resolutions, &Grace::new(&Limits::default())),
        };
        checks.faults.extend(
            unreached
                .map(|z| format!("no solution with the integer values that are stated there reaches {}", listed(&z))),
        );
        checks.slices += 1;
        checks.last = Some((front, resolutions));
    }
    Ok(checks)
}

/// What the noise in an objective's stated values follows.
struct Scale {
    sign: f64,
    range: f64,
    least_cost: f64,
}

impl Scale {
    fn of_each(model: &Model, result: &Front) -> Vec<Self> {
        let scale = |(k, objective): (usize, &Objective)| {
            let values = result.values_in(k);
            let costs = objective.terms.iter().map(|term| term.1.abs()).filter(|&cost| cost > 0.0);
            Self {
                sign: objective.sense.sign(),
                range: spread(values),
                least_cost: costs.reduce(f64::min).unwrap_or(0.0),
            }
        };
        model.objectives.iter().enumerate().map(scale).collect()
    }
}

/// A piece moved back by the noise of the whole front, which can be far more than that of one slice.
fn less_noise(piece: &Piece, scales: &[Scale]) -> Piece {
    let mut moved = piece.clone();
    let points = moved.vertices.iter_mut().map(|vertex| &mut vertex.z).chain(&mut moved.middles);
    for (value, scale) in points.flat_map(|z| z.iter_mut().zip(scales)) {
        let size = value.abs() + scale.least_cost;
        *value += scale.sign * (4.0 * SAME * scale.range.min(RANGE_PER_VALUE * size) + 4.0 * f64::EPSILON * size);
    }
    moved
}

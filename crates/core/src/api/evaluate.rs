//! Quantities at the vertices whose solutions a result did not keep.

use std::collections::btree_map::{BTreeMap, Entry};

use super::Backends;
use super::prepared::Job;
use super::recompute::{not_found_again, recompute};
use super::slices::{for_a_slice, with_integers_fixed};
use super::solve::front_for;
use super::stored::solutions_in_terms_of;
use crate::analysis::Choice;
use crate::error::SolveError;
use crate::front::{Front, Solution, Status, Vertex};
use crate::instance::Tracker;
use crate::model::{Model, Quantity, merged_terms};
use crate::numerics::{DEFAULT_TOLERANCE, mixed, spread, weights_at_zero};
use crate::oracle::Limits;
use crate::presolve::Sums;
use crate::settings::{Settings, Solutions, Track};

/// [`Front::evaluate`] for any result. The model is the result's own.
///
/// With two objectives, each slice that lacks a solution is solved once more. With more, each such vertex is
/// [recomputed](recompute). Of the settings, only those on how to run count.
pub fn evaluate<'a>(
    model: &Model,
    result: &Front,
    quantities: &[Quantity],
    backends: impl Into<Backends<'a>>,
    settings: &Settings,
) -> Result<Vec<Vec<f64>>, SolveError> {
    let (limits, backends) = (Limits::new(settings.time_limit, settings.interrupt.clone()), &backends.into());
    let mut rows = result.known_values(quantities)?;
    if result.content.is_near_optimal() && rows.contains(&None) {
        return Err(SolveError::Stored(
            "the result did not keep all its solutions; track these values in the run".into(),
        ));
    }
    let vertices: Vec<(usize, &Vertex)> = result
        .pieces
        .iter()
        .enumerate()
        .flat_map(|(piece, own)| own.vertices.iter().map(move |at| (piece, at)))
        .collect();
    let mut by_slice: BTreeMap<Vec<(usize, u64)>, Vec<usize>> = BTreeMap::new();
    for row in (0..rows.len()).filter(|&row| rows[row].is_none()) {
        by_slice.entry(result.integer_values(&result.solutions[vertices[row].1.solution])).or_default().push(row);
    }
    let settings = || Settings { time_limit: limits.remaining(), ..settings.clone() };
    let sums = Sums::new(quantities);
    for lacking in by_slice.into_values() {
        if result.objectives.len() == 2 && !result.has_general_constraints {
            let integers = &result.solutions[vertices[lacking[0]].1.solution];
            let slice = tracked_slice(Job::new(model, backends, &settings()), result, integers, quantities)?;
            let slice = slice.with_chords(DEFAULT_TOLERANCE);
            let chain = Chain::of(&slice);
            lacking.into_iter().for_each(|row| rows[row] = chain.values_at(&vertices[row].1.z));
            continue;
        }
        let mut known: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        for row in lacking {
            let (piece, vertex) = vertices[row];
            rows[row] = Some(match known.entry(vertex.solution) {
                Entry::Occupied(values) => values.get().clone(),
                Entry::Vacant(place) => {
                    let choice =
                        recompute(model, result, &Choice::at(result, piece, vertex), backends.clone(), &settings())?;
                    place.insert(sums.values_of(&choice.solution).into()).clone()
                }
            });
        }
    }
    let lost = || SolveError::Stored("no solution of the model has the integer values of a vertex".into());
    rows.into_iter().map(|row| row.ok_or_else(lost)).collect()
}

/// The front of one slice, as far as the result's ranges go, with the quantities as its tracked values.
fn tracked_slice(
    job: Job<'_>,
    result: &Front,
    integers: &Solution,
    quantities: &[Quantity],
) -> Result<Front, SolveError> {
    let vectors = quantities.iter().map(|own| Solution::new(merged_terms(&own.terms)));
    let mut own = solutions_in_terms_of(job.model, result, vectors.chain([integers.clone()]).collect())?;
    let slice = with_integers_fixed(job.model, &own.pop().unwrap_or_default());
    let tracks = own.iter().zip(quantities).enumerate().map(|(number, (terms, quantity))| {
        Track::Quantity(Quantity::new(number.to_string(), terms.nonzeros().collect(), quantity.constant))
    });
    let settings = Settings {
        track: tracks.collect(),
        ranges: Vec::new(),
        gap: 0.0,
        points: None,
        ..for_a_slice(result, job.settings, Solutions::None)
    };
    let front = front_for(Job::new(&slice, job.backends, &settings))?;
    match front.stop_cause.as_ref().filter(|_| front.status == Status::Partial) {
        Some(cause) => Err(not_found_again(cause)),
        None => Ok(front),
    }
}

/// The vertices of a slice's front of two objectives, by their place along it.
struct Chain<'a> {
    front: &'a Front,
    /// Their product with a point rises from the first vertex to the last.
    weights: [f64; 2],
    vertices: Vec<&'a Vertex>,
}

impl<'a> Chain<'a> {
    fn of(front: &'a Front) -> Self {
        let unit =
            |k: usize| front.objectives[k].sense.sign() / spread(front.values_in(k)).max(f64::MIN_POSITIVE.sqrt());
        Self { front, weights: [unit(0), -unit(1)], vertices: front.vertices().collect() }
    }

    /// The tracked values where the diagonal through a point meets it.
    fn values_at(&self, z: &[f64]) -> Option<Vec<f64>> {
        let ahead = |vertex: &Vertex| (0..2).map(|k| self.weights[k] * (vertex.z[k] - z[k])).sum::<f64>();
        let tracked = |vertex: &Vertex| self.front.solutions[vertex.solution].tracked();
        let next = self.vertices.partition_point(|vertex| ahead(vertex) < 0.0);
        match (self.vertices[..next].last(), self.vertices.get(next)) {
            (Some(before), Some(after)) => {
                let weights = weights_at_zero(ahead(before), ahead(after));
                Some(tracked(before).iter().zip(tracked(after)).map(|(&from, &to)| mixed(from, to, weights)).collect())
            }
            (before, after) => before.or(after).map(|end| tracked(end).into()),
        }
    }
}

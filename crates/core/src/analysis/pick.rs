//! One solution off a front.

use super::clipping::{Spot, Window};
use crate::error::SolveError;
use crate::front::{Front, Solution, Vertex};
use crate::model::Model;
use crate::numerics::{ROUNDING, dot};
use crate::settings::{ObjectiveRange, allowed_values, objective_named};

/// What makes one point of a front better than another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Preference {
    /// The best value of the objective with this name.
    Best(String),
    /// The greatest sum of the objectives' values, as the model states them, times these.
    Weights(Vec<f64>),
    /// The point where the front bulges most towards the ideal point: the least sum of the objectives, each scaled
    /// from 0 at its best to 1 at its worst within the bounds.
    Knee,
    /// The best value of the first objective, once each objective that is named here is charged at its price. One that is
    /// maximised earns its price.
    Price(Vec<(String, f64)>),
    /// The middle of the piece with this index.
    Piece(usize),
}

/// A point of a front, with a solution that reaches it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The value of each objective.
    pub z: Vec<f64>,
    /// A mix of the solutions at the piece's vertices.
    pub solution: Solution,
    /// An index into [`Front::pieces`]. After [`pick_exactly`](crate::pick_exactly), that of the piece that it started from.
    pub piece: usize,
    /// False at an open end: nondominated points come as close to it as one likes, but it is dominated.
    pub attained: bool,
    /// Whether the point is known to be nondominated. Always true in a complete front.
    pub proven: bool,
    /// For [`Preference::Best`] on a partial front: no solution that meets the bounds has a better value of that objective.
    /// `None` if the front proves no such value.
    pub bound: Option<f64>,
}

impl Choice {
    pub(crate) fn at(front: &Front, piece: usize, vertex: &Vertex) -> Self {
        let (z, solution) = (vertex.z.clone(), front.solutions[vertex.solution].clone());
        Self { z, solution, piece, attained: !vertex.open, proven: front.pieces[piece].proven, bound: None }
    }
}

pub(crate) fn check_weights(weights: &[f64], needed: usize) -> Result<(), SolveError> {
    let cause = match weights.iter().find(|weight| !(0.0..Model::INFINITE).contains(&weight.abs())) {
        _ if weights.len() != needed => {
            format!("there must be one weight for each objective: {needed}, not {}", weights.len())
        }
        Some(weight) => format!("a weight is {weight}; it must be a number below 1e20 in magnitude"),
        None => return Ok(()),
    };
    Err(SolveError::Settings(cause))
}

impl Front {
    /// The best point within some bounds on the objectives, or `None` if no point meets them.
    pub fn pick(&self, bounds: &[ObjectiveRange], preference: &Preference) -> Result<Option<Choice>, SolveError> {
        let choice = self.choose(bounds, preference)?;
        if let Preference::Weights(weights) = preference {
            let signed = || weights.iter().zip(&self.objectives).map(|(weight, axis)| weight * axis.sense.sign());
            if signed().all(|weight| weight >= 0.0) && signed().any(|weight| weight > 0.0) {
                tracing::warn!(
                    "the sum is maximised, so every weight favours its objective's bad side; turn their signs for a \
                     compromise, or give a price"
                );
            }
        }
        Ok(choice)
    }

    /// The same with no word about the preference.
    pub(crate) fn choose(
        &self,
        bounds: &[ObjectiveRange],
        preference: &Preference,
    ) -> Result<Option<Choice>, SolveError> {
        self.check_reached()?;
        let ranges = allowed_values(&self.objectives, bounds)?;
        let mut parts = match *preference {
            Preference::Piece(piece) if piece >= self.pieces.len() => {
                let count = self.pieces.len();
                return Err(SolveError::Settings(format!(
                    "there is no piece {piece}: the result has {count}, counted from 0"
                )));
            }
            _ if self.content.is_near_optimal() => return self.listed_plan(&ranges, preference),
            Preference::Piece(piece) => Window::new(self, &ranges).parts_of(piece),
            _ => self.parts_within(&ranges),
        };
        let weights = self.weights_for(preference, &parts)?;
        let peaks: Vec<Spot> = parts.iter().filter_map(|part| self.peak_between(part, &weights)).collect();
        parts.extend(peaks.into_iter().map(|peak| vec![peak]));
        let sum = |spot: &Spot| dot(&weights, &spot.z);
        let Some(top) = parts.iter().flatten().max_by(|a, b| sum(a).total_cmp(&sum(b))) else { return Ok(None) };
        let size: f64 = weights.iter().zip(&top.z).map(|(weight, value)| (weight * value).abs()).sum();
        let least = sum(top) - 100.0 * ROUNDING * size;
        let mut corners = Vec::new();
        let mut middles = Vec::new();
        for part in &parts {
            let level: Vec<&Spot> = part.iter().filter(|spot| sum(spot) >= least).collect();
            // A face that is level in the sum attains it between its open ends.
            middles.extend((level.len() > 1).then(|| self.middle(&level)));
            corners.extend(level.into_iter().cloned());
        }
        corners.sort_by(|a, b| sum(b).total_cmp(&sum(a)));
        let wants_middle = matches!(preference, Preference::Knee | Preference::Piece(_));
        let candidates = if wants_middle { [middles, corners] } else { [corners, middles] }.concat();
        let attained = candidates.iter().find(|spot| !self.leaves_out(spot));
        let Spot { piece, mix, z } = attained.unwrap_or(top).clone();
        let solution = |vertex: usize| &self.solutions[self.pieces[piece].vertices[vertex].solution];
        let solution = Solution::mix(&mix.iter().map(|&(vertex, share)| (solution(vertex), share)).collect::<Vec<_>>());
        let mut z: Vec<f64> = z.iter().zip(&ranges).map(|(value, range)| value.max(range.0).min(range.1)).collect();
        if !self.pieces[piece].is_an_arc() {
            z.iter_mut().enumerate().for_each(|(k, value)| *value -= self.pieces[piece].sag(k, &mix));
        }
        let bound = self.chosen_objective(preference).and_then(|k| self.bound_on(k, &ranges, z[k]));
        Ok(Some(Choice { z, solution, piece, attained: attained.is_some(), proven: self.pieces[piece].proven, bound }))
    }

    pub(crate) fn chosen_objective(&self, preference: &Preference) -> Option<usize> {
        let Preference::Best(name) = preference else { return None };
        objective_named(&self.objectives, name).ok()
    }

    /// The weights of the sum that a pick within these ranges makes greatest.
    pub(crate) fn weights_within(
        &self,
        ranges: &[(f64, f64)],
        preference: &Preference,
    ) -> Result<Vec<f64>, SolveError> {
        self.weights_for(preference, &self.parts_within(ranges))
    }

    pub(super) fn parts_within(&self, ranges: &[(f64, f64)]) -> Vec<Vec<Spot>> {
        let window = Window::new(self, ranges);
        (0..self.pieces.len()).flat_map(|piece| window.parts_of(piece)).collect()
    }

    fn weights_for(&self, preference: &Preference, parts: &[Vec<Spot>]) -> Result<Vec<f64>, SolveError> {
        let axes = self.objectives.iter().enumerate();
        match preference {
            Preference::Weights(weights) => check_weights(weights, axes.len()).map(|()| weights.clone()),
            Preference::Best(name) => {
                let best = objective_named(&self.objectives, name)?;
                Ok(axes.map(|(k, axis)| -axis.sense.sign() * f64::from(k == best)).collect())
            }
            Preference::Price(prices) => self.weights_at(prices),
            Preference::Piece(_) => Ok(vec![0.0; axes.len()]),
            Preference::Knee => Ok(axes
                .map(|(k, axis)| {
                    let greatest =
                        |sign: f64| parts.iter().flatten().map(|spot| sign * spot.z[k]).fold(f64::MIN, f64::max);
                    let range = greatest(1.0) + greatest(-1.0);
                    if range > 100.0 * ROUNDING * greatest(1.0).abs() { -axis.sense.sign() / range } else { 0.0 }
                })
                .collect()),
        }
    }

    fn weights_at(&self, prices: &[(String, f64)]) -> Result<Vec<f64>, SolveError> {
        let mut charges = vec![None; self.objectives.len()];
        for (name, price) in prices {
            let k = objective_named(&self.objectives, name)?;
            let cause = match charges[k].replace(*price) {
                _ if k == 0 => format!("prices are in units of the first objective, so `{name}` takes none"),
                Some(_) => format!("`{name}` has two prices"),
                None if (0.0..Model::INFINITE).contains(price) => continue,
                None => format!("the price of `{name}` is {price}; it must be 0 or more, and below 1e20"),
            };
            return Err(SolveError::Settings(cause));
        }
        charges[0] = Some(1.0);
        Ok(self
            .objectives
            .iter()
            .zip(charges)
            .map(|(axis, charge)| -axis.sense.sign() * charge.unwrap_or(0.0))
            .collect())
    }
}

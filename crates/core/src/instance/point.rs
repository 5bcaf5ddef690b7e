//! A solution with its objective values.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Instance, Strictness, Tracker};
use crate::front::{Front, Piece, Solution, Vertex};
use crate::numerics::{ROUNDING, heaviest, mixed_values, tidy};

/// The value of every integer column, which fixes a *slice*: the linear program in the continuous columns.
#[derive(Debug)]
pub(crate) struct Assignment {
    /// In the order of [`Instance::integers`].
    pub values: Box<[f64]>,
    /// The integers' part of each objective.
    pub integer_parts: Box<[f64]>,
    nonzeros: Box<[(usize, f64)]>,
}

impl Assignment {
    pub fn new(instance: &Instance, values: &[f64]) -> Arc<Self> {
        let columns = instance.integers.iter().copied().zip(values.iter().copied());
        let nonzeros: Box<[(usize, f64)]> = columns.filter(|&(_, value)| value != 0.0).collect();
        let integer_parts = instance.objectives.iter().map(|objective| dot(&objective.costs, &nonzeros)).collect();
        Arc::new(Self { values: values.into(), integer_parts, nonzeros })
    }

    /// Rounds the integer columns of a solver's answer.
    pub fn rounded(instance: &Instance, values: &[f64]) -> Arc<Self> {
        let rounded: Vec<f64> = instance.integers.iter().map(|&column| values[column].round() + 0.0).collect();
        Self::new(instance, &rounded)
    }

    /// The columns and values of the nonzero integers.
    pub fn nonzeros(&self) -> &[(usize, f64)] {
        &self.nonzeros
    }
}

impl PartialEq for Assignment {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.nonzeros == other.nonzeros
    }
}

#[derive(Debug)]
pub(crate) struct Point {
    /// The value of each objective.
    pub z: Box<[f64]>,
    pub assignment: Arc<Assignment>,
    pub solution: Solution,
    /// Whether it has been found to meet the model.
    is_checked: AtomicBool,
}

impl Point {
    /// From the columns and values of the continuous variables. It shares memory with a neighbour where it can.
    pub fn new(
        instance: &Instance,
        assignment: &Arc<Assignment>,
        continuous: impl Iterator<Item = (usize, f64)>,
        neighbour: Option<&Self>,
    ) -> Arc<Self> {
        let variables = &instance.program.variables;
        let mut values = Vec::with_capacity(continuous.size_hint().0 + assignment.nonzeros.len());
        values.extend(continuous.map(|(j, value)| (j, tidy(value).max(variables[j].lower).min(variables[j].upper))));
        let parts = instance.objectives.iter().zip(&assignment.integer_parts);
        let mut z: Box<[f64]> =
            parts.map(|(objective, integer_part)| integer_part + dot(&objective.costs, &values)).collect();
        values.extend_from_slice(&assignment.nonzeros);
        let solution = Solution::beside(neighbour.map(|point| &point.solution), values);
        for (value, objective) in z.iter_mut().zip(&instance.objectives).filter(|(_, own)| !own.products.is_empty()) {
            let values = instance.dense(solution.nonzeros());
            *value += objective.products.iter().map(|&(a, b, factor)| factor * values[a] * values[b]).sum::<f64>();
        }
        Arc::new(Self { z, assignment: assignment.clone(), solution, is_checked: AtomicBool::new(false) })
    }

    /// A point that is known to be reached, and keeps only its integer values and the tracked ones.
    pub fn unsolved(assignment: &Arc<Assignment>, z: &[f64], tracked: impl Into<Box<[f64]>>) -> Arc<Self> {
        let solution = Solution::of_integers(assignment.nonzeros.iter().copied()).with_tracked(tracked);
        Arc::new(Self { z: z.into(), assignment: assignment.clone(), solution, is_checked: AtomicBool::new(true) })
    }

    pub fn without_solution(&self, tracker: Option<&dyn Tracker>) -> Arc<Self> {
        Self::unsolved(&self.assignment, &self.z, self.tracked(tracker))
    }

    /// A whole solution gets its own only when the result is written.
    pub fn tracked(&self, tracker: Option<&dyn Tracker>) -> Box<[f64]> {
        match tracker.filter(|_| self.solution.is_whole()) {
            Some(tracker) => tracker.values_of(&self.solution),
            None => self.solution.tracked().into(),
        }
    }

    /// With objective values that differ from its own by rounding, so that they do not depend on which solutions are kept.
    pub fn at(mut self: Arc<Self>, z: &[f64]) -> Arc<Self> {
        if let Some(point) = Arc::get_mut(&mut self) {
            point.z = z.into();
        }
        self
    }

    /// The point of a solver's values, with its integers rounded, if that meets the model.
    pub fn rounded(instance: &Instance, values: &[f64], strictness: Strictness) -> Option<Arc<Self>> {
        let continuous = instance.continuous.iter().map(|&column| (column, values[column]));
        let point = Self::new(instance, &Assignment::rounded(instance, values), continuous, None);
        instance.violation(point.nonzeros(), strictness).is_none().then_some(point)
    }

    /// The point of a stored solution, if that meets the model. It shares what it can with a neighbour.
    pub fn recalled(instance: &Instance, solution: &Solution, neighbour: Option<&Arc<Self>>) -> Option<Arc<Self>> {
        if let Some(same) = neighbour.filter(|point| point.solution == *solution) {
            return Some(same.clone());
        }
        let variables = &instance.program.variables;
        solution.nonzeros().all(|(column, value)| column < variables.len() && value.is_finite()).then_some(())?;
        let own = Assignment::rounded(instance, &instance.dense(solution.nonzeros()));
        let assignment = neighbour.map(|point| &point.assignment).filter(|&other| *other == own).unwrap_or(&own);
        let continuous = solution.nonzeros().filter(|&(column, _)| !variables[column].integer);
        let point = Self::new(instance, assignment, continuous, neighbour.map(Arc::as_ref));
        point.violation(instance).is_none().then_some(point)
    }

    /// A mix of points with one assignment, whose weights add up to 1.
    pub fn mix(instance: &Instance, parts: &[(&Arc<Self>, f64)]) -> Arc<Self> {
        if let [(only, _)] = parts {
            return Arc::clone(only);
        }
        if parts.iter().any(|part| !part.0.solution.is_whole()) {
            let value = |k: usize| parts.iter().map(|(point, weight)| weight * point.z[k]).sum();
            let z: Vec<f64> = (0..parts[0].0.z.len()).map(value).collect();
            let tracked: Vec<_> = parts.iter().map(|part| part.0.tracked(instance.tracker.as_deref())).collect();
            let tracked: Vec<_> = tracked.iter().zip(parts).map(|(values, part)| (&values[..], part.1)).collect();
            return Self::unsolved(&parts[0].0.assignment, &z, mixed_values(&tracked));
        }
        // Adding differences keeps each value that they share as it is, and the digits of the nearest.
        let nearest = parts[heaviest(parts.iter().map(|part| part.1))].0;
        let base = instance.dense(nearest.nonzeros());
        let mut values = base.clone();
        for (point, weight) in parts.iter().filter(|part| !Arc::ptr_eq(part.0, nearest)) {
            let changes = instance.dense(point.nonzeros()).into_iter().zip(&base).map(|(own, base)| own - base);
            values.iter_mut().zip(changes).for_each(|(value, change)| *value += weight * change);
        }
        let continuous = instance.continuous.iter().map(|&column| (column, values[column]));
        Self::new(instance, &nearest.assignment, continuous, Some(nearest))
    }

    /// The name of a variable or a row that it misses by too much for a result.
    pub fn violation<'a>(&self, instance: &'a Instance) -> Option<&'a str> {
        if self.is_checked.load(Ordering::Relaxed) {
            return None;
        }
        let name = instance.violation(self.nonzeros(), Strictness::Sound);
        self.is_checked.store(name.is_none(), Ordering::Relaxed);
        name
    }

    /// The terms of an objective on the continuous variables.
    pub fn continuous_terms(&self, instance: &Instance, objective: usize) -> impl Iterator<Item = f64> {
        let continuous = self.nonzeros().filter(|&(column, _)| !instance.program.variables[column].integer);
        continuous.map(move |(column, value)| instance.objectives[objective].costs[column] * value)
    }

    pub fn continuous_magnitude(&self, instance: &Instance, objective: usize) -> f64 {
        self.continuous_terms(instance, objective).map(f64::abs).sum()
    }

    /// Whether its weighted sum is as low as a solver's optimum, but for rounding.
    pub fn attains(&self, weights: &[f64], least: f64) -> bool {
        let terms = || weights.iter().zip(&self.z).map(|(weight, value)| weight * value);
        terms().sum::<f64>() <= least + ROUNDING * terms().map(f64::abs).sum::<f64>()
    }

    pub fn xy(&self) -> [f64; 2] {
        [self.z[0], self.z[1]]
    }

    /// The columns and values of the nonzero variables.
    pub fn nonzeros(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.solution.nonzeros()
    }

    /// The sum of the magnitudes of the terms that these costs give, to which rounding errors are proportional.
    pub fn magnitude(&self, costs: &[f64]) -> f64 {
        self.nonzeros().map(|(column, value)| (costs[column] * value).abs()).sum()
    }
}

fn dot(costs: &[f64], values: &[(usize, f64)]) -> f64 {
    values.iter().map(|&(column, value)| costs[column] * value).sum()
}

impl Instance {
    /// A point's objectives, in the model's units.
    pub fn values_of(&self, point: &Point) -> Vec<f64> {
        self.objectives.iter().zip(&point.z).map(|(objective, &value)| tidy(objective.in_model_units(value))).collect()
    }
}

impl Front {
    /// Adds a point as a piece. Further objectives of the instance are left out.
    pub(crate) fn push_point(&mut self, instance: &Instance, point: &Point, is_proven: bool) {
        let z = instance.values_of(point)[..self.objectives.len()].to_vec();
        self.pieces.push(Piece::new(vec![Vertex::new(z, false, self.solutions.len())], is_proven));
        self.solutions.push(point.solution.clone());
    }

    /// Adds the ideal or the nadir point as a piece, from a point that has its value in each objective.
    pub(crate) fn push_extreme(&mut self, instance: &Instance, points: &[&Point], is_proven: bool) {
        let z = points.iter().enumerate().map(|(k, point)| instance.values_of(point)[k]).collect();
        self.pieces.push(Piece::new(vec![Vertex::new(z, false, self.solutions.len())], is_proven));
        self.solutions.extend(points.iter().map(|point| point.solution.clone()));
    }
}

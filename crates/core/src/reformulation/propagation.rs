//! The bounds that rows and general constraints imply for each other's variables.

use std::collections::VecDeque;

use crate::model::{Model, Rule};
use crate::numerics::SUM_ERROR;

const NONE: f64 = f64::INFINITY;

/// Bounds that cross by less than this share of their size may be met within a solver's tolerance.
const CROSSING: f64 = 1e-5;

/// A finite bound must move by this share of its size for its constraints to be looked at again.
const WORTHWHILE: f64 = 1e-3;

/// The least and the greatest value.
pub(super) type Interval = (f64, f64);

pub(super) struct Propagator<'a> {
    pub model: &'a Model,
    pub bounds: Vec<Interval>,
    /// For each variable, its constraints. The general ones are numbered after the rows.
    constraints_of: Vec<Vec<usize>>,
    sizes: Vec<usize>,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    /// Each change since this was last emptied, with the bounds before it.
    pub trail: Vec<(usize, Interval)>,
    /// Whether bounds would have crossed. Such a change is not made.
    pub has_conflict: bool,
}

impl<'a> Propagator<'a> {
    /// The model is normalized. Every constraint is waiting.
    pub fn new(model: &'a Model) -> Self {
        let linear = |row: &crate::model::Constraint| {
            row.terms.iter().filter(|_| row.products.is_empty()).map(|term| term.0).collect::<Vec<usize>>()
        };
        let general = model.general_constraints.iter().map(|general| general.rule.variables());
        let (mut constraints_of, mut sizes) = (vec![Vec::new(); model.variables.len()], Vec::new());
        for (index, columns) in model.constraints.iter().map(linear).chain(general).enumerate() {
            columns.iter().for_each(|&column| constraints_of[column].push(index));
            sizes.push(columns.len());
        }
        Self {
            model,
            bounds: model.variables.iter().map(|variable| uncrossed((variable.lower, variable.upper))).collect(),
            constraints_of,
            queue: (0..sizes.len()).filter(|&index| sizes[index] > 0).collect(),
            is_queued: sizes.iter().map(|&size| size > 0).collect(),
            sizes,
            trail: Vec::new(),
            has_conflict: false,
        }
    }

    /// The terms of all constraints.
    pub fn size(&self) -> usize {
        self.sizes.iter().sum()
    }

    /// Goes through the waiting constraints, as far as so many terms allow.
    pub fn run(&mut self, mut terms: usize) {
        let model = self.model;
        while let Some(index) = self.queue.pop_front() {
            self.is_queued[index] = false;
            let Some(left) = terms.checked_sub(self.sizes[index]) else { continue };
            terms = left;
            match model.constraints.get(index) {
                Some(row) => self.row(&row.terms, (row.lower, row.upper)),
                None => self.rule(&model.general_constraints[index - model.constraints.len()].rule),
            }
        }
    }

    pub fn tighten(&mut self, column: usize, (mut lower, mut upper): Interval) {
        let old = self.bounds[column];
        if self.model.variables[column].integer {
            (lower, upper) = ((lower - CROSSING).ceil(), (upper + CROSSING).floor());
        }
        let kept = |bound: f64, none: f64| if bound.abs() < Model::INFINITE { bound } else { none };
        let new = (kept(lower, -NONE).max(old.0), kept(upper, NONE).min(old.1));
        if new.0 > new.1 {
            self.has_conflict |= new.0 - new.1 > CROSSING * (1.0 + new.0.abs());
            return;
        }
        if new == old {
            return;
        }
        self.trail.push((column, old));
        self.bounds[column] = new;
        let has_moved = |old: f64, new: f64| old != new && (old - new).abs() > WORTHWHILE * new.abs();
        if has_moved(old.0, new.0) || has_moved(old.1, new.1) || new.0 == new.1 {
            for &index in &self.constraints_of[column] {
                if !std::mem::replace(&mut self.is_queued[index], true) {
                    self.queue.push_back(index);
                }
            }
        }
    }

    fn row(&mut self, terms: &[(usize, f64)], (lower, upper): Interval) {
        self.at_most(terms, 1.0, upper);
        self.at_most(terms, -1.0, -lower);
    }

    /// For `sign * terms <= side`.
    fn at_most(&mut self, terms: &[(usize, f64)], sign: f64, side: f64) {
        let least: Vec<f64> = terms.iter().map(|&(column, value)| -self.greatest(column, -sign * value)).collect();
        let finite = least.iter().filter(|part| part.is_finite());
        let endless = least.len() - finite.clone().count();
        if side == NONE || endless > 1 {
            return;
        }
        let room = side - finite.clone().sum::<f64>() + error_of_sum(finite.copied().chain([side]));
        for (&(column, value), &own) in terms.iter().zip(&least).filter(|(_, own)| endless == 0 || own.is_infinite()) {
            let bound = (room + if endless == 0 { own } else { 0.0 }) / (sign * value);
            self.tighten(column, if sign * value > 0.0 { (-NONE, bound) } else { (bound, NONE) });
        }
    }

    /// Of a multiple of a variable. The factor is not 0.
    pub fn greatest(&self, column: usize, factor: f64) -> f64 {
        factor * if factor > 0.0 { self.bounds[column].1 } else { self.bounds[column].0 }
    }

    fn rule(&mut self, rule: &Rule) {
        match *rule {
            Rule::Sos1(_) | Rule::Sos2(_) | Rule::OnlyIf(_) => {}
            Rule::SemiContinuous { variable, lower, upper } => self.tighten(variable, (lower.min(0.0), upper.max(0.0))),
            Rule::Indicator(ref own) => {
                if self.bounds[own.switch] == (own.value.into(), own.value.into()) {
                    self.row(&own.terms, (own.lower, own.upper));
                }
            }
            Rule::Max { result, ref operands, constant } => self.extremum(1.0, result, operands, constant),
            Rule::Min { result, ref operands, constant } => self.extremum(-1.0, result, operands, constant),
            Rule::Abs { result, argument } => {
                let (lower, upper) = self.bounds[argument];
                self.tighten(result, (lower.max(-upper).max(0.0), upper.max(-lower)));
                self.tighten(argument, (-self.bounds[result].1, self.bounds[result].1));
            }
            Rule::Piecewise { result, argument, ref points } => self.piecewise(result, argument, points),
        }
    }

    /// `sign * result` is the greatest of the others times that sign.
    fn extremum(&mut self, sign: f64, result: usize, operands: &[usize], constant: Option<f64>) {
        let signed = |(lower, upper): Interval| if sign > 0.0 { (lower, upper) } else { (-upper, -lower) };
        let all = operands.iter().map(|&column| self.bounds[column]).chain(constant.map(|value| (value, value)));
        let own = all.map(signed).fold((-NONE, -NONE), |a, b| (a.0.max(b.0), a.1.max(b.1)));
        self.tighten(result, signed(own));
        let cap = signed((-NONE, self.greatest(result, sign)));
        operands.iter().for_each(|&column| self.tighten(column, cap));
    }

    /// The box around the points, and around as much of each end piece as the bounds allow.
    fn piecewise(&mut self, result: usize, argument: usize, points: &[(f64, f64)]) {
        let last = points.len() - 1;
        let mut corners = points.to_vec();
        for (end, inner) in [(points[0], points[1]), (points[last], points[last - 1])] {
            let (run, rise) = (end.0 - inner.0, end.1 - inner.1);
            let steps_to_bound = |column: usize, from: f64, step: f64| {
                if step == 0.0 {
                    NONE
                } else {
                    (self.greatest(column, step.signum()) - step.signum() * from) / step.abs()
                }
            };
            let steps = steps_to_bound(argument, end.0, run).min(steps_to_bound(result, end.1, rise));
            if run != 0.0 && steps > 0.0 {
                let steps = steps * (1.0 + SUM_ERROR);
                corners.push((end.0 + steps * run, if rise == 0.0 { end.1 } else { end.1 + steps * rise }));
            }
        }
        let around =
            |values: &mut dyn Iterator<Item = f64>| values.map(|value| (value, value)).fold((NONE, -NONE), hull);
        self.tighten(argument, around(&mut corners.iter().map(|corner| corner.0)));
        self.tighten(result, around(&mut corners.iter().map(|corner| corner.1)));
    }
}

/// A solver may take bounds that cross by rounding for one value, anywhere between them.
pub(super) fn uncrossed((lower, upper): Interval) -> Interval {
    (lower.min(upper), lower.max(upper))
}

pub(super) fn hull(a: Interval, b: Interval) -> Interval {
    (a.0.min(b.0), a.1.max(b.1))
}

/// The most that rounding can have moved a sum of these. Short binary fractions add up exactly.
pub(super) fn error_of_sum(parts: impl Iterator<Item = f64> + Clone) -> f64 {
    let size: f64 = parts.clone().map(f64::abs).sum();
    if size < 1e12 && parts.into_iter().all(|part| (part * 1024.0).fract() == 0.0) { 0.0 } else { SUM_ERROR * size }
}

//! The way back: a value for each eliminated column, from the columns that were left at the time.

use crate::model::{Constraint, Variable};
use crate::numerics::{SUM_ERROR, tidy};

/// `column = constant + terms`.
#[derive(Clone)]
pub(super) struct Definition {
    pub column: usize,
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

impl Definition {
    /// The row solved for one of its columns, at this side.
    pub fn from_row(row: &Constraint, column: usize, side: f64) -> Self {
        let own = coefficient(&row.terms, column);
        let others = row.terms.iter().filter(|term| term.0 != column);
        Self { column, terms: others.map(|&(other, value)| (other, -value / own)).collect(), constant: side / own }
    }

    /// Ordered terms, with `factor` times its own in place of its column. `add` joins an old coefficient and a new one,
    /// and may refuse. A sum of 0 is left out.
    pub fn substituted_in(
        &self,
        terms: &[(usize, f64)],
        factor: f64,
        add: impl Fn(f64, f64) -> Option<f64>,
    ) -> Option<Vec<(usize, f64)>> {
        let mut merged = Vec::with_capacity(terms.len() + self.terms.len());
        let mut old = terms.iter().copied().filter(|term| term.0 != self.column).peekable();
        for &(column, value) in &self.terms {
            merged.extend(std::iter::from_fn(|| old.next_if(|term| term.0 < column)));
            let sum = add(old.next_if(|term| term.0 == column).map_or(0.0, |term| term.1), factor * value)?;
            merged.extend((sum != 0.0).then_some((column, sum)));
        }
        merged.extend(old);
        Some(merged)
    }

    fn value(&self, values: &[f64]) -> f64 {
        let terms = self.terms.iter().map(|&(column, value)| value * values[column]);
        let (sum, size) = sum_and_size(terms.chain([self.constant]));
        if sum.abs() <= SUM_ERROR * size { 0.0 } else { tidy(sum) }
    }
}

/// The size is the sum of the magnitudes.
fn sum_and_size(terms: impl Iterator<Item = f64>) -> (f64, f64) {
    terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
}

/// The terms are in order.
pub(super) fn coefficient(terms: &[(usize, f64)], column: usize) -> f64 {
    terms.binary_search_by_key(&column, |term| term.0).map_or(0.0, |at| terms[at].1)
}

/// What one elimination leaves to do.
#[derive(Clone)]
pub(super) enum Step {
    Defined(Definition),
    /// An integer that equals another.
    Copy {
        column: usize,
        original: usize,
    },
    /// A column in no objective, with its bounds. It takes the value nearest to 0 that meets its rows.
    Slack {
        column: usize,
        bounds: (f64, f64),
        rows: Vec<Constraint>,
    },
    /// Integers that have lost their bounds, but for the first. They take the fewest turns that meet those.
    Cycle(Vec<Member>),
}

/// An integer of a cycle, with its change in one turn and the bound that it moves away from, which may be infinite.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub column: usize,
    pub step: f64,
    pub bound: f64,
}

impl Step {
    /// Whether a solution that keeps only its integer values needs it.
    pub fn is_of_an_integer(&self) -> bool {
        matches!(self, Self::Copy { .. } | Self::Cycle(_))
    }

    /// Whether undoing it sets a column that passes a test.
    pub fn sets(&self, is_wanted: impl Fn(usize) -> bool) -> bool {
        match self {
            Self::Defined(Definition { column, .. }) | Self::Copy { column, .. } | Self::Slack { column, .. } => {
                is_wanted(*column)
            }
            Self::Cycle(members) => members.iter().any(|member| is_wanted(member.column)),
        }
    }

    /// Visits every column that it reads or sets.
    pub fn for_each_column(&mut self, mut visit: impl FnMut(&mut usize)) {
        match self {
            Self::Defined(Definition { column, terms, .. }) => {
                terms.iter_mut().map(|term| &mut term.0).chain([column]).for_each(visit)
            }
            Self::Copy { column, original } => [column, original].into_iter().for_each(visit),
            Self::Slack { column, rows, .. } => {
                visit(column);
                rows.iter_mut().flat_map(|row| &mut row.terms).for_each(|term| visit(&mut term.0));
            }
            Self::Cycle(members) => members.iter_mut().for_each(|member| visit(&mut member.column)),
        }
    }

    /// An eliminated column is still 0, and gets a value within its bounds.
    pub fn undo(&self, values: &mut [f64], variables: &[Variable]) {
        let (column, value) = match self {
            Self::Defined(definition) => (definition.column, definition.value(values)),
            Self::Copy { column, original } => (*column, values[*original]),
            Self::Slack { column, bounds, rows } => (*column, slack_value(*column, *bounds, rows, values)),
            Self::Cycle(members) => {
                let needed = members.iter().map(|own| ((own.bound - values[own.column]) / own.step).ceil());
                return turn(members, needed.filter(|turns| turns.is_finite()).reduce(f64::max).unwrap_or(0.0), values);
            }
        };
        values[column] = value.max(variables[column].lower).min(variables[column].upper);
    }

    /// Takes a solution to the copy of it that the presolved model has.
    pub fn redo(&self, values: &mut [f64]) {
        if let Self::Cycle(members) = self {
            let Member { column, step, .. } = members[0];
            turn(members, (values[column].rem_euclid(step) - values[column]) / step, values);
        }
    }
}

fn turn(members: &[Member], turns: f64, values: &mut [f64]) {
    members.iter().for_each(|member| values[member.column] += turns * member.step);
}

fn slack_value(column: usize, (mut least, mut greatest): (f64, f64), rows: &[Constraint], values: &[f64]) -> f64 {
    for row in rows {
        let own = coefficient(&row.terms, column);
        let (rest, size) = sum_and_size(row.terms.iter().map(|&(other, entry)| entry * values[other]));
        let room = |side: f64| if (side - rest).abs() <= SUM_ERROR * size { 0.0 } else { (side - rest) / own };
        least = least.max(room(row.lower).min(room(row.upper)));
        greatest = greatest.min(room(row.lower).max(room(row.upper)));
    }
    tidy(0f64.max(least).min(greatest))
}

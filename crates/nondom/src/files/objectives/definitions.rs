//! Finds the variable that an equality defines, as `total - 3 coal - wind = 0` defines `total`.

use nondom_core::{Constraint, Model};

pub(super) struct Definitions<'a> {
    model: &'a Model,
    /// For each variable, the number of rows that tie it to another.
    ties: Vec<usize>,
    is_in_objective: Vec<bool>,
}

impl<'a> Definitions<'a> {
    pub fn of(model: &'a Model) -> Self {
        let count = model.variables.len();
        let mut definitions = Self { model, ties: vec![0; count], is_in_objective: vec![false; count] };
        for row in model.constraints.iter().filter(|row| is_tie(row)) {
            let factors = row.products.iter().flat_map(|product| [product.0, product.1]);
            for column in columns(&row.terms).chain(factors) {
                definitions.ties[column] += 1;
            }
        }
        for column in model.general_constraints.iter().flat_map(|general| general.rule.variables()) {
            definitions.ties[column] += 1;
        }
        for objective in &model.objectives {
            let factors = objective.products.iter().flat_map(|product| [product.0, product.1]);
            for column in columns(&objective.terms).chain(factors) {
                definitions.is_in_objective[column] = true;
            }
        }
        definitions
    }

    /// A variable that nothing but this equality ties to the model, and that it could not do without.
    pub fn sure(&self, row: &Constraint) -> Option<usize> {
        let is_loose =
            |&column: &usize| self.ties[column] == 1 && (!self.is_in_objective[column] || self.is_free(column));
        let has_no_cap = |&column: &usize| self.model.variables[column].upper >= Model::INFINITE;
        let loose: Vec<usize> = self.unfixed(row).filter(is_loose).collect();
        let lone = lone_signs(row).into_iter().flatten().find(|column| loose.contains(column));
        let free = loose.iter().copied().find(|&column| self.is_free(column));
        free.or(lone).or(loose.iter().copied().find(has_no_cap))
    }

    /// A variable that this equality looks to define, though it has other uses.
    pub fn likely(&self, row: &Constraint) -> Option<usize> {
        let free = self.unfixed(row).find(|&column| self.is_free(column));
        let lone = lone_signs(row);
        free.or_else(|| self.unfixed(row).find(|&column| row.lower == 0.0 && lone.contains(&Some(column))))
    }

    pub fn is_in_objective(&self, column: usize) -> bool {
        self.is_in_objective[column]
    }

    /// Whether the row has the form `variable = sum`, with no more than a constant beside it.
    pub fn is_plain(&self, row: &Constraint, column: usize) -> bool {
        let has_unit = row.terms.iter().any(|&(own, value)| own == column && value.abs() == 1.0);
        has_unit && (self.is_free(column) || has_lone_sign(row, column))
    }

    fn is_free(&self, column: usize) -> bool {
        let variable = &self.model.variables[column];
        variable.lower <= -Model::INFINITE && variable.upper >= Model::INFINITE
    }

    /// None, unless the row is an equality among variables.
    fn unfixed(&self, row: &Constraint) -> impl Iterator<Item = usize> {
        let terms = if row.lower == row.upper && is_tie(row) { &row.terms[..] } else { &[] };
        columns(terms).filter(|&column| self.model.variables[column].lower != self.model.variables[column].upper)
    }
}

/// A row with one variable is only a bound.
fn is_tie(row: &Constraint) -> bool {
    columns(&row.terms).nth(1).is_some() || !row.products.is_empty()
}

fn columns(terms: &[(usize, f64)]) -> impl Iterator<Item = usize> {
    terms.iter().filter(|term| term.1 != 0.0).map(|term| term.0)
}

/// Whether the variable is alone on its side of the row, once all coefficients are positive.
pub(super) fn has_lone_sign(row: &Constraint, column: usize) -> bool {
    lone_signs(row).contains(&Some(column))
}

/// The only variable with a positive coefficient, and the only one with a negative one.
fn lone_signs(row: &Constraint) -> [Option<usize>; 2] {
    [1.0, -1.0].map(|sign| {
        let mut side = row.terms.iter().filter(|term| term.1 * sign > 0.0);
        let first = side.next()?;
        side.next().is_none().then_some(first.0)
    })
}

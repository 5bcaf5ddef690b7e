//! A sparse sum of terms that knows how much rounding may have changed each of them.

/// A term this small beside what went into it has cancelled. To drop it is to change the last digit of the data.
const CANCELLED: f64 = 8.0 * f64::EPSILON;

#[derive(Default)]
pub(super) struct Sum {
    /// For each variable, its coefficient and the sum of the magnitudes of what was added to that.
    entries: Vec<(f64, f64)>,
    variables: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Term {
    pub variable: usize,
    pub coefficient: f64,
    pub size: f64,
}

impl Sum {
    pub fn new(variables: usize) -> Self {
        Self { entries: vec![(0.0, 0.0); variables], variables: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.variables.drain(..).for_each(|variable| self.entries[variable] = (0.0, 0.0));
    }

    #[inline]
    pub fn add(&mut self, variable: usize, coefficient: f64) {
        let entry = &mut self.entries[variable];
        if entry.1 == 0.0 && coefficient != 0.0 {
            self.variables.push(variable);
        }
        *entry = (entry.0 + coefficient, entry.1 + coefficient.abs());
    }

    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// Those that have not cancelled.
    pub fn terms(&self) -> impl Iterator<Item = Term> + Clone {
        let terms = self.variables.iter().map(|&variable| {
            let (coefficient, size) = self.entries[variable];
            Term { variable, coefficient, size }
        });
        terms.filter(|term| term.coefficient.abs() > CANCELLED * term.size)
    }
}

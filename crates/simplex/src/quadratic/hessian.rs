//! The second derivatives of a quadratic objective.

/// A symmetric matrix H, for the objective `x'Hx / 2`.
#[derive(Default)]
pub struct Hessian {
    /// Where each column starts, and where the last one ends.
    starts: Vec<usize>,
    /// They rise within a column.
    rows: Vec<u32>,
    values: Vec<f64>,
    diagonal: Vec<f64>,
}

impl Hessian {
    /// That of a sum of products of two columns. Each pair comes once and in order, with its lesser index first.
    pub fn of_products(size: usize, products: impl Iterator<Item = (usize, usize, f64)> + Clone) -> Self {
        let mut starts = vec![0; size + 1];
        for (a, b, _) in products.clone() {
            starts[a + 1] += 1;
            starts[b + 1] += usize::from(a != b);
        }
        (0..size).for_each(|column| starts[column + 1] += starts[column]);
        let (mut rows, mut values) = (vec![0; starts[size]], vec![0.0; starts[size]]);
        let (mut next, mut diagonal) = (starts.clone(), vec![0.0; size]);
        let mut put = |column: usize, row: usize, value: f64| {
            (rows[next[column]], values[next[column]]) = (row as u32, value);
            next[column] += 1;
        };
        for (a, b, value) in products {
            if a == b {
                diagonal[a] = 2.0 * value;
                put(a, a, 2.0 * value);
            } else {
                put(a, b, value);
                put(b, a, value);
            }
        }
        Self { starts, rows, values, diagonal }
    }

    pub(crate) fn diagonal(&self) -> &[f64] {
        &self.diagonal
    }

    /// The rows and values of a column's entries.
    pub(crate) fn column(&self, column: usize) -> impl ExactSizeIterator<Item = (usize, f64)> {
        let places = self.starts[column]..self.starts[column + 1];
        self.rows[places.clone()].iter().map(|&row| row as usize).zip(self.values[places].iter().copied())
    }

    /// `H * vector`.
    pub(crate) fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; vector.len()];
        for (column, &factor) in vector.iter().enumerate().filter(|own| *own.1 != 0.0) {
            self.column(column).for_each(|(row, value)| product[row] += factor * value);
        }
        product
    }
}

//! A program in the arrays that CBC and Clp load.

use std::ffi::c_int;

use nondom_core::oracle::Mirror;

/// The matrix, by columns.
pub(crate) struct Matrix {
    pub starts: Vec<c_int>,
    pub rows: Vec<c_int>,
    pub values: Vec<f64>,
}

impl Matrix {
    pub fn of(program: &Mirror) -> Self {
        let mut columns = vec![Vec::new(); program.columns.len()];
        for (index, row) in program.rows.iter().enumerate() {
            row.terms.iter().for_each(|&(column, value)| columns[column].push((index as c_int, value)));
        }
        let ends = columns.iter().scan(0, |end, column| {
            *end += column.len() as c_int;
            Some(*end)
        });
        let (rows, values) = columns.iter().flatten().copied().unzip();
        Self { starts: [0].into_iter().chain(ends).collect(), rows, values }
    }
}

/// All lower and upper bounds, with COIN-OR's largest double for infinity.
pub(crate) struct Sides {
    pub columns: (Vec<f64>, Vec<f64>),
    pub rows: (Vec<f64>, Vec<f64>),
}

impl Sides {
    pub fn of(program: &Mirror) -> Self {
        let finite = |lower: f64, upper: f64| (lower.max(f64::MIN), upper.min(f64::MAX));
        Self {
            columns: program.columns.iter().map(|column| finite(column.lower, column.upper)).unzip(),
            rows: program.rows.iter().map(|row| finite(row.lower, row.upper)).unzip(),
        }
    }
}

//! The quadratic terms of an objective, from NumPy's arrays and back.

use nondom::Product;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::arrays::{Indices, Numbers, same_lengths};
use crate::errors::InputError;

/// Some of the terms. `_products.py` has a class for each kind.
#[derive(FromPyObject)]
pub enum Part<'py> {
    /// Columns, and the square matrix Q of x'Qx over them, row by row.
    Block(Indices<'py>, PyReadonlyArray2<'py, f64>),
    /// The two columns and the coefficient of each product.
    Pairs(Indices<'py>, Indices<'py>, Numbers<'py>),
}

/// The two columns and the coefficient of each product.
pub type Table<'py> = (Bound<'py, PyArray1<i64>>, Bound<'py, PyArray1<i64>>, Bound<'py, PyArray1<f64>>);

/// Each pair comes once, with its lesser column first, and in order.
pub fn sum_of(parts: &[Part<'_>]) -> PyResult<Vec<Product>> {
    let mut products = Vec::new();
    for part in parts {
        match part {
            Part::Block(columns, matrix) => {
                same_lengths("products", &[columns.len(), matrix.shape()[0], matrix.shape()[1]])?;
                if !matrix.is_c_contiguous() {
                    return Err(InputError::new_err("a matrix of products must be stored row by row"));
                }
                add_block(&mut products, columns.as_slice()?, matrix.as_slice()?);
            }
            Part::Pairs(first, second, values) => {
                same_lengths("products", &[first.len(), second.len(), values.len()])?;
                let entries = first.as_slice()?.iter().zip(second.as_slice()?).zip(values.as_slice()?);
                products.extend(entries.map(|((&first, &second), &value)| product(first, second, value)));
            }
        }
    }
    // One block over rising columns, which is the usual and the largest case, is in order already.
    if !products.is_sorted_by(|earlier, later| pair(earlier) < pair(later)) {
        products.sort_by_key(pair);
        products.dedup_by(|later, kept| {
            let is_repeat = pair(later) == pair(kept);
            kept.2 += if is_repeat { later.2 } else { 0.0 };
            is_repeat
        });
    }
    products.retain(|own| own.2 != 0.0);
    Ok(products)
}

pub fn table<'py>(py: Python<'py>, products: &[Product]) -> Table<'py> {
    let (first, second, values): (Vec<_>, Vec<_>, Vec<_>) =
        products.iter().map(|&(first, second, value)| (first as i64, second as i64, value)).collect();
    (first.into_pyarray(py), second.into_pyarray(py), values.into_pyarray(py))
}

/// The matrix need not be symmetric: the two entries of a pair add up.
fn add_block(products: &mut Vec<Product>, columns: &[i64], matrix: &[f64]) {
    let size = columns.len();
    products.reserve(size * (size + 1) / 2);
    for row in 0..size {
        for other in row..size {
            let mirrored = if other == row { 0.0 } else { matrix[other * size + row] };
            let value = matrix[row * size + other] + mirrored;
            if value != 0.0 {
                products.push(product(columns[row], columns[other], value));
            }
        }
    }
}

/// A negative column becomes a huge one, which the model's validation refuses.
fn product(first: i64, second: i64, value: f64) -> Product {
    let (first, second) = (first as usize, second as usize);
    (first.min(second), first.max(second), value)
}

fn pair(product: &Product) -> (usize, usize) {
    (product.0, product.1)
}

//! NumPy's arrays, as the module takes them.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::errors::InputError;

pub type Numbers<'py> = PyReadonlyArray1<'py, f64>;
pub type Indices<'py> = PyReadonlyArray1<'py, i64>;

pub fn same_lengths(what: &str, lengths: &[usize]) -> PyResult<()> {
    if lengths.iter().all(|&length| length == lengths[0]) {
        return Ok(());
    }
    Err(InputError::new_err(format!("the arrays of the {what} differ in length: {lengths:?}")))
}

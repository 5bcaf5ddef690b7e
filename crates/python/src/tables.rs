//! What the solver's tables look like to Python.

use nondom::{Quantity, Rate, Unit, View};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

/// Row by row.
pub type Table<'py> = Bound<'py, PyArray1<f64>>;

/// A name, terms and a constant.
pub type Sum = (String, Vec<(usize, f64)>, f64);

/// An objective, its unit, and that unit's size.
pub type Units = Vec<(String, String, f64)>;

pub fn table(py: Python<'_>, rows: Vec<Vec<f64>>) -> Table<'_> {
    rows.concat().into_pyarray(py)
}

/// The columns are those of the command's CSV.
pub fn rates_table<'py>(py: Python<'py>, rates: &[Rate]) -> Table<'py> {
    let row =
        |own: &Rate| [own.is_jump.into(), own.from[0], own.from[1], own.to[0], own.to[1], own.rate, own.proven.into()];
    rates.iter().flat_map(row).collect::<Vec<f64>>().into_pyarray(py)
}

pub fn quantities(sums: Vec<Sum>) -> Vec<Quantity> {
    sums.into_iter().map(|(name, terms, constant)| Quantity::new(name, terms, constant)).collect()
}

pub fn sums(quantities: Vec<Quantity>) -> Vec<Sum> {
    quantities.into_iter().map(|own| (own.name, own.terms, own.constant)).collect()
}

pub fn view_in(units: Units) -> View {
    let mut view = View::default();
    view.units = units.into_iter().map(|(objective, name, size)| Unit::new(objective, name, size)).collect();
    view
}

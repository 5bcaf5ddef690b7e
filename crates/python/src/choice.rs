//! One point of a front, and its duals.

use nondom::command::options::{Prices, Ranges, Weights};
use nondom::{DualSide, ObjectiveRange, Preference};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::keywords;
use crate::program::Program;

/// A choice in the solver's own form.
#[pyclass(frozen, module = "nondom._core")]
pub struct Point(pub nondom::Choice);

#[pymethods]
impl Point {
    #[getter]
    fn z(&self) -> &[f64] {
        &self.0.z
    }

    #[getter]
    fn piece(&self) -> usize {
        self.0.piece
    }

    #[getter]
    fn attained(&self) -> bool {
        self.0.attained
    }

    #[getter]
    fn proven(&self) -> bool {
        self.0.proven
    }

    #[getter]
    fn bound(&self) -> Option<f64> {
        self.0.bound
    }

    #[getter]
    fn is_whole(&self) -> bool {
        self.0.solution.is_whole()
    }

    /// The values of the first so many variables.
    fn values<'py>(&self, py: Python<'py>, count: usize) -> Bound<'py, PyArray1<f64>> {
        let mut values = vec![0.0; count];
        self.0.solution.nonzeros().filter(|own| own.0 < count).for_each(|(column, value)| values[column] = value);
        values.into_pyarray(py)
    }
}

/// What the arguments of `pick` ask for.
#[pyclass(frozen, module = "nondom._core")]
pub struct Wish {
    pub bounds: Vec<ObjectiveRange>,
    pub preference: Preference,
}

#[pymethods]
impl Wish {
    /// Python has checked that there is at most one preference.
    #[new]
    #[pyo3(signature = (bounds, best = None, weights = None, price = None, piece = None))]
    fn new(
        bounds: &Bound<'_, PyAny>,
        best: Option<String>,
        weights: Option<&Bound<'_, PyAny>>,
        price: Option<&Bound<'_, PyAny>>,
        piece: Option<usize>,
    ) -> PyResult<Self> {
        let Ranges(bounds) = keywords::read("where", bounds)?;
        let weights = weights.map(|own| keywords::read("weights", own).map(|Weights(own)| Preference::Weights(own)));
        let price = price.map(|own| keywords::read("price", own).map(|Prices(own)| Preference::Price(own)));
        let given = weights.or(price).transpose()?.or(best.map(Preference::Best)).or(piece.map(Preference::Piece));
        Ok(Self { bounds, preference: given.unwrap_or(Preference::Knee) })
    }
}

/// The duals at a point.
#[pyclass(frozen, module = "nondom._core")]
pub struct Duals(pub nondom::Duals);

#[pymethods]
impl Duals {
    #[getter]
    fn rows<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_slice(py, &self.0.rows)
    }

    #[getter]
    fn caps(&self) -> &[f64] {
        &self.0.caps
    }

    #[getter]
    fn reduced_costs<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_slice(py, &self.0.reduced_costs)
    }

    #[getter]
    fn side(&self) -> Option<&'static str> {
        self.0.side.map(DualSide::name)
    }

    /// Those of the caps, and then of the rows.
    fn names(&self, program: &Program) -> Vec<String> {
        self.0.by_name(&program.0).into_iter().map(|own| own.0).collect()
    }
}

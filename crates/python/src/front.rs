//! A result: its numbers as arrays, its files, and the choice of a point.

use std::io::{self, Write};
use std::path::PathBuf;

use nondom::command::options::{Ranges, Weights};
use nondom::formats::open_sides_text;
use nondom::{Choice, Content, ObjectiveRange, Preference, Sense, Solution, Solver, StopCause};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::errors::{InputError, raised};
use crate::keywords;
use crate::program::Program;

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// The objectives' values row by row; and for each row its piece, whether it is open, and whether it is proven.
type Vertices<'py> = (Array<'py, f64>, Array<'py, i64>, Array<'py, bool>, Array<'py, bool>);

/// The objectives, the variables, the piece, whether the point is attained, whether it is proven, and its bound.
pub type Picked<'py> = (Vec<f64>, Array<'py, f64>, usize, bool, bool, Option<f64>);

/// A result in the solver's own form.
#[pyclass(frozen, module = "nondom._core")]
pub struct Front(pub nondom::Front);

#[pymethods]
impl Front {
    /// From the bytes of a JSON result. If there are `packed` solutions, those in the JSON are empty.
    #[new]
    #[pyo3(signature = (json, packed = None))]
    fn new(py: Python<'_>, json: &[u8], packed: Option<&[u8]>) -> PyResult<Self> {
        let mut front = py.detach(|| nondom::read_front_from(json, "the pickled result")).map_err(raised)?;
        if let Some(packed) = packed {
            py.detach(|| unpack(&mut front, packed))
                .ok_or_else(|| InputError::new_err("the pickled result is damaged"))?;
        }
        Ok(Self(front))
    }

    /// A pickle holds the JSON result, with its solutions packed as in a checkpoint. So every later release opens it.
    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyBytes>)> {
        let (mut bare, mut packed) = (self.0.clone(), Vec::new());
        py.detach(|| Solution::pack(&self.0.solutions, &mut packed));
        for solution in &mut bare.solutions {
            *solution = if solution.is_whole() { Solution::new([]) } else { Solution::of_integers([]) };
        }
        Ok((PyBytes::new(py, &Self(bare).written(py, nondom::formats::write_json)?), PyBytes::new(py, &packed)))
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        py.detach(|| nondom::read_front(path)).map(Self).map_err(raised)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| nondom::save_front(&self.0, path)).map_err(raised)
    }

    fn html(&self, py: Python<'_>) -> PyResult<String> {
        Ok(String::from_utf8_lossy(&self.written(py, nondom::write_html)?).into_owned())
    }

    #[getter]
    fn status(&self) -> &'static str {
        self.0.status.name()
    }

    #[getter]
    fn content(&self) -> &'static str {
        match self.0.content {
            Content::ExtremePoints(_) => "extreme points",
            Content::IdealAndNadir => "ideal and nadir",
            Content::Optimum(_) | Content::Lexicographic(_) => "optimum",
            _ => "front",
        }
    }

    #[getter]
    fn gap(&self) -> Option<f64> {
        self.0.gap
    }

    #[getter]
    fn absolute_gap(&self) -> Option<Vec<f64>> {
        self.0.absolute_gap.clone()
    }

    #[getter]
    fn stop_cause(&self) -> Option<(&'static str, String)> {
        self.0.stop_cause.as_ref().map(cause_of)
    }

    #[getter]
    fn unbounded_objective(&self) -> Option<usize> {
        self.0.unbounded_objective
    }

    #[getter]
    fn fingerprint(&self) -> &str {
        &self.0.fingerprint
    }

    /// Each name, with whether it is maximised.
    #[getter]
    fn objectives(&self) -> Vec<(&str, bool)> {
        self.0.objectives.iter().map(|axis| (axis.name.as_str(), axis.sense == Sense::Max)).collect()
    }

    #[getter]
    fn variables(&self) -> &[String] {
        &self.0.variables
    }

    #[getter]
    fn lower_bound(&self) -> &[Vec<Vec<f64>>] {
        &self.0.lower_bound
    }

    #[getter]
    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (stats, fields) = (&self.0.stats, PyDict::new(py));
        fields.set_item("backend", &stats.backend)?;
        fields.set_item("algorithm", &stats.algorithm)?;
        fields.set_item("seconds", stats.seconds)?;
        fields.set_item("milp_solves", stats.milp_solves)?;
        fields.set_item("lp_solves", stats.lp_solves)?;
        fields.set_item("nodes", stats.nodes)?;
        fields.set_item("pivots", stats.pivots)?;
        Ok(fields)
    }

    fn vertices<'py>(&self, py: Python<'py>) -> Vertices<'py> {
        let (mut values, mut numbers, mut open, mut proven) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (number, piece) in (0..).zip(&self.0.pieces) {
            for vertex in &piece.vertices {
                values.extend(&vertex.z);
                numbers.push(number);
                open.push(vertex.open);
                proven.push(piece.proven);
            }
        }
        (values.into_pyarray(py), numbers.into_pyarray(py), open.into_pyarray(py), proven.into_pyarray(py))
    }

    /// For each vertex; `None` if no piece has an open side.
    fn open_sides(&self) -> Option<Vec<String>> {
        let pieces = &self.0.pieces;
        let texts =
            pieces.iter().flat_map(|piece| piece.vertices.iter().map(move |vertex| open_sides_text(piece, vertex)));
        pieces.iter().any(|piece| !piece.minus.is_empty()).then(|| texts.collect())
    }

    /// `None` if no point meets the bounds. The program is needed only if the point's solution was not kept.
    fn pick<'py>(
        &self,
        py: Python<'py>,
        bounds: &Bound<'py, PyAny>,
        best: Option<String>,
        weights: Option<&Bound<'py, PyAny>>,
        program: Option<&Program>,
    ) -> PyResult<Option<Picked<'py>>> {
        let (bounds, preference) = wishes(bounds, best, weights)?;
        let choice = py.detach(|| self.0.pick(&bounds, &preference)).map_err(raised)?;
        let Some(mut choice) = choice else { return Ok(None) };
        if !choice.solution.is_whole() {
            let lacks = "the front kept only the integer values of this point; call attach() with its model first";
            let program = program.ok_or_else(|| InputError::new_err(lacks))?;
            choice = py.detach(|| Solver::new().recompute(&program.0, &self.0, &choice)).map_err(raised)?;
        }
        Ok(Some(self.picked(py, choice)))
    }
}

impl Front {
    pub fn picked<'py>(&self, py: Python<'py>, choice: Choice) -> Picked<'py> {
        let mut values = vec![0.0; self.0.variables.len()];
        choice.solution.nonzeros().for_each(|(column, value)| values[column] = value);
        (choice.z, values.into_pyarray(py), choice.piece, choice.attained, choice.proven, choice.bound)
    }

    fn written(
        &self,
        py: Python<'_>,
        write: fn(&nondom::Front, &mut dyn Write) -> io::Result<()>,
    ) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        py.detach(|| write(&self.0, &mut bytes))?;
        Ok(bytes)
    }
}

fn unpack(front: &mut nondom::Front, mut packed: &[u8]) -> Option<()> {
    let solutions = Solution::unpack(&mut packed).filter(|solutions| solutions.len() == front.solutions.len())?;
    for (empty, values) in front.solutions.iter_mut().zip(solutions) {
        *empty = if empty.is_whole() { values } else { Solution::of_integers(values.nonzeros()) };
    }
    front.validate().ok()
}

/// The bounds and the preference that the arguments of `pick` stand for.
pub fn wishes(
    bounds: &Bound<'_, PyAny>,
    best: Option<String>,
    weights: Option<&Bound<'_, PyAny>>,
) -> PyResult<(Vec<ObjectiveRange>, Preference)> {
    let Ranges(bounds) = keywords::read("where", bounds)?;
    let weights = weights.map(|weights| keywords::read("weights", weights)).transpose()?;
    let weights = weights.map(|Weights(weights)| weights);
    Ok((bounds, best.map(Preference::Best).or(weights.map(Preference::Weights)).unwrap_or(Preference::Knee)))
}

/// Its word in a JSON result, and its message.
pub fn cause_of(cause: &StopCause) -> (&'static str, String) {
    (nondom::formats::stop_word(cause), cause.to_string())
}

/// Joins the results of all shards.
#[pyfunction]
pub fn merge(py: Python<'_>, shards: Vec<PyRef<'_, Front>>) -> PyResult<Front> {
    let named = (1..).zip(&shards).map(|(number, front): (u32, _)| (format!("result {number}"), front.0.clone()));
    let named = named.collect();
    py.detach(|| nondom::merge(named)).map(Front).map_err(raised)
}

/// Fails now if a front could not be saved there later.
#[pyfunction]
pub fn check_front_path(path: PathBuf) -> PyResult<()> {
    nondom::check_front_path(path).map_err(raised)
}

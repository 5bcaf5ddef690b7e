//! A result: its numbers as arrays, its files, and the questions that need no model.

use std::io::{self, Write};
use std::path::PathBuf;

use nondom::formats::open_sides_text;
use nondom::{Content, Quantity, Scoring, Sense, Solution, Steps, StopCause};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::choice::{Point, Wish};
use crate::errors::{InputError, in_keywords, raised};
use crate::tables::{Sum, Table, Units, quantities, rates_table, sums, table, view_in};

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// The objectives' values row by row; and for each row its piece, whether it is open, and whether it is proven.
type Vertices<'py> = (Array<'py, f64>, Array<'py, i64>, Array<'py, bool>, Array<'py, bool>);

/// Each curve with its label, and the title of each axis.
type Curves = (Vec<(Option<String>, Front)>, Vec<String>);

/// The four indicators, the rows that lie beyond the front, and the reference.
type Scored = ((f64, f64, f64, f64), Vec<usize>, Vec<f64>);

/// The ranges, whether every point has a plan, and each facet's coefficients and side.
type Space<'py> = (Vec<(f64, f64)>, bool, Table<'py>);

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
            *solution = solution.with_values(Solution::default());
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
            Content::Alternatives(_) => "alternatives",
            Content::DistinctPlans(_) => "distinct plans",
            _ => "front",
        }
    }

    fn space<'py>(&self, py: Python<'py>) -> Option<Space<'py>> {
        let Content::Alternatives(space) = &self.0.content else { return None };
        let facets = space.facets.iter().map(|facet| [&facet.a[1..], &[facet.b]].concat());
        Some((space.ranges.clone(), space.is_reachable, table(py, facets.collect())))
    }

    /// Of distinct plans: their distances, and whether they are all.
    fn plans(&self) -> Option<(Vec<usize>, bool)> {
        let Content::DistinctPlans(plans) = &self.0.content else { return None };
        Some((plans.distances.clone(), plans.is_all))
    }

    /// The first objective's best value, and its range.
    fn slack(&self) -> (Option<f64>, (f64, f64)) {
        let axis = &self.0.objectives[0];
        (axis.within.and_then(|within| within.best), axis.range)
    }

    /// The pieces around the hull of two objectives.
    fn outline(&self, x: &str, y: &str) -> PyResult<Vec<usize>> {
        let [x, y] = [x, y].map(|name| self.0.objective_named(name).map_err(raised));
        Ok(self.0.outline_of(x?, y?))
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

    /// For each piece, the objectives at its middle; `None` unless the front has arcs.
    fn middles<'py>(&self, py: Python<'py>) -> Option<Bound<'py, numpy::PyArray1<f64>>> {
        let values = self.0.pieces.iter().flat_map(|piece| piece.middles.first().unwrap_or(&piece.vertices[0].z));
        self.0.has_arcs().then(|| values.copied().collect::<Vec<f64>>().into_pyarray(py))
    }

    /// For each vertex; `None` if no piece has an open side.
    fn open_sides(&self) -> Option<Vec<String>> {
        let pieces = &self.0.pieces;
        let texts =
            pieces.iter().flat_map(|piece| piece.vertices.iter().map(move |vertex| open_sides_text(piece, vertex)));
        pieces.iter().any(|piece| !piece.minus.is_empty()).then(|| texts.collect())
    }

    /// `None` if no point meets the bounds.
    fn pick(&self, py: Python<'_>, wish: &Wish) -> PyResult<Option<Point>> {
        Ok(py.detach(|| self.0.pick(&wish.bounds, &wish.preference)).map_err(raised)?.map(Point))
    }

    #[getter]
    fn piece_count(&self) -> usize {
        self.0.pieces.len()
    }

    #[getter]
    fn integers(&self) -> &[usize] {
        &self.0.integers
    }

    fn integer_solutions(&self) -> Vec<usize> {
        self.0.integer_solutions()
    }

    #[getter]
    fn tracked(&self) -> &[String] {
        &self.0.tracked
    }

    fn tracked_values<'py>(&self, py: Python<'py>) -> Table<'py> {
        let vertices = self.0.pieces.iter().flat_map(|piece| &piece.vertices);
        table(py, vertices.map(|vertex| self.0.solutions[vertex.solution].tracked().into()).collect())
    }

    /// The variables that fit a pattern.
    fn quantities(&self, pattern: &str) -> Vec<Sum> {
        sums(Quantity::of_variables(self.0.variables.iter(), pattern))
    }

    /// `None` if that needs a solution which was not kept.
    fn evaluate<'py>(&self, py: Python<'py>, sums: Vec<Sum>) -> PyResult<Option<Table<'py>>> {
        Ok(py.detach(|| self.0.evaluate(&quantities(sums))).map_err(raised)?.map(|rows| table(py, rows)))
    }

    fn rates<'py>(&self, py: Python<'py>, first: &str, second: &str, wish: &Wish) -> PyResult<Table<'py>> {
        Ok(rates_table(py, &py.detach(|| self.0.rates(first, second, &wish.bounds)).map_err(raised)?))
    }

    /// The rates to draw, the titles of the axes, and whether the upright one is logarithmic.
    fn steps<'py>(
        &self,
        py: Python<'py>,
        names: (String, String),
        wish: &Wish,
        units: Units,
    ) -> PyResult<(Table<'py>, [String; 2], bool)> {
        let steps = Steps::new(&self.0, [&names.0, &names.1], &wish.bounds, &view_in(units)).map_err(raised)?;
        Ok((rates_table(py, &steps.rates), steps.titles, steps.is_logarithmic))
    }

    fn curves(
        &self,
        py: Python<'_>,
        axes: Option<(String, String)>,
        levels: Option<(String, Vec<f64>)>,
        units: Units,
    ) -> PyResult<Curves> {
        let mut view = view_in(units);
        (view.axes, view.levels) = (axes.map(<[String; 2]>::from), levels);
        let curves = py.detach(|| view.curves(&self.0)).map_err(raised)?;
        let titles = curves[0].1.objectives.iter().map(|axis| view.title(&axis.name, axis.sense)).collect();
        Ok((curves.into_iter().map(|(label, curve)| (label, Self(curve))).collect(), titles))
    }

    fn hypervolume(&self, py: Python<'_>, reference: Option<Vec<f64>>) -> PyResult<f64> {
        py.detach(|| self.0.hypervolume(reference.as_deref())).map_err(raised)
    }

    fn sample<'py>(&self, py: Python<'py>, count: usize) -> PyResult<Table<'py>> {
        Ok(table(py, py.detach(|| self.0.sample(count)).map_err(raised)?))
    }

    fn read_points<'py>(&self, py: Python<'py>, path: PathBuf) -> PyResult<Table<'py>> {
        Ok(table(py, nondom::read_points(path, &self.0).map_err(raised)?))
    }

    /// The points come row by row.
    fn score(
        &self,
        py: Python<'_>,
        points: PyReadonlyArray1<'_, f64>,
        reference: Option<Vec<f64>>,
        is_scaled: bool,
    ) -> PyResult<Scored> {
        let points: Vec<Vec<f64>> = points.as_slice()?.chunks(self.0.objectives.len()).map(Vec::from).collect();
        let mut scoring = Scoring::default();
        (scoring.reference, scoring.is_scaled) = (reference, is_scaled);
        let own = py.detach(|| self.0.score(&points, &scoring)).map_err(raised)?;
        Ok(((own.hypervolume_ratio, own.igd, own.igd_plus, own.epsilon), own.beyond, own.reference))
    }
}

impl Front {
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
        *empty = empty.with_values(values);
    }
    front.validate().ok()
}

/// Its word in a JSON result, and its message.
pub fn cause_of(cause: &StopCause) -> (&'static str, String) {
    (nondom::formats::stop_word(cause), in_keywords(&cause.to_string()))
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

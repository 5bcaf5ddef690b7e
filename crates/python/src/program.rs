//! A model, from arrays or from the text of a file.

use nondom::{Constraint, Format, Model, ModelFile, ModelReader, Objective, Rule, Sense, Variable};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::arrays::{Indices, Numbers, same_lengths};
use crate::errors::{InputError, in_keywords, raised};
use crate::general;
use crate::products::{self, Part, Table};
use crate::tables::{Sum, sums};

/// A name, whether it is maximised, a coefficient for each variable, quadratic terms, and a constant. In place of the
/// coefficients it may take a row's terms, which are then divided by a scale.
type DenseObjective<'py> = (String, bool, Numbers<'py>, Vec<Part<'py>>, f64, Option<(usize, f64)>);

/// Lower and upper bounds, and for each variable its `integrality` as in SciPy.
type Columns = (Vec<f64>, Vec<f64>, Vec<i64>);

/// Names and bounds, and a matrix in CSR form.
type Rows<'a> = (Vec<&'a str>, Vec<f64>, Vec<f64>, (Vec<usize>, Vec<usize>, Vec<f64>));

/// For alternatives: the objective, whether it is maximised, and the quantities. Each has a new name, and one in the file.
type Near = (Option<(String, String)>, Option<bool>, Vec<(String, String)>);

/// A model in the solver's own form.
#[pyclass(frozen, module = "nondom._core")]
pub struct Program(pub Model);

#[pymethods]
impl Program {
    /// The variables are names, bounds and integrality. The rows are names and bounds, with a matrix in CSR form.
    #[staticmethod]
    fn from_arrays(
        name: String,
        variables: (Vec<String>, Numbers<'_>, Numbers<'_>, PyReadonlyArray1<'_, bool>),
        rows: (Vec<String>, Numbers<'_>, Numbers<'_>),
        matrix: (Indices<'_>, Indices<'_>, Numbers<'_>),
        objectives: Vec<DenseObjective<'_>>,
        generals: Vec<general::Stated>,
    ) -> PyResult<Self> {
        let mut model = Model::default();
        model.name = name;
        let (names, lower, upper, integer) = variables;
        let (lower, upper, integer) = (lower.as_slice()?, upper.as_slice()?, integer.as_slice()?);
        same_lengths("variables", &[names.len(), lower.len(), upper.len(), integer.len()])?;
        for (column, name) in names.into_iter().enumerate() {
            let new = if integer[column] { Variable::integer } else { Variable::continuous };
            model.variables.push(new(name, lower[column], upper[column]));
        }

        let (names, lower, upper) = rows;
        let (lower, upper) = (lower.as_slice()?, upper.as_slice()?);
        let (starts, columns, values) = (matrix.0.as_slice()?, matrix.1.as_slice()?, matrix.2.as_slice()?);
        same_lengths("rows", &[names.len(), lower.len(), upper.len(), starts.len().saturating_sub(1)])?;
        for (row, name) in names.into_iter().enumerate() {
            let span = starts[row] as usize..starts[row + 1] as usize;
            let Some((columns, values)) = columns.get(span.clone()).zip(values.get(span)) else {
                return Err(InputError::new_err(format!("the row `{name}` lies outside the matrix")));
            };
            let terms = columns.iter().map(|&column| column as usize).zip(values.iter().copied());
            model.constraints.push(Constraint::new(name, lower[row], terms.collect(), upper[row]));
        }

        let mut rows_taken = Vec::new();
        for (name, is_maximised, costs, parts, constant, row) in objectives {
            rows_taken.extend(row.map(|row| (model.objectives.len(), row)));
            let terms = costs.as_slice()?.iter().copied().enumerate().filter(|term| term.1 != 0.0);
            let mut objective = Objective::new(name, sense_of(is_maximised), terms.collect());
            objective.products = products::sum_of(&parts)?;
            objective.constant = constant;
            model.objectives.push(objective);
        }
        generals.into_iter().try_for_each(|stated| general::add(&mut model, stated))?;
        model.validate().map_err(raised)?;
        for (objective, (row, scale)) in rows_taken {
            if row >= model.constraints.len() {
                return Err(InputError::new_err(format!("the model has no row number {row}")));
            }
            nondom::make_row_objective(&mut model, row, objective).map_err(raised)?;
            model.objectives[objective].terms.iter_mut().for_each(|term| term.1 /= scale);
        }
        Ok(Self(model))
    }

    /// Each of the `objectives` is a new name, and that of an objective, a row or a variable. `None` keeps the file's own.
    #[staticmethod]
    fn from_text(
        py: Python<'_>,
        text: &[u8],
        name: &str,
        format: Option<&str>,
        objectives: Option<Vec<(String, String)>>,
        maximised: Vec<(String, bool)>,
        near: Option<Near>,
    ) -> PyResult<Self> {
        let format = format.map(str::parse::<Format>).transpose();
        let format = format.map_err(|error| InputError::new_err(error.to_string()))?;
        let mut file = py.detach(|| read(text, name, format, objectives.as_deref())).map_err(raised)?;
        for (name, is_maximised) in maximised {
            let objective = file.model.objectives.iter_mut().find(|objective| objective.name == name);
            let unknown = || InputError::new_err(format!("sense names `{name}`, which is no objective"));
            objective.ok_or_else(unknown)?.sense = sense_of(is_maximised);
        }
        if let Some((objective, is_maximised, over)) = near {
            let (names, sources): (Vec<String>, Vec<String>) = over.into_iter().unzip();
            let (name, source) = objective.unzip();
            nondom::set_quantities(&mut file, source.as_deref(), is_maximised.map(sense_of), &sources)
                .map_err(raised)?;
            let names = [name].into_iter().chain(names.into_iter().map(Some));
            for (objective, name) in file.model.objectives.iter_mut().zip(names) {
                objective.name = name.unwrap_or(std::mem::take(&mut objective.name));
            }
        }
        Ok(Self(file.model))
    }

    #[getter]
    fn fingerprint(&self) -> String {
        self.0.fingerprint()
    }

    #[getter]
    fn objectives(&self) -> Vec<&str> {
        self.0.objectives.iter().map(|objective| objective.name.as_str()).collect()
    }

    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.0.variables.iter().map(|variable| variable.name.as_str()).collect()
    }

    /// The variables, or else the rows, that fit a pattern.
    fn quantities(&self, pattern: &str) -> PyResult<Vec<Sum>> {
        self.0.quantities(pattern).map(sums).map_err(raised)
    }

    /// Each objective's linear terms and constant, with whether it is maximised.
    fn costs(&self) -> Vec<(Sum, bool)> {
        let linear = |own: &Objective| ((own.name.clone(), own.terms.clone(), own.constant), own.sense == Sense::Max);
        self.0.objectives.iter().map(linear).collect()
    }

    /// Each objective's quadratic terms.
    fn products<'py>(&self, py: Python<'py>) -> Vec<Table<'py>> {
        self.0.objectives.iter().map(|own| products::table(py, &own.products)).collect()
    }

    fn columns(&self) -> Columns {
        let mut columns: Columns =
            self.0.variables.iter().map(|own| (own.lower, own.upper, i64::from(own.integer))).collect();
        for general in &self.0.general_constraints {
            if let Rule::SemiContinuous { variable, lower, upper } = general.rule {
                (columns.0[variable], columns.1[variable]) = (lower, upper);
                columns.2[variable] |= 2;
            }
        }
        columns
    }

    /// They are refused if they would leave a constraint out.
    fn rows(&self) -> PyResult<Rows<'_>> {
        let generals = self.0.general_constraints.iter();
        if let Some(own) = generals.into_iter().find(|own| !matches!(own.rule, Rule::SemiContinuous { .. })) {
            return Err(no_arrays(&own.name, &format!("is a constraint of the kind {}", own.rule.kind())));
        }
        let (names, lower, upper) =
            self.0.constraints.iter().map(|row| (row.name.as_str(), row.lower, row.upper)).collect();
        let mut matrix = (vec![0], Vec::new(), Vec::new());
        for row in &self.0.constraints {
            if !row.products.is_empty() {
                return Err(no_arrays(&row.name, "has quadratic terms"));
            }
            matrix.1.extend(row.terms.iter().map(|term| term.0));
            matrix.2.extend(row.terms.iter().map(|term| term.1));
            matrix.0.push(matrix.1.len());
        }
        Ok((names, lower, upper, matrix))
    }
}

fn read(
    text: &[u8],
    name: &str,
    format: Option<Format>,
    wanted: Option<&[(String, String)]>,
) -> nondom::Result<ModelFile> {
    let mut reader = format.map_or_else(ModelReader::new, |format| ModelReader::new().format(format));
    let Some(wanted) = wanted else { return reader.read_from(text, name) };
    let stated = nondom::formats::read_model(text, name, format)?.model.objectives;
    for (_, source) in wanted.iter().filter(|(_, source)| stated.iter().all(|own| own.name != *source)) {
        reader = reader.objective(source, Sense::Min);
    }
    let mut file = reader.read_from(text, name)?;
    let known = [std::mem::take(&mut file.model.objectives), stated].concat();
    for (name, source) in wanted {
        let own = known.iter().find(|own| own.name == *source);
        let mut objective = own.ok_or_else(|| nondom::ModelError::UnknownName(source.clone()))?.clone();
        objective.name.clone_from(name);
        file.model.objectives.push(objective);
    }
    Ok(file)
}

fn no_arrays(name: &str, cause: &str) -> PyErr {
    InputError::new_err(in_keywords(&format!(
        "`{name}` {cause}, which these arrays cannot hold; the model can still be solved"
    )))
}

fn sense_of(is_maximised: bool) -> Sense {
    if is_maximised { Sense::Max } else { Sense::Min }
}

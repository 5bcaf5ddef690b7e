//! One run: its options, the question, and what other threads can ask of it meanwhile.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use nondom::{BackendKind, CheckpointFile, ObjectiveRange, Progress, Question, Settings, Solver};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::backends;
use crate::errors::{InputError, OptionError, raised};
use crate::front::{Front, cause_of};
use crate::program::Program;

/// The faults, the spot checks, whether those covered everything, their backend, and what ended them early.
type Findings = (Vec<String>, u64, bool, &'static str, Option<(&'static str, String)>);

/// The options of a run, and the means to watch and stop it.
#[pyclass(frozen, module = "nondom._core")]
pub struct Run {
    settings: Settings,
    question: Question,
    backend: Option<BackendKind>,
    /// An interpreter that has gurobipy.
    python: Option<PathBuf>,
    checkpoint: Option<PathBuf>,
    checkpoint_interval: Option<Duration>,
    progress: Arc<Mutex<Progress>>,
}

#[pymethods]
impl Run {
    #[new]
    fn new(options: &Bound<'_, PyDict>, python: Option<PathBuf>) -> PyResult<Self> {
        let mut run = Self {
            settings: Settings::default(),
            question: Question::Front,
            backend: None,
            python,
            checkpoint: None,
            checkpoint_interval: None,
            progress: Arc::default(),
        };
        for (name, value) in options {
            let name: String = name.extract()?;
            run.set(&name, &value).map_err(|error| {
                let shown = value.repr().map_or_else(|_| "...".into(), |text| text.to_string());
                OptionError::new_err(format!("{name}={shown}: {}", error.value(options.py())))
            })?;
        }
        run.settings.validate().map_err(raised)?;
        let progress = run.progress.clone();
        run.settings.observer =
            Some(Arc::new(move |new| *progress.lock().unwrap_or_else(PoisonError::into_inner) = new));
        Ok(run)
    }

    /// Stops it, with a partial front.
    fn interrupt(&self) {
        self.settings.interrupt.raise();
    }

    /// The share that is proven, its pieces, and the gap if one is known.
    fn progress(&self) -> (f64, usize, Option<f64>) {
        let progress = *self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        (progress.proven, progress.pieces, progress.gap)
    }

    fn answer(&self, py: Python<'_>, program: &Program) -> PyResult<Front> {
        py.detach(|| {
            let outcome = self.solver()?.run(&program.0, &self.question).map_err(raised)?;
            if let Some(error) = outcome.checkpoint_error {
                tracing::warn!("{error}; the checkpoint lacks the end of this run, so save the front itself");
            }
            Ok(Front(outcome.front))
        })
    }

    fn verify(&self, py: Python<'_>, program: &Program, front: &Front, checks: u64) -> PyResult<Findings> {
        let outcome = py.detach(|| self.solver()?.verify(&program.0, &front.0, checks).map_err(raised))?;
        let own = &outcome.verification;
        let faults = own.faults().map(ToString::to_string).collect();
        Ok((faults, own.spot_checks, own.is_exhaustive, outcome.backend, own.stop_cause.as_ref().map(cause_of)))
    }
}

impl Run {
    /// Python has checked the names, and has brought each value into one form.
    fn set(&mut self, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let settings = &mut self.settings;
        match name {
            "algorithm" => settings.algorithm = parsed(value)?,
            "backend" => self.backend = Some(backends::kind_named(&value.extract::<String>()?)?),
            "checkpoint" => self.checkpoint = Some(value.extract()?),
            "checkpoint_interval" => self.checkpoint_interval = Some(seconds(value)?),
            "epsilon" => settings.epsilon = Some(value.extract()?),
            "eta" => settings.eta = value.extract()?,
            "feasibility_tolerance" => settings.feasibility_tolerance = value.extract()?,
            "diagram_memory" => settings.diagram_memory = value.extract()?,
            "gap" => settings.gap = value.extract()?,
            "no_presolve" => settings.presolve = !value.is_truthy()?,
            "points" => settings.points = Some(value.extract()?),
            "range" => settings.ranges = ranges(value.extract()?),
            "shard" => settings.shard = Some(parsed(value)?),
            "solutions" => settings.solutions = Some(parsed(value)?),
            "solver_options" => settings.solver_options = value.extract()?,
            "threads" => settings.threads = Some(value.extract()?),
            "time_limit" => settings.time_limit = Some(seconds(value)?),
            "tolerance" => settings.tolerance = value.extract()?,
            "without" => settings.without = value.extract()?,
            "extreme" => self.question = Question::ExtremePoints,
            "nadir" => self.question = Question::IdealAndNadir,
            "order" => self.question = Question::Lexicographic(parsed(value)?),
            "weights" => self.question = Question::Optimum(value.extract()?),
            _ => return Err(OptionError::new_err("there is no such option")),
        }
        Ok(())
    }

    fn solver(&self) -> PyResult<Solver> {
        let (solver, python) = (Solver::with_settings(self.settings.clone()), self.python.as_deref());
        let solver = match self.backend {
            Some(kind) => solver.custom_backend(backends::named(kind, python)?),
            None => solver.candidates(backends::candidates(python)),
        };
        let Some(path) = &self.checkpoint else { return Ok(solver) };
        let file = CheckpointFile::open(path).map_err(raised)?;
        Ok(solver.checkpoint(self.checkpoint_interval.into_iter().fold(file, CheckpointFile::interval)))
    }
}

pub fn ranges(bounds: Vec<(String, f64, f64)>) -> Vec<ObjectiveRange> {
    bounds.into_iter().map(|(name, lower, upper)| ObjectiveRange::new(name, lower, upper)).collect()
}

fn parsed<T: std::str::FromStr<Err: ToString>>(value: &Bound<'_, PyAny>) -> PyResult<T> {
    value.extract::<String>()?.parse().map_err(|error: T::Err| InputError::new_err(error.to_string()))
}

fn seconds(value: &Bound<'_, PyAny>) -> PyResult<Duration> {
    let seconds = Some(value.extract::<f64>()?).filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or_else(|| InputError::new_err("expected a number of seconds, 0 or more"))?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

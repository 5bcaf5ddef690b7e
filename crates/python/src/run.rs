//! One run: its options, the question, and what other threads can ask of it meanwhile.

use std::path::PathBuf;
use std::sync::Arc;

use nondom::command::options::{AlternativesGoal, ExtremeGoal, FrontGoal, Goal, NadirGoal, OptimizeGoal, Options};
use nondom::{BackendKind, CheckpointFile, Progress, Question, Settings, Solver};
use parking_lot::Mutex;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde::de::DeserializeOwned;

use crate::choice::{Duals, Point, Wish};
use crate::errors::{InputError, raised};
use crate::front::{Front, cause_of};
use crate::program::Program;
use crate::tables::{Sum, Table, quantities, table};
use crate::{backends, keywords};

/// The faults, the spot checks, whether those covered everything, their backend, and what ended them early.
type Findings = (Vec<String>, u64, bool, &'static str, Option<(&'static str, String)>);

/// The best point, if there is one, and what ended its solve early.
type Solved = (Option<Point>, Option<(&'static str, String)>);

type OpenCheckpoint = Box<dyn Fn() -> nondom::Result<Option<CheckpointFile>> + Send + Sync>;

/// The options of a run, and the means to watch and stop it.
#[pyclass(frozen, module = "nondom._core")]
pub struct Run {
    settings: Settings,
    question: Question,
    backend: Option<BackendKind>,
    /// An interpreter that has gurobipy.
    python: Option<PathBuf>,
    /// The file is read only when the run begins, which it never does here if it goes to an executor.
    open_checkpoint: OpenCheckpoint,
    progress: Arc<Mutex<Progress>>,
}

#[pymethods]
impl Run {
    /// `function` is the one that was called. Python has checked that it takes these keywords.
    #[new]
    fn new(function: &str, keywords: &Bound<'_, PyDict>, python: Option<PathBuf>) -> PyResult<Self> {
        match function {
            "solve" | "verify" | "pick" => Self::with_goal::<FrontGoal>(keywords, python),
            "extreme" => Self::with_goal::<ExtremeGoal>(keywords, python),
            "optimize" => Self::with_goal::<OptimizeGoal>(keywords, python),
            "nadir" => Self::with_goal::<NadirGoal>(keywords, python),
            "alternatives" => Self::with_goal::<AlternativesGoal>(keywords, python),
            _ => Err(InputError::new_err(format!("there is no function `{function}`"))),
        }
    }

    /// Stops it, with a partial front.
    fn interrupt(&self) {
        self.settings.interrupt.raise();
    }

    /// The share that is proven, its pieces, and the gap if one is known.
    fn progress(&self) -> (f64, usize, Option<f64>) {
        let progress = *self.progress.lock();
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

    fn pick(&self, py: Python<'_>, program: &Program, front: &Front, wish: &Wish) -> PyResult<Solved> {
        let exact = py.detach(|| {
            self.solver()?.pick_exactly(&program.0, &front.0, &wish.bounds, &wish.preference).map_err(raised)
        })?;
        Ok((exact.choice.map(Point), exact.stop_cause.as_ref().map(cause_of)))
    }

    fn recompute(&self, py: Python<'_>, program: &Program, front: &Front, point: &Point) -> PyResult<Point> {
        py.detach(|| self.solver()?.recompute(&program.0, &front.0, &point.0).map(Point).map_err(raised))
    }

    fn duals(
        &self,
        py: Python<'_>,
        program: &Program,
        front: &Front,
        point: &Point,
        objective: &str,
    ) -> PyResult<Duals> {
        py.detach(|| self.solver()?.duals(&program.0, &front.0, &point.0, objective).map(Duals).map_err(raised))
    }

    fn evaluate<'py>(&self, py: Python<'py>, program: &Program, front: &Front, sums: Vec<Sum>) -> PyResult<Table<'py>> {
        let rows = py.detach(|| self.solver()?.evaluate(&program.0, &front.0, &quantities(sums)).map_err(raised))?;
        Ok(table(py, rows))
    }

    fn verify(&self, py: Python<'_>, program: &Program, front: &Front, checks: u64) -> PyResult<Findings> {
        let outcome = py.detach(|| self.solver()?.verify(&program.0, &front.0, checks).map_err(raised))?;
        let own = &outcome.verification;
        let faults = own.faults().map(ToString::to_string).collect();
        Ok((faults, own.spot_checks, own.is_exhaustive, outcome.backend, own.stop_cause.as_ref().map(cause_of)))
    }
}

impl Run {
    fn with_goal<G>(keywords: &Bound<'_, PyDict>, python: Option<PathBuf>) -> PyResult<Self>
    where
        G: Goal + DeserializeOwned + Send + Sync + 'static,
    {
        let options: Options<G> = keywords::read_all(keywords)?;
        let mut settings = options.settings().map_err(raised)?;
        let progress = Arc::new(Mutex::new(Progress::default()));
        let latest = progress.clone();
        settings.observer = Some(Arc::new(move |new| *latest.lock() = new));
        Ok(Self {
            settings,
            question: options.goal.question(),
            backend: options.backend,
            python,
            open_checkpoint: Box::new(move || options.open_checkpoint()),
            progress,
        })
    }

    fn solver(&self) -> PyResult<Solver> {
        let (solver, python) = (Solver::with_settings(self.settings.clone()), self.python.as_deref());
        let solver = match self.backend {
            Some(kind) => solver.custom_backend(backends::named(kind, python)?),
            None => solver.candidates(backends::candidates(python)),
        };
        Ok(match (self.open_checkpoint)().map_err(raised)? {
            Some(file) => solver.checkpoint(file),
            None => solver,
        })
    }
}

//! The exchange with one Python process, which has one Gurobi environment and any number of models.

use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

use nondom_core::oracle::{Limits, OracleError};
use nondom_gurobi_common::{Change, Report, Seat, error_of};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::process::{Process, Silence};

const INSTALL: &str =
    "run `cargo xtask setup gurobipy`, or set NONDOM_PYTHON to a Python that has `pip install gurobipy`";
const RELICENSE: &str =
    "run `pip install --upgrade gurobipy` for a new free licence, or set GRB_LICENSE_FILE to a full one";

#[derive(Serialize)]
struct Request {
    /// A number that the worker has not met makes a new one.
    model: u64,
    discarded: Vec<u64>,
    changes: Vec<Change>,
    /// The most to report; with 0 it does not solve.
    solutions: usize,
}

#[derive(Deserialize)]
struct Reply {
    version: Option<String>,
    error: Option<(i32, String)>,
    report: Option<Report>,
}

impl Reply {
    fn into_report(self) -> Result<Option<Report>, OracleError> {
        self.error.map_or(Ok(self.report), |(code, message)| Err(error_of(code, &message, RELICENSE)))
    }
}

pub(crate) struct Worker(Mutex<State>);

struct State {
    /// `None` once it is lost.
    process: Option<Process>,
    patience: Duration,
    models: u64,
    discarded: Vec<u64>,
}

impl Worker {
    /// `version` is set even if there is no licence.
    pub fn start(
        python: &Path,
        patience: Duration,
        limits: &Limits,
        version: &OnceLock<String>,
    ) -> Result<Self, OracleError> {
        let missing = |cause: String| OracleError::Unavailable(format!("{cause}; {INSTALL}"));
        let process =
            Process::start(python).map_err(|error| missing(format!("cannot run {}: {error}", python.display())))?;
        let mut state = State { process: Some(process), patience, models: 0, discarded: Vec::new() };
        let mut greeting = state.receive(limits).map_err(|error| match error {
            OracleError::Failed(cause) => missing(cause),
            other => other,
        })?;
        if let Some(own) = greeting.version.take() {
            version.get_or_init(|| own);
        }
        greeting.into_report().map(|_| Self(Mutex::new(state)))
    }

    pub fn new_model(&self) -> u64 {
        let mut state = self.0.lock();
        state.models += 1;
        state.models
    }

    /// The worker hears of it with the next request.
    pub fn discard(&self, model: u64) {
        self.0.lock().discarded.push(model);
    }

    /// [`OracleError::Stopped`] if the worker is still busy well after the limits.
    pub fn exchange(
        &self,
        model: u64,
        changes: Vec<Change>,
        solutions: usize,
        limits: &Limits,
    ) -> Result<Option<Report>, OracleError> {
        let mut state = self.0.lock();
        let request = Request { model, discarded: std::mem::take(&mut state.discarded), changes, solutions };
        let line = serde_json::to_string(&request).map_err(|error| OracleError::Failed(error.to_string()))?;
        if let Some(process) = &mut state.process {
            process.send(line);
        }
        state.receive(limits)?.into_report()
    }
}

impl State {
    fn receive(&mut self, limits: &Limits) -> Result<Reply, OracleError> {
        let received = self.process.as_mut().map(|process| process.receive(self.patience, limits));
        let how = match received {
            Some(Ok(line)) => match serde_json::from_str(&line) {
                Ok(reply) => return Ok(reply),
                Err(error) => format!("gave an unreadable reply: {error}"),
            },
            Some(Err(Silence::Overdue)) => return Err(OracleError::Stopped),
            Some(Err(Silence::Died(cause))) => format!("died ({cause})"),
            Some(Err(Silence::Hung)) => format!("gave no sign of life for {:?}", self.patience),
            None => "has been lost".into(),
        };
        self.process = None;
        Err(OracleError::Failed(format!("the gurobipy worker {how}")))
    }
}

impl Seat for Worker {
    fn is_alive(&self) -> bool {
        self.0.lock().process.is_some()
    }
}

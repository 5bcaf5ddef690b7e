//! Carries changes to one model of a worker.

use std::sync::Arc;

use nondom_core::oracle::{Limits, OracleError};
use nondom_gurobi_common::{Change, Lease, MOST_POOLED, Report, Transport};

use crate::worker::Worker;

/// Gurobi's status for a solve that was interrupted.
const INTERRUPTED: i32 = 11;

pub(crate) struct Handle {
    worker: Arc<Lease<Worker>>,
    model: u64,
}

impl Handle {
    pub fn new(worker: Arc<Lease<Worker>>) -> Self {
        Self { model: worker.new_model(), worker }
    }
}

impl Transport for Handle {
    fn apply(&mut self, changes: Vec<Change>) -> Result<(), OracleError> {
        self.worker.exchange(self.model, changes, 0, &Limits::default()).map(drop)
    }

    fn optimize(&mut self, changes: Vec<Change>, limits: &Limits) -> Result<Report, OracleError> {
        match self.worker.exchange(self.model, changes, MOST_POOLED, limits) {
            Err(OracleError::Stopped) => Ok(Report { status: INTERRUPTED, ..Report::default() }),
            report => report?.ok_or_else(|| OracleError::Failed("the gurobipy worker gave no report".into())),
        }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.worker.discard(self.model);
    }
}

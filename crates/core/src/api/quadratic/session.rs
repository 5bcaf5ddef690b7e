//! What every question about a quadratic model shares: its rows, its checkpoint, and the checks of its answer.

use nondom_simplex::Problem;

use crate::api::drive::note_missed_rows;
use crate::api::ending::{blank_result, record};
use crate::api::prepared::Prepared;
use crate::engine::{Abort, Journal, Termination};
use crate::error::SolveError;
use crate::front::{Front, Solution};
use crate::instance::{Instance, Strictness};
use crate::methods::quadratic::minimize;
use crate::model::{Model, Objective};
use crate::oracle::{Backend, Builtin};
use crate::settings::{Algorithm, Kind, Settings};

pub(super) struct Session<'a> {
    pub prepared: &'a Prepared<'a>,
    pub settings: &'a Settings,
    /// With rows for its general constraints.
    pub model: &'a Model,
    /// That model without its quadratic terms.
    instance: Instance,
    pub journal: Journal,
    blank: Front,
}

impl<'a> Session<'a> {
    pub fn new(prepared: &'a Prepared<'a>, settings: &'a Settings) -> Result<Self, SolveError> {
        settings.validate()?;
        let model = prepared.presolved.original;
        let mut blank = blank_result(model, settings, prepared.algorithm)?;
        blank.stats.backend = Builtin.name().into();
        let linear_part = |own: &Objective| Objective::new(&own.name, own.sense, own.terms.clone());
        let linear = Model {
            variables: model.variables.clone(),
            constraints: model.constraints.clone(),
            objectives: model.objectives.iter().map(linear_part).collect(),
            ..Model::default()
        };
        let journal = match prepared.job.spot_check {
            Some(spot_check) => Journal::knowing(spot_check.known.clone()),
            // A single hull keeps a journal of its own.
            None if prepared.algorithm == Algorithm::DualBenson && blank.integers.is_empty() => Journal::default(),
            None => {
                let name = prepared.checkpoint_name.unwrap_or(&blank.fingerprint);
                Journal::open(name, &linear, settings.feasibility_tolerance.to_bits(), settings)?
            }
        };
        let instance = Instance::new(&linear, settings.feasibility_tolerance);
        Ok(Self { prepared, settings, model, instance, journal, blank })
    }

    /// `work` fills in the result. It need not tell an empty model from an empty range, or from an unbounded relaxation.
    pub fn run(&self, work: impl FnOnce(&Self, &mut Front) -> Result<Termination, Abort>) -> Result<Front, SolveError> {
        let (mut front, limits) = (self.blank.clone(), self.prepared.limits);
        let mut end = work(self, &mut front);
        if matches!(end, Err(Abort::Unbounded(_))) || (end.is_ok() && front.pieces.is_empty()) {
            (front.pieces, front.solutions) = Default::default();
            let nothing = vec![0.0; self.model.variables.len()];
            end = minimize(self.problem(&nothing), (&nothing, &[]), (&[], false), limits).end.and(end);
        }
        let violation = |solution: &Solution| self.instance.violation(solution.nonzeros(), Strictness::Sound);
        if let Some(name) = front.solutions.iter().find_map(violation) {
            (front.pieces, front.solutions, end) = (Vec::new(), Vec::new(), Err(Abort::violating(name)));
        }
        if matches!(end, Err(Abort::Failed(_))) {
            front.forget_proofs();
            self.journal.write(Kind::Failure, [], []);
        }
        record(&mut front, end, limits)?;
        if self.instance.has_tolerated() {
            note_missed_rows(self.model, &mut front, limits);
        }
        self.prepared.tracker.iter().for_each(|tracker| tracker.add_to(&mut front.solutions));
        // Only an arc can be found again exactly.
        if self.prepared.algorithm == Algorithm::CriticalLine {
            front.keep_solutions(self.settings.solutions);
        }
        Ok(front)
    }

    pub fn problem(&self, costs: &[f64]) -> Problem {
        let mut problem = self.instance.problem(0);
        problem.set_costs(costs);
        problem
    }

    /// The linear terms of an objective that is minimised, with a value for every column.
    pub fn costs_of(&self, objective: usize) -> Vec<f64> {
        let (Objective { terms, sense, .. }, count) = (&self.model.objectives[objective], self.model.variables.len());
        let mut costs = vec![0.0; count];
        terms.iter().for_each(|&(column, value)| costs[column] += sense.sign() * value);
        costs
    }

    /// The caller's, and those of an earlier run.
    pub fn known_solutions(&self) -> Vec<Solution> {
        let records = [Kind::Slice, Kind::Edges].into_iter().flat_map(|kind| self.journal.records(kind));
        let is_of_the_model = |own: &&Solution| own.nonzeros().all(|(column, _)| column < self.model.variables.len());
        let recalled = records.flat_map(|record| &record.solutions).filter(is_of_the_model).cloned();
        self.prepared.starts.iter().map(|plan| plan.solution()).chain(recalled).collect()
    }
}

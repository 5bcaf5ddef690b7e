//! One run: from a model and a question to a front.

use std::time::Instant;

use nondom_core::{
    Backends, ExactPick, Front, Model, ObjectiveRange, Order, Preference, Settings, Slack, SolveError, Track,
};

use super::Solver;
use crate::error::{Error, Result};

/// The target of events that are no warnings, but that the command shows by default.
pub(crate) const NOTE: &str = "nondom::note";

/// What a run is to find.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Question {
    /// What [`Solver::solve`] finds.
    Front,
    /// What [`Solver::extreme`] finds.
    ExtremePoints,
    /// What [`Solver::optimize`] finds for these weights.
    Optimum(Vec<f64>),
    /// What [`Solver::optimize_in_order`] finds for this order.
    Lexicographic(Order),
    /// What [`Solver::nadir`] finds.
    IdealAndNadir,
    /// What [`Solver::alternatives`] finds for this slack.
    Alternatives(Slack),
    /// What [`Solver::distinct_plans`] finds for this slack, number and decisions.
    DistinctPlans(Slack, usize, Vec<Track>),
}

/// What [`Solver::run`] gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The result, however the run ended.
    pub front: Front,
    /// Why the last save of the checkpoint failed, if it did. The front is none the worse.
    pub checkpoint_error: Option<Error>,
}

impl Solver {
    /// Computes the nondominated set, with a solution for every vertex unless [`Settings::solutions`] drops some.
    ///
    /// An error means that the run could not begin. Whatever happens after that, infeasibility, a limit or a failure,
    /// is in the front's [`status`](Front::status), beside what was found.
    pub fn solve(&self, model: &Model) -> Result<Front> {
        self.front_for(model, &Question::Front)
    }

    /// Finds the nondominated extreme points: those that are alone best for some weighted sum of the objectives.
    ///
    /// The model may be quadratic, if a backend takes it. [`Settings::epsilon`] allows an approximation.
    pub fn extreme(&self, model: &Model) -> Result<Front> {
        self.front_for(model, &Question::ExtremePoints)
    }

    /// Finds the nondominated point with the greatest weighted sum of the objectives, as the model states them.
    ///
    /// [`Settings::gap`] lets it stop early.
    pub fn optimize(&self, model: &Model, weights: &[f64]) -> Result<Front> {
        self.front_for(model, &Question::Optimum(weights.into()))
    }

    /// Finds the lexicographic optimum: each objective in turn, without giving up more of those before it than the order allows.
    pub fn optimize_in_order(&self, model: &Model, order: Order) -> Result<Front> {
        self.front_for(model, &Question::Lexicographic(order))
    }

    /// Finds the ideal point and the nadir point, as the two pieces of a result.
    pub fn nadir(&self, model: &Model) -> Result<Front> {
        self.front_for(model, &Question::IdealAndNadir)
    }

    /// Finds the convex hull of some quantities, over all solutions that are within a slack of the optimum.
    ///
    /// The model's first objective has the slack, and its one to six further objectives are the quantities.
    /// [`Settings::gap`] allows an approximation, and [`Solver::pick_exactly`] gives the best plan at a point.
    pub fn alternatives(&self, model: &Model, slack: Slack) -> Result<Front> {
        self.front_for(model, &Question::Alternatives(slack))
    }

    /// Finds `count` solutions within a slack of the first objective's optimum, or all if there are fewer.
    ///
    /// Each differs from the nearest earlier one in as many integer variables as it can. Those that `over` names count, or
    /// all if it is empty.
    pub fn distinct_plans(&self, model: &Model, slack: Slack, count: usize, over: &[Track]) -> Result<Front> {
        self.front_for(model, &Question::DistinctPlans(slack, count, over.into()))
    }

    /// Solves for the point that [`Front::pick`] would choose if the front were complete, starting from the one that it does
    /// choose. The model is the front's own, and the front's ranges count as bounds too. Among
    /// [alternatives](Solver::alternatives), it is the best plan within the slack whose quantities meet the bounds.
    ///
    /// After a time limit or an interrupt it gives the best point so far, and the cause. No checkpoint is used.
    pub fn pick_exactly(
        &self,
        model: &Model,
        front: &Front,
        bounds: &[ObjectiveRange],
        preference: &Preference,
    ) -> Result<ExactPick> {
        self.on_backends(|backends, settings| {
            Ok(nondom_core::pick_exactly(model, front, bounds, preference, backends, settings)?)
        })
    }

    /// Answers any question, and says whether the last save of the checkpoint failed. The other methods only log that.
    pub fn run(&self, model: &Model, question: &Question) -> Result<Outcome> {
        self.on_backends(|backends, settings| {
            let solve = || ask(question, model, backends, settings);
            let Some(file) = &self.checkpoint else {
                return Ok(Outcome { front: solve()?, checkpoint_error: None });
            };
            let front = file.while_saving(solve)?;
            Ok(Outcome { front, checkpoint_error: file.save().err() })
        })
    }

    /// The time that the backends take to start counts towards the limit.
    fn on_backends<T>(&self, work: impl FnOnce(Backends<'_>, &Settings) -> Result<T>) -> Result<T> {
        let started = Instant::now();
        self.settings.validate()?;
        let (named, candidates) = (self.named_backend()?, self.candidate_backends());
        let mut backends = match &named {
            Some(backend) => Backends::from(backend.as_ref()),
            None => Backends::first_of(candidates.iter().map(AsRef::as_ref)),
        };
        if let Some(options_for) = &self.options_for {
            backends = backends.with_options(options_for.as_ref());
        }
        let mut settings = self.settings.clone();
        settings.time_limit = settings.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        work(backends, &settings)
    }

    fn front_for(&self, model: &Model, question: &Question) -> Result<Front> {
        let outcome = self.run(model, question)?;
        if let Some(error) = outcome.checkpoint_error {
            tracing::warn!("{error}; the checkpoint lacks the end of this run until `CheckpointFile::save` succeeds");
        }
        Ok(outcome.front)
    }
}

fn ask(question: &Question, model: &Model, backends: Backends<'_>, settings: &Settings) -> Result<Front, SolveError> {
    match question {
        Question::Front => nondom_core::solve(model, backends, settings),
        Question::ExtremePoints => nondom_core::extreme(model, backends, settings),
        Question::Optimum(weights) => nondom_core::optimize(model, backends, settings, weights),
        Question::Lexicographic(order) => nondom_core::optimize_in_order(model, backends, settings, order),
        Question::IdealAndNadir => nondom_core::nadir(model, backends, settings),
        Question::Alternatives(slack) => nondom_core::alternatives(model, backends, settings, *slack),
        Question::DistinctPlans(slack, count, over) => {
            nondom_core::distinct_plans(model, backends, settings, (*slack, *count, over))
        }
    }
}

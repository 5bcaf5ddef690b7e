//! A question is put to the presolved model, and again to the model as it stands if that answer is in doubt.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Instant;

use super::Backends;
use super::choice::choose_algorithm;
use super::ending::stopped_at_once;
use super::starts::{self, Plan};
use crate::engine::SpotCheck;
use crate::error::{ModelError, SolveError};
use crate::front::{Front, Status};
use crate::instance::Tracker;
use crate::model::Model;
use crate::oracle::{Backend, Limits, Quadratics};
use crate::portfolio::Question;
use crate::presolve::{Depth, Presolved};
use crate::reformulation::{reformulate_within, remove_helpers};
use crate::settings::{Algorithm, Settings, tracked_quantities};

/// The target of events that are no warnings, but that the command shows by default.
pub(super) const NOTE: &str = "nondom::note";

/// What a caller asks with.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub model: &'a Model,
    pub backends: &'a Backends<'a>,
    pub settings: &'a Settings,
    pub spot_check: Option<&'a SpotCheck>,
}

impl<'a> Job<'a> {
    pub fn new(model: &'a Model, backends: &'a Backends<'a>, settings: &'a Settings) -> Self {
        Self { model, backends, settings, spot_check: None }
    }
}

pub(super) struct Prepared<'a> {
    /// With only the backends that take the model, if any does.
    pub job: Job<'a>,
    pub presolved: &'a Presolved<'a>,
    /// What a checkpoint knows the model by, if that is not its fingerprint.
    pub checkpoint_name: Option<&'a str>,
    pub question: Question,
    pub algorithm: Algorithm,
    pub quadratics: Quadratics,
    pub starts: &'a [Plan],
    pub tracker: Option<Arc<dyn Tracker>>,
    pub limits: &'a Limits,
    /// Why the answer may be wrong for the model as it stands, if it may.
    pub doubt: Cell<Option<&'static str>>,
}

impl Prepared<'_> {
    pub fn is_quadratic(&self) -> bool {
        self.quadratics != Quadratics::None
    }
}

/// `ask` is called at most twice.
pub(super) fn answer(
    job: Job<'_>,
    question: Question,
    mut ask: impl FnMut(&Prepared<'_>) -> Result<Front, SolveError>,
) -> Result<Front, SolveError> {
    let Job { model, settings, .. } = job;
    if model.objectives.len() < 2 {
        return Err(SolveError::TooFewObjectives(model.objectives.len()));
    }
    let started = Instant::now();
    let limits = Limits::new(settings.time_limit, settings.interrupt.clone());
    let tracked = &tracked_quantities(model, &settings.track)?;
    let plain = match reformulate_within(model, &limits) {
        Err(ModelError::NeedsBound { .. }) if limits.are_reached() => return stopped_at_once(model, settings, &limits),
        plain => plain?,
    };
    model.validate()?;
    let quadratics = Quadratics::needed_for(model);
    let backends = match question {
        Question::ExtremePoints => those_that_take(quadratics, job.backends),
        _ => job.backends.clone(),
    };
    let backends = &match &plain.lack {
        Some(lack) => those_that_branch(model, backends, lack)?,
        None => backends,
    };
    let job = Job { backends, ..job };
    let takes_starts = question == Question::Front && job.spot_check.is_none();
    let starts = &if takes_starts { starts::checked(model, &plain.model, settings, &limits)? } else { Vec::new() };
    let mut ask_with = |depth: Depth| -> Result<(Front, Option<&str>), SolveError> {
        let presolved = &Presolved::new(&plain.model, depth, settings.feasibility_tolerance, &limits)?;
        log(presolved);
        let algorithm = choose_algorithm(&presolved.model, (settings, backends), (question, quadratics))?;
        let checkpoint_name = plain.checkpoint_name.as_deref();
        let tracker = (!tracked.is_empty()).then(|| Arc::new(presolved.sums(tracked)) as Arc<dyn Tracker>);
        let prepared = Prepared {
            job,
            presolved,
            checkpoint_name,
            question,
            algorithm,
            quadratics,
            starts,
            tracker,
            limits: &limits,
            doubt: Cell::new(None),
        };
        Ok((ask(&prepared)?, prepared.doubt.get()))
    };
    let (mut front, doubt) = ask_with(match job.spot_check {
        Some(_) => Depth::Nothing,
        None if settings.presolve => Depth::Reductions,
        None => Depth::Definitions,
    })?;
    if let Some(doubt) = doubt {
        tracing::info!("starting again without presolve, because {doubt}");
        let first = std::mem::replace(&mut front, ask_with(Depth::Definitions)?.0);
        front.stats.add_run(&first.stats);
    }
    // That was judged by the relaxation, which knows nothing of the pairs.
    if let Some(lack) = plain.lack.filter(|_| front.status == Status::Unbounded) {
        return Err(lack.into());
    }
    remove_helpers(model, &mut front);
    front.tracked = tracked.iter().map(|quantity| quantity.name.clone()).collect();
    front.stats.seconds = started.elapsed().as_secs_f64();
    Ok(front)
}

/// If none does, the last is left to refuse it.
fn those_that_take<'a>(needed: Quadratics, backends: &Backends<'a>) -> Backends<'a> {
    let (takers, mut others): (Vec<&dyn Backend>, Vec<&dyn Backend>) =
        backends.in_order.iter().partition(|own| own.capabilities().takes(needed));
    let last = others.pop_if(|last| takers.is_empty() || last.capabilities().is_kernel);
    for backend in others {
        tracing::info!(target: NOTE, "going on without {}: it cannot take the model's quadratic terms", backend.name());
    }
    Backends { in_order: if takers.is_empty() { last.into_iter().collect() } else { takers }, ..*backends }
}

/// Those that take exclusive pairs, which no quadratic model may have.
fn those_that_branch<'a>(model: &Model, backends: Backends<'a>, lack: &ModelError) -> Result<Backends<'a>, SolveError> {
    if model.quadratic_part().is_some() {
        return Err(lack.clone().into());
    }
    let (takers, others): (Vec<&dyn Backend>, Vec<&dyn Backend>) =
        backends.in_order.iter().partition(|own| own.capabilities().takes_pairs);
    if takers.is_empty() {
        return Err(SolveError::Unsupported(format!("{lack}, or choose the backend builtin")));
    }
    for backend in others {
        tracing::info!(target: NOTE, "going on without {}: there {lack}", backend.name());
    }
    Ok(Backends { in_order: takers, ..backends })
}

fn log(Presolved { original, report, .. }: &Presolved<'_>) {
    if report.reductions.is_empty() {
        return;
    }
    let reductions: Vec<String> = report.reductions.iter().map(|(kind, count)| format!("{kind}: {count}")).collect();
    tracing::info!(
        "presolve left {} of {} rows and {} of {} variables ({})",
        report.rows,
        original.constraints.len(),
        report.columns,
        original.variables.len(),
        reductions.join(", ")
    );
}

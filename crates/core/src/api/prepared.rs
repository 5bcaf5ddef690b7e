//! A question is put to the presolved model, and again to the model as it stands if that answer is in doubt.

use std::cell::Cell;

use super::choice::{Question, choose_algorithm};
use super::drive::stopped_at_once;
use crate::error::{ModelError, SolveError};
use crate::model::Model;
use crate::oracle::Limits;
use crate::presolve::{Depth, Presolved};
use crate::reformulation::{reformulate_within, remove_helpers};
use crate::result::Front;
use crate::settings::{Algorithm, Checkpoint, Settings};

pub(super) struct Prepared<'a> {
    pub presolved: &'a Presolved<'a>,
    /// What a checkpoint knows the model by, if that is not its fingerprint.
    pub checkpoint_name: Option<&'a str>,
    /// The one that runs first.
    pub algorithm: Algorithm,
    pub limits: &'a Limits,
    /// Why the answer may be wrong for the model as it stands, if it may.
    pub doubt: Cell<Option<&'static str>>,
}

/// `ask` is called at most twice.
pub(super) fn answer(
    model: &Model,
    settings: &Settings,
    question: Question,
    mut ask: impl FnMut(&Prepared<'_>) -> Result<Front, SolveError>,
) -> Result<Front, SolveError> {
    if model.objectives.len() < 2 {
        return Err(SolveError::TooFewObjectives(model.objectives.len()));
    }
    let started = std::time::Instant::now();
    let mut limits = Limits::new(settings.time_limit, settings.interrupt.clone());
    limits.programs_left = settings.spot_check.as_ref().map(|spot_check| spot_check.programs_left.clone());
    let plain = match reformulate_within(model, &limits) {
        Err(ModelError::NeedsBound { .. }) if limits.are_reached() => return stopped_at_once(model, settings, &limits),
        plain => plain?,
    };
    let mut ask_with = |depth: Depth| -> Result<(Front, Option<&str>), SolveError> {
        let presolved = Presolved::new(&plain.model, depth, settings.feasibility_tolerance, &limits)?;
        log(&presolved);
        let algorithm = choose_algorithm(&presolved.model, settings, question)?;
        let checkpoint_name = plain.checkpoint_name.as_deref();
        let prepared =
            Prepared { presolved: &presolved, checkpoint_name, algorithm, limits: &limits, doubt: Cell::new(None) };
        Ok((ask(&prepared)?, prepared.doubt.get()))
    };
    let (mut front, doubt) = ask_with(depth(settings))?;
    if let Some(doubt) = doubt {
        tracing::info!("starting again without presolve, because {doubt}");
        let first = std::mem::replace(&mut front, ask_with(Depth::Definitions)?.0);
        front.stats.add_run(&first.stats);
    }
    remove_helpers(model, &mut front);
    front.stats.seconds = started.elapsed().as_secs_f64();
    Ok(front)
}

fn depth(settings: &Settings) -> Depth {
    let reduces = settings.presolve && !settings.checkpoint.as_ref().is_some_and(Checkpoint::is_from_before_presolve);
    match settings.spot_check {
        Some(_) => Depth::Nothing,
        None if reduces => Depth::Reductions,
        None => Depth::Definitions,
    }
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

//! What every question shares: the checks before a search, its attempts, and the solutions in the model's own terms.

use super::attempt::{Method, Task};
use super::ending::{blank_result, record};
use super::prepared::Prepared;
use super::{starts, within};
use crate::analysis::feasibility::missed_rows;
use crate::error::SolveError;
use crate::front::{Front, MissedRow};
use crate::instance::{Instance, Strictness};
use crate::model::Model;
use crate::oracle::Limits;
use crate::oracle::limits::Grace;
use crate::portfolio::Question;
use crate::settings::{Algorithm, Settings, Solutions};

/// Gives `work` a run on `posed`, which is the presolved model, perhaps with further objectives. `work` fills in the
/// result. It is called again, on a blank result, for each further attempt.
pub(super) fn drive(
    prepared: &Prepared<'_>,
    posed: &Model,
    settings: &Settings,
    (question, algorithm): (Question, Algorithm),
    work: &mut Method<'_>,
) -> Result<Front, SolveError> {
    let Prepared { presolved, limits, .. } = *prepared;
    posed.validate()?;
    settings.validate()?;
    let blank = blank_result(presolved.original, settings, algorithm)?;
    let starts = &starts::solutions_in(presolved, prepared.starts, limits);
    let task = Task { prepared, posed, settings, question, algorithm, blank: &blank, starts };

    let (attempt, outcome) = within::search(&task, work)?;
    let backend = task.backend(&attempt);
    for (name, _) in settings.solver_options.iter().filter(|(name, _)| backend.is_cutoff(name)) {
        tracing::warn!(
            "`{name}` is left out: each program has another objective, so it would hide points; use a range"
        );
    }

    let mut front = outcome.front;
    record(&mut front, outcome.end, limits)?;
    // Some are kept until the rows that they miss have been noted.
    let needs_some = outcome.has_missed_rows && settings.solutions == Some(Solutions::None);
    front.keep_solutions(if needs_some { Some(Solutions::Some) } else { settings.solutions });
    presolved.restore(&mut front.solutions);
    let mut has_missed_rows = outcome.has_missed_rows;
    if presolved.has_eliminated() {
        let original = Instance::new(presolved.original, settings.feasibility_tolerance);
        let grace = Grace::new(limits);
        let mut whole = front.solutions.iter().filter(|solution| solution.is_whole()).take_while(|_| !grace.is_over());
        let misses = whole.any(|solution| original.violation(solution.nonzeros(), Strictness::Sound).is_some());
        if misses && presolved.has_reduced() {
            prepared.doubt.set(Some("a solution missed a row that it had removed"));
        }
        has_missed_rows |= original.has_tolerated();
    }
    if prepared.doubt.get().is_some() {
        return Ok(front);
    }
    if has_missed_rows {
        note_missed_rows(presolved.original, &mut front, limits);
    }
    if needs_some {
        front.keep_solutions(settings.solutions);
    }
    // Where a row needs the feasibility tolerance, a solver with a tighter one is not wrong.
    if front.stats.corrections > 0 && !has_missed_rows {
        let (name, count) = (backend.name(), front.stats.corrections);
        tracing::warn!(
            "{count} of the answers of {name} proved wrong, and were replaced; the backend builtin may suit these numbers better"
        );
    }
    Ok(front)
}

/// For a question whose answer is few solutions, or needs them all.
pub(super) fn with_all_solutions(settings: &Settings) -> Settings {
    Settings { solutions: Some(Solutions::All), ..settings.clone() }
}

pub(super) fn note_missed_rows(model: &Model, front: &mut Front, limits: &Limits) {
    front.missed_rows = missed_rows(model, front, &Grace::new(limits));
    let mut telling = front.missed_rows.iter().filter(|missed| missed.is_telling());
    let Some(MissedRow { row, amount }) = telling.next() else { return };
    let others = match telling.count() {
        0 => String::new(),
        count => format!(", and {count} more by less"),
    };
    tracing::warn!(
        "the row `{row}` cannot be met exactly, probably because data are rounded; solutions miss it by up to \
         {amount:.1e}{others}. That is within the feasibility tolerance of {:e}; data with more digits would avoid it",
        front.feasibility_tolerance
    );
}

//! What to try after a search that gave no answer. The first row that applies is taken.
//!
//! | It ended | Then |
//! |---|---|
//! | In the walk, on its arithmetic | The other subsolvers go on. They have more ways to check an answer |
//! | In a backend's refusal, as at a licence's size limit | The next backend begins again, unless this one was named |
//! | In a contradiction, on a backend | The kernel checks every answer; after that, it works alone |
//! | In a contradiction, in `auto`'s sweep | The segment test takes its place, on rows that are not tightened |
//! | Infeasible, with rounded data in rows of integers | Those rows are allowed the feasibility tolerance |
//! | Unbounded, or far wider than the ranges | The ends of the ranges become rows of the model |
//! | In a contradiction, infeasible with doubtful numbers, or with a solution that misses a removed row | The model is solved without presolve |
//! | In any other failure, with nothing found | The next backend begins again, unless this one was named |

use crate::engine::{Abort, Cause, Run};
use crate::oracle::OracleError;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Care {
    #[default]
    Usual,
    CheckEverything,
    KernelAlone,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Remedy {
    /// With what the last one said.
    NextBackend(String),
    MoreCare(Care),
    WidenRows,
    /// For the objective that was unbounded, if one was.
    CapRanges(Option<usize>),
    /// With the reason.
    WithoutPresolve(&'static str),
}

/// The attempt that has ended.
pub(crate) struct Circumstances<'a> {
    pub care: Care,
    pub is_on_kernel: bool,
    pub has_next_backend: bool,
    pub has_pieces: bool,
    pub is_linear: bool,
    /// Whether `auto` chose the sweep.
    pub has_second_method: bool,
    pub has_reduced: bool,
    /// These take a pass over the model.
    pub can_widen_rows: &'a dyn Fn() -> bool,
    pub has_doubtful_numbers: &'a dyn Fn() -> bool,
}

pub(crate) fn remedy(abort: &Abort, it: &Circumstances<'_>) -> Option<Remedy> {
    let more_care = match it.care {
        Care::Usual if it.is_on_kernel => it.has_second_method.then_some(Care::KernelAlone),
        Care::Usual => Some(Care::CheckEverything),
        Care::CheckEverything => Some(Care::KernelAlone),
        Care::KernelAlone => None,
    };
    Some(match abort {
        Abort::Unloaded(OracleError::BadOption(_) | OracleError::Stopped) => return None,
        Abort::Unloaded(error) if it.has_next_backend => Remedy::NextBackend(error.to_string()),
        Abort::Failed(own) if own.cause == Cause::Refusal && it.has_next_backend => {
            Remedy::NextBackend(own.message.clone())
        }
        _ if abort.is_numerical() && it.is_linear && more_care.is_some() => Remedy::MoreCare(more_care?),
        Abort::Infeasible if (it.can_widen_rows)() => Remedy::WidenRows,
        &Abort::Unbounded(objective) => Remedy::CapRanges(Some(objective)),
        Abort::NeedsCaps => Remedy::CapRanges(None),
        // Presolve uses no tolerance, so what it leaves of a model with rounded data may have no solution.
        Abort::Infeasible if it.has_reduced && (it.has_doubtful_numbers)() => {
            Remedy::WithoutPresolve("it left no solution, and the data may be rounded")
        }
        _ if abort.is_numerical() && it.has_reduced => Remedy::WithoutPresolve("the arithmetic failed"),
        Abort::Failed(own) if !it.has_pieces && it.has_next_backend => Remedy::NextBackend(own.message.clone()),
        _ => return None,
    })
}

/// The table's first row.
pub(crate) fn passes_to_the_next(run: &Run<'_>, of_walk: &Abort) -> bool {
    tracing::info!("the walk has ended early: {of_walk:?}");
    of_walk.is_numerical() || (*of_walk == Abort::Infeasible && run.trust.is_doubtful())
}

//! The whole front by a decision diagram, with no solver.
//!
//! Problem class: any number of objectives, over bounded integers alone. Each layer of the diagram decides one item, a node is a
//! state of the rows, and a path from the root to the terminal is a solution. With ND for the nondominated vectors of a set,
//!
//! ```text
//! labels(node) = ND { label + costs(arc) : arc enters node, label in labels(tail of arc) }
//! front        = ND { a + b : a from the root, b from the terminal, and the two fit together }
//! ```
//!
//! A label also dominates those of other states that leave no more room in any inequality. Each end makes its own nodes as its
//! labels reach them, and the smaller end moves next, so neither half of the diagram is built from the far side.
//!
//! Reference: D. Bergman, M. Bodur, C. Cardonha and A. A. Cire, "Network models for multiobjective discrete optimization",
//! INFORMS Journal on Computing 34(2), 990–1005, 2022.

mod arcs;
mod coupling;
mod filter;
mod layer;
mod order;
mod output;
mod program;
mod race;
mod search;
mod workers;

use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::oracle::kernel::Kernel;
use crate::result::Front;
use crate::settings::{Algorithm, Progress, Settings};
use program::BinaryProgram;
pub(crate) use race::race;
use workers::Setback;

/// A diagram has no point until its ends meet. So after this much work, `boxes` has so many steps for a picture of the front.
const WORK_BEFORE_A_PICTURE: u64 = 200_000_000;
const STEPS_OF_A_PICTURE: u64 = 20_000;

/// The diagram alone. `ranges` has the least and greatest value asked for in each objective.
pub(crate) fn whole_front(
    run: &Run<'_>,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<(), Abort> {
    let program = BinaryProgram::new(run, ranges).map_err(|reason| Abort::Unsupported(format!("diagram {reason}")))?;
    let mut search = search::begin(run, program);
    let mut picture = None;
    let setback = loop {
        match search.advance() {
            Ok(true) => return output::write_whole(run, solver, search.as_ref(), ranges, front),
            Ok(false) => {}
            Err(setback) => break setback,
        }
        if let Some(observer) = &run.settings.observer {
            let (proven, pieces) = search.progress();
            observer(Progress { proven, pieces, gap: None });
        }
        if picture.is_none() && search.work() > WORK_BEFORE_A_PICTURE {
            picture = Some(picture_of(run, ranges, front.clone()));
        }
    };
    if let Some(picture) = picture {
        *front = picture;
    }
    output::write_partial(run, search.as_ref(), ranges, front)?;
    Err(match setback {
        Setback::Stopped => Abort::Stopped,
        Setback::OutOfMemory => Abort::failed(format!(
            "the decision diagram outgrew {} MB; --diagram-memory allows it more, and auto falls back on another method",
            run.settings.diagram_memory
        )),
    })
}

/// Whether a result holds a diagram's front, in place of what the method that it raced would have given.
pub(crate) fn has_made(front: &Front) -> bool {
    front.stats.algorithm == Algorithm::Diagram.name()
}

/// Some points and their gap; or none, if even that fails.
fn picture_of(run: &Run<'_>, ranges: &[(f64, f64)], blank: Front) -> Front {
    let settings = Settings { observer: None, ..run.settings.clone() };
    let limits = run.limits.with_steps(STEPS_OF_A_PICTURE);
    let run = Run { backend: &Kernel, settings: &settings, limits: &limits, ..*run };
    let mut picture = blank.clone();
    match Solver::during(&run, &mut picture, |solver, front| super::whole_front(&run, solver, ranges, front)) {
        Ok(()) => Front { gap: Some(0.0), ..picture },
        Err(Abort::Stopped) => picture,
        Err(_) => blank,
    }
}

//! Proves again, on the kernel, what the backend said about the ends of the front.
//! With that, a complete front from the sweep rests on no other solver's word.

use nondom_simplex::{BranchAndBound, Halt, MipEnd, MipRequest, StopCheck};

use crate::bounds::plane::Claim;
use crate::engine::Run;
use crate::instance::Tolerances;

pub(super) fn is_refuted(run: &Run<'_>, claim: Claim, tolerances: &Tolerances, stop: StopCheck) -> Result<bool, Halt> {
    let Claim { objective, cap, least } = claim;
    let mut problem = run.problem(objective);
    if cap.is_finite() {
        // A point on the cap may be either side of it for a solver. The range has a margin for that.
        let other = 1 - objective;
        problem.add_row(f64::NEG_INFINITY, &run.instance.objectives[other].terms, cap - tolerances.gain[other]);
    }
    let request = MipRequest { cutoff: least - tolerances.gain[objective], takes_first: true, ..MipRequest::default() };
    match BranchAndBound::new(&problem, stop).minimize(&problem, &request)?.end {
        MipEnd::Infeasible => Ok(false),
        MipEnd::Stopped => Err(Halt::Stopped),
        MipEnd::Optimal | MipEnd::Feasible | MipEnd::Unbounded => Ok(true),
    }
}

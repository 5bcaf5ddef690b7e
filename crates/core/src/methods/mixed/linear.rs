//! A model with no integers. It has one slice, whose hull is its own proof and needs no carving.

use std::sync::Arc;

use super::cell::Cell;
use super::faces::Fragment;
use super::output;
use super::resolution::search_at_a_fitting_scale;
use super::search::CellResult;
use super::slices::Slice;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::methods::benson::{Benson, LinearSearch, Scale, UpperImage};
use crate::portfolio::Portfolio;

/// `ranges` has the least and greatest value asked for in each objective.
pub(super) fn whole_front(
    run: &Run<'_>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &[(f64, f64)],
    front: &mut Front,
) -> Result<Termination, Abort> {
    let mut search = LinearSearch::default();
    let scale = search.scale(portfolio, solver);
    let mut scale = scale.inspect_err(|abort| search.write_found(run, abort, ranges, front))?;
    let mut proof = None;
    let result = search_at_a_fitting_scale(run, &mut scale, ranges, |scale| {
        let accuracy = Slice::accuracy(scale, 0.0, run.gap > 0.0 || run.limits.remaining().is_some());
        let benson = Benson::new(scale, accuracy, run.limits, &scale.corners, &vec![0.0; ranges.len()]);
        let (image, own) = search.run(run, portfolio, solver, benson, ranges);
        let share = own.gap.as_ref().map_or(1.0, |gap| gap.share.min(1.0));
        proof = Some(own);
        only_slice(image, scale, share)
    })?;
    let (Some(result), Some(proof)) = (result, proof) else { return Ok(Termination::Complete) };
    if ranges.len() == 2 {
        return output::write(run, &scale, result, ranges, front);
    }
    let (slice, is_complete) = (result.slices[0].clone(), result.open.is_empty());
    let error = Slice::accuracy(&scale, 0.0, false).error;
    let is_proven = |fragment: &Fragment| is_complete || slice.image.shape.is_confirmed(&fragment.face, error);
    let end = output::write_pieces(run, &scale, result.slices, ranges, is_proven, front).and(result.end);
    match end {
        Err(Abort::Failed(_)) => front.forget_proofs(),
        Ok(Termination::Complete) => {}
        _ => proof.write(run, &scale, front),
    }
    end
}

fn only_slice(mut image: UpperImage, scale: &Scale, gap: f64) -> CellResult {
    let end = image.abort.take().map_or(Ok(if image.is_exact { Termination::Complete } else { Termination::Gap }), Err);
    let everything = Cell::everything(scale.ideal.len(), gap);
    let open = (end != Ok(Termination::Complete)).then_some(everything).into_iter().collect();
    CellResult { slices: vec![Arc::new(Slice::of(image, scale))], upright: scale.ideal.len() - 1, open, end }
}

//! Finds a scale at which a search of the slices resolves the front, or asks the caller for caps or bands.

use super::search::CellResult;
use crate::engine::{Abort, Run, Termination};
use crate::methods::benson::Scale;
use crate::numerics::ALL_VALUES;

/// A range that ends within this share of the whole front's is solved by itself, with a tolerance to match.
const NARROW_RANGE: f64 = 1e-2;

/// `search` runs again whenever the scale proves too narrow. `None` if only the bands are worth having.
pub(super) fn search_at_a_fitting_scale(
    run: &Run<'_>,
    scale: &mut Scale,
    ranges: &[(f64, f64)],
    mut search: impl FnMut(&Scale) -> CellResult,
) -> Result<Option<CellResult>, Abort> {
    check_ranges(run, scale, ranges)?;
    while !is_left_to_bands(run, scale, ranges) {
        let result = search(scale);
        if !is_in_doubt(run, &result) || !scale.widen_for(result.slices.iter().flat_map(|slice| &slice.points)) {
            state_resolution(run, scale, ranges);
            return Ok(Some(result));
        }
    }
    Ok(None)
}

pub(super) fn check_ranges(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) -> Result<(), Abort> {
    tracing::info!("found the ideal point");
    let is_narrow = |k: usize| ranges[k].1 - scale.ideal[k] < NARROW_RANGE * scale.range[k];
    let needs_caps = !run.has_caps && run.settings.shard.is_none() && (0..ranges.len()).any(is_narrow);
    if needs_caps { Err(Abort::NeedsCaps) } else { Ok(()) }
}

/// Asks for bands if they are needed. Only the whole front is then worth having at a coarse scale, for a run that is stopped.
pub(super) fn is_left_to_bands(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) -> bool {
    ask_for_bands(run, scale, ranges) && !run.bands.given.is_empty()
}

/// Whether the scale may have been too narrow. Beside a penalty, that hides slopes with no sign of trouble.
pub(super) fn is_in_doubt(run: &Run<'_>, result: &CellResult) -> bool {
    result.end.as_ref().is_err_and(Abort::is_numerical)
        || (result.end == Ok(Termination::Complete) && !run.bands.given.is_empty())
}

/// Unless the bands will.
pub(super) fn state_resolution(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) {
    if run.bands.wanted.get().is_none() {
        run.state_resolution(ranges, &scale.range.iter().map(|range| 2.0 * scale.gain * range).collect::<Vec<f64>>());
    }
}

/// Tells the caller of an objective whose values are far smaller in places than its range. Returns whether there is one.
fn ask_for_bands(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) -> bool {
    let uncut = (0..ranges.len()).filter(|k| !run.bands.given.contains(k) && scale.step(run, *k).is_none());
    let mut levels = uncut.map(|k| (k, run.instance.levels(k, &scale.ends(k), ALL_VALUES)));
    let Some((k, _)) = levels.find(|(_, levels)| levels.len() > 1) else { return false };
    let levels = run.instance.levels(k, &scale.farthest_ends(k), ALL_VALUES);
    let within = levels.iter().map(|level| (level.range.0.max(ranges[k].0), level.range.1.min(ranges[k].1)));
    let stated = within.filter(|range| range.0 <= range.1).map(|range| run.instance.objectives[k].stated_range(range));
    run.bands.wanted.set((k, stated.collect())).is_ok()
}

//! Whether one scale for each objective serves the part of the front that is asked for.

use crate::engine::{Abort, Run};
use crate::methods::benson::Scale;
use crate::numerics::ALL_VALUES;

/// A range that ends within this share of the whole front's is solved by itself, with a tolerance to match.
const NARROW_RANGE: f64 = 1e-2;

pub(super) fn check_ranges(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) -> Result<(), Abort> {
    let is_narrow = |k: usize| ranges[k].1 - scale.ideal[k] < NARROW_RANGE * scale.range[k];
    let needs_caps = !run.has_caps && run.settings.shard.is_none() && (0..ranges.len()).any(is_narrow);
    if needs_caps { Err(Abort::NeedsCaps) } else { Ok(()) }
}

/// Tells the caller of an objective whose values are far smaller in places than its range. Returns whether there is one.
pub(super) fn ask_for_bands(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) -> bool {
    let uncut = (0..ranges.len()).filter(|k| !run.bands.given.contains(k) && scale.step(run, *k).is_none());
    let mut levels = uncut.map(|k| (k, run.instance.levels(k, &scale.ends(k), ALL_VALUES)));
    let Some((k, _)) = levels.find(|(_, levels)| levels.len() > 1) else { return false };
    let levels = run.instance.levels(k, &scale.farthest_ends(k), ALL_VALUES);
    let within = levels.iter().map(|level| (level.range.0.max(ranges[k].0), level.range.1.min(ranges[k].1)));
    let stated = within.filter(|range| range.0 <= range.1).map(|range| run.instance.objectives[k].stated_range(range));
    run.bands.wanted.set((k, stated.collect())).is_ok()
}

/// Unless the bands will.
pub(super) fn state_resolution(run: &Run<'_>, scale: &Scale, ranges: &[(f64, f64)]) {
    if run.bands.wanted.get().is_none() {
        run.state_resolution(ranges, &scale.range.iter().map(|range| 2.0 * scale.gain * range).collect::<Vec<f64>>());
    }
}

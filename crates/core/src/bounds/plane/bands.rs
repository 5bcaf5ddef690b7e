//! Cuts a front whose values span many powers of ten into *bands*: a level of each objective, with their tolerances.

use std::sync::Arc;

use crate::engine::Run;
use crate::geometry::plane::Ranges;
use crate::instance::{Extent, Level, Point, Tolerances};

#[derive(Clone)]
pub(crate) struct Band {
    pub ranges: Ranges,
    pub tolerances: Tolerances,
}

impl Band {
    /// Tells `verify` how finely it is searched.
    pub fn state_resolution(&self, run: &Run<'_>) {
        run.state_resolution(&self.ranges, &[0, 1].map(|k| self.tolerances.slack(run.instance.objectives[k].step, k)));
    }
}

/// The bands that meet the ranges, from the left end of the front to the right. Most fronts have one.
pub(crate) fn bands(run: &Run<'_>, ends: &[Arc<Point>; 2], ranges: &Ranges) -> Vec<Band> {
    let [across, down] = [0, 1].map(|k| levels(run, ends, k, ranges[k]));
    let boxes = across.iter().flat_map(|x| down.iter().rev().map(move |y| [x, y]));
    let band = |levels: [&Level; 2]| Band {
        ranges: levels.map(|level| level.range),
        tolerances: Tolerances::new(run.settings.tolerance, &run.instance.objectives, levels.map(|level| level.extent)),
    };
    boxes.map(band).collect()
}

fn levels(run: &Run<'_>, ends: &[Arc<Point>; 2], k: usize, asked: (f64, f64)) -> Vec<Level> {
    // An objective with a step loses no point at any size.
    match run.instance.objectives[k].step {
        Some(_) => vec![Level { range: asked, extent: Extent::of(ends, k, run.instance) }],
        None => run.instance.levels(k, &[ends[k].clone(), ends[1 - k].clone()], asked),
    }
}

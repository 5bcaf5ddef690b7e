//! The kernels that tasks have left, by their places on the front. A task begins from a copy of the nearest, whose basis and
//! cuts suit it best.

use std::sync::Arc;

use super::cone::Units;
use super::kernel::Kernel;
use crate::bounds::space::Place;
use crate::engine::Run;

/// Their rows and columns are about so many in all, and their number is within the range.
const MOST_IN_ALL: usize = 200_000;
const COUNTS: (usize, usize) = (8, 64);

/// A kernel takes the place of one that is this near.
const NEAR: f64 = 0.08;

/// They are loaded again where the ranges, in their units, are this far apart.
const MOST_SKEW: f64 = 6.0;

/// There is at least one, and all have the same units.
pub(super) struct Kernels(Vec<(Place, Arc<Kernel>)>);

impl Kernels {
    pub fn of(kernel: Kernel) -> Self {
        Self(vec![(Place::new(vec![0.0; kernel.units.ranges.len()]), Arc::new(kernel))])
    }

    pub fn units(&self) -> &Units {
        &self.0[0].1.units
    }

    pub fn nearest(&self, place: &Place) -> Arc<Kernel> {
        self.0[self.index_near(place)].1.clone()
    }

    pub fn add(&mut self, run: &Run<'_>, place: &Place, kernel: Kernel) {
        if kernel.units != *self.units() {
            return;
        }
        let (nearest, entry) = (self.index_near(place), (place.clone(), Arc::new(kernel)));
        let has_room = self.0.len() < (MOST_IN_ALL / run.size()).clamp(COUNTS.0, COUNTS.1);
        if has_room && self.0[nearest].0.distance(place) > NEAR { self.0.push(entry) } else { self.0[nearest] = entry }
    }

    /// The guess from the relaxation may prove far off.
    pub fn fit_to(&mut self, run: &Run<'_>, ranges: &[f64]) {
        let shares = ranges.iter().zip(&self.units().ranges).map(|(range, unit)| range / unit);
        if shares.clone().fold(0.0, f64::max) > MOST_SKEW * shares.fold(f64::INFINITY, f64::min) {
            let units = Units { ranges: ranges.into(), ..self.units().clone() };
            *self = Self::of(Kernel::clone(&self.0[0].1).in_units(run, units));
        }
    }

    fn index_near(&self, place: &Place) -> usize {
        let distances = self.0.iter().map(|own| own.0.distance(place)).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |nearest| nearest.0)
    }
}

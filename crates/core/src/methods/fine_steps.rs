//! Two discrete objectives, of which one has steps too fine for a linear program to tell apart.
//!
//! Only `boxes` can prove such a front, and it lists that from one end. So that a run which is stopped still spans the
//! range and has a gap, gap-limited solves work on bound sets of their own.

use super::biobjective::PlaneSearch;
use super::discrete::DiscreteSearch;
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::numerics::{REFUTATION, spread};
use crate::portfolio::{Method, Search, Subsolver};

pub(crate) struct FineSteps<'a> {
    pub run: &'a Run<'a>,
    pub plane: PlaneSearch<'a>,
    pub boxes: DiscreteSearch<'a>,
}

impl Search for FineSteps<'_> {
    fn subsolver(&self, method: Method) -> Option<Box<dyn Subsolver + '_>> {
        self.boxes.subsolver(method).or_else(|| self.plane.subsolver(method))
    }

    /// The result is that of the bound sets with the smaller gap.
    fn write(self, end: Result<(), Abort>, front: &mut Front) -> Result<Termination, Abort> {
        let mut outline = front.clone();
        let of_boxes = self.boxes.write(end.clone(), front);
        if of_boxes != Err(Abort::Stopped) || self.plane.write(Err(Abort::Stopped), &mut outline) != Err(Abort::Stopped)
        {
            return of_boxes;
        }
        outline.forget_proofs();
        outline.gap = outline.gap.map(|gap| gap.max(least_gap(self.run)));
        outline.measure_absolute_gap();
        let least = [0, 1].map(|k| least_gap(self.run) * spread(outline.values_in(k)));
        outline.absolute_gap.iter_mut().flatten().zip(least).for_each(|(own, least)| *own = own.max(least));
        let rank = |own: &Front| (own.gap.unwrap_or(1.0), own.absolute_gap.is_none());
        if !outline.pieces.is_empty() && (front.pieces.is_empty() || rank(&outline) < rank(front)) {
            *front = outline;
        }
        end.map(|()| Termination::Gap)
    }
}

/// The least that linear programs can prove.
pub(crate) fn least_gap(run: &Run<'_>) -> f64 {
    REFUTATION.max(run.settings.tolerance)
}

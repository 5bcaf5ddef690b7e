//! The solves in cones, as company for an exact method: they give a run that does not finish its points and its gap.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::backend::OnBackend;
use super::pipeline::OnKernel;
use super::shared::Shared;
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::instance::Point;
use crate::portfolio::{Method, Subsolver};

pub(crate) struct ConeSearch<'a>(Shared<'a>);

impl<'a> ConeSearch<'a> {
    /// A result may give the values in `given`. Its gap is to the solutions in `asked`, which are among those.
    pub fn new(run: &'a Run<'a>, given: &'a [(f64, f64)], asked: &'a [(f64, f64)]) -> Self {
        Self(Shared::new(run, [given, asked]))
    }

    pub fn subsolver(&self, method: Method) -> Option<Box<dyn Subsolver + '_>> {
        match method {
            // The bound sets outlast an exact method that begins again, but the kernels do not.
            _ if self.0.bounds.get().is_some() => None,
            Method::GapLimited => Some(Box::new(OnKernel::new(&self.0))),
            Method::WeightedSums => Some(Box::new(OnBackend::new(&self.0))),
            _ => None,
        }
    }

    pub fn given(&self) -> &[(f64, f64)] {
        self.0.ranges[0]
    }

    /// How the search has ended for the exact method.
    pub fn end_of_others(&self, end: Result<(), Abort>) -> Result<(), Abort> {
        end.and(if self.has_reached_gap() { Err(Abort::Stopped) } else { Ok(()) })
    }

    fn has_reached_gap(&self) -> bool {
        self.0.has_reached_gap.load(Ordering::Relaxed)
    }

    /// None of them dominates another.
    pub fn points(&self) -> Vec<Arc<Point>> {
        self.0.bounds.get().map_or_else(Vec::new, |bounds| bounds.lock().points().into_iter().cloned().collect())
    }

    /// The points of each slice.
    pub fn slices(&self) -> Vec<Vec<Arc<Point>>> {
        self.0.bounds.get().map_or_else(Vec::new, |bounds| bounds.lock().slices().into())
    }

    /// Gives its gap to a stopped result, which has all of its points or better ones, unless that has a smaller gap.
    pub fn conclude(self, end: Result<Termination, Abort>, front: &mut Front) -> Result<Termination, Abort> {
        let (has_reached_gap, run) = (self.has_reached_gap(), self.0.run);
        let Some(bounds) = self.0.bounds.into_inner().filter(|_| end == Err(Abort::Stopped)) else { return end };
        let mut bounds = bounds.into_inner();
        let gap = bounds.gap_to(front);
        if let Some(amounts) = gap.amounts.filter(|_| gap.share <= front.gap.unwrap_or(1.0)) {
            let stated = amounts.iter().zip(&run.instance.objectives).map(|(amount, own)| amount * own.factor.abs());
            (front.gap, front.absolute_gap) = (Some(gap.share), Some(stated.collect()));
        }
        front.excluded = bounds.stated_exclusions();
        if has_reached_gap { Ok(Termination::Gap) } else { end }
    }
}

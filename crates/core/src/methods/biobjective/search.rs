//! The bound sets for two objectives, with the subsolvers that work on them.

use std::sync::atomic::Ordering;

use super::chord_test::chord_test;
use super::epsilon_tabu::epsilon_tabu;
use super::exact::{ChordTests, Named, Sweeps};
use super::gap_limited::{Rounds, WeightedSums};
use super::padme::{Variant, padme};
use super::segment_test::segment_test;
use super::shared::{Goal, LEAST_GAP, Shared};
use super::triangle::triangle;
use crate::bounds::plane::{BandBounds, write_front};
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::geometry::plane::Ranges;
use crate::portfolio::{Method, Portfolio, Search, Subsolver};
use crate::settings::Algorithm;

pub(crate) struct PlaneSearch<'a> {
    shared: Shared<'a>,
    ranges: Ranges,
    algorithm: Algorithm,
}

impl<'a> PlaneSearch<'a> {
    pub fn new(run: &'a Run<'a>, portfolio: &Portfolio, ranges: &Ranges) -> Self {
        let mut shared = Shared::new(run, ranges, !portfolio.beside.is_empty());
        if portfolio.has(Method::GapLimited) {
            shared.bounds.get_mut().recall();
        }
        // With no exact solves to take turns with, the rounds go as far as they can.
        if !portfolio.has(Method::Sweep) {
            shared.kernel.get_mut().goal = Some(Goal::of(if run.gap > 0.0 { run.gap } else { LEAST_GAP }));
        }
        Self { shared, ranges: *ranges, algorithm: portfolio.algorithm }
    }

    pub fn finish(self, end: Result<(), Abort>) -> (BandBounds, Result<Termination, Abort>) {
        let bounds = self.shared.bounds.into_inner();
        let end = match end {
            Ok(()) | Err(Abort::Stopped) if bounds.proof.is_complete() => Ok(Termination::Complete),
            end => end.map(|()| if self.algorithm.is_exact() { Termination::Gap } else { Termination::Inexact }),
        };
        (bounds.into_bounds(end.as_ref().err()), end)
    }
}

impl Search for PlaneSearch<'_> {
    fn subsolver(&self, method: Method) -> Option<Box<dyn Subsolver + '_>> {
        let shared = &self.shared;
        Some(match method {
            Method::GapLimited => Box::new(Rounds::new(shared)),
            Method::WeightedSums => Box::new(WeightedSums::new(shared)),
            Method::Sweep => Box::new(Sweeps::new(shared)),
            Method::ChordTest => Box::new(ChordTests::new(shared)),
            Method::Programs => Box::new(Named {
                shared,
                is_exact: self.algorithm.is_exact(),
                method: match self.algorithm {
                    Algorithm::Padme => |own, solver, spans| padme(own, solver, spans, Variant::IdealCheck),
                    Algorithm::PadmeAll => |own, solver, spans| padme(own, solver, spans, Variant::Inequalities(None)),
                    Algorithm::PadmeSome => |own, solver, spans| {
                        padme(own, solver, spans, Variant::Inequalities(Some(own.run.settings.eta)))
                    },
                    Algorithm::Triangle => triangle,
                    Algorithm::EpsilonTabu => epsilon_tabu,
                    Algorithm::ChordTest => |own, solver, spans| chord_test(own, solver, spans, None),
                    _ => segment_test,
                },
            }),
            _ => return None,
        })
    }

    fn write(self, end: Result<(), Abort>, front: &mut Front) -> Result<Termination, Abort> {
        let (run, ranges) = (self.shared.run, self.ranges);
        if self.shared.has_tested_chords.load(Ordering::Relaxed) {
            front.stats.algorithm = format!("{}+{}", Algorithm::Sweep, Algorithm::ChordTest);
        }
        write_front(front, self.finish(end), run, &ranges)
    }
}

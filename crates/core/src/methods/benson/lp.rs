//! The upper image of a model with no integers, for every question that needs it.

use std::sync::Arc;

use parking_lot::Mutex;
use rayon::prelude::*;

use super::anytime::Anytime;
use super::outer::{Gap, Outer};
use super::walks::{WalkedSums, Walks};
use super::{Benson, ModelSums, Optimum, Scale, UpperImage, WeightedSums};
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run, with_helpers};
use crate::front::{Front, HalfSpace};
use crate::instance::Point;
use crate::methods::biobjective::is_long_walk;
use crate::numerics::{dot, has_finite_end, is_within};
use crate::oracle::Budget;
use crate::oracle::limits::Grace;
use crate::portfolio::{Portfolio, passes_to_the_next, run_programs};

/// With more objectives, no known basis is much nearer than the last, and a coarse hull has most of the exact one's facets.
const MOST_OBJECTIVES: usize = 8;

/// A result lists at most so many planes. The first ones span the front.
const MOST_EXCLUDED: usize = 1000;

#[derive(Default)]
pub(crate) struct LinearSearch<'a> {
    /// `None` if the sums go to the solver.
    pub(super) walks: Option<Walks<'a>>,
    /// What the walks met before the hull began.
    pub(super) met: Vec<Optimum>,
    /// Without walks: nondominated points that show the ranges, and what the solver had if it never got so far.
    pub(super) corners: Vec<Arc<Point>>,
    pub(super) found: Vec<Arc<Point>>,
    /// Weights on the scaled objectives, and the least that their sum can be. A weight may be negative under a cap.
    pub(super) planes: Vec<(Vec<f64>, f64)>,
    /// See [`Anytime::for_a_space`].
    pub(super) is_an_urgent_space: bool,
    /// If above 0, the search ends once it has so many nondominated points.
    wanted: usize,
}

/// What is proven of a hull that may not be exact. All in scaled objectives.
#[derive(Default)]
pub(crate) struct Proof {
    pub gap: Option<Gap>,
    /// Weights that add up to 1, and the least that their sum can be.
    pub planes: Vec<(Vec<f64>, f64)>,
    /// Only if some were wanted.
    pub nondominated: Vec<Arc<Point>>,
}

impl<'a> LinearSearch<'a> {
    pub(super) fn for_points(wanted: usize) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// Whether the kernel walks this model. Bases that it keeps as a dense inverse are too dear to return to.
    pub(super) fn can_walk(run: &Run<'_>, portfolio: &Portfolio) -> bool {
        let fits = (3..=MOST_OBJECTIVES).contains(&run.instance.objectives.len());
        fits && (run.is_on_kernel() || portfolio.may_walk) && is_long_walk(run)
    }

    /// Finds the ideal point and the ranges.
    pub fn scale(&mut self, portfolio: &Portfolio, solver: &mut Solver<'a>) -> Result<Scale, Abort> {
        let run = &solver.run.clone();
        if Self::can_walk(run, portfolio) {
            match Walks::new(portfolio, solver).and_then(|walks| self.scale_by_walks(run, walks)) {
                Err(abort) if passes_to_the_next(run, &abort) => self.met.clear(),
                result => return result,
            }
        }
        let found = Mutex::new(&mut self.found);
        let scale = run_programs(portfolio, solver, |solver| {
            ModelSums::scale(portfolio, solver).inspect_err(|_| found.lock().clone_from(&solver.found))
        })?;
        self.corners.clone_from(&scale.corners);
        Ok(scale)
    }

    fn scale_by_walks(&mut self, run: &Run<'_>, walks: Walks<'a>) -> Result<Scale, Abort> {
        let optima = walk_to_optima(run, &walks, 0, &mut self.met)?;
        Abort::gravest(optima.iter().map(|optimum| optimum.clone().map(drop)))?;
        let optima: Vec<(Arc<Point>, f64)> = optima.into_iter().flatten().collect();

        let rough = Scale::of_optima(run, optima.clone());
        let mut sums = Recorded { sums: walks.sums(&rough.range), met: Vec::new() };
        let scale = Scale::new(run, &mut sums, optima);
        self.met.append(&mut sums.met);
        drop(sums);
        self.walks = Some(walks);
        // A run that stops here has both bounds already.
        scale.or_else(|abort| if abort == Abort::Stopped { Ok(rough) } else { Err(abort) })
    }

    /// Writes all that is known if the scale was not found.
    pub fn write_found(&self, run: &Run<'_>, abort: &Abort, ranges: &[(f64, f64)], front: &mut Front) {
        if !matches!(abort, Abort::Stopped | Abort::Failed(_)) {
            return;
        }
        let mut points: Vec<&Arc<Point>> = self.met.iter().map(|own| &own.point).chain(&self.found).collect();
        points.retain(|point| is_within(&point.z, ranges));
        points.sort_by(|a, b| a.z.partial_cmp(&b.z).unwrap_or(std::cmp::Ordering::Equal));
        for (place, point) in points.iter().enumerate() {
            let covers = |other: &&Arc<Point>| other.z.iter().zip(&point.z).all(|(other, own)| other <= own);
            if !points[..place].iter().any(covers) {
                front.push_point(run.instance, point, false);
            }
        }
    }

    /// Runs until the hull is exact within the ranges, or has the run's gap. `benson` has not begun.
    pub fn run<'b>(
        &self,
        run: &Run<'b>,
        portfolio: &Portfolio,
        solver: &mut Solver<'_>,
        mut benson: Benson<'b>,
        ranges: &[(f64, f64)],
    ) -> (UpperImage, Proof) {
        let scale = benson.scale;
        let mut outer = Outer::new(scale, ranges, benson.accuracy.error);
        outer.wanted = self.wanted;
        self.planes.iter().for_each(|(weights, level)| outer.envelope.add(weights, *level));
        self.corners.iter().for_each(|corner| outer.add_nondominated(scale, corner));
        let is_urgent = benson.accuracy.coarse_first || has_finite_end(ranges);
        let anytime = Anytime::new(outer, run, is_urgent);
        let has_planes = is_urgent || ranges.len() <= MOST_OBJECTIVES;
        benson.queue.lock().anytime = Some(match has_planes {
            true if self.is_an_urgent_space => anytime.for_a_space(),
            true => anytime,
            false => anytime.without_planes(),
        });
        benson.add_passed(&self.met);
        benson.observer = run.settings.observer.as_ref();
        benson.resume(run);
        match &self.walks {
            Some(walks) => {
                let work = || _ = benson.work(&Budget::of(run.limits), &mut walks.sums(&scale.range));
                with_helpers(&run.on_kernel(), work, || {
                    work();
                    Ok(())
                });
            }
            None => benson.work_on_threads(portfolio, solver),
        }
        let proof = benson.conclude();
        (benson.finish(), proof)
    }
}

/// The optimum of one objective with its bound, unless its walk has ended early.
type Walked = Result<(Arc<Point>, f64), Abort>;

/// For each objective from `first` on. It adds all that the walks meet to `met`.
pub(super) fn walk_to_optima(
    run: &Run<'_>,
    walks: &Walks<'_>,
    first: usize,
    met: &mut Vec<Optimum>,
) -> Result<Vec<Walked>, Abort> {
    let count = run.instance.objectives.len();
    let walk_to = |objective: usize| {
        let mut sums = Recorded { sums: walks.sums(&[]), met: Vec::new() };
        (sums.minimize(&Query::only(objective, count).weights, None), sums.met)
    };
    let (optima, passed): (Vec<_>, Vec<_>) =
        run.threads.install(|| (first..count).into_par_iter().map(walk_to).unzip())?;
    met.extend(passed.into_iter().flatten());
    Ok(optima)
}

impl Benson<'_> {
    /// Brings the hull and its bounds up to all that is known.
    fn conclude(&self) -> Proof {
        let is_early = self.queue.result() == Err(Abort::Stopped);
        let pool = if is_early { std::mem::take(&mut self.queue.lock().pool) } else { Vec::new() };
        let grace = Grace::new(self.limits);
        _ = pool.into_iter().try_for_each(|(_, point)| self.add_known(point, &|| grace.is_over()));
        let mut inner = self.queue.lock();
        inner.look_at_gap();
        let Some(anytime) = &inner.anytime else { return Proof::default() };
        let planes = anytime.outer.envelope.planes().map(|(weights, level)| (weights.to_vec(), level));
        Proof { gap: anytime.gap.clone(), planes: planes.collect(), nondominated: anytime.outer.nondominated.clone() }
    }
}

impl Proof {
    /// Gives a partial front its gaps, and the regions that hold no solution.
    pub fn write(&self, run: &Run<'_>, scale: &Scale, front: &mut Front) {
        let objectives = &run.instance.objectives;
        let count = objectives.len();
        let gap = self.gap.as_ref().filter(|_| !front.pieces.is_empty());
        front.gap = Some(gap.map_or(1.0, |gap| gap.share.min(1.0)));
        let amount = |gap: &Gap, k: usize| gap.amounts[k] * scale.range[k] * objectives[k].factor.abs();
        front.absolute_gap = gap.map(|gap| (0..count).map(|k| amount(gap, k)).collect());

        let ideal: Vec<f64> = (0..count).map(|k| objectives[k].in_model_units(scale.ideal[k])).collect();
        let beyond = |(weights, level): &(Vec<f64>, f64)| {
            let a = scale.on_stated_objectives(run, weights);
            let total: f64 = a.iter().map(|value| value.abs()).sum();
            let b = dot(&a, &ideal) + level - scale.gain;
            vec![HalfSpace::new(a.iter().map(|value| -value / total + 0.0).collect(), -b / total, true)]
        };
        let axes: Vec<(Vec<f64>, f64)> = (0..count).map(|k| (Query::only(k, count).weights, 0.0)).collect();
        let sums = self.planes.iter().filter(|plane| !plane.0.contains(&1.0));
        front.excluded = axes.iter().chain(sums).take(MOST_EXCLUDED).map(beyond).collect();
    }
}

/// Keeps every optimum, for the hull that is to come.
struct Recorded<'w, 'a> {
    sums: WalkedSums<'w, 'a>,
    met: Vec<Optimum>,
}

impl WeightedSums for Recorded<'_, '_> {
    fn minimize(&mut self, weights: &[f64], known: Option<&Arc<Point>>) -> Result<(Arc<Point>, f64), Abort> {
        let result = self.sums.minimize(weights, known);
        self.met.extend(self.sums.passed());
        self.met.extend(result.iter().map(|(point, _)| Optimum { weights: weights.into(), point: point.clone() }));
        result
    }
}

//! The near-optimal space: the convex hull of some quantities, over the solutions under a cap on the objective.
//!
//! Problem class: one objective, and k linear quantities `q`. The instance has the cap as a row, and the objectives
//!
//! ```text
//! (objective, q, -q)
//! ```
//!
//! The first has no say in the hull. No point dominates another in the rest, so the vertices of their upper image are those
//! of the space. A point that is worse by at most a gap in each of `q` and `-q` is within that gap in every quantity.
//!
//! References: J. F. DeCarolis, "Using modeling to generate alternatives (MGA) to expand our thinking on energy futures",
//! Energy Economics 33(2), 145–152, 2011; A. Löhne and B. Weißing, "Equivalence between polyhedral projection, multiple
//! objective linear programming and vector linear programming", Mathematical Methods of Operations Research 84, 411–426, 2016.

mod output;
mod ranges;
mod tour;

use std::sync::Arc;

use super::anytime::OUTLINE_GAP;
use super::walks::{Walks, unless_it_gives_way};
use super::{Accuracy, Benson, LinearSearch, Scale, UpperImage};
use crate::engine::solver::Solver;
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::instance::Point;
use crate::methods::biobjective::is_long_walk;
use crate::numerics::{ALL_VALUES, dot};
use crate::oracle::limits::Grace;
use crate::portfolio::Portfolio;
use ranges::Optima;
use tour::Tour;

/// A stopped tour bounds the hull by about so many of its planes.
const PLANES_OF_A_TOUR: usize = 500;

/// A hull, and its gap if it has one.
type Found = (UpperImage, Option<f64>);

pub(crate) fn near_optimal_space(
    run: &Run<'_>,
    portfolio: &Portfolio,
    front: &mut Front,
) -> Result<Termination, Abort> {
    let solver = &mut Solver::new(run).map_err(Abort::Unloaded)?;
    let mut optima = Optima::new(run);
    let mut linear = LinearSearch::default();
    let found = search(portfolio, solver, &mut linear, &mut optima);
    output::write_ranges(run, &optima, front);
    let (scale, (image, gap)) = found.inspect_err(|abort| {
        if matches!(abort, Abort::Stopped | Abort::Failed(_)) {
            let met = linear.met.iter().map(|own| &own.point);
            output::write_points(run, optima.known().chain(met).chain(&linear.found), front);
        }
    })?;
    output::write_hull(run, &scale, &image, front);
    if image.abort.is_none() && image.is_exact {
        return Ok(Termination::Complete);
    }
    front.gap = gap.map(|gap| gap.min(1.0));
    image.abort.map_or(Ok(Termination::Gap), Err)
}

/// An error means that it has ended before it had every range.
fn search<'a>(
    portfolio: &Portfolio,
    solver: &mut Solver<'a>,
    linear: &mut LinearSearch<'a>,
    optima: &mut Optima,
) -> Result<(Scale, Found), Abort> {
    let run = &solver.run.clone();
    let is_polygon = optima.quantities() == 2 && run.instance.integers.is_empty();
    let wants_tour = is_polygon && run.gap == 0.0 && portfolio.may_walk;
    if wants_tour || (portfolio.may_walk && is_long_walk(run)) {
        linear.walks = unless_it_gives_way(run, Walks::new(portfolio, solver))?;
    }
    // A tour passes the ranges on its way. It waits only if it may not have the time to end.
    let is_tour_first = wants_tour && run.limits.remaining().is_none();
    let tour = linear.walks.as_ref().filter(|_| is_tour_first).map(|walks| Tour::walk(run, walks));
    if let Some(tour) = &tour {
        optima.take_from(tour.ends());
        linear.met = tour.some_optima(PLANES_OF_A_TOUR);
        unless_it_gives_way(run, tour.end.clone()).or_else(|abort| optima.all().map(|_| None).ok_or(abort))?;
    }
    let scale = optima.complete(portfolio, solver, linear)?;
    linear.corners.clone_from(&scale.corners);
    linear.planes = mirrors(&scale);
    linear.is_an_urgent_space = run.gap > 0.0 || run.limits.remaining().is_some() || optima.quantities() > 4;
    let (linear, mut refine) = (&*linear, |linear: &LinearSearch<'a>, tour: Option<&Tour>, gap: f64| {
        hull(&Run { gap, ..*run }, portfolio, solver, (linear, &scale), tour)
    });
    let found = match linear.walks.as_ref().filter(|_| wants_tour && !is_tour_first) {
        None => refine(linear, tour.as_ref(), run.gap),
        Some(walks) => match refine(linear, None, OUTLINE_GAP) {
            outline if outline.0.is_exact || outline.0.abort.is_some() => outline,
            (outline, gap) => match Tour::walk(run, walks) {
                Tour { end: Err(Abort::Stopped), .. } => (UpperImage { abort: Some(Abort::Stopped), ..outline }, gap),
                tour => refine(linear, Some(&tour), 0.0),
            },
        },
    };
    Ok((scale, found))
}

/// Runs dual Benson to the run's gap. After a whole tour it has nothing to do.
fn hull(
    run: &Run<'_>,
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    (linear, scale): (&LinearSearch<'_>, &Scale),
    tour: Option<&Tour>,
) -> Found {
    let coarse_first = run.gap > 0.0 || run.limits.remaining().is_some() || !run.instance.integers.is_empty();
    let accuracy = Accuracy { error: scale.gain, only_vertices: false, follows_values: false, coarse_first };
    let benson = Benson::new(scale, accuracy, run.limits, &scale.corners[..1], &vec![0.0; scale.ideal.len()]);
    let grace = Grace::new(run.limits);
    let mut known = scale.corners.iter().chain(tour.into_iter().flat_map(Tour::vertices));
    match known.try_for_each(|point| benson.add_known(Arc::<Point>::clone(point), &|| grace.is_over())) {
        Ok(()) if tour.is_some_and(|tour| tour.end.is_ok()) => {
            benson.queue.lock().confirm_all();
            return (benson.finish(), None);
        }
        Ok(()) => {}
        Err(abort) => benson.end(abort),
    }
    let (image, proof) = linear.run(run, portfolio, solver, benson, &caps(scale));
    (image, proof.gap.map(|gap| gap.share))
}

/// The objective that is the negative of this one, which is not the first.
fn mirror_of(scale: &Scale, objective: usize) -> usize {
    let quantities = scale.ideal.len() / 2;
    if objective > quantities { objective - quantities } else { objective + quantities }
}

/// Each objective is worst where its mirror is best.
fn caps(scale: &Scale) -> Vec<(f64, f64)> {
    let cap = |k: usize| (f64::NEG_INFINITY, scale.refutation * scale.range[k] - scale.ideal[mirror_of(scale, k)]);
    [ALL_VALUES].into_iter().chain((1..scale.ideal.len()).map(cap)).collect()
}

/// Each objective and its mirror add up to 0. With those planes, the bounds in two directions give one between them.
fn mirrors(scale: &Scale) -> Vec<(Vec<f64>, f64)> {
    let count = scale.ideal.len();
    let both_sides = |k: usize| {
        let pair: Vec<f64> = (0..count).map(|own| f64::from(own == k || own == mirror_of(scale, k))).collect();
        let weights = scale.on_scaled(&pair);
        let level = dot(&weights, &scale.of(&scale.corners[0].z));
        [(weights.iter().map(|weight| 0.0 - weight).collect(), -level - scale.noise), (weights, level - scale.noise)]
    };
    (1..=count / 2).flat_map(both_sides).collect()
}

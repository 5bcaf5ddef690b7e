//! Cuts a front into parts that separate runs can solve.
//!
//! The parts are spans of one objective. The runs do not talk, so each cut is a function of optimal *values* alone,
//! rounded far more coarsely than solvers differ.

use std::sync::Arc;

use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run, Work};
use crate::front::{Shard, ShardPart};
use crate::instance::Point;
use crate::numerics::REFUTATION;
use crate::oracle::Budget;
use crate::settings::Algorithm;

type Part = (ShardPart, Vec<(f64, f64)>);

/// Cuts lie on a grid of about this many steps over the range.
const GRID: f64 = 16384.0;

/// With a gap, or more than two objectives, the kernel's steps for the best value of every objective.
const MOST_STEPS: u64 = 50_000;

/// With more than two, they also come to no more than this, so that a short time limit is left for the search.
const MOST_WORK: Work = 0.25;

/// Keeps the grid's edges, and the cuts themselves, off round numbers.
const OFFSET: f64 = 0.381_966_011_250_105;

/// A shard with its span, and the objectives' ranges as that narrows them. A span that it already has is kept.
///
/// `constants` are the objectives' before any reduction. Values are rounded from there, so that presolve moves no cut.
pub(crate) fn narrow(
    solver: &mut Solver<'_>,
    constants: &[f64],
    algorithm: Algorithm,
    (mut part, mut ranges): Part,
) -> Result<Part, Abort> {
    let run = solver.run;
    let (axis, (low, high)) = match part.span {
        Some((axis, low, high)) => (axis, run.instance.objectives[axis].scaled_range((low, high))),
        None => {
            let objectives = run.instance.objectives.iter().zip(constants);
            let origins: Vec<f64> =
                objectives.map(|(own, constant)| (constant - own.in_model_units(0.0)) / own.factor).collect();
            let axis = axis_for(&run, algorithm);
            let cuts = cuts_around(solver, part.shard, axis, &origins)?;
            let [a, b] = cuts.map(|value| run.instance.objectives[axis].factor * value + constants[axis]);
            part.span = Some((axis, a.min(b), a.max(b)));
            (axis, cuts.map(|value| value + origins[axis]).into())
        }
    };
    ranges[axis] = (ranges[axis].0.max(low), ranges[axis].1.min(high));
    solver.found.clear();
    if ranges[axis].0 > ranges[axis].1 {
        ranges[axis] = (f64::MIN, f64::MIN);
    }
    Ok((part, ranges))
}

/// Bounds save no work on the objective that a method's programs minimise. For the boxes that is the first, and for the
/// polytope method the last continuous one.
fn axis_for(run: &Run<'_>, algorithm: Algorithm) -> usize {
    let objectives = &run.instance.objectives;
    let has_later_continuous = objectives[1..].iter().any(|own| own.step.is_none() && !own.terms.is_empty());
    let minimises_first = match algorithm {
        Algorithm::Polytope => objectives.len() > 2 && !has_later_continuous,
        _ => algorithm == Algorithm::Boxes,
    };
    if minimises_first { objectives.len() - 1 } else { 0 }
}

/// The two ends of a shard, counted from the origin.
fn cuts_around(solver: &mut Solver<'_>, shard: Shard, axis: usize, origins: &[f64]) -> Result<[f64; 2], Abort> {
    let run = solver.run;
    // Optima that are too hard give way to the relaxation's. Steps are counted, so all shards decide alike.
    let steps = match origins.len() {
        2 => (run.gap > 0.0).then_some(MOST_STEPS),
        _ if run.instance.integers.is_empty() => None,
        _ => Some(MOST_STEPS.min((MOST_WORK / run.step_work()) as u64)),
    };
    let unhurried = Budget::of(run.limits);
    let attempt = |steps: u64| {
        Solver::new(&run.on_kernel())?.within(&unhurried.with_steps(steps), |own| extent(own, axis, origins, false))
    };
    let (extent, is_relaxed) = match steps.map(attempt) {
        // A relaxation is not recalled, so the end of a turn must not stop it.
        Some(Err(Abort::Stopped)) if !run.limits.are_reached() => {
            (solver.within(&unhurried, |own| extent(own, axis, origins, true))?, true)
        }
        Some(extent) => (extent?, false),
        None => (extent(solver, axis, origins, false)?, false),
    };
    let mut cut = |number: u32| match number {
        0 => Ok(f64::NEG_INFINITY),
        _ if number == shard.count() => Ok(f64::INFINITY),
        _ => cut_at(solver, &extent, axis, f64::from(number) / f64::from(shard.count()), origins[axis], is_relaxed),
    };
    Ok([cut(shard.index() - 1)?, cut(shard.index())?])
}

/// For each objective, its least value and about its range: the most that it must give way for another objective to be best.
/// With more than two, only the range of the `axis` is measured.
fn extent(solver: &mut Solver<'_>, axis: usize, origins: &[f64], is_relaxed: bool) -> Result<Vec<(f64, f64)>, Abort> {
    let count = solver.instance.objectives.len();
    let mut optima: Vec<Optimum> = Vec::new();
    (0..count).try_for_each(|objective| solver.check_bounded(objective))?;
    for objective in 0..count {
        let known = optima.last().and_then(|last| last.point.as_ref());
        optima.push(optimum(solver, &Query::only(objective, count), known, is_relaxed)?.ok_or(Abort::Infeasible)?);
    }
    let mut extent = Vec::new();
    for (objective, best) in optima.iter().enumerate() {
        // Objectives are scaled to coefficients near 1.
        let mut range = REFUTATION.sqrt() * (best.z[objective] - origins[objective]).abs().max(1.0);
        let is_measured = count == 2 || objective == axis;
        for (other, known) in optima.iter().enumerate().filter(|&(other, _)| is_measured && other != objective) {
            let mut query = Query::only(objective, count);
            query.ranges[other].1 = known.z[other];
            let worst = match &known.point {
                Some(point) => solver.improve(&query, point)?.z[objective],
                None => solver.relax(&query)?.map_or(known.z[objective], |z| z[objective]),
            };
            range = range.max(worst - best.z[objective]);
        }
        extent.push((best.z[objective], range));
    }
    Ok(extent)
}

/// That of a relaxation has no point.
struct Optimum {
    z: Vec<f64>,
    point: Option<Arc<Point>>,
}

fn optimum(
    solver: &mut Solver<'_>,
    query: &Query,
    known: Option<&Arc<Point>>,
    is_relaxed: bool,
) -> Result<Option<Optimum>, Abort> {
    Ok(if is_relaxed {
        solver.relax(query)?.map(|z| Optimum { z, point: None })
    } else {
        solver.minimize(query, known)?.map(|point| Optimum { z: point.z.to_vec(), point: Some(point) })
    })
}

/// With two objectives, where this share of the front's length ends, in steps along the axes. With more, this share of the
/// range. It is counted from the origin.
fn cut_at(
    solver: &mut Solver<'_>,
    extent: &[(f64, f64)],
    axis: usize,
    mut share: f64,
    origin: f64,
    is_relaxed: bool,
) -> Result<f64, Abort> {
    if let [_, _] = extent {
        let mut query = Query::new(&[0.0; 2]);
        let unit = extent[0].1.max(extent[1].1);
        for (objective, start) in [(axis, share), (1 - axis, 1.0 - share)] {
            let (least, range) = extent[objective];
            let weights = (0..2).map(|k| f64::from(k == objective) * unit / range).collect();
            query.planes.push((weights, unit * (least / range + start)));
        }
        let crossing = optimum(solver, &query, None, is_relaxed)?.ok_or_else(|| solver.changed_its_mind())?;
        share += query.value_at(&crossing.z) / unit;
    }
    let (least, range) = extent[axis];
    let step = ((range / GRID).log2() + OFFSET).floor().exp2();
    Ok((((least - origin + share * range) / step + OFFSET).floor() + OFFSET) * step)
}

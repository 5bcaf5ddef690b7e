//! One quadratic objective and one linear.

use std::time::Duration;

use super::plane::Plane;
use super::session::Session;
use crate::engine::{Abort, Termination};
use crate::front::{Front, Level, Within};
use crate::geometry::arcs::{LowerEnvelope, Parabola, Stretch};
use crate::methods::quadratic::{Aim, Context, Gap, Program, Search, Source, Window};
use crate::model::merged_products;
use crate::numerics::{ALL_VALUES, CLEARANCE, REFUTATION};

/// The places of some points are chosen on a front whose gap is this share of the distance between two.
const GAP_FOR_PLACES: f64 = 0.1;

/// Where a run need not be exact, a best value gets this share of the time, or with no limit so long.
const SHARE_FOR_A_BEST_VALUE: f64 = 0.1;
const TIME_FOR_A_BEST_VALUE: Duration = Duration::from_secs(5);

/// The lower bound is written to this share of the gap, but no finer than the second number.
const SHARE_FOR_THE_LINE: f64 = 0.02;
const FINEST_LINE: f64 = 1e-7;

/// Gives `work` a search in a window, which holds the solutions that are known.
fn searching(
    session: &Session<'_>,
    window: Window,
    front: &mut Front,
    work: impl Fn(&mut Search<'_>, &mut Front) -> Result<Termination, Abort>,
) -> Result<Termination, Abort> {
    let [x, y] = Plane::of(session.model).axes;
    let (costs, objective) = (session.costs_of(x), &session.model.objectives[y]);
    let products = merged_products(&objective.products);
    let products = products.iter().map(|&(a, b, value)| (a, b, objective.sense.sign() * value));
    let context = Context {
        limits: session.prepared.limits,
        journal: &session.journal,
        tolerance: session.settings.tolerance,
        observer: session.settings.observer.as_ref(),
        spot_check: session.prepared.job.spot_check,
    };
    let (mut problem, blank) = (session.problem(&costs), front.clone());
    let mut attempt = |problem: &_| {
        let program = Program::new(problem, &session.costs_of(y), products.clone());
        let search = &mut Search::new(&program, context, window);
        *front = blank.clone();
        let known = session.known_solutions().iter().try_for_each(|own| search.add_slice_of(own).map(drop));
        // A stop among those is met again at once, and the result is then written.
        let end = known.or_else(|abort| if abort == Abort::Stopped { Ok(()) } else { Err(abort) });
        let end = end.and_then(|()| work(search, front));
        front.stats.add_run(&search.stats);
        end
    };
    let mut end = attempt(&problem);
    if end == Err(Abort::Unbounded(1)) && window.xs.1.is_finite() {
        let terms: Vec<(usize, f64)> = costs.into_iter().enumerate().collect();
        problem.add_row(f64::NEG_INFINITY, &terms, window.xs.1 + CLEARANCE * window.xs.1.abs().max(1.0));
        end = attempt(&problem);
    }
    end.map_err(|abort| if let Abort::Unbounded(axis) = abort { Abort::Unbounded([x, y][axis]) } else { abort })
}

pub(super) fn whole(session: &Session<'_>, front: &mut Front) -> Result<Termination, Abort> {
    let (plane, settings) = (&Plane::of(session.model), session.settings);
    let outer = if settings.within.is_empty() { plane.window(&front.objectives) } else { Window::ALL };
    searching(session, outer, front, |search, front| {
        let is_proven = cap_near_best_values(session, search, front)?;
        let window = plane.window(&front.objectives);
        let goal = settings.points.map_or(settings.gap, |count| match settings.gap {
            0.0 => GAP_FOR_PLACES / count as f64,
            gap => gap,
        });
        let end = search.run(Aim::Whole, window, goal);
        let gap = search.gap.clone();
        let is_closed = |own: &Stretch<'_, _>| gap.is_closed(own.ends[0][0], own.ends[1][0]);
        plane.write(stretches(&search.upper, &gap, window).map(|own| (is_closed(&own), own)), front);
        if end != Ok(Termination::Complete) || !is_proven {
            write_gap(plane, (&gap, &search.upper), window, front);
        }
        check_precision(&search.upper, &gap)?;
        let end = end.map(|end| if is_proven { end } else { Termination::Gap })?;
        let is_few = |count: &usize| front.pieces.len() <= *count && !front.is_curved() && end == Termination::Complete;
        match settings.points.filter(|count| !is_few(count)) {
            Some(count) => few_points(plane, (search, &gap, window), (count, settings.gap == 0.0), front),
            None => Ok(end),
        }
    })
}

/// The ends of the front at which these objectives are best.
pub(super) fn ends(session: &Session<'_>, objectives: &[usize], front: &mut Front) -> Result<Termination, Abort> {
    let plane = &Plane::of(session.model);
    let window = plane.window(&front.objectives);
    searching(session, window, front, |search, front| {
        let aims: Vec<Aim> = objectives.iter().map(|&objective| aim_at(plane, objective)).collect();
        write_ends(plane, search, (&aims, window), front)
    })
}

/// The optimum of the other objective, within what the first level allows.
pub(super) fn in_order(session: &Session<'_>, level: &Level, front: &mut Front) -> Result<Termination, Abort> {
    let (plane, first) = (&Plane::of(session.model), usize::from(level.weights[1] > 0.0));
    let window = plane.window(&front.objectives);
    if let Some(axis) = [window.xs, window.ys].iter().position(|range| range.0.is_finite()) {
        return Err(Abort::good_side_of_range("an order", &front.objectives[plane.axes[axis]].name));
    }
    searching(session, window, front, |search, front| {
        let end = write_ends(plane, search, (&[aim_at(plane, first)], window), front)?;
        let Some(best) = front.values_in(first).next() else { return Ok(end) };
        let room = Within::new(level.amount / level.weights[first], level.share).room(best);
        if room == 0.0 {
            return Ok(end);
        }
        let mut axes = front.objectives.clone();
        axes[first].range = axes[first].range_up_to(best + axes[first].sense.sign() * room);
        (front.pieces, front.solutions) = Default::default();
        write_ends(plane, search, (&[aim_at(plane, 1 - first)], plane.window(&axes)), front)
    })
}

fn aim_at(plane: &Plane<'_>, objective: usize) -> Aim {
    if plane.axes[0] == objective { Aim::Left } else { Aim::Right }
}

fn stretches<'s>(
    upper: &'s LowerEnvelope<Source>,
    gap: &Gap,
    window: Window,
) -> impl DoubleEndedIterator<Item = Stretch<'s, Source>> + use<'s> {
    upper.stretches(gap.ranges).into_iter().filter_map(move |own| own.within([window.xs, window.ys]))
}

/// The nondominated point that an aim leads to, as far as the search knows.
fn point_for<'s>(search: &'s Search<'_>, aim: Aim, window: Window) -> Option<Stretch<'s, Source>> {
    let mut all = stretches(&search.upper, &search.gap, window);
    match aim {
        Aim::Whole | Aim::Left => all.next().map(|first| first.end(0)),
        Aim::Right => all.next_back().map(|last| last.end(1)),
        Aim::At(x) => {
            all.filter_map(|own| own.within([(f64::NEG_INFINITY, x), ALL_VALUES])).next_back().map(|own| own.end(1))
        }
    }
}

/// Searches for each aim in turn, and gives the result the points that they lead to.
fn write_ends(
    plane: &Plane<'_>,
    search: &mut Search<'_>,
    (aims, window): (&[Aim], Window),
    front: &mut Front,
) -> Result<Termination, Abort> {
    let end = aims.iter().try_for_each(|&aim| search.run(aim, window, 0.0).map(drop));
    plane.write(points_for(search, aims, window).into_iter().map(|point| (end.is_ok(), point)), front);
    end.map(|()| Termination::Complete)
}

fn points_for<'s>(search: &'s Search<'_>, aims: &[Aim], window: Window) -> Vec<Stretch<'s, Source>> {
    let mut points: Vec<_> = aims.iter().filter_map(|&aim| point_for(search, aim, window)).collect();
    points.sort_by(|a, b| a.ends[0][0].total_cmp(&b.ends[0][0]));
    points.dedup_by_key(|point| point.ends[0]);
    points
}

/// Puts so many points in place of the front. `gap` is that of the front.
fn few_points(
    plane: &Plane<'_>,
    (search, gap, window): (&mut Search<'_>, &Gap, Window),
    (count, is_exact): (usize, bool),
    front: &mut Front,
) -> Result<Termination, Abort> {
    let places = front.sample(count).unwrap_or_default();
    let mut aims: Vec<Aim> =
        places.iter().map(|z| Aim::At(plane.coordinate(plane.axes[0], z[plane.axes[0]]))).collect();
    if let [first, .., last] = &mut aims[..] {
        [*first, *last] = [0, 1].map(|objective| aim_at(plane, objective));
    }
    let is_complete = gap.open.is_empty();
    let end =
        aims.iter().filter(|_| is_exact && !is_complete).try_for_each(|&aim| search.run(aim, window, 0.0).map(drop));
    let (points, mut given) = (points_for(search, &aims, window), LowerEnvelope::default());
    points.iter().for_each(|point| _ = given.insert(&[Parabola::level(point.ends[0], point.piece.noise)], |_| ()));
    let is_proven = |x: f64| (is_exact && end.is_ok()) || gap.is_closed(x, x);
    (front.pieces, front.solutions) = Default::default();
    plane.write(points.into_iter().map(|point| (is_proven(point.ends[0][0]), point)), front);
    write_gap(plane, (gap, &given), window, front);
    end.map(|()| Termination::Points)
}

/// Narrows the result's ranges to what `within` allows. Returns whether the best values are proven.
fn cap_near_best_values(session: &Session<'_>, search: &mut Search<'_>, front: &mut Front) -> Result<bool, Abort> {
    let (plane, limits) = (Plane::of(session.model), session.prepared.limits);
    let mut is_proven = true;
    for (k, axis) in front.objectives.iter_mut().enumerate() {
        let Some(within) = axis.within else { continue };
        let time = limits.remaining().map(|left| left.mul_f64(SHARE_FOR_A_BEST_VALUE));
        let time = time.or((session.settings.gap > 0.0).then_some(TIME_FOR_A_BEST_VALUE));
        let proven = search.run_for(aim_at(&plane, k), Window::ALL, time)?;
        let Some((ideal, _)) = search.upper.ideal() else { return Err(Abort::Infeasible) };
        let best = plane.value(k, ideal[plane.axes[k]]);
        axis.range = axis.range_up_to(best + axis.sense.sign() * within.room(best));
        if axis.range.0 > axis.range.1 {
            return Err(Abort::Unsupported(format!(
                "the range of `{}` holds no value that `within` allows",
                axis.name
            )));
        }
        axis.within = Some(Within { best: Some(best), proven, ..within });
        is_proven &= proven;
    }
    Ok(is_proven)
}

fn write_gap<T: Clone>(plane: &Plane<'_>, (gap, given): (&Gap, &LowerEnvelope<T>), window: Window, front: &mut Front) {
    let (share, amounts) = gap.to(given, &window);
    front.gap = Some(share);
    front.absolute_gap = amounts.map(|amounts| plane.axes.map(|axis| amounts[axis]).into());
    let error = (SHARE_FOR_THE_LINE * share).max(FINEST_LINE) * gap.units[1];
    front.lower_bound = Some(plane.line_under(&gap.lower, error)).filter(|line| !line.is_empty()).into_iter().collect();
}

/// Beside a huge constant part, rounding can be much of a range.
fn check_precision(upper: &LowerEnvelope<Source>, gap: &Gap) -> Result<(), Abort> {
    let is_coarse = |noise: f64, range: f64| range > 16.0 * noise && noise > 100.0 * REFUTATION * range;
    match upper.ideal() {
        Some((_, noise)) if gap.open.is_empty() && (0..2).any(|k| is_coarse(noise[k], gap.ranges[k])) => {
            Err(Abort::failed(
                "double precision cannot resolve the front, because an objective's terms are so much larger than its range",
            ))
        }
        _ => Ok(()),
    }
}

//! A few points that stand for a front of two objectives.
//!
//! A coarse front shows where they should be: at both ends, and between them so that the gap is least. Each then moves to a
//! nondominated point that is nowhere worse. If that leaves too few, it begins again with a finer front.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::Revisit;
use super::front::search;
use crate::bounds::plane::{BandBounds, Ends, LowerBound, point_on, upper_set_of, write_bound, write_front};
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run, Termination};
use crate::front::Front;
use crate::geometry::plane::{Part, Ranges, clip_all, stretches};
use crate::instance::Point;
use crate::numerics::ALL_VALUES;
use crate::portfolio::Portfolio;
use crate::settings::Solutions;

/// The coarse front's gap is this share of the distance between two points, and at most the second number.
const GAP_PER_DISTANCE: f64 = 0.1;
const LARGEST_GAP: f64 = 0.02;

/// Each further front is so many times as fine. Below the second number it is exact.
const REFINEMENT: f64 = 8.0;
const LEAST_GAP: f64 = 1e-3;

/// Segments offer so many places for each point.
const PLACES_FOR_A_POINT: f64 = 16.0;

/// A place on a front, at a share of a stretch's length.
struct Place<'a> {
    z: [f64; 2],
    part: &'a Part<'a>,
    share: f64,
}

/// Each point is marked if it is known to be nondominated.
type Chosen = Vec<(Arc<Point>, bool)>;

pub(crate) fn spread_points(
    portfolio: &Portfolio,
    solver: &mut Solver<'_>,
    ranges: &Ranges,
    count: usize,
    front: &mut Front,
) -> Result<Termination, Abort> {
    let run = &solver.run.clone();
    let allowed = run.gap;
    let mut gap = if allowed > 0.0 { allowed } else { (GAP_PER_DISTANCE / count as f64).min(LARGEST_GAP) };
    let mut earlier = None;
    loop {
        let (mut bounds, end) = search(&Run { gap, ..*run }, portfolio, solver, ranges, &mut front.bases)?;
        let is_exact = end == Ok(Termination::Complete);
        if end == Err(Abort::Stopped) {
            bounds = earlier.take().unwrap_or(bounds);
        }
        let noise = bounds.noise.finest();
        let parts = clip_all(stretches(&bounds.upper_set, &bounds.noise), ranges, &bounds.noise);
        let is_all = is_exact && parts.len() <= count && parts.iter().all(Part::is_point);
        if is_all || !matches!(end, Ok(_) | Err(Abort::Stopped)) {
            return write_front(front, (bounds, end), run, ranges);
        }
        let places = places_on(&parts, count);
        // Only whole solutions show which rows are missed.
        let needs_solutions = run.settings.solutions != Some(Solutions::None) || run.instance.has_tolerated();
        let mut revisit = needs_solutions.then(|| Revisit::new(run, &front.bases)).flatten();
        let solve = |index: usize| {
            let Place { part, share, .. } = places[index];
            let point = point_on(part, share, run.instance, &bounds.noise);
            let is_settled = is_exact && !needs_solutions;
            Ok((if is_settled { point } else { with_solution(solver, revisit.as_mut(), point)? }, is_exact))
        };
        let mut chosen: Chosen = choose(&places, count).into_iter().map(solve).collect::<Result<_, Abort>>()?;
        let mut tolerances = bounds.tolerances;
        let mut abort = end.err();
        if allowed == 0.0 && abort.is_none() && !is_exact && chosen.len() == count {
            abort = find_ends(solver, ranges, &mut chosen, &mut tolerances.range).err();
            abort = abort.or_else(|| make_nondominated(solver, &mut chosen).err());
        }
        let is_asked =
            |point: &Point| (0..2).all(|k| (ranges[k].0 - noise[k]..=ranges[k].1 + noise[k]).contains(&point.z[k]));
        chosen.retain(|(point, _)| is_asked(point) && point.violation(run.instance).is_none());
        keep_nondominated(&mut chosen, noise);
        if chosen.len() < count && abort.is_none() && !is_exact {
            gap = if gap > LEAST_GAP { gap / REFINEMENT } else { 0.0 };
            earlier = Some(bounds);
            continue;
        }
        let BandBounds { open_spans, lower_bound, upper_set, .. } = &bounds;
        let mut bound = LowerBound::new(open_spans, lower_bound, upper_set, &tolerances, ranges);
        // What is known, and not given, is missing too.
        let known = upper_set_of(&parts, noise).corners(f64::NEG_INFINITY, f64::INFINITY);
        bound.iter_mut().for_each(|bound| bound.0.extend((known.len() > 1).then(|| known.clone())));
        let points: Vec<Arc<Point>> = chosen.iter().map(|(point, _)| point.clone()).collect();
        write_bound(front, bound, &BandBounds::with_tolerances(tolerances, &points).upper_set, tolerances.range, run);
        let is_sound = !matches!(abort, Some(Abort::Failed(_)));
        chosen.iter().for_each(|(point, is_proven)| front.push_point(run.instance, point, *is_proven && is_sound));
        return abort.map_or(Ok(Termination::Points), Err);
    }
}

/// A walk may keep only a vertex's integer values.
fn with_solution(
    solver: &mut Solver<'_>,
    revisit: Option<&mut Revisit<'_>>,
    point: Arc<Point>,
) -> Result<Arc<Point>, Abort> {
    if point.solution.is_whole() {
        return Ok(point);
    }
    if let Some(found) = revisit.and_then(|revisit| revisit.point_at(point.xy())) {
        return Ok(found);
    }
    match solver.minimize_slice(&point.assignment, &Query::capped(1, point.z[0])) {
        Err(Abort::Stopped) => Ok(point),
        solved => Ok(solved?.unwrap_or(point)),
    }
}

/// From left to right, with no open end. Both coordinates are shares of the parts' extent.
fn places_on<'a>(parts: &'a [Part<'a>], count: usize) -> Vec<Place<'a>> {
    let Some((first, last)) = parts.first().zip(parts.last()) else { return Vec::new() };
    let extent = [last.z[1][0] - first.z[0][0], first.z[0][1] - last.z[1][1]].map(|size| size.max(f64::MIN_POSITIVE));
    let length =
        |part: &Part<'_>| (part.z[1][0] - part.z[0][0]) / extent[0] + (part.z[0][1] - part.z[1][1]) / extent[1];
    let spacing = parts.iter().map(length).sum::<f64>() / (PLACES_FOR_A_POINT * count as f64);
    let mut places: Vec<Place<'a>> = Vec::new();
    for part in parts {
        let steps = if part.is_point() { 0 } else { ((length(part) / spacing).ceil() as usize).max(2) };
        for step in (0..=steps).filter(|&step| !((step == 0 && part.is_open(0)) || (step == steps && part.is_open(1))))
        {
            let along = step as f64 / steps.max(1) as f64;
            let between = |[from, to]: [f64; 2]| if step == steps { to } else { from + along * (to - from) };
            let z = [0, 1].map(|k| (between([part.z[0][k], part.z[1][k]]) - first.z[0][k]) / extent[k]);
            places.push(Place { z, part, share: between(part.weights.map(|weights| weights[1])) });
        }
    }
    places.dedup_by(|later, kept| later.z[1] >= kept.z[1]);
    places
}

/// The indices of so many places, or of all. Two or more include both ends.
fn choose(places: &[Place<'_>], count: usize) -> Vec<usize> {
    if places.len() <= count {
        return (0..places.len()).collect();
    }
    if count == 1 {
        let distance = |index: &usize| places[*index].z[0].max(1.0 + places[*index].z[1]);
        return (0..places.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).into_iter().collect();
    }
    // Each is the last that covers the first place which the one before leaves uncovered.
    let cover = |gap: f64| {
        let next = |&index: &usize| {
            let uncovered = places.partition_point(|place| place.z[1] >= places[index].z[1] - gap);
            let reach = places.get(uncovered).map_or(f64::INFINITY, |place| place.z[0] + gap);
            (index + 1 < places.len()).then(|| (places.partition_point(|place| place.z[0] <= reach) - 1).max(index + 1))
        };
        std::iter::successors(Some(0), next).collect::<Vec<usize>>()
    };
    let (mut too_small, mut enough) = (0.0, 2.0);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = f64::midpoint(too_small, enough);
        *if cover(middle).len() <= count { &mut enough } else { &mut too_small } = middle;
    }
    let mut chosen = cover(enough);
    let others: Vec<usize> = (0..places.len()).filter(|index| chosen.binary_search(index).is_err()).collect();
    let spare = count - chosen.len();
    chosen.extend((0..spare).map(|number| others[(2 * number + 1) * others.len() / (2 * spare)]));
    chosen.sort_unstable();
    chosen
}

/// Puts the ends of the front in the place of the first point and the last, unless a range cuts them off.
fn find_ends(
    solver: &mut Solver<'_>,
    ranges: &Ranges,
    chosen: &mut Chosen,
    extent: &mut [f64; 2],
) -> Result<(), Abort> {
    let is_whole = ranges.iter().all(|&range| range == ALL_VALUES);
    if let ([first, .., last], true) = (&mut chosen[..], is_whole) {
        let ends = solver.recalling(|solver| Ends::default().find(solver, Some([first.0.clone(), last.0.clone()])))?;
        *extent = solver.run.tolerances_around(&ends).range;
        [*first, *last] = ends.map(|end| (end, true));
    }
    Ok(())
}

fn make_nondominated(solver: &mut Solver<'_>, chosen: &mut Chosen) -> Result<(), Abort> {
    let results: Vec<OnceLock<Result<Arc<Point>, Abort>>> = chosen.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    solver.with_helpers(|solver, _| {
        let indices =
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&index| index < chosen.len());
        for index in indices.filter(|&index| !chosen[index].1) {
            _ = results[index]
                .set(solver.recalling(|solver| solver.best_in_turn(&chosen[index].0, [1, 0].into_iter())));
        }
    });
    let results = chosen.iter_mut().zip(results).filter_map(|(own, result)| Some((own, result.into_inner()?)));
    Abort::gravest(results.map(|(own, result)| result.map(|point| *own = (point, true))))
}

fn keep_nondominated(chosen: &mut Chosen, noise: [f64; 2]) {
    chosen.sort_by(|a, b| a.0.z.partial_cmp(&b.0.z).unwrap_or(std::cmp::Ordering::Equal));
    chosen.dedup_by(|later, kept| later.0.z[1] >= kept.0.z[1] - noise[1]);
}

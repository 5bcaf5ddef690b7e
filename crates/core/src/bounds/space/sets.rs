//! The two bound sets, the facts that they take, and the gap between them.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::Exclusion;
use super::exclusion::Diagonal;
use super::place::Frame;
use super::ranges::Ranges;
use super::staircase::{Attempts, Cursor, OpenCorner, Sides, Staircase};
use super::upper_set::UpperSet;
use crate::engine::Run;
use crate::front::{Front, HalfSpace};
use crate::geometry::dominance::{DominanceIndex, is_no_worse, ordinals};
use crate::instance::Point;
use crate::numerics::{REFUTATION, is_within};
use crate::oracle::limits::Grace;
use crate::settings::Kind;

/// The work is planned with ranges of at least this share of those that are likely, whatever is proven.
const LEAST_OF_LIKELY: f64 = 0.3;

/// The corners are measured again once a range has changed by this share.
const TELLING_CHANGE: f64 = 0.04;

/// A known point splits a corner if it takes this share of its depth; or for the last gap, the second number.
const LEAST_GAIN: f64 = 0.1;
const LEAST_GAIN_AT_LAST: f64 = 0.01;

/// The effort, in about nanoseconds, of one look for corners, and of the last.
const MOST_EFFORT: u64 = 20_000_000;
const MOST_EFFORT_AT_LAST: u64 = 200_000_000;

/// A result states so many of the first exclusions, which are the widest, and those that its gap rests on.
const FIRST_STATED: usize = 2000;

pub(crate) struct SpaceBounds<'a> {
    run: &'a Run<'a>,
    /// The values that a result may give. Those that are asked for may be fewer, as in a shard.
    given_ranges: Vec<(f64, f64)>,
    asked_ranges: Vec<(f64, f64)>,
    /// The first ones only say what is not asked for.
    exclusions: Vec<Exclusion>,
    unasked: usize,
    /// No solution dominates another.
    points: DominanceIndex<Arc<Point>>,
    /// If continuous variables have a part in the objectives: the points of each slice, as the upper bound set has its hull.
    slices: Vec<Vec<Arc<Point>>>,
    places: HashMap<Vec<(usize, u64)>, usize>,
    has_slices: bool,
    upper_set: UpperSet,
    ranges: Ranges,
    /// The ranges of the linear relaxation.
    guess: Vec<f64>,
    asked: Diagonal,
    given: Diagonal,
    staircase: Staircase,
    /// Whether a solution has turned up in an exclusion, so that none of those can be believed.
    pub is_refuted: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Gap {
    /// At most 1.
    pub share: f64,
    /// In the units of the search.
    pub amounts: Option<Vec<f64>>,
}

impl<'a> SpaceBounds<'a> {
    /// With the facts of earlier runs. Each of `guess` is positive.
    pub fn new(run: &'a Run<'a>, [given, asked]: [&[(f64, f64)]; 2], guess: Vec<f64>) -> Self {
        let (count, instance) = (asked.len(), run.instance);
        let low_ends = (0..count).filter(|&k| asked[k].0.is_finite());
        let exclusions: Vec<Exclusion> = low_ends.map(|k| Exclusion::below(k, count, asked[k].0)).collect();
        let mut terms = instance.objectives.iter().flat_map(|objective| &objective.terms);
        let mut bounds = Self {
            run,
            given_ranges: given.into(),
            asked_ranges: asked.into(),
            unasked: exclusions.len(),
            exclusions,
            points: DominanceIndex::new(count),
            slices: Vec::new(),
            places: HashMap::new(),
            has_slices: terms.any(|term| !instance.program.variables[term.0].integer),
            upper_set: UpperSet::new(count),
            ranges: Ranges::new(count),
            guess: guess.clone(),
            asked: Diagonal::default(),
            given: Diagonal::default(),
            staircase: Staircase::new(count),
            is_refuted: false,
        };
        bounds.aim_along(guess);
        let records = run.journal.recall(Kind::Bound, instance);
        let recalled = records.filter_map(|(record, _)| Exclusion::of_numbers(record.numbers(), count));
        recalled.for_each(|exclusion| bounds.insert_exclusion(exclusion));
        for point in run.journal.recall(Kind::Edges, instance).flat_map(|(_, points)| points) {
            bounds.insert_point(&point);
        }
        bounds
    }

    /// The point meets the model.
    pub fn add_point(&mut self, point: &Arc<Point>) {
        if self.insert_point(point) {
            self.run.journal.write(Kind::Edges, [], [point]);
        }
    }

    pub fn add_exclusion(&mut self, exclusion: Exclusion) {
        if exclusion.is_sound(self.guess.len()) {
            self.run.journal.write(Kind::Bound, exclusion.numbers().iter().map(|number| number.to_bits()), []);
            self.insert_exclusion(exclusion);
        }
    }

    /// Returns whether it is of any use.
    fn insert_point(&mut self, point: &Arc<Point>) -> bool {
        let key = ordinals(point.z.iter().copied());
        if self.points.has_at_most(&key) {
            return false;
        }
        self.points.remove_at_least(&key);
        self.points.insert(&key, point.clone());
        self.add_reached(&point.z);
        if self.has_slices {
            self.add_to_slice(point);
        }
        true
    }

    fn add_reached(&mut self, z: &[f64]) {
        let exclusions = &self.exclusions[self.unasked..];
        self.is_refuted |= exclusions.iter().any(|exclusion| exclusion.holds(z));
        self.ranges.add_point(z, exclusions);
        if is_within(z, &self.given_ranges) {
            self.upper_set.add_point(z);
        }
    }

    fn add_to_slice(&mut self, point: &Arc<Point>) {
        let key = point.assignment.nonzeros().iter().map(|&(column, value)| (column, value.to_bits())).collect();
        let place = *self.places.entry(key).or_insert(self.slices.len());
        self.slices.resize_with(self.slices.len().max(place + 1), Vec::new);
        let points = &mut self.slices[place];
        points.retain(|own| !is_no_worse(&point.z, &own.z));
        points.push(point.clone());
        let all: Vec<&[f64]> = points.iter().map(|point| &*point.z).collect();
        let needed = self.upper_set.set_hull(place, &all, &self.asked.direction);
        *points = needed.into_iter().map(|index| points[index].clone()).collect();
    }

    fn insert_exclusion(&mut self, exclusion: Exclusion) {
        self.is_refuted |= self.points().iter().any(|point| exclusion.holds(&point.z));
        self.ranges.add_exclusion(&exclusion);
        self.exclusions.push(exclusion);
    }

    pub fn points(&self) -> Vec<&Arc<Point>> {
        self.points.at_most(&vec![i64::MAX; self.guess.len()])
    }

    /// The points of each slice. Without continuous objectives there are none.
    pub fn slices(&self) -> &[Vec<Arc<Point>>] {
        &self.slices
    }

    /// A point of each of the slices that come nearest to `z`, the nearest first.
    pub fn slices_near(&self, z: &[f64], count: usize) -> Vec<Arc<Point>> {
        let hulls = self.upper_set.hulls.iter().map(|hull| hull.distance(z, &self.asked.direction));
        let mut distances: Vec<(f64, usize)> = hulls.zip(0..).collect();
        distances.sort_by(|a, b| a.0.total_cmp(&b.0));
        distances.iter().take(count).map(|&(_, place)| self.slices[place][0].clone()).collect()
    }

    /// Points of the upper bound set, which need not be solutions of their own.
    pub fn steps(&self) -> &[Vec<f64>] {
        &self.staircase.steps
    }

    /// The ranges that depths are shares of.
    pub fn direction(&self) -> &[f64] {
        &self.asked.direction
    }

    /// The point that must be excluded for a corner to have this depth, and each objective's step if that tells.
    pub fn apex(&self, corner: &[f64], depth: f64) -> Vec<(f64, f64)> {
        self.asked.point(corner, depth).into_iter().enumerate().map(|(k, value)| (value, self.asked.step(k))).collect()
    }

    /// The proven bound on an objective's worst value, and the known point that has the best chance to raise it.
    pub fn outlier(&self, k: usize) -> Option<(f64, &[f64])> {
        let (nadir, range) = (self.ranges.nadir[k].max(self.ranges.best[k]), self.asked.direction[k]);
        let beyond = self.ranges.outliers.iter().filter(|own| own.z[k] > nadir + TELLING_CHANGE * range);
        let promise = |z: f64, proven: f64| (proven - nadir).max(-range) + 2.0 * (z - nadir).min(range);
        let best = beyond.max_by(|a, b| promise(a.z[k], a.nadir[k]).total_cmp(&promise(b.z[k], b.nadir[k])))?;
        Some((nadir, &best.z))
    }

    pub fn nadir(&self, objective: usize) -> f64 {
        self.ranges.nadir[objective]
    }

    pub fn frame(&self) -> Frame {
        Frame { origin: self.ranges.best.clone(), ranges: self.asked.direction.clone() }
    }

    /// For one that has proved to be all but dominated.
    pub fn drop_outlier(&mut self, z: &[f64]) {
        self.ranges.outliers.retain(|own| *own.z != *z);
    }

    pub fn attempts_at(&mut self, corner: &[f64]) -> Option<&mut Attempts> {
        self.staircase.attempts_at(corner)
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    pub fn corner_count(&self) -> usize {
        self.staircase.len()
    }

    /// The work on the corners since it was last asked, in about nanoseconds.
    pub fn take_effort(&mut self) -> u64 {
        std::mem::take(&mut self.staircase.effort)
    }

    /// The corners that are deeper than `least`, the deepest first. It ends early where they take long to sort out.
    pub fn open_corners(&mut self, least: f64) -> impl Iterator<Item = OpenCorner> {
        let proven = self.ranges.proven();
        let likely = |k: usize| {
            Some(self.ranges.seen(k)).filter(|&seen| seen > 0.0).map_or(self.guess[k], |seen| seen.min(self.guess[k]))
        };
        let has_spread = self.points.len() > 2 * proven.len();
        let least_range = |k: usize| LEAST_OF_LIKELY * if has_spread { likely(k) } else { self.guess[k] };
        let direction: Vec<f64> = (0..proven.len()).map(|k| proven[k].max(least_range(k))).collect();
        if direction.iter().zip(&self.asked.direction).any(|(new, old)| (new / old - 1.0).abs() > TELLING_CHANGE) {
            self.aim_along(direction);
        }
        self.corners(least, LEAST_GAIN, MOST_EFFORT)
    }

    fn corners(&mut self, least: f64, least_share: f64, effort: u64) -> impl Iterator<Item = OpenCorner> {
        let Self { exclusions, upper_set, asked, given, staircase, .. } = self;
        let sides = Sides { exclusions, upper_set, asked, given, least_share };
        let (mut cursor, most_effort) = (Cursor::default(), staircase.effort + effort);
        std::iter::from_fn(move || staircase.next(&mut cursor, &sides, least, most_effort))
    }

    fn aim_along(&mut self, direction: Vec<f64>) {
        let diagonal = |ranges: &[(f64, f64)]| {
            let steps = self.run.instance.objectives.iter().map(|objective| objective.step);
            Diagonal::new(direction.clone(), ranges.iter().map(|range| range.1).collect(), steps)
        };
        (self.asked, self.given) = (diagonal(&self.asked_ranges), diagonal(&self.given_ranges));
        let Self { exclusions, upper_set, asked, given, staircase, .. } = self;
        staircase.measure_again(&Sides { exclusions, upper_set, asked, given, least_share: LEAST_GAIN });
    }

    /// The greatest depth, as far as the corners have been looked at.
    pub fn depth(&self) -> f64 {
        self.staircase.depth()
    }

    pub fn gap(&self) -> Gap {
        let depth = self.depth() + REFUTATION;
        if self.is_refuted || depth.is_infinite() || self.staircase.steps.is_empty() {
            return Gap { share: 1.0, amounts: None };
        }
        let amounts: Vec<f64> = self.asked.direction.iter().map(|range| depth * range).collect();
        let shares = amounts.iter().zip(self.ranges.proven()).map(|(amount, range)| amount / range);
        Gap { share: shares.fold(0.0, f64::max).min(1.0), amounts: Some(amounts) }
    }

    /// Whether its gap is one to what a result will give. A point beyond a good end is not given, and may dominate one that is.
    pub fn can_tell_gap(&self) -> bool {
        self.given_ranges.iter().all(|range| range.0.is_infinite())
    }

    /// The gap to a result whose pieces dominate all that these bound sets have, within the ranges.
    pub fn gap_to(&mut self, front: &Front) -> Gap {
        let (count, grace) = (self.guess.len(), Grace::new(self.run.limits));
        if !self.can_tell_gap() {
            (self.upper_set, self.staircase) = (UpperSet::new(count), Staircase::new(count));
        }
        let objectives = &self.run.instance.objectives;
        let scaled = |z: &[f64]| z.iter().zip(objectives).map(|(&value, own)| own.scaled(value)).collect::<Vec<f64>>();
        for piece in front.pieces.iter().take_while(|_| !grace.is_over()) {
            let points: Vec<Vec<f64>> = piece.vertices.iter().map(|vertex| scaled(&vertex.z)).collect();
            let points: Vec<&[f64]> = points.iter().map(|z| &z[..]).collect();
            if points.len() == 1 {
                self.upper_set.add_point(points[0]);
            } else if !self.can_tell_gap() {
                self.upper_set.set_hull(self.upper_set.hulls.len(), &points, &self.asked.direction);
            }
            for z in points.into_iter().filter(|_| piece.proven) {
                self.ranges.add_nondominated(z);
            }
        }
        let before = self.gap();
        let proven = self.ranges.proven();
        if proven.iter().all(|&range| range > 0.0) {
            self.aim_along(proven);
        }
        self.corners(0.0, LEAST_GAIN_AT_LAST, MOST_EFFORT_AT_LAST).next();
        Some(self.gap()).filter(|after| after.amounts.is_some() && after.share <= before.share).unwrap_or(before)
    }

    /// In the model's units.
    pub fn stated_exclusions(&self) -> Vec<Vec<HalfSpace>> {
        let first = self.unasked..self.exclusions.len().min(FIRST_STATED);
        let places: BTreeSet<usize> = self.staircase.binding().filter(|&at| at >= self.unasked).chain(first).collect();
        let stated = places.into_iter().map(|at| self.exclusions[at].stated(self.run.instance, self.guess.len()));
        stated.filter(|_| !self.is_refuted).collect()
    }
}

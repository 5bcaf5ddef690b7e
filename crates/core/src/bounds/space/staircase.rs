//! The corners between some points of the upper bound set, each with a bound on how deep a solution can lie under it.
//!
//! A solution that none of those points dominates is under a corner, and its depth there is its lead over them. So the
//! greatest depth is a gap. Only the corners that are looked at are brought up to date, and a point of the upper bound set
//! becomes a step only if it lies well under one of those. So their number follows the gap, and not the front.

use std::collections::{BTreeSet, HashMap};

use ordered_float::OrderedFloat;

use super::Exclusion;
use super::exclusion::Diagonal;
use super::upper_set::UpperSet;
use crate::geometry::dominance::{from_ordinals, ordinals};
use crate::geometry::region::Region;

/// About the nanoseconds for a corner and an exclusion, for a look at the upper bound set, and for a new corner.
const EFFORT_OF_A_PAIR: u64 = 20;
const EFFORT_OF_A_LOOK: u64 = 2000;
const EFFORT_OF_A_CORNER: u64 = 3000;

type Key = Box<[i64]>;

pub(super) struct Staircase {
    region: Region,
    corners: HashMap<Key, Corner>,
    by_depth: BTreeSet<(OrderedFloat<f64>, Key)>,
    /// The points that it rests on.
    pub steps: Vec<Vec<f64>>,
    pub effort: u64,
}

#[derive(Default)]
struct Corner {
    depth: f64,
    /// The exclusion that gives that depth, and how many have been tried.
    binding: Option<usize>,
    tried: usize,
    /// The deepest point under it, as of a version of the upper bound set.
    deepest: Option<(f64, Vec<f64>)>,
    version: usize,
    attempts: Attempts,
}

/// What solves have made of a corner that is still there.
#[derive(Clone, Default)]
pub(crate) struct Attempts {
    /// Its dive and its trees that ran out of steps; and the trees that finished, but with too wide a gap.
    pub unfinished: u32,
    pub too_coarse: u32,
    /// The weights of the relaxation's tangent under it.
    pub normal: Option<Vec<f64>>,
}

#[derive(Clone)]
pub(crate) struct OpenCorner {
    /// Some values may be infinite.
    pub z: Vec<f64>,
    pub depth: f64,
    pub attempts: Attempts,
}

/// What the corners are held against.
pub(super) struct Sides<'a> {
    pub exclusions: &'a [Exclusion],
    pub upper_set: &'a UpperSet,
    /// For the solutions that are asked for, and for those that may be given.
    pub asked: &'a Diagonal,
    pub given: &'a Diagonal,
    /// A point becomes a step if it takes this share of a corner's depth.
    pub least_share: f64,
}

/// A place in the order of the corners, from the deepest down.
#[derive(Default)]
pub(super) struct Cursor(Option<(OrderedFloat<f64>, Key)>);

impl Staircase {
    pub fn new(count: usize) -> Self {
        let top = ordinals(vec![f64::INFINITY; count]);
        let (corners, by_depth) = Default::default();
        let mut staircase = Self { region: Region::below(&top), corners, by_depth, steps: Vec::new(), effort: 0 };
        staircase.put(top.into(), Corner { depth: f64::INFINITY, ..Corner::default() });
        staircase
    }

    pub fn len(&self) -> usize {
        self.corners.len()
    }

    /// No solution is deeper under any corner.
    pub fn depth(&self) -> f64 {
        self.by_depth.last().map_or(0.0, |last| last.0.0)
    }

    pub fn binding(&self) -> impl Iterator<Item = usize> {
        self.corners.values().filter_map(|corner| corner.binding)
    }

    /// The next corner that is up to date; `None` once the depth is at most `least`, or the effort has reached `most_effort`.
    pub fn next(&mut self, cursor: &mut Cursor, sides: &Sides<'_>, least: f64, most_effort: u64) -> Option<OpenCorner> {
        while self.effort < most_effort {
            let place = match &cursor.0 {
                Some(last) => self.by_depth.range(..last).next_back(),
                None => self.by_depth.last(),
            };
            let place = place.filter(|place| place.0.0 > least)?.clone();
            let (z, mut corner) = (from_ordinals(&place.1), self.take(&place.1)?);
            self.effort += EFFORT_OF_A_PAIR * (sides.exclusions.len() - corner.tried) as u64;
            (corner.tried..sides.exclusions.len()).rev().for_each(|index| corner.try_exclusion(&z, index, sides));
            corner.tried = sides.exclusions.len();
            if corner.depth < place.0.0 {
                self.put(place.1, corner);
                continue;
            }
            self.effort += corner.look_up(&z, sides);
            let is_step =
                |own: &mut (f64, Vec<f64>)| own.0 >= sides.least_share * corner.depth || corner.depth.is_infinite();
            let step = corner.deepest.take_if(is_step);
            let open = OpenCorner { z, depth: corner.depth, attempts: corner.attempts.clone() };
            self.put(place.1.clone(), corner);
            match step {
                Some((_, point)) => self.add_step(point, sides),
                None => {
                    cursor.0 = Some(place);
                    return Some(open);
                }
            }
        }
        None
    }

    pub fn attempts_at(&mut self, corner: &[f64]) -> Option<&mut Attempts> {
        self.corners.get_mut(&ordinals(corner.iter().copied())[..]).map(|corner| &mut corner.attempts)
    }

    /// After a change of the diagonals.
    pub fn measure_again(&mut self, sides: &Sides<'_>) {
        self.by_depth.clear();
        self.effort += EFFORT_OF_A_CORNER / 4 * self.len() as u64;
        for (key, Corner { binding, attempts, .. }) in std::mem::take(&mut self.corners) {
            let mut corner = Corner { depth: f64::INFINITY, attempts, ..Corner::default() };
            binding.into_iter().for_each(|index| corner.try_exclusion(&from_ordinals(&key), index, sides));
            self.put(key, corner);
        }
    }

    fn add_step(&mut self, point: Vec<f64>, sides: &Sides<'_>) {
        let (removed, added) = self.region.split(&ordinals(point.iter().copied()));
        let parents: Vec<Corner> = removed.iter().filter_map(|key| self.take(key)).collect();
        let bindings: BTreeSet<usize> = parents.iter().filter_map(|parent| parent.binding).collect();
        self.effort += (EFFORT_OF_A_CORNER + EFFORT_OF_A_PAIR * bindings.len() as u64) * added.len() as u64;
        // Each is under a parent, so it is no deeper than the deepest of those.
        let depth = parents.iter().map(|parent| parent.depth).fold(0.0, f64::max);
        for key in added {
            let (z, mut corner) = (from_ordinals(&key), Corner { depth: f64::INFINITY, ..Corner::default() });
            bindings.iter().for_each(|&index| corner.try_exclusion(&z, index, sides));
            self.put(key, Corner { depth: corner.depth.min(depth), ..corner });
        }
        self.steps.push(point);
    }

    fn put(&mut self, key: Key, corner: Corner) {
        self.by_depth.insert((corner.depth.into(), key.clone()));
        self.corners.insert(key, corner);
    }

    fn take(&mut self, key: &[i64]) -> Option<Corner> {
        let (key, corner) = self.corners.remove_entry(key)?;
        self.by_depth.remove(&(corner.depth.into(), key));
        Some(corner)
    }
}

impl Corner {
    #[inline]
    fn try_exclusion(&mut self, z: &[f64], index: usize, sides: &Sides<'_>) {
        if let Some(depth) = sides.asked.depth_of(&sides.exclusions[index], z, self.depth) {
            (self.depth, self.binding) = (depth, Some(index));
        }
    }

    /// Finds the deepest point under it, and returns the effort.
    fn look_up(&mut self, z: &[f64], Sides { upper_set, given, .. }: &Sides<'_>) -> u64 {
        let since = std::mem::replace(&mut self.version, upper_set.version);
        if since == upper_set.version {
            return EFFORT_OF_A_LOOK / 4;
        }
        let known = self.deepest.take().into_iter().chain(upper_set.deepest_under(z, given, since));
        self.deepest = known.max_by(|a, b| a.0.total_cmp(&b.0));
        EFFORT_OF_A_LOOK + EFFORT_OF_A_PAIR * upper_set.hulls.len().min(upper_set.version - since) as u64
    }
}

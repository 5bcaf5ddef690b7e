//! Integers, with two quadratic objectives or three objectives.
//!
//! The upper bound set is the union of the hulls of some slices, and a node's lower bound set is the hull of its
//! relaxation. Where one of those lies deepest, a dive with the weights of that place looks for a new slice. If it finds
//! none, the node branches.

use std::collections::HashSet;

use super::curved::{Objectives, conclude, restricted};
use super::hull::faces_of;
use super::session::Session;
use super::sum::weighted;
use crate::analysis::{Deepest, Depths};
use crate::api::Backends;
use crate::api::prepared::Job;
use crate::engine::{Abort, Termination};
use crate::front::{Front, Solution, Stats, Status};
use crate::instance::Instance;
use crate::methods::quadratic::minimize;
use crate::model::{Model, Objective, Sense, Variable};
use crate::numerics::{CURVED, spread};
use crate::oracle::Builtin;
use crate::settings::{Kind, Progress, Settings};

/// Hulls are never exact, so a run stops at this gap unless another is asked for.
const DEFAULT_GAP: f64 = 0.01;

/// The error of each hull, as a share of that gap. Where the ranges are hard to prove, it starts again with the next.
const SHARES_FOR_A_HULL: [f64; 2] = [0.2, 0.04];

/// A depth of this many times that error may be nothing but the errors of two hulls.
const LEAST_DEPTH: f64 = 2.5;

/// The gap is measured whenever the depth has fallen to this share of what it was.
const BETWEEN_SURVEYS: f64 = 0.85;

/// The least and the greatest value of each integer.
type Bounds = Vec<(f64, f64)>;

struct Node {
    bounds: Bounds,
    /// How far a solution may lie beyond its hull, in each objective.
    errors: Vec<f64>,
    is_open: bool,
}

struct Tree<'a> {
    session: &'a Session<'a>,
    model: &'a Model,
    integers: Vec<usize>,
    /// For each hull.
    settings: Settings,
    nodes: Vec<Node>,
    slices: Vec<Front>,
    known: HashSet<Vec<i64>>,
    stats: Stats,
}

pub(super) fn whole(session: &Session<'_>, front: &mut Front) -> Result<Termination, Abort> {
    let (model, settings) = &restricted(session, &front.objectives)?;
    let goal = if session.settings.gap > 0.0 { session.settings.gap } else { DEFAULT_GAP };
    let (mut known, mut end) = (session.known_solutions(), Ok(Termination::Inexact));
    for share in SHARES_FOR_A_HULL {
        let error = (share * goal).max(CURVED);
        let mut tree = Tree {
            session,
            model,
            integers: front.integers.clone(),
            settings: Settings { epsilon: Some(error), checkpoint: None, observer: None, ..settings.clone() },
            nodes: Vec::new(),
            slices: Vec::new(),
            known: HashSet::new(),
            stats: Stats::default(),
        };
        let mut found = Front { status: Status::Partial, ..front.with_pieces(Vec::new()) };
        end = tree.search(&known, (goal, error), &mut found);
        front.stats.add_run(&tree.stats);
        known = tree.slices.into_iter().filter_map(|slice| slice.solutions.into_iter().next()).collect();
        if front.pieces.is_empty() || found.gap.is_some_and(|gap| Some(gap) < front.gap) {
            (front.pieces, front.solutions) = (found.pieces, found.solutions);
            (front.gap, front.absolute_gap) = (found.gap, found.absolute_gap);
        }
        if end != Ok(Termination::Inexact) {
            break;
        }
    }
    conclude(session, end, &front.proven_ranges(), front)
}

impl Tree<'_> {
    fn search(
        &mut self,
        known: &[Solution],
        (goal, error): (f64, f64),
        front: &mut Front,
    ) -> Result<Termination, Abort> {
        let bounds: Bounds = self.integers.iter().map(|&own| &self.model.variables[own]).map(whole_bounds).collect();
        let Some(root) = self.hull_within(&bounds)? else { return Ok(Termination::Complete) };
        let depths = &mut Depths::in_units_of(&root);
        self.add_node(bounds, &root, depths);
        let mut surveyed = f64::INFINITY;
        let mut search = |tree: &mut Self| -> Result<Termination, Abort> {
            known.iter().try_for_each(|solution| tree.add_slice(solution, depths).map(drop))?;
            loop {
                let is_exhausted = depths.bound() <= LEAST_DEPTH * error;
                if is_exhausted || depths.bound() < BETWEEN_SURVEYS * surveyed {
                    surveyed = depths.bound();
                    tree.write(depths, error, front);
                    if front.gap.is_some_and(|gap| gap <= goal) {
                        return Ok(Termination::Gap);
                    }
                }
                if is_exhausted {
                    return Ok(if tree.slices.is_empty() { Termination::Complete } else { Termination::Inexact });
                }
                if tree.session.prepared.limits.are_reached() {
                    return Err(Abort::Stopped);
                }
                depths.refine().map_or(Ok(()), |deepest| tree.improve(&deepest, depths))?;
            }
        };
        let end = search(self);
        end.inspect_err(|_| self.write(depths, error, front))
    }

    fn improve(&mut self, deepest: &Deepest, depths: &mut Depths) -> Result<(), Abort> {
        let bounds = self.nodes[deepest.lower].bounds.clone();
        let model = self.within(&bounds, true);
        let (gradient, products) = weighted(&model, &deepest.weights);
        let linear = Model { objectives: vec![Objective::new("", Sense::Min, Vec::new())], ..model };
        let problem = Instance::new(&linear, self.settings.feasibility_tolerance).problem(0);
        let dive = minimize(problem, (&gradient, &products), (&[], false), self.session.prepared.limits);
        self.stats.add_run(&dive.stats);
        let is_empty = dive.end == Err(Abort::Infeasible);
        dive.end.or_else(|abort| if is_empty { Ok(()) } else { Err(abort) })?;
        if dive.best.map_or(Ok(false), |(solution, _)| self.add_slice(&solution, depths))? {
            return Ok(());
        }

        let value = |integer: usize| deepest.solution.value(self.integers[integer]);
        let free = (0..bounds.len()).filter(|&integer| bounds[integer].0 < bounds[integer].1 && !is_empty);
        let slip = |integer: usize| (value(integer) - value(integer).round()).abs();
        let mut children = Vec::new();
        if let Some(integer) = free.max_by(|&a, &b| slip(a).total_cmp(&slip(b))) {
            let (lower, upper) = bounds[integer];
            let floor = value(integer).floor().min(upper - 1.0).max(lower);
            for own in [(lower, floor), (floor + 1.0, upper)] {
                let bounds = [&bounds[..integer], &[own], &bounds[integer + 1..]].concat();
                children.extend(self.hull_within(&bounds)?.map(|hull| (bounds, hull)));
            }
        }
        // A node with no integer left is a slice, whose error stays in the gap.
        self.nodes[deepest.lower].is_open = !is_empty && bounds.iter().all(|own| own.0 == own.1);
        depths.withdraw(deepest.lower);
        children.into_iter().for_each(|(bounds, hull)| self.add_node(bounds, &hull, depths));
        // So that a stop finds each simplex measured.
        while depths.bound().is_infinite() && !self.slices.is_empty() {
            depths.refine();
        }
        Ok(())
    }

    fn add_node(&mut self, bounds: Bounds, hull: &Front, depths: &mut Depths) {
        self.stats.nodes += 1;
        self.nodes.push(Node { bounds, errors: hull.absolute_gap.clone().unwrap_or_default(), is_open: true });
        depths.add_lower(hull);
    }

    /// Returns whether it is new.
    fn add_slice(&mut self, solution: &Solution, depths: &mut Depths) -> Result<bool, Abort> {
        let values: Vec<f64> = self.integers.iter().map(|&column| solution.value(column).round()).collect();
        if !self.known.insert(values.iter().map(|&value| value as i64).collect()) {
            return Ok(false);
        }
        let Some(slice) = self.hull_within(&values.iter().map(|&value| (value, value)).collect())? else {
            return Ok(false);
        };
        let integers = Solution::new(self.integers.iter().copied().zip(values));
        self.session.journal.write_solutions(Kind::Slice, [], vec![integers]);
        depths.add_to_union(&slice);
        self.slices.push(slice);
        Ok(true)
    }

    /// That of a node's relaxation, or `None` if it is empty.
    fn hull_within(&mut self, bounds: &Bounds) -> Result<Option<Front>, Abort> {
        let settings = Settings { time_limit: self.session.prepared.limits.remaining(), ..self.settings.clone() };
        let (hull, end) = faces_of(Job::new(&self.within(bounds, false), &Backends::from(&Builtin), &settings))?;
        self.stats.add_run(&hull.stats);
        Ok((end? == Termination::Gap).then_some(hull))
    }

    fn within(&self, bounds: &Bounds, integer: bool) -> Model {
        let mut model = self.model.clone();
        for (&column, &(lower, upper)) in self.integers.iter().zip(bounds) {
            let variable = &mut model.variables[column];
            (variable.lower, variable.upper) = (variable.lower.max(lower), variable.upper.min(upper));
            variable.integer = integer;
        }
        model
    }

    /// Gives a result the faces that no other slice hides, and their gap.
    fn write(&self, depths: &Depths, error: f64, front: &mut Front) {
        (front.pieces, front.solutions) = Default::default();
        for (index, slice) in self.slices.iter().enumerate() {
            let mut slice = slice.clone();
            slice.pieces.retain(|piece| !depths.is_hidden(piece, index));
            front.take_solutions_of(&mut slice);
            front.pieces.append(&mut slice.pieces);
        }
        let mut amounts: Vec<f64> = depths.units().iter().map(|unit| depths.bound() * unit).collect();
        for (k, amount) in amounts.iter_mut().enumerate() {
            let open = self.nodes.iter().filter(|node| node.is_open);
            *amount += open.filter_map(|node| node.errors.get(k).copied()).fold(0.0, f64::max);
        }
        if amounts.len() == 2 && self.slices.len() > 1 {
            let steps = [0, 1].map(|k| error * spread(front.values_in(k)));
            Objectives::of(self.model).cut_into_steps(front, steps);
            amounts.iter_mut().zip(steps).for_each(|(amount, step)| *amount += step);
        }
        front.drop_dominated_vertices();
        front.absolute_gap = Some(amounts).filter(|own| own[0].is_finite() && !front.pieces.is_empty());
        front.gap = Some(front.gap_for(&front.proven_ranges()));
        if let Some(observer) = &self.session.settings.observer {
            observer(Progress { gap: front.gap.filter(|&gap| gap < 1.0), ..Progress::default() });
        }
    }
}

fn whole_bounds(variable: &Variable) -> (f64, f64) {
    let mut own = variable.clone();
    crate::instance::round_integer_bounds(&mut own);
    (own.lower, own.upper)
}

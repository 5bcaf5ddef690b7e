//! The tree of one sum on the kernel. It goes on from turn to turn, and its bound is a line under the front.

use std::sync::Arc;

use nondom_simplex::{BranchAndBound, Halt, MipEnd, MipRequest, MipResult, Outcome, Problem};
use rayon::prelude::*;

use super::slice_outline::outline;
use super::sum::Sum;
use crate::engine::Run;
use crate::front::Stats;
use crate::geometry::plane::{Edge, LowerBoundSet, UpperBoundSet};
use crate::instance::{Point, Strictness, WeightedCosts};
use crate::numerics::dot;
use crate::oracle::Budget;

/// A turn takes this share of the steps so far.
const STEPS_ONE_IN: u64 = 3;

/// A solution is crossed with so many slices on either side.
const CROSSED: usize = 2;

/// A local search takes a unit of x to be worth this share of the front's slope, and so drifts towards the cap.
const SHARE_OF_THE_SLOPE: f64 = 0.8;

/// While a capped tree's bound is under the lower bound set, only its solutions are of use. So large neighbourhoods get so
/// many times their share, and each of its pivots counts for the second number of steps.
const NEIGHBOURHOODS_IF_BEHIND: u64 = 6;
const STEPS_IF_BEHIND: u64 = 2;

pub(super) struct Support {
    pub sum: Sum,
    /// How far under the best value its bound may stay.
    pub gap: f64,
    /// Those of its turns so far.
    pub steps: u64,
    problem: Problem,
    /// Trees that together hold every open node. There is at least one.
    parts: Vec<Part>,
    /// The value of the last solution whose slice was outlined.
    outlined: f64,
}

struct Part {
    tree: BranchAndBound,
    bound: f64,
    is_finished: bool,
    /// Those of its open nodes.
    bytes: usize,
}

/// What a turn has found.
pub(super) struct Findings {
    pub end: MipEnd,
    pub bound: f64,
    pub best: Option<Arc<Point>>,
    pub edges: Vec<Edge>,
}

/// What every turn of a batch is given.
#[derive(Clone, Copy)]
pub(super) struct Turn<'t> {
    pub run: &'t Run<'t>,
    pub upper_set: &'t UpperBoundSet,
    pub lower_set: &'t LowerBoundSet,
    /// Without them, no slice is outlined.
    pub ranges: Option<[f64; 2]>,
    pub budget: &'t Budget,
    pub least_steps: u64,
}

impl Support {
    /// It begins with the basis, the cuts and the experience of a neighbour.
    pub fn new(run: &Run<'_>, sum: Sum, gap: f64, neighbour: Option<&Self>) -> Self {
        let (mut problem, costs) = (run.problem(0), WeightedCosts::of_all_columns(run.instance, &sum.weights));
        problem.set_costs(&costs);
        let mut capped = problem.clone();
        capped.add_row(f64::NEG_INFINITY, &run.instance.objectives[0].terms, f64::INFINITY);
        let load = |problem: &Problem| BranchAndBound::new(problem, run.limits.stop_check());
        // With a penalty the units follow the cap, so no other tree suits it.
        let mut tree = (!capped.has_penalty()).then(|| neighbour.map_or_else(|| load(&capped), Self::fork));
        let row = capped.cap_last_row(sum.cap).map(|row| (row, f64::NEG_INFINITY, sum.cap));
        tree.iter_mut().for_each(|tree| tree.change(&costs, row.into_iter()));
        let problem = if sum.is_capped() { capped } else { problem };
        let tree = tree.unwrap_or_else(|| load(&problem));
        Self { sum, gap, steps: 0, problem, parts: vec![Part::of(tree)], outlined: f64::INFINITY }
    }

    fn fork(&self) -> BranchAndBound {
        self.parts[0].tree.fork()
    }

    /// Its least value in the linear relaxation, unless that fails or is stopped.
    pub fn relaxed(mut self, budget: &Budget, work: &mut Stats) -> Option<f64> {
        let tree = &mut self.parts[0].tree;
        tree.set_stop(budget.stop_check());
        let (pivots, result) = (tree.pivots(), tree.relax(0.0));
        work.pivots += tree.pivots() - pivots;
        result.ok().filter(|own| own.0 == Outcome::Optimal).map(|own| own.1)
    }

    pub fn is_finished(&self) -> bool {
        self.parts.iter().all(|part| part.is_finished)
    }

    pub fn bytes(&self) -> usize {
        self.parts.iter().map(|part| part.bytes).sum()
    }

    /// Its tree begins again, with its cuts.
    pub fn aim_at(&mut self, gap: f64) {
        (self.parts, self.gap) = (vec![Part::of(self.fork())], gap);
    }

    /// Cuts its tree into up to so many open parts, for threads to share.
    pub fn split(&mut self, count: usize) {
        for index in 0..self.parts.len() {
            if self.parts.iter().filter(|part| !part.is_finished).count() < count
                && let Some(tree) = self.parts[index].tree.split_off()
            {
                self.parts.push(Part { tree, ..self.parts[index] });
            }
        }
    }

    /// The steps of its next turn.
    pub fn next_steps(&self, least: u64) -> u64 {
        least.max(self.steps / STEPS_ONE_IN)
    }

    /// Also returns the work.
    pub fn take_turn(&mut self, turn: Turn<'_>) -> (Result<Findings, Halt>, Stats) {
        let Sum { weights, cap, normal } = self.sum;
        let points = turn.upper_set.edges().flat_map(|edge| &edge.points).filter(|point| point.z[0] <= cap);
        let known = points.min_by(|a, b| self.value_of(a).total_cmp(&self.value_of(b)));
        let start = known.map(|point| turn.run.instance.dense(point.nonzeros()));
        let beside = known.map_or_else(Vec::new, |point| turn.upper_set.slices_beside(point.z[0], CROSSED));
        let neighbours: Vec<&[f64]> = beside.iter().map(|assignment| &assignment.values[..]).collect();
        let has_price = weights != normal && normal[1] > 0.0;
        let is_behind = self.sum.is_capped() && self.bound() < turn.lower_set.y_at(cap) && !turn.run.is_large();
        let request = MipRequest {
            start: start.as_deref(),
            neighbours: &neighbours,
            price: if has_price { SHARE_OF_THE_SLOPE * normal[0] / normal[1] } else { 0.0 },
            weight_of_neighbourhoods: if is_behind { NEIGHBOURHOODS_IF_BEHIND } else { 1 },
            gap: self.gap,
            continues: true,
            ..MipRequest::default()
        };
        let dearness = if is_behind { STEPS_IF_BEHIND } else { 1 };
        let steps = self.next_steps(dearness * turn.least_steps) / dearness;
        let (results, mut work) = self.search(request, turn.budget, steps);
        self.steps += dearness * work.pivots.max(turn.least_steps / 2);
        (results.map(|results| self.findings(&results, turn, &mut work)), work)
    }

    /// The open parts share the steps.
    fn search(
        &mut self,
        request: MipRequest<'_>,
        budget: &Budget,
        steps: u64,
    ) -> (Result<Vec<MipResult>, Halt>, Stats) {
        let open: Vec<&mut Part> = self.parts.iter_mut().filter(|part| !part.is_finished).collect();
        let steps = steps / open.len().max(1) as u64;
        let search = |part: &mut Part| part.search(&self.problem, request, &budget.with_steps(steps));
        let (results, works): (Vec<_>, Vec<Stats>) = open.into_par_iter().map(search).unzip();
        let mut work = Stats::default();
        works.iter().for_each(|own| work.add_run(own));
        (results.into_iter().collect(), work)
    }

    fn findings(&mut self, results: &[MipResult], turn: Turn<'_>, work: &mut Stats) -> Findings {
        let solutions = results.iter().flat_map(|result| &result.solutions);
        let points = solutions.filter_map(|values| Point::rounded(turn.run.instance, values, Strictness::Sound));
        let points: Vec<Arc<Point>> = points.collect();
        let best = points.iter().min_by(|a, b| self.value_of(a).total_cmp(&self.value_of(b))).cloned();
        let mut edges: Vec<Edge> = points.iter().map(Edge::point).collect();
        if let Some((point, ranges)) = best.as_ref().zip(turn.ranges)
            && self.value_of(point) < self.outlined - self.gap / 2.0
        {
            self.outlined = self.value_of(point);
            let basis = self.parts[0].tree.basis();
            edges.extend(outline(turn.run, &basis, (point, self.sum.normal), (turn.upper_set, ranges), work));
        }
        let end = results.first().filter(|_| self.is_finished()).map_or(MipEnd::Stopped, |result| result.end);
        Findings { end, bound: self.bound(), best, edges }
    }

    fn value_of(&self, point: &Point) -> f64 {
        dot(&self.sum.weights, &point.z)
    }

    fn bound(&self) -> f64 {
        self.parts.iter().map(|part| part.bound).fold(f64::INFINITY, f64::min)
    }
}

impl Part {
    fn of(tree: BranchAndBound) -> Self {
        Self { tree, bound: f64::NEG_INFINITY, is_finished: false, bytes: 0 }
    }

    fn search(
        &mut self,
        problem: &Problem,
        request: MipRequest<'_>,
        budget: &Budget,
    ) -> (Result<MipResult, Halt>, Stats) {
        let (nodes, pivots) = (self.tree.nodes(), self.tree.pivots());
        self.tree.set_stop(budget.limits.stop_check());
        let result = self.tree.minimize(problem, &MipRequest { budget: Some(&budget.stop_check()), ..request });
        if let Ok(result) = &result {
            (self.bound, self.is_finished) = (result.bound, result.end != MipEnd::Stopped);
        }
        self.bytes = self.tree.rest();
        (result, Stats { nodes: self.tree.nodes() - nodes, pivots: self.tree.pivots() - pivots, ..Stats::default() })
    }
}

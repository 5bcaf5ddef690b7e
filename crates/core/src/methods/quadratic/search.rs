//! Branch and bound between the two bound sets.

use std::collections::{BinaryHeap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use nondom_simplex::CriticalLine;

use super::bounds::{Gap, Source};
use super::branching::{Candidate, PseudoCosts, dive, fractional, least_whole};
use super::curve::Curve;
use super::node::Node;
use super::program::Program;
use super::relaxation::Relaxation;
use super::slices::slice_front;
use super::window::{Aim, Window};
use crate::engine::{Abort, Journal, SpotCheck, Termination};
use crate::front::{Solution, Stats};
use crate::geometry::arcs::{LowerEnvelope, Parabola, Uncovered, clipped};
use crate::numerics::{ALL_VALUES, UNSEEN_RANGE};
use crate::oracle::Limits;
use crate::settings::{Kind, Observer, Progress};

/// The depth that orders the nodes is measured to this factor.
const ACCURACY: f64 = 1.05;

/// A child goes before the deepest node while it has this share of that one's depth: its start is then at hand.
const PLUNGE: f64 = 0.5;

/// With more open nodes the search goes depth first, which needs no more memory.
const MOST_OPEN: usize = 1_000_000;

/// The gap is measured again once the nodes have grown by this share of those that are open.
const NODES_BETWEEN_SURVEYS: f64 = 0.25;

/// Dives get this share of the pivots at first. It falls as they fail.
const SHARE_OF_DIVES: f64 = 0.5;

/// A spot check of `verify` stands for so many nodes.
const NODES_IN_A_CHECK: u64 = 100;

/// Where no range is known, a tie is a difference of at most this many times the noise.
const NOISE_IN_A_TIE: f64 = 100.0;

/// What a search is run with.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub limits: &'a Limits,
    pub journal: &'a Journal,
    pub tolerance: f64,
    pub observer: Option<&'a Observer>,
    pub spot_check: Option<&'a SpotCheck>,
}

pub(crate) struct Search<'a> {
    program: &'a Program,
    context: Context<'a>,
    patience: Option<Limits>,
    /// The window that slices are traced in. That of a run lies within it.
    outer: Window,
    window: Window,
    aim: Aim,
    pub upper: LowerEnvelope<Source>,
    /// As it was last measured.
    pub gap: Gap,
    /// The ranges of the root's relaxation.
    seen: [f64; 2],
    traced: HashSet<Vec<u64>>,
    open: BinaryHeap<Node>,
    /// The nodes that go before those, from the last.
    plunge: Vec<Node>,
    pseudo_costs: PseudoCosts,
    /// The pivots of all dives, and the number of them since one found anything.
    dives: (u64, u64),
    pub stats: Stats,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, context: Context<'a>, window: Window) -> Self {
        Self {
            program,
            context,
            patience: None,
            outer: window.widened(),
            window,
            aim: Aim::Whole,
            upper: LowerEnvelope::default(),
            gap: Gap::default(),
            seen: [1.0; 2],
            traced: HashSet::new(),
            open: BinaryHeap::new(),
            plunge: Vec::new(),
            pseudo_costs: PseudoCosts::new(program),
            dives: (0, 0),
            stats: Stats::default(),
        }
    }

    /// Adds the slice of a solution. Returns whether it is new, and has lowered the upper bound set.
    pub fn add_slice_of(&mut self, solution: &Solution) -> Result<bool, Abort> {
        self.add_slice(&self.program.integers.iter().map(|&column| solution.value(column).round()).collect::<Vec<_>>())
    }

    /// Searches a window until it has what it aims at, or the whole front to within a gap.
    ///
    /// Whatever ends it, [`Search::gap`] then says what is proven of the whole front, if that was the aim.
    pub fn run(&mut self, aim: Aim, window: Window, gap: f64) -> Result<Termination, Abort> {
        (self.aim, self.window) = (aim, window.widened());
        self.open.clear();
        self.plunge.clear();
        self.gap.lower = LowerEnvelope::default();
        self.gap.open = vec![ALL_VALUES];
        let Some(relaxed) = &self.program.relaxed else {
            self.add_slice(&[])?;
            self.survey();
            return Ok(Termination::Complete);
        };
        let Some(line) = CriticalLine::new(relaxed, &[], self.context.limits.stop_check())? else {
            return Ok(Termination::Complete);
        };
        let relaxation = &mut Relaxation::new(line);
        let root =
            Node { bounds: Vec::new(), start: None, span: self.window.xs, curve: [].into(), depth: f64::INFINITY };
        let Some(curve) = relaxation.curve_of(&root, self.window)? else { return Ok(Termination::Complete) };
        let [first, last] = [&curve.corners[0], &curve.corners[curve.corners.len() - 1]];
        let extent =
            |k: usize| Some((first.z[k] - last.z[k]).abs()).filter(|&own| own > NOISE_IN_A_TIE * last.noise[k]);
        self.seen = [0, 1].map(|k| extent(k).unwrap_or(UNSEEN_RANGE * last.z[k].abs().max(1.0)));
        self.open = self.recalled().unwrap_or_else(|| [Node { curve: curve.pieces.into(), ..root }].into());
        let end = self.branch_and_bound(relaxation, gap);
        self.stats.pivots += relaxation.pivots();
        self.survey();
        self.write_tree();
        end
    }

    /// The same with no gap, and for only some time once it has a solution. Returns whether it has finished.
    pub fn run_for(&mut self, aim: Aim, window: Window, time: Option<Duration>) -> Result<bool, Abort> {
        self.patience = time.map(|time| self.context.limits.within(time));
        let end = self.run(aim, window, 0.0);
        self.patience = None;
        end.map(|end| end == Termination::Complete)
    }

    fn branch_and_bound(&mut self, relaxation: &mut Relaxation, goal: f64) -> Result<Termination, Abort> {
        let (mut until_survey, mut saved) = (0.0, self.stats.nodes.max(NODES_IN_A_CHECK));
        loop {
            if until_survey <= 0.0 {
                let gap = self.survey();
                if gap.is_some_and(|gap| gap <= goal) && goal > 0.0 && !self.open.is_empty() {
                    return Ok(Termination::Gap);
                }
                until_survey = NODES_BETWEEN_SURVEYS * (self.open.len() + self.upper.len()) as f64;
            }
            if self.upper.len() > 0 && self.patience.as_ref().is_some_and(Limits::are_reached) {
                return Ok(Termination::Inexact);
            }
            if self.stats.nodes >= 2 * saved {
                saved = self.stats.nodes;
                self.write_tree();
            }
            let Some(node) = self.plunge.pop().or_else(|| self.open.pop()) else { return Ok(Termination::Complete) };
            let Some(node) = self.measured(node) else { continue };
            let deepest = self.open.peek().map_or(0.0, |own| own.depth);
            let is_due = node.depth >= PLUNGE * deepest && (node.depth > goal || node.depth >= deepest);
            if !is_due && self.open.len() < MOST_OPEN {
                self.open.push(node);
                continue;
            }
            until_survey -= 1.0;
            self.process(&node, relaxation).inspect_err(|_| self.open.push(node.clone()))?;
        }
    }

    fn process(&mut self, node: &Node, relaxation: &mut Relaxation) -> Result<(), Abort> {
        if let Some(check) = self.context.spot_check.filter(|_| self.stats.nodes.is_multiple_of(NODES_IN_A_CHECK)) {
            check.admits_a_program().then_some(()).ok_or(Abort::Stopped)?;
            self.stats.milp_solves += 1;
        }
        self.stats.nodes += 1;
        let Some(curve) = relaxation.curve_of(node, Window { xs: node.span, ..self.window })? else { return Ok(()) };
        let mut has_dived = false;
        while let Some(Uncovered { span, .. }) = self.uncovered(&curve.pieces, node.span, self.tie()) {
            let depth = self.depth(&curve.pieces, span);
            let nearly =
                self.gap.units.map(|unit| if depth.is_finite() { depth / (2.0 * ACCURACY) * unit } else { 0.0 });
            let deepest = self.uncovered(&curve.pieces, span, [0, 1].map(|k| nearly[k].max(self.tie()[k])));
            let (values, price) = curve.at(deepest.map_or(span.0, |own| own.deepest));
            let candidates = fractional(self.program, &values);
            if candidates.is_empty() && self.add_slice(&self.program.assignment_near(&values))? {
                continue;
            }
            let (start, here) = relaxation.settle_at(price)?;
            if !std::mem::replace(&mut has_dived, true) && self.dive_if_due(relaxation, &here)? {
                continue;
            }
            let chosen = match candidates.is_empty() {
                true => least_whole(self.program, &node.bounds, &values),
                false => {
                    let scale = self.gap.units[1] + here.price * self.gap.units[0];
                    Some(self.pseudo_costs.choose(candidates, relaxation, (&here, scale))?)
                }
            };
            let parent = Node {
                bounds: Vec::new(),
                start: Some(start),
                span,
                curve: clipped(&curve.pieces, span).into(),
                depth,
            };
            chosen.inspect(|chosen| self.branch(node, chosen, &parent));
            break;
        }
        Ok(())
    }

    /// The children are like `pattern`, but for their bounds.
    fn branch(&mut self, node: &Node, chosen: &Candidate, pattern: &Node) {
        let child = |branch| Node { bounds: [&node.bounds[..], &[branch]].concat(), ..pattern.clone() };
        let [down, up] = chosen.branches.map(child);
        if self.open.len() < MOST_OPEN {
            self.open.push(down)
        } else {
            self.plunge.push(down)
        }
        self.plunge.push(up);
    }

    /// Returns whether it has lowered the upper bound set.
    fn dive_if_due(&mut self, relaxation: &mut Relaxation, here: &nondom_simplex::TurningPoint) -> Result<bool, Abort> {
        let (before, (spent, failures)) = (relaxation.pivots() + self.stats.pivots, self.dives);
        if spent as f64 > SHARE_OF_DIVES / (1.0 + failures as f64).sqrt() * before as f64 {
            return Ok(false);
        }
        let assignment = dive(self.program, relaxation, here, |point| point.z[1] < self.upper.at(point.z[0]))?;
        let has_found = assignment.map_or(Ok(false), |own| self.add_slice(&own))?;
        let spent = spent + relaxation.pivots() + self.stats.pivots - before;
        self.dives = (spent, if has_found { 0 } else { failures + 1 });
        Ok(has_found)
    }

    fn add_slice(&mut self, assignment: &[f64]) -> Result<bool, Abort> {
        let key: Vec<u64> = assignment.iter().map(|value| (value + 0.0).to_bits()).collect();
        if self.traced.contains(&key) {
            return Ok(false);
        }
        let limits = (self.outer, self.context.limits.stop_check());
        let curve = slice_front(self.program, assignment, limits, &mut self.stats.pivots)?;
        self.traced.insert(key);
        self.stats.lp_solves += 1;
        let Some((Curve { corners, pieces, ends }, is_cut_short)) = curve else { return Ok(false) };
        let is_lower =
            self.upper.insert(&pieces, |piece| Arc::new(ends[piece].map(|end| corners[end].solution.clone())));
        if is_lower && !assignment.is_empty() {
            let integers = Solution::new(self.program.integers.iter().copied().zip(assignment.iter().copied()));
            self.context.journal.write_solutions(Kind::Slice, [], vec![integers]);
        }
        if is_cut_short && assignment.is_empty() {
            let (left, right) = (corners[0].z[0], corners[corners.len() - 1].z[0]);
            self.gap.open = vec![(f64::NEG_INFINITY, left), (right, f64::INFINITY)];
        }
        if is_cut_short { Err(Abort::Stopped) } else { Ok(is_lower) }
    }

    /// How far a curve may lie under the upper bound set, and still be covered.
    fn tie(&self) -> [f64; 2] {
        let noise = self.upper.ideal().filter(|_| self.aim != Aim::Whole).map_or([0.0; 2], |ideal| ideal.1);
        [0, 1].map(|k| (self.context.tolerance / 2.0 * self.gap.ranges[k]).max(NOISE_IN_A_TIE * noise[k]))
    }

    fn uncovered(&self, curve: &[Parabola], span: (f64, f64), shift: [f64; 2]) -> Option<Uncovered> {
        let span = self.window.span(self.aim, &self.upper, curve, span);
        (span.0 <= span.1).then(|| self.upper.uncovered(curve, span, shift)).flatten()
    }

    fn depth(&self, curve: &[Parabola], span: (f64, f64)) -> f64 {
        self.upper.depth(curve, span, self.gap.units, self.context.tolerance, ACCURACY)
    }

    /// With its span and its depth under the upper bound set as that is now. `None` if it is covered.
    fn measured(&self, node: Node) -> Option<Node> {
        let Uncovered { span, .. } = self.uncovered(&node.curve, node.span, self.tie())?;
        Some(Node { span, depth: self.depth(&node.curve, span), ..node })
    }

    /// Brings the lower bound set and every depth up to date. Returns the gap, if it aims at the whole front.
    fn survey(&mut self) -> Option<f64> {
        let nodes = std::mem::take(&mut self.open).into_iter().chain(std::mem::take(&mut self.plunge));
        let mut nodes: Vec<Node> = nodes.filter_map(|node| self.measured(node)).collect();
        let is_whole = self.aim == Aim::Whole;
        let before = self.gap.units;
        if is_whole {
            nodes.sort_by(|a, b| a.span.0.total_cmp(&b.span.0));
            (self.gap.lower, self.gap.open) = (LowerEnvelope::default(), Vec::new());
            self.gap.lower.insert(&self.upper.curve(), |_| ());
            for node in &nodes {
                self.gap.lower.insert(&clipped(&node.curve, node.span), |_| ());
                // A point that is only a tie away could dominate too.
                let reach = self.tie()[0] + NOISE_IN_A_TIE * node.curve[0].noise[0];
                let span = (node.span.0 - reach, node.span.1 + reach);
                match self.gap.open.last_mut() {
                    Some(last) if last.1 >= span.0 => *last = (last.0.min(span.0), last.1.max(span.1)),
                    _ => self.gap.open.push(span),
                }
            }
            self.gap.measure_ranges(&self.upper, &self.window, self.seen);
        } else {
            self.gap.units = self.seen;
        }
        if (0..2).any(|k| !(1.0 / ACCURACY..=ACCURACY).contains(&(before[k] / self.gap.units[k]))) {
            nodes.iter_mut().for_each(|node| node.depth = self.depth(&node.curve, node.span));
        }
        self.open = nodes.into();
        let gap = is_whole.then(|| self.gap.to(&self.upper, &self.window).0);
        if let Some(observer) = self.context.observer {
            let open: f64 = self.gap.open.iter().map(|span| span.1 - span.0).sum();
            let proven = (1.0 - open / self.seen[0]).max(0.0);
            observer(Progress {
                proven,
                pieces: (proven * self.upper.len() as f64) as usize,
                gap: gap.filter(|&own| own < 1.0),
            });
        }
        gap
    }

    /// The window, which a record of the open nodes begins with.
    fn subject(&self) -> [f64; 4] {
        [self.window.xs.0, self.window.xs.1, self.window.ys.0, self.window.ys.1]
    }

    fn write_tree(&self) {
        if self.aim == Aim::Whole && self.context.journal.is_kept() {
            let nodes = self.open.iter().chain(&self.plunge).flat_map(Node::numbers);
            let words = self.subject().into_iter().chain(nodes).map(f64::to_bits);
            self.context.journal.write_solutions(Kind::Tree, words, Vec::new());
        }
    }

    /// The open nodes that an earlier run left. The slices that closed the others must have been added.
    fn recalled(&self) -> Option<BinaryHeap<Node>> {
        let mut records = self.context.journal.records(Kind::Tree).rev().filter(|_| self.aim == Aim::Whole);
        let numbers = records.find_map(|own| Some(own.numbers()).filter(|own| own.starts_with(&self.subject())))?;
        let (mut rest, mut nodes) = (&numbers[4..], BinaryHeap::new());
        while !rest.is_empty() {
            nodes.push(Node::take(&mut rest, &self.program.integers)?);
        }
        Some(nodes)
    }
}

//! A dive: rounds many integers at a time, each with propagation, and solves the relaxation again until it is whole.

use super::heuristic::{Heuristic, Occasion};
use crate::halt::Halt;
use crate::lp::{DualBound, State};
use crate::mip::cutoff::{Cutoff, Span};
use crate::mip::effort::Accounts;
use crate::mip::node::{Branch, Node};
use crate::mip::node_queue::NodeQueue;
use crate::mip::node_solver::NodeSolver;
use crate::mip::relaxation::Bounding;
use crate::options::Technique;

/// A step rounds this share of the fractional integers. One that fails is tried again with that share of its own.
const ONE_IN: usize = 4;

/// It gives up after so many failed steps. Unbounded integers could keep it going for ever, so steps are limited too.
const MOST_FAILURES: usize = 12;
const MOST_STEPS: usize = 400;

/// A dive that may raise the parameter does so in this many steps, one for each of its first failures.
const RAISES: usize = 4;

/// Every second dive pays no heed to the locks, and rounds up from here: what a binary switches on is mostly needed.
const ROUNDS_UP_FROM: f64 = 0.25;

/// No cutoff at all.
struct OpenSky;

impl Cutoff for OpenSky {
    fn narrow(&self, _: DualBound, span: Span) -> Option<Span> {
        Some(span)
    }

    fn headroom(&self, _: DualBound, _: Span) -> f64 {
        f64::INFINITY
    }

    fn highest(&self, _: Span) -> f64 {
        f64::INFINITY
    }

    fn offer(&mut self, _: &[f64]) -> Result<bool, Halt> {
        Ok(false)
    }
}

#[derive(Clone, Default)]
pub(super) struct Diving {
    dives: u64,
    /// The one that has begun and not ended.
    dive: Option<Dive>,
}

impl<C: Cutoff> Heuristic<C> for Diving {
    fn technique(&self) -> Technique {
        Technique::Diving
    }

    fn begin(&mut self, solver: &mut NodeSolver, occasion: Occasion, _: &C) -> bool {
        let is_due = solver.program.options.is_eager || occasion.lacks_solution || solver.accounts.diving.is_open();
        if is_due {
            self.begin_at(occasion.node, 0.0);
        }
        is_due
    }

    fn run(&mut self, solver: &mut NodeSolver, _: &mut NodeQueue, cutoff: &mut C) -> Result<(), Halt> {
        self.dive(solver, cutoff)
    }

    fn settle(&self, accounts: &mut Accounts, effort: f64, reward: f64) {
        accounts.diving.earn(reward - effort);
    }
}

impl Diving {
    /// From a solved node, at the high end of its span.
    /// With `room` to raise the parameter by, it is after any slice nearby, and goes on above the cutoff.
    pub fn begin_at(&mut self, node: Node, room: f64) {
        self.dives += 1;
        self.dive = Some(Dive {
            node: Node { span: Span::point(node.span.high), ..node },
            room,
            heeds_locks: self.dives.is_multiple_of(2),
            steps: 0,
            failures: 0,
            saved: State::default(),
            step: None,
        });
    }

    pub fn give_up(&mut self) {
        self.dive = None;
    }

    /// It leaves the state changed.
    pub fn dive(&mut self, solver: &mut NodeSolver, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        if let Some(dive) = &mut self.dive {
            dive.run(solver, cutoff)?;
        }
        self.dive = None;
        Ok(())
    }
}

#[derive(Clone)]
struct Dive {
    node: Node,
    room: f64,
    heeds_locks: bool,
    steps: usize,
    failures: usize,
    /// The state before the present step.
    saved: State,
    step: Option<Step>,
}

#[derive(Clone)]
struct Step {
    /// A side for each fractional integer, the nearest first. It takes the first `count`.
    sides: Vec<Branch>,
    count: usize,
    /// Whether it has come down to one side, and then to the other side of that.
    is_turned: bool,
    /// The domain's place before it.
    mark: usize,
    bounding: Option<Bounding>,
}

impl Dive {
    fn run(&mut self, solver: &mut NodeSolver, cutoff: &mut impl Cutoff) -> Result<(), Halt> {
        while self.steps < MOST_STEPS {
            let Some(step) = &mut self.step else {
                let sides = sides(solver, self.heeds_locks);
                if sides.is_empty() {
                    solver.round_integers();
                    return solver.offer(cutoff).map(drop);
                }
                self.saved.copy_from(&solver.relaxation.lp.state);
                let (count, mark) = (sides.len().div_ceil(ONE_IN), solver.propagator.mark());
                self.step = Some(Step { sides, count, is_turned: false, mark, bounding: None });
                continue;
            };
            let has_held = match self.room > 0.0 {
                true => step.take(solver, &mut self.node, &OpenSky)?,
                false => step.take(solver, &mut self.node, cutoff)?,
            };
            if has_held {
                self.steps += 1;
                self.step = None;
                continue;
            }
            solver.relaxation.lp.state.copy_from(&self.saved);
            solver.propagator.undo_to(step.mark);
            self.failures += 1;
            if step.is_turned || self.failures > MOST_FAILURES {
                break;
            }
            step.shorten();
            if self.room > 0.0 && self.failures <= RAISES {
                self.node.span = Span::point(self.node.span.high + self.room / RAISES as f64);
                solver.relaxation.lp.move_parameter(self.node.span.high)?;
                self.saved.copy_from(&solver.relaxation.lp.state);
                solver.propagator.load(&solver.relaxation);
                step.mark = solver.propagator.mark();
            }
        }
        Ok(())
    }
}

impl Step {
    /// Returns whether anything is left of the node.
    fn take(&mut self, solver: &mut NodeSolver, node: &mut Node, cutoff: &impl Cutoff) -> Result<bool, Halt> {
        if self.bounding.is_none() {
            solver.counts.nodes += 1;
            let sides = self.sides[..self.count].iter();
            if sides.filter(|&&side| take_side(solver, side) || take_side(solver, side.sibling())).count() == 0 {
                return Ok(false);
            }
        }
        solver.bound(node, &mut self.bounding, cutoff)
    }

    fn shorten(&mut self) {
        self.is_turned = self.count == 1;
        if self.is_turned {
            self.sides[0] = self.sides[0].sibling();
        }
        self.count = self.count.div_ceil(ONE_IN);
    }
}

/// A side for each fractional integer, the nearest first. In a tie of the locks it is up, which fixes more.
fn sides(NodeSolver { program, relaxation, .. }: &NodeSolver, heeds_locks: bool) -> Vec<Branch> {
    let side = |down: Branch| {
        let [down_locks, up_locks] = relaxation.locks(&program.problem, program.by_column(), down.integer);
        Branch { up: if heeds_locks { up_locks <= down_locks } else { down.distance() >= ROUNDS_UP_FROM }, ..down }
    };
    let mut sides: Vec<Branch> = relaxation.fractional().map(side).collect();
    sides.sort_by(|a, b| a.distance().total_cmp(&b.distance()));
    sides
}

/// Returns `false` if the side leaves no solution.
fn take_side(solver: &mut NodeSolver, side: Branch) -> bool {
    match solver.program.uses(Technique::Propagation) {
        true => solver.propagator.imply(&mut solver.relaxation, side),
        false => solver.apply(side),
    }
}

//! A dive: rounds many integers at a time, each with propagation, and solves the relaxation again until it is whole.

use super::branching::{Branch, fractional};
use super::nodes::Node;
use super::{BranchAndBound, Ceiling, Span};
use crate::halt::Halt;
use crate::lp::{DualBound, State};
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

/// No ceiling at all.
struct OpenSky;

impl Ceiling for OpenSky {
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

impl BranchAndBound {
    /// From a solved node, at the high end of its span. It leaves the state changed.
    /// With `room` to raise the parameter by, it is after any slice nearby, and goes on above the ceiling.
    pub(super) fn dive(&mut self, node: Node, room: f64, ceiling: &mut impl Ceiling) -> Result<(), Halt> {
        let mut node = Node { span: Span { low: node.span.high, ..node.span }, ..node };
        let (mut saved, mut failures) = (State::default(), 0);
        self.dives += 1;
        for _ in 0..MOST_STEPS {
            let mut sides = self.diving_sides(self.dives.is_multiple_of(2));
            if sides.is_empty() {
                self.round_integers();
                return self.offer(ceiling).map(drop);
            }
            saved.copy_from(&self.lp.state);
            let (mut mark, mut count, mut is_turned) = (self.mark(), sides.len().div_ceil(ONE_IN), false);
            loop {
                self.nodes += 1;
                let taken =
                    sides[..count].iter().filter(|&&side| self.take_side(side) || self.take_side(side.sibling()));
                if taken.count() > 0
                    && if room > 0.0 { self.bound(&mut node, &OpenSky) } else { self.bound(&mut node, ceiling) }?
                {
                    break;
                }
                self.lp.state.copy_from(&saved);
                self.domain.iter_mut().for_each(|domain| domain.undo_to(mark));
                failures += 1;
                if is_turned || failures > MOST_FAILURES {
                    return Ok(());
                }
                if room > 0.0 && failures <= RAISES {
                    let parameter = node.span.high + room / RAISES as f64;
                    node.span = Span { low: parameter, high: parameter };
                    self.lp.move_parameter(parameter)?;
                    saved.copy_from(&self.lp.state);
                    self.load_domain();
                    mark = self.mark();
                }
                is_turned = count == 1;
                if is_turned {
                    sides[0] = sides[0].sibling();
                }
                count = count.div_ceil(ONE_IN);
            }
        }
        Ok(())
    }

    /// A side for each fractional integer, the nearest first. In a tie of the locks it is up, which fixes more.
    fn diving_sides(&self, heeds_locks: bool) -> Vec<Branch> {
        let side = |down: Branch| {
            let [down_locks, up_locks] = self.locks(down.integer);
            Branch { up: if heeds_locks { up_locks <= down_locks } else { down.distance() >= ROUNDS_UP_FROM }, ..down }
        };
        let mut sides: Vec<Branch> = fractional(&self.lp, &self.integers).map(side).collect();
        sides.sort_by(|a, b| a.distance().total_cmp(&b.distance()));
        sides
    }

    /// Narrows an integer, and what the rows then imply. If they leave no solution, it returns `false`.
    fn take_side(&mut self, side: Branch) -> bool {
        let propagates = self.uses(Technique::Propagation);
        let Some(domain) = self.domain.as_mut().filter(|_| propagates) else { return self.apply(side) };
        let (mark, (lower, upper)) = (domain.mark(), side.bounds());
        let narrowed = domain.narrow(self.integer_columns[side.integer], lower, upper);
        if narrowed.and_then(|()| domain.propagate(f64::INFINITY)).is_err() {
            domain.undo_to(mark);
            return false;
        }
        self.copy_bounds_since(mark).is_some()
    }
}

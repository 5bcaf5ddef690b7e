//! The critical line of the node in hand.

use std::sync::Arc;

use nondom_simplex::{ActiveSet, CriticalLine, Halt, Outcome, Place, TurningPoint};

use super::curve::{Curve, trace};
use super::node::{Narrowing, Node};
use super::window::Window;
use crate::engine::Abort;

pub(super) struct Relaxation {
    line: CriticalLine,
    /// The place that trials start from.
    place: Place,
    /// Its basis, if that has been given to nodes.
    shared: Option<Arc<ActiveSet>>,
}

/// A warm start that fails is no failure of the search.
fn unless_numerical<T>(result: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match result {
        Err(Halt::Numerical(_)) => Ok(None),
        other => other.map(Some),
    }
}

impl Relaxation {
    pub fn new(line: CriticalLine) -> Self {
        Self { line, place: Place::default(), shared: None }
    }

    pub fn pivots(&self) -> u64 {
        self.line.pivots()
    }

    /// The curve of a node within a window, or `None` if the node is empty.
    pub fn curve_of(&mut self, node: &Node, window: Window) -> Result<Option<Curve<Vec<f64>>>, Abort> {
        let is_warm = unless_numerical(self.start_from_parent(node))? == Some(true);
        self.shared = None;
        let mut curve = |line: &mut CriticalLine| -> Result<_, Abort> {
            let mut corners = Vec::new();
            trace(line, window, &mut self.place, &mut corners, |point| point.values.clone())?;
            Ok(Some(Curve::through(corners)))
        };
        if let Some(found) =
            is_warm.then(|| curve(&mut self.line)).filter(|own| !own.as_ref().is_err_and(Abort::is_numerical))
        {
            return found;
        }
        match self.line.solve(&node.bounds)? {
            Outcome::Optimal => curve(&mut self.line),
            Outcome::Infeasible => Ok(None),
            Outcome::Unbounded => Err(Abort::Unbounded(1)),
        }
    }

    fn start_from_parent(&mut self, node: &Node) -> Result<bool, Halt> {
        let (Some(start), Some((&(column, lower, upper), earlier))) = (&node.start, node.bounds.split_last()) else {
            return Ok(false);
        };
        match self.shared.as_ref().is_some_and(|own| Arc::ptr_eq(own, start)) {
            true => self.line.restore(&self.place),
            false => self.line.resume(earlier, start)?,
        }
        self.line.narrow(column, lower, upper)
    }

    /// Goes to a price on the curve that it has traced, if it can. Returns the basis and the solution there.
    pub fn settle_at(&mut self, price: f64) -> Result<(Arc<ActiveSet>, TurningPoint), Halt> {
        self.line.restore(&self.place);
        if unless_numerical(self.line.move_to(price))? == Some(true) {
            self.line.save(&mut self.place);
        } else {
            self.line.restore(&self.place);
        }
        Ok((self.shared.insert(Arc::new(self.line.active_set())).clone(), self.line.unchecked_point()))
    }

    /// The solution at that price under one more bound. `None` if there seems to be none.
    pub fn trial(&mut self, bound: Narrowing) -> Result<Option<TurningPoint>, Halt> {
        self.line.restore(&self.place);
        self.further(bound)
    }

    /// The same from where it stands.
    fn further(&mut self, (column, lower, upper): Narrowing) -> Result<Option<TurningPoint>, Halt> {
        let is_met = unless_numerical(self.line.narrow(column, lower, upper))? == Some(true);
        Ok(is_met.then(|| self.line.unchecked_point()))
    }

    /// A trial that goes on from where it stands with the first of two bounds that can be met.
    pub fn further_either(&mut self, bounds: [Narrowing; 2], before: &mut Place) -> Result<Option<TurningPoint>, Halt> {
        self.line.save(before);
        if let Some(point) = self.further(bounds[0])? {
            return Ok(Some(point));
        }
        self.line.restore(before);
        self.further(bounds[1])
    }

    pub fn go_back(&mut self) {
        self.line.restore(&self.place);
    }
}

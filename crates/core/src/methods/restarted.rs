//! A method that begins again in each turn. Its solver recalls the optima so far and resumes the tree that was stopped, so
//! little work is repeated.

use parking_lot::Mutex;

use crate::engine::solver::Solver;
use crate::engine::{Abort, Termination};
use crate::front::Front;
use crate::portfolio::{Method, Portfolio, Programs, Search, Subsolver, schedule};

pub(crate) struct Restarted<M> {
    method: M,
    blank: Front,
    /// What the method has written in the turn that got furthest, how that ended, and the programs of its solver by then.
    best: Mutex<(Front, Result<Termination, Abort>, u64)>,
}

impl<M: Fn(&mut Solver<'_>, &mut Front) -> Result<Termination, Abort> + Sync> Restarted<M> {
    pub fn new(blank: &Front, method: M) -> Self {
        Self { method, blank: blank.clone(), best: Mutex::new((blank.clone(), Err(Abort::Stopped), 0)) }
    }

    pub fn run(self, portfolio: &Portfolio, solver: &mut Solver<'_>, front: &mut Front) -> Result<Termination, Abort> {
        let end = schedule(portfolio, solver, |method| self.subsolver(method));
        self.write(end, front)
    }

    fn take_turn(&self, solver: &mut Solver<'_>) -> Result<(), Abort> {
        let mut front = self.blank.clone();
        let end = (self.method)(solver, &mut front);
        let mut best = self.best.lock();
        let is_further = (front.pieces.len(), solver.finished_programs()) >= (best.0.pieces.len(), best.2);
        if best.1 == Err(Abort::Stopped) && (end != Err(Abort::Stopped) || is_further) {
            *best = (front, end.clone(), solver.finished_programs());
        }
        end.map(drop)
    }
}

impl<M: Fn(&mut Solver<'_>, &mut Front) -> Result<Termination, Abort> + Sync> Search for Restarted<M> {
    fn subsolver(&self, method: Method) -> Option<Box<dyn Subsolver + '_>> {
        (method == Method::Programs).then(|| Programs::of(|solver| self.take_turn(solver)))
    }

    fn write(self, end: Result<(), Abort>, front: &mut Front) -> Result<Termination, Abort> {
        let (best, own, _) = self.best.into_inner();
        *front = best;
        end.and(own)
    }
}

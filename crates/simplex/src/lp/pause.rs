//! Pauses a solve when it is stopped, and goes on with it.
//!
//! A stopped program can be changed and solved like any other. It can go on only if it has not been touched.

use std::sync::Arc;

use super::progress::{Interruption, PausedSolve, Solve};
use super::{Lp, Outcome};
use crate::halt::Halt;

impl Lp {
    pub(super) fn pause(&mut self, solve: &Solve) {
        let state = &self.state;
        self.interruption.solve = Some(Box::new(PausedSolve {
            solve: solve.clone(),
            numbers: [&self.cost, &state.value, &state.lower, &state.upper].map(Clone::clone),
            health: state.health,
            is_rough: self.is_rough,
            noise_floor: self.noise_floor,
        }));
    }

    /// Goes on with a paused solve. Returns `None` if there is none.
    #[inline]
    pub(crate) fn solve_on(&mut self) -> Result<Option<Outcome>, Halt> {
        match self.interruption.solve.take() {
            Some(paused) => self.unpause(*paused).map(Some),
            None => Ok(None),
        }
    }

    fn unpause(&mut self, paused: PausedSolve) -> Result<Outcome, Halt> {
        [self.cost, self.state.value, self.state.lower, self.state.upper] = paused.numbers;
        self.state.health = paused.health;
        self.is_rough = paused.is_rough;
        self.noise_floor = paused.noise_floor;
        // A copy of a program may have left out a large inverse.
        if !self.matrix.is_sparse && self.state.basis.needs_rebuilding() && self.interruption.basis.is_none() {
            self.interruption.basis = Some(self.basic_flags());
        }
        let mut solve = paused.solve;
        let result = self.finish_factorization().and_then(|()| self.advance(&mut solve));
        self.conclude(solve, result)
    }

    /// Finishes a factorisation that was stopped, unless that is left to a paused solve. It cannot go on from the middle,
    /// so this time nothing stops it: short turns would never see its end.
    pub(crate) fn finish_factorization(&mut self) -> Result<(), Halt> {
        let Some(basic) = self.interruption.basis.take_if(|_| self.interruption.solve.is_none()) else { return Ok(()) };
        let stop = std::mem::replace(&mut self.stop, Arc::new(|| false));
        let result = self.rebuild_basis(&basic).and_then(|()| self.refresh());
        self.stop = stop;
        result
    }

    /// Gives up whatever was stopped.
    pub(crate) fn forget_interruption(&mut self) {
        self.interruption = Interruption::default();
    }
}

//! The kernel and the backend, and how they share the time.
//!
//! They take turns. The one that gained more for its time in its last turn gets as long as the whole search has taken, and
//! the other a small share of that. So the search is never much slower than the better of the two.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::engine::solver::Solver;
use crate::engine::{Abort, Run};
use crate::instance::Point;
use crate::oracle::Limits;
use crate::oracle::kernel::Kernel;
use crate::result::Stats;

/// Shorter turns say more about the machine than about the model.
const SHORTEST_TURN: Duration = Duration::from_secs(1);

/// The slower one's turn is so many times as short.
const HANDICAP: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Kernel,
    Backend,
}

pub(super) struct Solvers<'a, 's, 'b> {
    backend: &'s mut Solver<'b>,
    /// `None` if the backend is the kernel.
    kernel: Option<Solver<'a>>,
}

impl<'a, 's, 'b> Solvers<'a, 's, 'b> {
    pub fn new(run: &Run<'a>, backend: &'s mut Solver<'b>) -> Result<Self, Abort> {
        if run.backend.capabilities().is_kernel {
            return Ok(Self { backend, kernel: None });
        }
        backend.check_backend()?;
        Ok(Self { backend, kernel: Some(Solver::new(&Run { backend: &Kernel, ..*run })?) })
    }

    pub fn within<T>(&mut self, side: Side, limits: &Limits, work: impl FnOnce(&mut Solver<'_>) -> T) -> T {
        match self.kernel.as_mut().filter(|_| side == Side::Kernel) {
            Some(kernel) => kernel.within(limits, work),
            None => self.backend.within(limits, work),
        }
    }

    /// Those that their exact solves have met.
    pub fn take_points(&mut self) -> Vec<Arc<Point>> {
        self.backend.found.drain(..).chain(self.kernel.iter_mut().flat_map(|kernel| kernel.found.drain(..))).collect()
    }

    /// The backend's is counted by its owner.
    pub fn add_work_to(&self, stats: &mut Stats) {
        self.kernel.iter().for_each(|kernel| kernel.work().add_to(stats));
    }
}

#[derive(Clone)]
pub(super) struct Turns {
    has_backend: bool,
    search_began: Instant,
    side: Side,
    /// When the present turn began, with the progress then; and how long it is.
    began: Option<(Instant, f64)>,
    length: Duration,
    /// Since when other work has had the time.
    stopped: Option<Instant>,
    /// The progress for a second in the last turn of each side.
    rates: [f64; 2],
}

impl Turns {
    pub fn new(run: &Run<'_>) -> Self {
        let (has_backend, search_began) = (run.may_hand_over(), Instant::now());
        Self {
            has_backend,
            search_began,
            side: Side::Kernel,
            began: None,
            length: SHORTEST_TURN,
            stopped: None,
            rates: [0.0; 2],
        }
    }

    /// For another kind of work. The kernel begins, with a short turn if it was the slower.
    pub fn begun_again(self) -> Self {
        let length = self.length_for(Side::Kernel);
        Self { side: Side::Kernel, began: None, length, stopped: None, rates: [0.0; 2], ..self }
    }

    /// Whose turn it is, given how far the search has come.
    pub fn side(&mut self, progress: f64) -> Side {
        let (began, before) = *self.began.get_or_insert((Instant::now(), progress));
        if self.has_backend && began.elapsed() >= self.length {
            // A gap can seem to rise when the ranges turn out smaller.
            self.rates[self.side as usize] = (progress - before).max(0.0) / began.elapsed().as_secs_f64();
            self.side = if self.side == Side::Kernel { Side::Backend } else { Side::Kernel };
            self.length = self.length_for(self.side);
            self.began = Some((Instant::now(), progress));
            tracing::debug!(?self.side, ?self.length, ?self.rates, "a new turn");
        }
        self.side
    }

    fn length_for(&self, side: Side) -> Duration {
        let [kernel, backend] = self.rates;
        let longest = self.search_began.elapsed().max(SHORTEST_TURN);
        match side {
            Side::Kernel if kernel < backend => longest / HANDICAP,
            Side::Backend if backend <= kernel && kernel > 0.0 => longest / HANDICAP,
            // Where neither has gained anything, the kernel keeps more of its work from turn to turn.
            Side::Backend if backend <= kernel => longest / 2,
            _ => longest,
        }
    }

    pub fn stop(&mut self) {
        self.stopped = Some(Instant::now());
    }

    /// The time since it was stopped is no part of the turn.
    pub fn go_on(&mut self) {
        if let (Some(stopped), Some((began, _))) = (self.stopped.take(), &mut self.began) {
            *began += stopped.elapsed();
        }
    }

    pub fn length(&self) -> Duration {
        self.length
    }

    /// Reached when the present turn ends.
    pub fn limits(&self, run: &Run<'_>) -> Limits {
        match self.began.filter(|_| self.has_backend) {
            Some((began, _)) => run.limits.within(self.length.saturating_sub(began.elapsed())),
            None => run.limits.clone(),
        }
    }
}

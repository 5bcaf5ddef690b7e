//! What the scheduler needs of a method.

use super::Method;
use crate::engine::solver::Solver;
use crate::engine::{Abort, Termination, Work};
use crate::front::Front;

/// A method that works in turns. It reads the bound sets that it shares with the others, and adds its facts to them.
pub(crate) trait Subsolver: Send {
    /// Whether the bound sets leave it anything to do now.
    fn has_task(&self) -> bool {
        true
    }

    /// What its share is multiplied by for now.
    fn pace(&self) -> f64 {
        1.0
    }

    /// Does about so much work, which may be infinite. It does more if less would be of no use.
    /// An error ends the whole search.
    fn take_turn(&mut self, solver: &mut Solver<'_>, work: Work) -> Result<Report, Abort>;
}

pub(crate) struct Report {
    pub work: Work,
    /// How much nearer to the goal its facts have brought the bound sets, in their own measure.
    pub gain: f64,
    pub state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Paused,
    /// It can do no more, and leaves the rest to the others.
    Retired,
    /// The search has reached its goal.
    Finished,
}

/// Bound sets, with the subsolvers that can work on them.
pub(crate) trait Search: Sync {
    /// `None` if the method has no part in this search.
    fn subsolver(&self, method: Method) -> Option<Box<dyn Subsolver + '_>>;

    /// Fills in the result from the bound sets, however the search ended.
    fn write(self, end: Result<(), Abort>, front: &mut Front) -> Result<Termination, Abort>;
}

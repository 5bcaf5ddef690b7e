//! Where a search for an optimum stands, once its relaxation is solved.

use super::cutoff::Cutoff;
use super::incumbent::Incumbent;
use crate::halt::Halt;
use crate::problem::Problem;

#[derive(Clone)]
pub(super) struct Minimization {
    pub incumbent: Incumbent,
    /// No solution is below this.
    pub bound: f64,
    /// The assignment of the last start, and whether its slice is still to be solved.
    start: Option<Vec<f64>>,
    is_start_due: bool,
    /// The cutoff that nodes have been pruned with, once the tree search has been stopped.
    pub pruned_at: Option<f64>,
    /// Whether it has looked for solutions before the tree search, and the count of pivots from which it may do so after.
    pub has_looked: bool,
    pub next_look: u64,
}

impl Minimization {
    pub fn new(incumbent: Incumbent, bound: f64) -> Self {
        Self { incumbent, bound, start: None, is_start_due: false, pruned_at: None, has_looked: false, next_look: 0 }
    }

    /// Offers the last start, unless that has been done. A caller may well give the same one at every turn.
    pub fn try_start(&mut self, problem: &Problem, start: Option<&[f64]>) -> Result<(), Halt> {
        if let Some(assignment) = start.map(|values| self.incumbent.assignment_of(values))
            && problem.admits(&assignment)
            && self.start.as_ref() != Some(&assignment)
        {
            (self.start, self.is_start_due) = (Some(assignment), true);
        }
        if let Some(start) = self.start.as_ref().filter(|_| self.is_start_due) {
            self.incumbent.offer(start)?;
            self.is_start_due = false;
        }
        Ok(())
    }
}

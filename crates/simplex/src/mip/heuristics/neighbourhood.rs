//! Fixes the integers on which the relaxation agrees with a known solution, and searches the rest. In a sweep, that solution
//! comes from the part of the front beside the window.
//!
//! Reference: E. Danna, E. Rothberg and C. Le Pape, "Exploring relaxation induced neighborhoods to improve MIP solutions",
//! Mathematical Programming 102, 71–90, 2005.

use super::heuristic::{Heuristic, Occasion};
use crate::halt::Halt;
use crate::mip::cutoff::Cutoff;
use crate::mip::effort::Accounts;
use crate::mip::node_queue::NodeQueue;
use crate::mip::node_solver::{NodeSolver, Rule};
use crate::mip::plunge::Plunge;
use crate::mip::relaxation::Relaxation;
use crate::options::Technique;

/// The nodes of one search.
const NODES: u64 = 200;

#[derive(Clone, Default)]
pub(super) struct NeighbourhoodSearch {
    /// The integers that are still to be fixed, with their values.
    agreed: Vec<(usize, f64)>,
    plunge: Option<Plunge>,
}

impl<C: Cutoff> Heuristic<C> for NeighbourhoodSearch {
    fn technique(&self) -> Technique {
        Technique::NeighbourhoodSearch
    }

    fn begin(&mut self, solver: &mut NodeSolver, Occasion { node, .. }: Occasion, cutoff: &C) -> bool {
        if !(solver.program.options.is_eager || solver.accounts.neighbourhood.is_open()) {
            return false;
        }
        let Some(known) = cutoff.neighbour(node.span) else { return false };
        self.agreed = agreement(&solver.relaxation, known);
        self.plunge = Some(Plunge::new(solver, node, Rule::Neighbourhood, NODES));
        !self.agreed.is_empty()
    }

    fn run(&mut self, solver: &mut NodeSolver, queue: &mut NodeQueue, cutoff: &mut C) -> Result<(), Halt> {
        let fix = |(integer, value)| solver.propagator.narrow(&mut solver.relaxation, integer, (value, value));
        let is_feasible = self.agreed.drain(..).all(fix);
        match &mut self.plunge {
            Some(plunge) if is_feasible => plunge.run(solver, queue, cutoff).map(drop),
            _ => Ok(()),
        }
    }

    /// Its nodes have paid for themselves, one by one.
    fn settle(&self, accounts: &mut Accounts, _: f64, reward: f64) {
        accounts.neighbourhood.earn(reward);
    }
}

/// The free integers whose relaxed values are those of a known assignment, if that is a good part of them.
fn agreement(Relaxation { lp, integers, .. }: &Relaxation, known: &[f64]) -> Vec<(usize, f64)> {
    let free = integers.iter().zip(known).enumerate().filter(|&(_, (&variable, _))| {
        let (lower, upper) = lp.bounds(variable);
        lower < upper
    });
    let agreed = free.clone().filter(|&(_, (&variable, value))| (lp.raw_value(variable) - value).abs() < 1e-6);
    let agreed: Vec<(usize, f64)> = agreed.map(|(integer, (_, &value))| (integer, value)).collect();
    if 4 * agreed.len() >= free.count() { agreed } else { Vec::new() }
}

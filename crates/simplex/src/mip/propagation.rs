//! Keeps the domain and the linear program of a node in step. The program gets only the bounds of the integers:
//! implied bounds on continuous columns would add degenerate vertices.

use super::cutoff::Cutoff;
use super::domain::{Domain, Empty, Reading};
use super::effort::{Account, TERM};
use super::node::{Branch, Node};
use super::program::Program;
use super::relaxation::Relaxation;
use super::witness::Witnesses;
use crate::lp::Lp;
use crate::options::Technique;
use crate::problem::Problem;

/// At a node, a continuous bound changes only by this share of its range.
const LEAST_GAIN: f64 = 0.1;

/// Propagation earns the pivots that it spares: for a node or a relaxed value that it cuts off, and for any other bound.
const PIVOTS_FOR_A_CUT_OFF: f64 = 3.0;
const PIVOTS_FOR_A_BOUND: f64 = 0.2;

#[derive(Clone, Default)]
pub(super) struct Propagator {
    /// It comes with presolve. Until then, bounds go to the relaxation alone.
    domain: Option<Domain>,
}

impl Propagator {
    /// For a presolved problem.
    pub fn new(problem: &Problem) -> Result<Self, Empty> {
        let mut domain = Domain::new(problem, Reading::Tolerant, LEAST_GAIN);
        (0..problem.rows.len()).for_each(|row| domain.queue_row(row));
        domain.propagate(f64::INFINITY)?;
        domain.forget_trail();
        Ok(Self { domain: Some(domain) })
    }

    /// Takes the program's costs, and the bounds of its moved rows.
    pub fn update(&mut self, program: &Program) {
        if let Some(domain) = &mut self.domain {
            domain.set_costs(program.costs.iter().copied());
            program.moved_rows.iter().for_each(|&(row, lower, upper)| domain.set_row_bounds(row, lower, upper));
        }
    }

    /// A copy of the root's domain, once there is one.
    pub fn at_root(&self) -> Option<Domain> {
        let mut domain = self.domain.clone()?;
        domain.undo_to(0);
        Some(domain)
    }

    /// The domain's place on its trail.
    pub fn mark(&self) -> usize {
        self.domain.as_ref().map_or(0, Domain::mark)
    }

    pub fn undo_to(&mut self, mark: usize) {
        self.domain.iter_mut().for_each(|domain| domain.undo_to(mark));
    }

    /// Narrows an integer to these bounds, where they are tighter. Returns `false` if that leaves it no value.
    pub fn narrow(&mut self, relaxation: &mut Relaxation, integer: usize, (lower, upper): (f64, f64)) -> bool {
        let (column, variable) = (relaxation.integer_columns[integer], relaxation.integers[integer]);
        let (old_lower, old_upper) = relaxation.lp.bounds(variable);
        let (lower, upper) = (lower.max(old_lower), upper.min(old_upper));
        if lower > upper {
            return false;
        }
        relaxation.lp.narrow_bounds(variable, lower, upper);
        self.domain.as_mut().is_none_or(|domain| domain.narrow(column, lower, upper).is_ok())
    }

    /// The same for all that a branch narrows.
    pub fn take(&mut self, relaxation: &mut Relaxation, branch: Branch) -> bool {
        let (mut integers, bounds) = branch.bounds();
        integers.all(|integer| self.narrow(relaxation, integer, bounds))
    }

    /// Takes a branch, and what the rows then imply. If they leave no solution, it returns `false`.
    pub fn imply(&mut self, relaxation: &mut Relaxation, branch: Branch) -> bool {
        let Some(domain) = &mut self.domain else { return self.take(relaxation, branch) };
        let (mark, (integers, (lower, upper))) = (domain.mark(), branch.bounds());
        let narrowed =
            relaxation.integer_columns[integers].iter().try_for_each(|&column| domain.narrow(column, lower, upper));
        if narrowed.and_then(|()| domain.propagate(f64::INFINITY)).is_err() {
            domain.undo_to(mark);
            return false;
        }
        copy_bounds(domain, mark, &mut relaxation.lp).is_some()
    }

    /// Gives the domain the bounds of a node that does not follow on its trail.
    pub fn load(&mut self, relaxation: &Relaxation) {
        let Some(domain) = &mut self.domain else { return };
        domain.undo_to(0);
        for (&column, &variable) in relaxation.integer_columns.iter().zip(relaxation.integers.iter()) {
            let (lower, upper) = relaxation.lp.bounds(variable);
            if lower.max(domain.lower[column]) <= upper.min(domain.upper[column]) {
                _ = domain.narrow(column, lower, upper);
            }
        }
    }

    /// Narrows the integers by the rows, by the node's span, and by the highest point of the cutoff over that.
    pub fn propagate(
        &mut self,
        program: &Program,
        lp: &mut Lp,
        node: &Node,
        cutoff: &impl Cutoff,
        account: &mut Account,
        witnesses: &mut Witnesses,
    ) -> Result<(), Empty> {
        let Some(domain) = &mut self.domain else { return Ok(()) };
        if !(program.uses(Technique::Propagation) && (account.is_open() || program.options.is_eager)) {
            domain.pass_over_changes();
            return Ok(());
        }
        if let Some(parameter) = program.problem.parameter {
            domain.narrow(parameter, f64::NEG_INFINITY, node.span.high)?;
        }
        if node.depth == 0 {
            program.moved_rows.iter().for_each(|moved| domain.queue_row(moved.0));
        }
        let (mark, work, height) = (domain.mark(), domain.work, cutoff.highest(node.span));
        let inside = witnesses.inside(domain, &program.problem, &program.costs, height);
        let since = domain.settled();
        let mut result = domain.propagate(height);
        witnesses.check_domain(&inside, domain, result.is_ok());
        if result.is_err() && program.uses(Technique::Conflicts) {
            domain.learn(since).into_iter().for_each(|conflict| witnesses.check_conflict(conflict, program));
        }
        account.spend(TERM * (domain.work - work) as f64);

        let saved_pivots = if result.is_ok() { copy_bounds(domain, mark, lp) } else { None };
        result = result.and(saved_pivots.map(drop).ok_or(Empty));
        account.earn(saved_pivots.unwrap_or(PIVOTS_FOR_A_CUT_OFF) * lp.pivot_effort());
        result
    }

    /// Keeps each nonbasic integer within the steps that its reduced cost allows under the cutoff.
    pub fn fix_by_reduced_cost(&mut self, relaxation: &mut Relaxation, headroom: f64) {
        let headroom = headroom.max(0.0);
        for integer in 0..relaxation.integers.len() {
            let variable = relaxation.integers[integer];
            if relaxation.lp.cost_of_range(variable) > headroom {
                let (lower, upper) = relaxation.lp.bounds(variable);
                let cost = relaxation.lp.reduced_cost(variable);
                let value = relaxation.lp.raw_value(variable);
                let steps = (headroom / cost.abs()).floor();
                if cost > 0.0 && value == lower {
                    self.narrow(relaxation, integer, (lower, lower + steps));
                } else if cost < 0.0 && value == upper {
                    self.narrow(relaxation, integer, (upper - steps, upper));
                }
            }
        }
    }
}

/// Gives the program the integers' bounds that the domain has narrowed since a mark. Returns the pivots that this spares,
/// or `None` if it leaves an integer no value.
fn copy_bounds(domain: &Domain, mark: usize, lp: &mut Lp) -> Option<f64> {
    let mut saved_pivots = 0.0;
    let changes = domain.changes_since(mark).iter();
    for column in changes.map(|change| change.column).filter(|&column| domain.is_integer(column)) {
        let variable = lp.variable(column);
        let (lower, upper) = lp.bounds(variable);
        let (lower, upper) = (lower.max(domain.lower[column]), upper.min(domain.upper[column]));
        if lower > upper {
            return None;
        }
        let is_cut_off = !(lower..=upper).contains(&lp.raw_value(variable));
        saved_pivots += if is_cut_off { PIVOTS_FOR_A_CUT_OFF } else { PIVOTS_FOR_A_BOUND };
        lp.narrow_bounds(variable, lower, upper);
    }
    Some(saved_pivots)
}

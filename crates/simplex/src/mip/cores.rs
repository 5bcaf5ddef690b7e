//! A *core* is what is left of a pure integer program at a node where most columns are fixed, by branching or by their reduced
//! costs. It gets a tree of its own, whose pivots pay only for the columns and rows that still matter.
//!
//! The name is from E. Balas and E. Zemel, "An algorithm for large zero-one knapsack problems", Operations Research 28(5),
//! 1130–1154, 1980.

use super::cutoff::{Cutoff, Span};
use super::effort::TERM;
use super::node::Node;
use super::node_solver::NodeSolver;
use crate::halt::Halt;
use crate::lp::{Basis, DualBound, Status};
use crate::options::Technique;
use crate::problem::{Column, Problem, Row};
use crate::rounding::ROUNDING;

/// Cores pay in a program with this many columns; or with the second number, if its trees have the third of nodes in the mean.
const MANY_COLUMNS: usize = 1000;
const FEWEST_COLUMNS: usize = 160;
const LARGE_TREE: u64 = 300;

/// A core has at most one column in so many.
const ONE_IN: usize = 4;

/// Loading a core costs about as much as visiting each of its terms so many times, and as so many of its pivots.
const VISITS_TO_LOAD: f64 = 100.0;
const PIVOTS_TO_LOAD: f64 = 20.0;

/// A trial core has one column in so many, but at least so many for each basic one; and so many nodes.
const TRIAL_ONE_IN: usize = 16;
const TRIAL_COLUMNS_PER_BASIC: usize = 3;
const FEWEST_IN_A_TRIAL: usize = 24;
pub(super) const TRIAL_NODES: u64 = 1000;

pub(super) fn may_pay(NodeSolver { program, relaxation, counts, .. }: &NodeSolver) -> bool {
    let fewest = match program.options.is_eager {
        true => 3,
        false if counts.nodes > LARGE_TREE * counts.searches => FEWEST_COLUMNS,
        false => MANY_COLUMNS,
    };
    program.is_pure && program.uses(Technique::Cores) && relaxation.integers.len() >= fewest
}

/// Whether the node in hand should be searched as a core.
pub(super) fn is_ripe(solver: &NodeSolver) -> bool {
    let (integers, state) = (&solver.relaxation.integers, &solver.relaxation.lp.state);
    let is_eager = solver.program.options.is_eager;
    let most = if is_eager { integers.len().saturating_sub(1) / 2 } else { integers.len() / ONE_IN };
    let is_free = |variable: &&usize| state.lower[**variable] < state.upper[**variable];
    may_pay(solver)
        && (is_eager || solver.accounts.cores.is_open())
        && integers.iter().filter(is_free).nth(most).is_none()
}

/// Under a high cutoff, reduced costs fix little. So a search first looks for solutions among the columns that cost least
/// at the solved root. This fixes all the others, and returns whether it did. The root must be solved again afterwards.
pub(super) fn fix_for_a_trial(solver: &mut NodeSolver, root: &Node, cutoff: &impl Cutoff) -> bool {
    let is_eager = solver.program.options.is_eager;
    let (integers, lp) = (&solver.relaxation.integers, &mut solver.relaxation.lp);
    let basics = integers.iter().filter(|&&variable| lp.state.basis.is_basic(variable)).count();
    let usual = (integers.len() / TRIAL_ONE_IN).max(TRIAL_COLUMNS_PER_BASIC * basics).max(FEWEST_IN_A_TRIAL);
    let size = if is_eager { integers.len() / 2 } else { usual };
    if (!is_eager && size > integers.len() / ONE_IN) || size <= basics {
        return false;
    }
    let cost = |variable: usize| {
        if lp.state.basis.is_basic(variable) { -1.0 } else { lp.reduced_cost(variable).abs() }
    };
    let mut by_cost: Vec<(f64, usize)> = integers.iter().map(|&variable| (cost(variable), variable)).collect();
    let (_, first_out, rest) = by_cost.select_nth_unstable_by(size, |a, b| a.0.total_cmp(&b.0));
    // With less headroom than this, the true core is about as small.
    if cutoff.headroom(root.dual_bound, root.span) < 2.0 * first_out.0 {
        return false;
    }
    for &(_, variable) in rest.iter() {
        let value = lp.raw_value(variable).round();
        lp.set_bounds(variable, value, value);
    }
    true
}

#[derive(Clone)]
pub(super) struct Core {
    pub problem: Problem,
    pub basis: Basis,
    /// For each of its integers, the index among those of the whole.
    pub integers: Vec<usize>,
    /// The cost of the fixed columns.
    pub fixed_cost: f64,
    /// For the whole program.
    assignment: Vec<f64>,
    /// For the core.
    neighbour: Option<Vec<f64>>,
}

impl Core {
    /// That of the solved node in hand, with the cuts that bind there. `neighbour` is an assignment of the whole.
    pub fn of(NodeSolver { program, relaxation, .. }: &NodeSolver, neighbour: Option<&[f64]>) -> Self {
        let whole = relaxation.lp.basis_of(&relaxation.lp.state);
        let mut core = Self {
            problem: Problem { options: program.options, ..Problem::default() },
            basis: Basis { columns: Vec::new(), rows: Vec::new() },
            integers: Vec::new(),
            fixed_cost: 0.0,
            assignment: relaxation.integers.iter().map(|&variable| relaxation.lp.bounds(variable).0 + 0.0).collect(),
            neighbour: None,
        };
        let bounds = |column: usize| relaxation.lp.bounds(relaxation.lp.variable(column));
        let mut places = vec![None; program.problem.columns.len()];
        for (integer, &column) in relaxation.integer_columns.iter().enumerate() {
            let (lower, upper) = bounds(column);
            if lower < upper {
                places[column] = Some(core.problem.add_column(lower, upper, program.costs[column], true));
                core.basis.columns.push(whole.columns[column]);
                core.integers.push(integer);
            } else {
                core.fixed_cost += program.costs[column] * lower;
            }
        }
        if let Some(parameter) = program.problem.parameter {
            core.problem.parameter = Some(core.problem.add_column(0.0, 0.0, 0.0, false));
            core.basis.columns.push(Status::Low);
            places[parameter] = core.problem.parameter;
        }
        let cuts = relaxation.cuts().iter().map(|cut| &cut.row);
        for (index, row) in program.problem.rows.iter().chain(cuts).enumerate() {
            let rest = rest_of(row, program.sides_of(index, row), &places, |column| bounds(column).0);
            let is_slack_cut = index >= program.problem.rows.len() && whole.rows[index] == Status::Basic;
            if !is_slack_cut && core.can_bind(&rest) {
                core.problem.rows.push(rest);
                core.basis.rows.push(whole.rows[index]);
            }
        }
        core.neighbour = neighbour.map(|known| core.integers.iter().map(|&integer| known[integer]).collect());
        core
    }

    /// A row with no column left is met, as the node's own program has shown.
    fn can_bind(&self, row: &Row) -> bool {
        let (mut least, mut greatest) = (0.0, 0.0);
        for &(column, value) in &row.terms {
            let Column { lower, upper, integer, .. } = self.problem.columns[column];
            if !integer {
                return true;
            }
            least += (value * lower).min(value * upper);
            greatest += (value * lower).max(value * upper);
        }
        !row.terms.is_empty() && (least < row.lower || greatest > row.upper)
    }

    /// The effort of making it and loading it, given that of one of its pivots.
    pub fn loading_effort(&self, whole: &Problem, pivot_effort: f64) -> f64 {
        TERM * (whole.nonzeros() as f64 + VISITS_TO_LOAD * self.problem.nonzeros() as f64)
            + PIVOTS_TO_LOAD * pivot_effort
    }
}

/// A row without its fixed columns. Its sides give way by what rounding may have taken.
fn rest_of(row: &Row, sides: (f64, f64), places: &[Option<usize>], value_of: impl Fn(usize) -> f64) -> Row {
    const LARGEST_EXACT: f64 = (1u64 << 36) as f64;
    const FRACTIONS: f64 = 65536.0;
    let mut terms = Vec::new();
    let (mut fixed, mut size, mut count, mut is_exact) = (0.0, 0.0, 0.0, true);
    for &(column, coefficient) in &row.terms {
        if let Some(place) = places[column] {
            terms.push((place, coefficient));
        } else if value_of(column) != 0.0 {
            let term = coefficient * value_of(column);
            fixed += term;
            size += term.abs();
            count += 1.0;
            is_exact &= (coefficient * FRACTIONS).fract() == 0.0;
        }
    }
    let error = |side: f64| {
        let is_exact = is_exact && size + side.abs() < LARGEST_EXACT && (side * FRACTIONS).fract() == 0.0;
        if is_exact || count == 0.0 || side.is_infinite() { 0.0 } else { ROUNDING * (count * size + side.abs()) }
    };
    let (lower, upper) = (sides.0 - fixed - error(sides.0), sides.1 - fixed + error(sides.1));
    Row { lower, upper, terms, tolerance: row.tolerance }
}

/// The cutoff, as a core sees it.
pub(super) struct Outer<'a> {
    pub cutoff: &'a mut dyn Cutoff,
    pub core: &'a mut Core,
}

impl Cutoff for Outer<'_> {
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span> {
        self.cutoff.narrow(dual_bound.raised(self.core.fixed_cost), span)
    }

    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64 {
        self.cutoff.headroom(dual_bound.raised(self.core.fixed_cost), span)
    }

    fn highest(&self, span: Span) -> f64 {
        let highest = self.cutoff.highest(span);
        highest - self.core.fixed_cost + ROUNDING * (highest.abs() + self.core.fixed_cost.abs())
    }

    fn neighbour(&self, _: Span) -> Option<&[f64]> {
        self.core.neighbour.as_deref()
    }

    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt> {
        for (&integer, &value) in self.core.integers.iter().zip(assignment) {
            self.core.assignment[integer] = value;
        }
        let is_gain = self.cutoff.offer(&self.core.assignment)?;
        if is_gain {
            self.core.neighbour = Some(assignment.into());
        }
        Ok(is_gain)
    }
}

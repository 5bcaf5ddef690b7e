//! A *core* is what is left of a pure integer program at a node where most columns are fixed, by branching or by their reduced
//! costs. It gets a tree of its own, whose pivots pay only for the columns and rows that still matter.
//!
//! The name is from E. Balas and E. Zemel, "An algorithm for large zero-one knapsack problems", Operations Research 28(5),
//! 1130–1154, 1980.

use std::sync::Arc;

use super::effort::TERM;
use super::nodes::Node;
use super::{BranchAndBound, Ceiling, Span};
use crate::halt::Halt;
use crate::lp::{Basis, DualBound, Status};
use crate::options::Technique;
use crate::problem::{Column, Problem, ROUNDING, Row};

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
const TRIAL_NODES: u64 = 1000;

struct Core {
    problem: Problem,
    basis: Basis,
    /// For each of its integers, the index among those of the whole.
    integers: Vec<usize>,
    /// The cost of the fixed columns.
    fixed_cost: f64,
}

/// The ceiling, as a core sees it.
struct Outer<'a> {
    ceiling: &'a mut dyn Ceiling,
    core: &'a Core,
    /// For the whole program.
    assignment: Vec<f64>,
    /// For the core.
    neighbour: Option<Vec<f64>>,
}

impl BranchAndBound {
    pub(super) fn may_have_cores(&self) -> bool {
        let fewest = match self.options.is_eager {
            true => 3,
            false if self.nodes > LARGE_TREE * self.searches => FEWEST_COLUMNS,
            false => MANY_COLUMNS,
        };
        self.is_pure && self.uses(Technique::Cores) && self.integers.len() >= fewest
    }

    pub(super) fn is_ripe_for_a_core(&self) -> bool {
        let is_eager = self.options.is_eager;
        let most = if is_eager { self.integers.len().saturating_sub(1) / 2 } else { self.integers.len() / ONE_IN };
        let is_free = |variable: &&usize| self.lp.state.lower[**variable] < self.lp.state.upper[**variable];
        self.may_have_cores()
            && (is_eager || self.accounts.cores.is_open())
            && self.integers.iter().filter(is_free).nth(most).is_none()
    }

    /// Before any cut or branch is spent on the whole program. Returns whether that has finished the search.
    pub(super) fn search_root_core(&mut self, span: Span, ceiling: &mut impl Ceiling) -> Result<bool, Halt> {
        for is_first in [true, false] {
            let Some(mut root) = self.solve_root(span)? else { return Ok(true) };
            if !self.bound(&mut root, ceiling)? {
                return Ok(true);
            }
            self.fix_by_reduced_cost(ceiling.headroom(root.dual_bound, root.span));
            if self.is_ripe_for_a_core() {
                return self.search_core(&root, ceiling).map(|()| true);
            }
            if !is_first || !self.try_cheapest_core(&root, ceiling)? {
                break;
            }
        }
        Ok(false)
    }

    /// Under a high ceiling, reduced costs fix little. So it first looks for solutions among the columns that cost least at the
    /// solved root, which must be solved again afterwards. Returns whether it did.
    fn try_cheapest_core(&mut self, root: &Node, ceiling: &mut dyn Ceiling) -> Result<bool, Halt> {
        let is_eager = self.options.is_eager;
        let basics = self.integers.iter().filter(|&&variable| self.lp.state.basis.is_basic(variable)).count();
        let usual = (self.integers.len() / TRIAL_ONE_IN).max(TRIAL_COLUMNS_PER_BASIC * basics).max(FEWEST_IN_A_TRIAL);
        let size = if is_eager { self.integers.len() / 2 } else { usual };
        if (!is_eager && size > self.integers.len() / ONE_IN) || size <= basics {
            return Ok(false);
        }
        let cost = |variable: usize| {
            if self.lp.state.basis.is_basic(variable) { -1.0 } else { self.lp.reduced_cost(variable).abs() }
        };
        let mut by_cost: Vec<(f64, usize)> = self.integers.iter().map(|&variable| (cost(variable), variable)).collect();
        let (_, first_out, rest) = by_cost.select_nth_unstable_by(size, |a, b| a.0.total_cmp(&b.0));
        // With less headroom than this, the true core is about as small.
        if ceiling.headroom(root.dual_bound, root.span) < 2.0 * first_out.0 {
            return Ok(false);
        }
        for &(_, variable) in rest.iter() {
            let value = self.lp.raw_value(variable).round();
            self.lp.set_bounds(variable, value, value);
        }
        let last_node = self.last_node;
        self.last_node = last_node.min(self.nodes + TRIAL_NODES);
        let result = self.search_core(root, ceiling);
        let has_used_its_nodes = self.nodes >= std::mem::replace(&mut self.last_node, last_node);
        self.open_in_core.clear();
        match result {
            Err(Halt::Stopped) if has_used_its_nodes => Ok(true),
            result => result.map(|()| true),
        }
    }

    /// Searches all that is under a solved node.
    pub(super) fn search_core(&mut self, node: &Node, ceiling: &mut dyn Ceiling) -> Result<(), Halt> {
        let core = self.core();
        let mut tree = Box::new(Self::new(&core.problem, self.lp.stop.clone()));
        tree.resume(Arc::new(core.basis.clone()));
        tree.limit_nodes(self.last_node.saturating_sub(self.nodes));
        tree.pseudo_costs = self.pseudo_costs.part(&core.integers);
        let neighbour = ceiling.neighbour(node.span).map(|known| core.part_of(known));
        let assignment = self.integers.iter().map(|&variable| self.lp.bounds(variable).0 + 0.0).collect();
        let result = tree.run(node.span, &mut Outer { ceiling, core: &core, assignment, neighbour });

        self.pseudo_costs.learn_from(&tree.pseudo_costs, &core.integers);
        self.nodes += tree.nodes;
        self.lp.pivots += tree.pivots();
        self.improvements += tree.improvements;
        self.cores += 1 + tree.cores;
        let terms = |problem: &Problem| problem.rows.iter().map(|row| row.terms.len()).sum::<usize>() as f64;
        let loading = TERM * (terms(&self.problem) + VISITS_TO_LOAD * terms(&core.problem));
        let saving = (self.lp.pivot_effort() - tree.lp.pivot_effort()).max(0.0) * (tree.pivots() + tree.nodes) as f64;
        self.accounts.cores.earn(saving - loading - PIVOTS_TO_LOAD * tree.lp.pivot_effort());
        if result == Err(Halt::Stopped) {
            let open = tree.open_bounds().map(|(dual_bound, span)| (dual_bound.raised(core.fixed_cost), span));
            self.open_in_core = open.collect();
        }
        result
    }

    /// It keeps the cuts that bind at the node.
    fn core(&self) -> Core {
        let whole = self.lp.basis_of(&self.lp.state);
        let mut core = Core {
            problem: Problem { options: self.options, ..Problem::default() },
            basis: Basis { columns: Vec::new(), rows: Vec::new() },
            integers: Vec::new(),
            fixed_cost: 0.0,
        };
        let bounds = |column: usize| self.lp.bounds(self.lp.variable(column));
        let mut places = vec![None; self.problem.columns.len()];
        for (integer, &column) in self.integer_columns.iter().enumerate() {
            let (lower, upper) = bounds(column);
            if lower < upper {
                places[column] = Some(core.problem.add_column(lower, upper, self.costs[column], true));
                core.basis.columns.push(whole.columns[column]);
                core.integers.push(integer);
            } else {
                core.fixed_cost += self.costs[column] * lower;
            }
        }
        if let Some(parameter) = self.problem.parameter {
            core.problem.parameter = Some(core.problem.add_column(0.0, 0.0, 0.0, false));
            core.basis.columns.push(Status::Low);
            places[parameter] = core.problem.parameter;
        }
        let cuts = self.pool.loaded.iter().map(|cut| &cut.row);
        for (index, row) in self.problem.rows.iter().chain(cuts).enumerate() {
            let moved = self.moved_rows.iter().find(|moved| moved.0 == index);
            let sides = moved.map_or((row.lower, row.upper), |moved| (moved.1, moved.2));
            let rest = rest_of(row, sides, &places, |column| bounds(column).0);
            let is_slack_cut = index >= self.problem.rows.len() && whole.rows[index] == Status::Basic;
            if !is_slack_cut && core.can_bind(&rest) {
                core.problem.rows.push(rest);
                core.basis.rows.push(whole.rows[index]);
            }
        }
        core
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

impl Core {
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

    fn part_of(&self, assignment: &[f64]) -> Vec<f64> {
        self.integers.iter().map(|&integer| assignment[integer]).collect()
    }
}

impl Ceiling for Outer<'_> {
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span> {
        self.ceiling.narrow(dual_bound.raised(self.core.fixed_cost), span)
    }

    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64 {
        self.ceiling.headroom(dual_bound.raised(self.core.fixed_cost), span)
    }

    fn highest(&self, span: Span) -> f64 {
        let highest = self.ceiling.highest(span);
        highest - self.core.fixed_cost + ROUNDING * (highest.abs() + self.core.fixed_cost.abs())
    }

    fn neighbour(&self, _: Span) -> Option<&[f64]> {
        self.neighbour.as_deref()
    }

    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt> {
        for (&integer, &value) in self.core.integers.iter().zip(assignment) {
            self.assignment[integer] = value;
        }
        let is_gain = self.ceiling.offer(&self.assignment)?;
        if is_gain {
            self.neighbour = Some(assignment.into());
        }
        Ok(is_gain)
    }
}

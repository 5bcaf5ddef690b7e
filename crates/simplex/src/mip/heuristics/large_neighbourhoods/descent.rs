//! The moves of one call, each from the best solution so far.

use super::arms::Record;
use super::kinds::{Guide, Kind};
use crate::halt::StopCheck;
use crate::lp::Basis;
use crate::mip::domain::Domain;
use crate::mip::effort::TERM;
use crate::mip::heuristics::aim::Aim;
use crate::mip::heuristics::subproblem::Subproblem;
use crate::mip::heuristics::violation_search::ViolationSearch;
use crate::mip::node_solver::NodeSolver;
use crate::problem::Problem;

/// A move must gain this share of the aim. One that gains the second share has its full reward.
const LEAST_GAIN: f64 = 1e-3;
const FULL_GAIN: f64 = 0.2;

/// The solutions that a search begins from.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    /// A value for every column but the parameter. It may break the cap, and is then repaired.
    pub solution: Option<&'a [f64]>,
    /// Assignments that are good nearby.
    pub others: &'a [&'a [f64]],
}

/// What is asked of a small tree.
pub(in crate::mip) struct SmallSearch<'a> {
    pub problem: &'a Problem,
    pub basis: Option<Basis>,
    pub cutoff: f64,
    pub effort: f64,
}

pub(in crate::mip) struct SmallResult {
    pub solution: Option<Vec<f64>>,
    pub effort: f64,
    pub is_finished: bool,
}

/// A weighted sum under a cap, and the best solution for it.
pub(super) struct Descent<'a> {
    solver: &'a NodeSolver,
    domain: Domain,
    guide: Guide,
    costs: Vec<f64>,
    aim: Aim,
    solution: Option<Vec<f64>>,
    /// Its assignment.
    centre: Option<Vec<f64>>,
    value: f64,
    others: Vec<Vec<f64>>,
}

impl<'a> Descent<'a> {
    pub fn new(solver: &'a NodeSolver, domain: Domain, known: Known<'_>, aim: Aim, random: &mut fastrand::Rng) -> Self {
        let program = &solver.program;
        let costs = program.priced_costs(aim.price);
        let sum = |terms: &mut dyn Iterator<Item = (usize, f64)>, values: &[f64]| {
            terms.filter_map(|(column, factor)| Some(factor * values.get(column)?)).sum::<f64>()
        };
        let capped = program.problem.parametric_row().map_or(&[][..], |row| &program.problem.rows[row].terms);
        let is_within = |values: &&[f64]| sum(&mut capped.iter().copied(), values) <= aim.caps[0];
        let value = known.solution.filter(is_within).map(|values| sum(&mut costs.iter().copied().enumerate(), values));
        Self {
            guide: Guide::of(solver, random),
            solution: known.solution.map(<[f64]>::to_vec),
            centre: known.solution.map(|values| solver.relaxation.assignment_of(values)),
            value: value.unwrap_or(f64::INFINITY),
            others: known.others.iter().map(|other| other.to_vec()).collect(),
            solver,
            domain,
            costs,
            aim,
        }
    }

    pub fn can_make(&self, kind: Kind) -> bool {
        match kind {
            Kind::Relaxation => true,
            Kind::Crossover => self.centre.as_ref().is_some_and(|own| self.others.iter().any(|other| other != own)),
            _ => self.centre.is_some(),
        }
    }

    /// Also returns the assignment of a better solution.
    pub fn make_move(
        &mut self,
        kind: Kind,
        size: f64,
        most_effort: f64,
        random: &mut fastrand::Rng,
        solve: &impl Fn(SmallSearch<'_>) -> SmallResult,
    ) -> (Record, Option<Vec<f64>>) {
        let NodeSolver { program, relaxation, .. } = self.solver;
        let rounded: Vec<f64> = self.guide.values.iter().map(|value| value.round()).collect();
        let centre = self.centre.as_ref().filter(|_| kind != Kind::Relaxation).unwrap_or(&rounded);
        let others: Vec<&Vec<f64>> = self.others.iter().filter(|&other| other != centre).collect();
        let order = kind.order(self.solver, &self.guide, [centre, random.choice(others).unwrap_or(centre)], random);
        let work = self.domain.work;
        let fixings: Vec<_> = order.iter().map(|&own| (relaxation.integer_columns[own], centre[own])).collect();
        let bounds = fix_down_to(
            &mut self.domain,
            &program.problem,
            &fixings,
            if kind == Kind::Violations { usize::MAX } else { size as usize },
        );
        let cuts = relaxation.cuts_tight_at_root().filter(|_| kind != Kind::Violations);
        let rest = Subproblem::new(program, cuts, bounds, &self.costs, self.aim.caps[0]);
        let terms = self.domain.work - work + (20 * order.len() + 3 * program.problem.nonzeros()) as u64;
        let mut record = Record { reward: 0.0, effort: TERM * terms as f64, is_finished: true };
        let Some(rest) = rest else { return (record, None) };

        let gain = if self.aim.gain.is_finite() { self.aim.gain } else { 0.0 };
        let fixed_cost = rest.fixed_cost(&self.costs);
        let search = SmallSearch {
            problem: &rest.problem,
            basis: rest.problem.is_sparse().then(|| rest.basis_from(&relaxation.basis())),
            cutoff: self.value - LEAST_GAIN * gain - fixed_cost,
            effort: most_effort,
        };
        let result = match kind {
            Kind::Violations => {
                let known = self.solution.as_deref().unwrap_or_default();
                let start = rest.columns.iter().map(|&column| known.get(column).copied().unwrap_or(0.0));
                under_the_cutoff(search, start, random.u64(..), &relaxation.lp.stop)
            }
            _ => solve(search),
        };
        record.effort += result.effort + TERM * rest.work as f64;
        record.is_finished = result.is_finished;
        let Some(values) = result.solution.map(|own| rest.restore(&own)) else { return (record, None) };
        let value: f64 = values.iter().zip(&self.costs).map(|(value, cost)| value * cost).sum();
        record.reward = ((self.value - value) / (FULL_GAIN * gain).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let assignment = relaxation.assignment_of(&values);
        self.others.extend(self.centre.replace(assignment.clone()).filter(|_| self.others.is_empty()));
        (self.value, self.solution) = (value, Some(values));
        (record, Some(assignment))
    }
}

/// The search on violations, with the cutoff as one more row.
fn under_the_cutoff(
    search: SmallSearch<'_>,
    start: impl Iterator<Item = f64>,
    seed: u64,
    stop: &StopCheck,
) -> SmallResult {
    let mut problem = search.problem.clone();
    let costs: Vec<(usize, f64)> = problem.columns.iter().map(|column| column.cost).enumerate().collect();
    problem.add_row(f64::NEG_INFINITY, &costs, search.cutoff);
    let mut walk = ViolationSearch::new(&problem, start, seed);
    let is_found = walk.run(search.effort, stop) == Ok(true);
    SmallResult { effort: walk.effort, is_finished: is_found, solution: is_found.then_some(walk.values) }
}

/// Makes fixings in their order, with what the rows then imply, until only `size` of their columns are free. One that the
/// rows forbid is passed over. Returns the bounds for a subproblem, and leaves the domain as it was.
fn fix_down_to(domain: &mut Domain, problem: &Problem, fixings: &[(usize, f64)], size: usize) -> Vec<(f64, f64)> {
    let is_free = |domain: &Domain, column: usize| domain.lower[column] < domain.upper[column];
    let mut free = fixings.iter().filter(|fixing| is_free(domain, fixing.0)).count();
    let (mut rest, mut batch, mut is_counted) = (fixings, 1, vec![false; problem.columns.len()]);
    while free > size && !rest.is_empty() {
        let (now, later) = rest.split_at(batch.min((free - size).div_ceil(4)).min(rest.len()));
        let mark = domain.mark();
        for &(column, value) in now {
            let value = value.max(domain.lower[column]).min(domain.upper[column]);
            _ = domain.narrow(column, value, value);
        }
        if domain.propagate(f64::INFINITY).is_err() {
            domain.undo_to(mark);
            (rest, batch) = (if now.len() == 1 { later } else { rest }, now.len().div_ceil(4));
            continue;
        }
        let changed = domain.changes_since(mark).iter().map(|change| change.column);
        let fixed = changed.filter(|&column| domain.is_integer(column) && !is_free(domain, column));
        free -= fixed.filter(|&column| !std::mem::replace(&mut is_counted[column], true)).count();
        (rest, batch) = (later, 2 * now.len());
    }
    let bounds = problem.column_bounds().enumerate();
    let narrowed =
        |(column, own)| if domain.is_integer(column) { (domain.lower[column], domain.upper[column]) } else { own };
    let bounds = bounds.map(narrowed).collect();
    domain.undo_to(0);
    bounds
}

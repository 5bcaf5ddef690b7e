//! The kernel as a backend. Other backends are checked against it.

use std::collections::BTreeSet;

use nondom_simplex::{BranchAndBound, Halt, Lp, MipEnd, MipRequest, MipResult, Options, Outcome, Problem, StopCheck};

use super::{Answer, Backend, Bounds, Capabilities, Mirror, Oracle, OracleError, Request, Verdict};
use crate::model::{Constraint, Model};
use crate::numerics::ALL_VALUES;

/// The `builtin` backend: branch and cut on nondom's own simplex method.
#[derive(Clone, Copy, Debug, Default)]
pub struct Builtin;

impl Backend for Builtin {
    fn name(&self) -> &'static str {
        "builtin"
    }

    fn version(&self) -> Option<String> {
        Some(env!("CARGO_PKG_VERSION").into())
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { is_kernel: true, is_precise: true, is_trusted: true, ..Capabilities::CONCURRENT }.with_pairs()
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        match options.first() {
            Some((key, _)) => {
                Err(OracleError::BadOption(format!("the builtin backend has no options, and `{key}` was given")))
            }
            None => Ok(Box::new(KernelOracle::new(program))),
        }
    }
}

/// A loaded program, and its linear relaxation.
pub(crate) struct KernelOracle {
    /// As the calls so far have left it.
    pub program: Mirror,
    exclusive_pairs: Vec<[usize; 2]>,
    /// Kept, with its basis, until rows come or go.
    relaxation: Option<Lp>,
    /// The last search, and whether it can serve again: only costs and the bounds of `moving_rows` have changed.
    search: Option<(BranchAndBound, bool)>,
    /// Whether that search was stopped, and nothing has changed since. The next solve then goes on with its tree.
    is_paused: bool,
    /// The rows whose bounds have ever been set.
    moving_rows: BTreeSet<usize>,
    options: Options,
    is_cautious: bool,
}

impl KernelOracle {
    /// With every cost 0.
    pub fn new(program: &Model) -> Self {
        Self {
            program: Mirror::new(program),
            exclusive_pairs: program.exclusive_pairs().collect(),
            relaxation: None,
            search: None,
            is_paused: false,
            moving_rows: BTreeSet::new(),
            options: Options::default(),
            is_cautious: false,
        }
    }

    pub fn problem(&self) -> Problem {
        self.problem_without(&BTreeSet::new())
    }

    /// With some rows free.
    fn problem_without(&self, free: &BTreeSet<usize>) -> Problem {
        let mut problem = Problem::default();
        problem.options = self.options;
        problem.is_second_try = self.is_cautious;
        for (column, &cost) in self.program.columns.iter().zip(&self.program.costs) {
            problem.add_column(column.lower, column.upper, cost, column.integer);
        }
        for (index, row) in self.program.rows.iter().enumerate() {
            let (lower, upper) = if free.contains(&index) { ALL_VALUES } else { (row.lower, row.upper) };
            problem.add_row_within(lower, &row.terms, upper, row.tolerance);
            problem.expect_size(row.size);
        }
        self.exclusive_pairs.iter().for_each(|&pair| problem.add_exclusive_pair(pair));
        problem
    }

    fn retire_search(&mut self) {
        self.is_paused = false;
        self.search.iter_mut().for_each(|(_, can_serve)| *can_serve = false);
    }

    fn solve_milp(&mut self, request: &Request<'_>, stop: &StopCheck) -> Result<Answer, Halt> {
        let problem = self.problem();
        let Mirror { columns, rows, costs, .. } = &self.program;
        // A discrete front is thousands of programs that differ only in a few bounds. Others are worth tightening afresh.
        let is_discrete = !request.cautious
            && !problem.has_penalty()
            && columns.iter().zip(costs).all(|(column, &cost)| column.integer || cost == 0.0);
        let continues = std::mem::take(&mut self.is_paused) && !request.cautious;
        let mut search = match self.search.take().filter(|_| !request.cautious) {
            Some((search, can_serve)) if continues || (can_serve && is_discrete) => search,
            _ if is_discrete => BranchAndBound::new(&self.problem_without(&self.moving_rows), stop.clone()),
            last => {
                let mut search = BranchAndBound::new(&problem, stop.clone());
                last.into_iter().for_each(|(mut last, _)| search.resume(last.basis()));
                search
            }
        };
        if is_discrete && !continues {
            search.change(costs, self.moving_rows.iter().map(|&row| (row, rows[row].lower, rows[row].upper)));
        }
        search.set_stop(stop.clone());
        search.limit_nodes(request.most_nodes.unwrap_or(u64::MAX));
        let cutoff = request.cutoff.unwrap_or(f64::INFINITY);
        let asked = MipRequest { cutoff, start: request.start, gap: request.gap, continues, ..MipRequest::default() };
        let (nodes, pivots) = (search.nodes(), search.pivots());
        let mut answer = match search.minimize(&problem, &asked) {
            Err(Halt::Stopped) => Answer::new(Verdict::Stopped),
            result => answer_of(result?),
        };
        self.is_paused = answer.verdict == Verdict::Stopped && !request.cautious;
        answer.nodes = search.nodes() - nodes;
        answer.pivots = search.pivots().saturating_sub(pivots);
        self.search = Some((search, is_discrete));
        Ok(answer)
    }

    fn solve_relaxation(&mut self, stop: StopCheck, cautious: bool) -> Result<Answer, Halt> {
        let warm = self.relaxation.take().filter(|lp| !cautious && lp.suits_its_caps());
        let mut lp = warm.unwrap_or_else(|| Lp::new(&self.problem(), stop.clone()));
        lp.set_stop(stop);
        let pivots = lp.pivots();
        let mut answer = match lp.solve()? {
            Outcome::Optimal => {
                let mut answer = Answer::optimal(
                    (0..self.program.columns.len()).map(|column| lp.value(column)).collect(),
                    lp.objective(),
                );
                answer.duals = (0..self.program.rows.len()).map(|row| lp.dual(row)).collect();
                answer
            }
            Outcome::Infeasible => Answer::new(Verdict::Infeasible),
            Outcome::Unbounded => Answer::new(Verdict::UnboundedIfFeasible),
        };
        answer.pivots = lp.pivots() - pivots;
        self.relaxation = Some(lp);
        Ok(answer)
    }
}

pub(crate) fn verdict_of(end: MipEnd) -> Verdict {
    match end {
        MipEnd::Optimal => Verdict::Optimal,
        MipEnd::Infeasible => Verdict::Infeasible,
        MipEnd::Unbounded => Verdict::UnboundedIfFeasible,
        MipEnd::Feasible | MipEnd::Stopped => Verdict::Stopped,
    }
}

fn answer_of(MipResult { end, mut solutions, bound }: MipResult) -> Answer {
    let mut answer = Answer::new(verdict_of(end));
    answer.values = solutions.pop().unwrap_or_default();
    answer.bound = bound;
    answer.pool = solutions;
    answer
}

impl Oracle for KernelOracle {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.is_paused &= self.program.costs == costs;
        self.program.costs.copy_from_slice(costs);
        self.relaxation.iter_mut().for_each(|lp| lp.set_costs(costs));
        Ok(())
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        let columns = &self.program.columns;
        if bounds.iter().any(|new| (new.lower, new.upper) != (columns[new.index].lower, columns[new.index].upper)) {
            self.retire_search();
        }
        self.program.set_column_bounds(bounds);
        for &Bounds { index, lower, upper } in bounds {
            self.relaxation.iter_mut().for_each(|lp| lp.set_column_bounds(index, lower, upper));
        }
        Ok(())
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        let rows = &self.program.rows;
        self.is_paused &=
            bounds.iter().all(|new| (new.lower, new.upper) == (rows[new.index].lower, rows[new.index].upper));
        self.program.set_row_bounds(bounds);
        for &Bounds { index, lower, upper } in bounds {
            self.relaxation.iter_mut().for_each(|lp| lp.set_row_bounds(index, lower, upper));
            if self.moving_rows.insert(index) {
                self.retire_search();
            }
        }
        Ok(())
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.program.rows.push(row.clone());
        self.retire_search();
        self.relaxation = None;
        Ok(())
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        if count < self.program.rows.len() {
            self.program.rows.truncate(count);
            self.moving_rows.retain(|&row| row < count);
            self.retire_search();
            self.relaxation = None;
        }
        Ok(())
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        self.options = request.kernel;
        self.is_cautious = request.cautious;
        let stop = request.budget.under(&request.limits).stop_check();
        let result = if request.relaxed || !self.program.has_integers() {
            self.solve_relaxation(stop, request.cautious)
        } else {
            self.solve_milp(request, &stop)
        };
        match result {
            Ok(answer) => Ok(answer),
            Err(Halt::Stopped) => Ok(Answer::new(Verdict::Stopped)),
            Err(Halt::Numerical(_)) if !request.cautious => Ok(Answer::new(Verdict::Unsure)),
            Err(halt) => Err(OracleError::Failed(halt.to_string())),
        }
    }
}

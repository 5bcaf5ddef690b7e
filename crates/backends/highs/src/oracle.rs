//! HiGHS's settings and statuses, in the oracle's terms.

use highs_sys::*;
use nondom_core::oracle::{Answer, Bounds, Oracle, OracleError, Request, Verdict};
use nondom_core::{Constraint, Model, Product};

use crate::handle::Handle;
use crate::runner::Runner;

/// `objective_bound` is never set: when it cannot be met, HiGHS calls a worse point optimal.
const EXACT: [(&str, &str); 6] = [
    // Changing this later fails, until the thread's scheduler is reset.
    ("threads", "1"),
    ("mip_rel_gap", "0"),
    ("mip_abs_gap", "0"),
    ("mip_feasibility_tolerance", "1e-9"),
    ("primal_feasibility_tolerance", "1e-9"),
    ("small_matrix_value", "1e-12"),
];

/// With a start at hand these cost more than they save.
const OFF_WITH_A_START: [&str; 6] = [
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_root_reduced_cost",
    "mip_allow_restart",
    "mip_detect_symmetry",
];

/// Larger programs keep HiGHS's own choices.
const MOST_TUNED_COLUMNS: usize = 400;

/// A linear program with more columns may be slow to stop, as may a mixed-integer one that is not tuned.
const MOST_COLUMNS_OF_A_QUICK_LP: usize = 20_000;

/// From 1e20 on, HiGHS takes a number for infinite.
const LARGEST_GAP: f64 = 1e19;

const STATUS_SOLUTION_LIMIT: HighsInt = 16;
const STATUS_INTERRUPT: HighsInt = 17;
const STATUS_MEMORY_LIMIT: HighsInt = 18;

pub(crate) struct Loaded {
    runner: Runner,
    columns: usize,
    costs: Vec<f64>,
    has_integers: bool,
    is_quadratic: bool,
    /// The user's, or else the defaults.
    presolve: String,
    time_limit: String,
    options: Vec<(String, String)>,
}

impl Loaded {
    pub fn new(program: &Model, options: &[(String, String)]) -> Result<Self, OracleError> {
        let mut handle = Handle::new(program)?;
        // An older HiGHS lacks some of these, and needs none of them to be right.
        for name in OFF_WITH_A_START.into_iter().filter(|_| program.variables.len() <= MOST_TUNED_COLUMNS) {
            handle.set_option(name, "false");
        }
        for (name, value) in
            EXACT.into_iter().chain(options.iter().map(|(name, value)| (name.as_str(), value.as_str())))
        {
            if !handle.set_option(name, value) {
                return Err(OracleError::BadOption(format!("HiGHS has no option `{name}` that takes `{value}`")));
            }
        }
        program.constraints.iter().try_for_each(|row| handle.add_row(row))?;
        let own = |name: &str, default| {
            options.iter().rfind(|option| option.0 == name).map_or(default, |option| option.1.as_str()).to_owned()
        };
        Ok(Self {
            runner: Runner::new(handle),
            columns: program.variables.len(),
            costs: Vec::new(),
            has_integers: program.variables.iter().any(|variable| variable.integer),
            is_quadratic: false,
            presolve: own("presolve", "choose"),
            time_limit: own("time_limit", "inf"),
            options: options.into(),
        })
    }

    /// The user's options have the last word.
    fn set_budget(&mut self, request: &Request<'_>) -> Result<(), OracleError> {
        let nodes = request.most_nodes.unwrap_or(u64::MAX).min(i32::MAX.unsigned_abs().into());
        for (name, value) in
            [("mip_abs_gap", format!("{:e}", request.gap.min(LARGEST_GAP))), ("mip_max_nodes", nodes.to_string())]
        {
            let own = self.options.iter().rfind(|option| option.0 == name).map_or(&value, |option| &option.1);
            self.runner.handle()?.set_option(name, own);
        }
        Ok(())
    }
}

impl Oracle for Loaded {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.costs = costs.to_vec();
        self.runner.handle()?.set_costs(costs)
    }

    fn set_products(&mut self, products: &[Product]) -> Result<(), OracleError> {
        self.is_quadratic = !products.is_empty();
        self.runner.handle()?.set_products(products)
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.runner.handle()?.set_column_bounds(bounds)
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.runner.handle()?.set_row_bounds(bounds)
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.runner.handle()?.add_row(row)
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.runner.handle()?.truncate_rows(count)
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        self.set_budget(request)?;
        let (handle, is_mip) = (self.runner.handle()?, self.has_integers && !request.relaxed);
        // Presolve has given false infeasibility and wrong optima.
        handle.set_option("presolve", if request.cautious { "off" } else { &self.presolve });
        handle.set_option("solve_relaxation", if request.relaxed { "true" } else { "false" });
        // Not every phase calls back, but most watch the clock.
        handle.set_option(
            "time_limit",
            &request.limits.remaining().map_or(self.time_limit.clone(), |left| left.as_secs_f64().to_string()),
        );
        if self.is_quadratic {
            // The usual value moves the optimum, but a singular Hessian can need it.
            handle.set_option("qp_regularization_value", if request.cautious { "1e-9" } else { "0" });
        }
        if request.cautious || is_mip || self.is_quadratic {
            handle.clear();
        }
        if let Some(start) = request.start.filter(|_| is_mip) {
            handle.set_start(start);
        }
        let may_be_long = self.columns > if is_mip { MOST_TUNED_COLUMNS } else { MOST_COLUMNS_OF_A_QUICK_LP };
        let (mut status, mut incumbents) = self.runner.run(&request.limits, may_be_long)?;
        if status == Some(MODEL_STATUS_UNKNOWN) && !is_mip {
            // The dual method cannot always tell that a program is unbounded.
            let handle = self.runner.handle()?;
            handle.clear();
            handle.set_option("simplex_strategy", "4");
            status = Some(handle.run(&request.limits, &Default::default()));
            handle.set_option("simplex_strategy", "1");
        }
        let Some(status) = status else {
            let mut answer = Answer::new(Verdict::Stopped);
            (answer.values, answer.pool) = (incumbents.pop().unwrap_or_default(), incumbents);
            return Ok(answer);
        };
        let handle = self.runner.handle()?;
        let mut answer = Answer::new(match status {
            MODEL_STATUS_OPTIMAL => Verdict::Optimal,
            MODEL_STATUS_INFEASIBLE => Verdict::Infeasible,
            MODEL_STATUS_UNBOUNDED | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => Verdict::UnboundedIfFeasible,
            MODEL_STATUS_REACHED_TIME_LIMIT
            | MODEL_STATUS_REACHED_ITERATION_LIMIT
            | STATUS_SOLUTION_LIMIT
            | STATUS_INTERRUPT => Verdict::Stopped,
            STATUS_MEMORY_LIMIT => return Err(OracleError::Failed("HiGHS ran out of memory".into())),
            _ => Verdict::Unsure,
        });
        let has_values = answer.verdict == Verdict::Optimal || (answer.verdict == Verdict::Stopped && is_mip);
        if has_values && is_mip {
            answer.bound = handle.info(c"mip_dual_bound");
        }
        if let Some((values, duals)) = has_values.then(|| handle.solution()).flatten() {
            incumbents.retain(|other| *other != values);
            (answer.values, answer.pool) = (values, incumbents);
            answer.bound = handle.info(if is_mip { c"mip_dual_bound" } else { c"objective_function_value" });
            answer.duals = if is_mip { Vec::new() } else { duals };
            // From some starts HiGHS proves the right bound, and then returns the wrong point.
            let error = (self.costs.iter().zip(&answer.values).map(|(cost, value)| cost * value).sum::<f64>()
                - answer.bound)
                .abs();
            if answer.verdict == Verdict::Optimal
                && request.start.is_some()
                && error > request.gap + 1e-7 * (1.0 + answer.bound.abs())
            {
                let mut again = request.clone();
                again.start = None;
                return self.solve(&again);
            }
        }
        Ok(answer)
    }
}

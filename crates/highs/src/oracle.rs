//! HiGHS's settings and statuses, in the oracle's terms.

use highs_sys::*;
use nondom_core::oracle::{Answer, Bounds, Oracle, OracleError, Request, Verdict};
use nondom_core::{Constraint, Model, Product};

use crate::handle::Handle;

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

/// From 1e20 on, HiGHS takes a number for infinite.
const LARGEST_GAP: f64 = 1e19;

const STATUS_SOLUTION_LIMIT: HighsInt = 16;
const STATUS_INTERRUPT: HighsInt = 17;
const STATUS_MEMORY_LIMIT: HighsInt = 18;

pub(crate) struct Loaded {
    handle: Handle,
    costs: Vec<f64>,
    has_integers: bool,
    is_quadratic: bool,
    presolve: String,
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
        let presolve =
            options.iter().rfind(|option| option.0 == "presolve").map_or("choose", |option| &option.1).into();
        Ok(Self {
            handle,
            costs: Vec::new(),
            has_integers: program.variables.iter().any(|variable| variable.integer),
            is_quadratic: false,
            presolve,
            options: options.into(),
        })
    }

    /// The user's options have the last word.
    fn set_budget(&mut self, request: &Request<'_>) {
        let nodes = request.most_nodes.unwrap_or(u64::MAX).min(i32::MAX.unsigned_abs().into());
        for (name, value) in
            [("mip_abs_gap", format!("{:e}", request.gap.min(LARGEST_GAP))), ("mip_max_nodes", nodes.to_string())]
        {
            let own = self.options.iter().rfind(|option| option.0 == name).map_or(&value, |option| &option.1);
            self.handle.set_option(name, own);
        }
    }
}

impl Oracle for Loaded {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.costs = costs.to_vec();
        self.handle.set_costs(costs)
    }

    fn set_products(&mut self, products: &[Product]) -> Result<(), OracleError> {
        self.is_quadratic = !products.is_empty();
        self.handle.set_products(products)
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.handle.set_column_bounds(bounds)
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.handle.set_row_bounds(bounds)
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.handle.add_row(row)
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.handle.truncate_rows(count)
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        self.set_budget(request);
        let (handle, is_mip) = (&mut self.handle, self.has_integers && !request.relaxed);
        // Presolve has given false infeasibility and wrong optima.
        handle.set_option("presolve", if request.cautious { "off" } else { &self.presolve });
        handle.set_option("solve_relaxation", if request.relaxed { "true" } else { "false" });
        // Not every phase calls back, but all watch the clock.
        if let Some(remaining) = request.limits.remaining() {
            handle.set_option("time_limit", &remaining.as_secs_f64().to_string());
        }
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
        let (mut status, mut incumbents) = handle.run(&request.limits);
        if status == MODEL_STATUS_UNKNOWN && !is_mip {
            // The dual method cannot always tell that a program is unbounded.
            handle.clear();
            handle.set_option("simplex_strategy", "4");
            (status, incumbents) = handle.run(&request.limits);
            handle.set_option("simplex_strategy", "1");
        }
        if request.limits.remaining().is_some() {
            handle.set_option("time_limit", "inf");
        }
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

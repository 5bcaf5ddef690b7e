//! CPLEX's settings and statuses, in the oracle's terms.

use cplex_rs::ffi::*;
use nondom_core::oracle::{Answer, Bounds, Oracle, OracleError, Request, Verdict};
use nondom_core::{Constraint, Model, Product};

use crate::environment::Environment;
use crate::problem::Problem;

const EXACT: [(&str, &str); 7] = [
    ("Threads", "1"),
    ("MIP_Tolerances_MIPGap", "0"),
    ("MIP_Tolerances_AbsMIPGap", "0"),
    ("MIP_Tolerances_Integrality", "1e-9"),
    ("Simplex_Tolerances_Feasibility", "1e-9"),
    ("Simplex_Tolerances_Optimality", "1e-7"),
    ("Barrier_QCPConvergeTol", "1e-9"),
];

/// Each with its usual value, then its cautious one.
const CAUTION: [(&str, [&str; 2]); 4] = [
    ("Advance", ["1", "0"]),
    ("Preprocessing_Presolve", ["1", "0"]),
    ("Emphasis_Numerical", ["0", "1"]),
    ("Barrier_QCPConvergeTol", ["1e-9", "1e-7"]),
];

/// About the greatest values that CPLEX takes.
const LARGEST_GAP: f64 = 1e19;
const MOST_NODES: u64 = 9_223_372_036_800_000_000;

pub(crate) struct Loaded {
    problem: Problem,
    /// The terms of each row, and whether it is free, so that CPLEX holds none of them.
    rows: Vec<(Vec<(usize, f64)>, bool)>,
    integers: Vec<bool>,
    pairs: Vec<[usize; 2]>,
    options: Vec<(String, String)>,
    is_mip: bool,
    is_cautious: bool,
    /// The gap and the nodes of the last request.
    budget: (f64, Option<u64>),
    is_quadratic: bool,
    /// Whether an objective has turned out not to be convex. From then on it always branches.
    is_global: bool,
}

impl Loaded {
    pub fn new(program: &Model, options: &[(String, String)]) -> Result<Self, OracleError> {
        let environment = Environment::open()?;
        EXACT.iter().try_for_each(|(name, value)| environment.set(name, value))?;
        options.iter().try_for_each(|(name, value)| environment.set(name, value))?;
        let problem = Problem::new(environment, program.variables.len())?;
        let bounds = program.variables.iter().enumerate().map(|(index, variable)| Bounds {
            index,
            lower: variable.lower,
            upper: variable.upper,
        });
        problem.set_column_bounds(&bounds.collect::<Vec<Bounds>>())?;
        let integers = program.variables.iter().map(|variable| variable.integer).collect();
        let mut loaded = Self {
            problem,
            rows: Vec::new(),
            integers,
            pairs: program.exclusive_pairs().collect(),
            options: options.to_vec(),
            is_mip: false,
            is_cautious: false,
            budget: (0.0, None),
            is_quadratic: false,
            is_global: false,
        };
        for row in &program.constraints {
            loaded.is_quadratic |= !row.products.is_empty();
            if row.products.is_empty() { loaded.add_row(row) } else { loaded.problem.add_quadratic_row(row) }?;
        }
        Ok(loaded)
    }

    /// Empties a row that has become free, and fills one that no longer is.
    fn follow(&mut self, Bounds { index, lower, upper }: Bounds) -> Result<(), OracleError> {
        let ((terms, was_free), is_free) = (&mut self.rows[index], lower.is_infinite() && upper.is_infinite());
        if std::mem::replace(was_free, is_free) == is_free {
            return Ok(());
        }
        self.problem.set_terms(index, terms, f64::from(!is_free))
    }

    fn prepare(&mut self, request: &Request<'_>) -> Result<(), OracleError> {
        let environment = &self.problem.environment;
        let has_new_caution = std::mem::replace(&mut self.is_cautious, request.cautious) != request.cautious;
        let has_new_budget = std::mem::replace(&mut self.budget, (request.gap, request.most_nodes)) != self.budget;
        if has_new_caution || has_new_budget {
            let nodes = request.most_nodes.unwrap_or(MOST_NODES).min(MOST_NODES);
            environment.set("MIP_Tolerances_AbsMIPGap", &format!("{:e}", request.gap.min(LARGEST_GAP)))?;
            environment.set("MIP_Limits_Nodes", &nodes.to_string())?;
            CAUTION.iter().try_for_each(|(name, [usual, _])| environment.set(name, usual))?;
            self.options.iter().try_for_each(|(name, value)| environment.set(name, value))?;
            // The safest settings must not give way to the options that led to a wrong answer.
            if request.cautious {
                CAUTION.iter().try_for_each(|(name, [_, cautious])| environment.set(name, cautious))?;
            }
        }
        let is_mip = self.is_global || (!request.relaxed && self.integers.contains(&true));
        if std::mem::replace(&mut self.is_mip, is_mip) != is_mip {
            self.problem.set_types(is_mip.then_some(&self.integers))?;
            // A linear program loses its sets.
            self.pairs.iter().filter(|_| is_mip).try_for_each(|&pair| self.problem.add_pair(pair))?;
        }
        environment.watch(&request.limits);
        if is_mip { self.problem.replace_starts(request.start) } else { Ok(()) }
    }
}

impl Oracle for Loaded {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.problem.set_costs(costs)
    }

    fn set_products(&mut self, products: &[Product]) -> Result<(), OracleError> {
        self.is_quadratic |= !products.is_empty();
        if self.is_quadratic { self.problem.set_products(products) } else { Ok(()) }
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.problem.set_column_bounds(bounds)
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        bounds.iter().try_for_each(|&bounds| self.follow(bounds))?;
        self.problem.set_row_bounds(bounds)
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.problem.add_row(row)?;
        self.rows.push((row.terms.clone(), false));
        self.follow(Bounds { index: self.rows.len() - 1, lower: row.lower, upper: row.upper })
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.rows.truncate(count);
        self.problem.truncate_rows(count)
    }

    #[allow(non_upper_case_globals, reason = "CPLEX names its statuses")]
    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        self.prepare(request)?;
        let Some(status) = self.problem.optimize()? else {
            if std::mem::replace(&mut self.is_global, true) {
                return Err(OracleError::Failed(
                    "CPLEX cannot take a model that is not convex; gurobi and gurobipy can".into(),
                ));
            }
            self.problem.environment.set("OptimalityTarget", "3")?;
            return self.solve(request);
        };
        let (verdict, has_values) = match status {
            // An optimum that misses a row a little once unscaled is still worth checking.
            CPX_STAT_OPTIMAL
            | CPX_STAT_OPTIMAL_INFEAS
            | CPXMIP_OPTIMAL
            | CPXMIP_OPTIMAL_TOL
            | CPXMIP_OPTIMAL_INFEAS => (Verdict::Optimal, true),
            CPX_STAT_INFEASIBLE | CPXMIP_INFEASIBLE => (Verdict::Infeasible, false),
            CPX_STAT_UNBOUNDED
            | CPX_STAT_INForUNBD
            | CPXMIP_UNBOUNDED
            | CPXMIP_INForUNBD
            | CPXMIP_ABORT_RELAXATION_UNBOUNDED => (Verdict::UnboundedIfFeasible, false),
            CPXMIP_ABORT_FEAS
            | CPXMIP_TIME_LIM_FEAS
            | CPXMIP_NODE_LIM_FEAS
            | CPXMIP_DETTIME_LIM_FEAS
            | CPXMIP_SOL_LIM => (Verdict::Stopped, true),
            CPXMIP_ABORT_INFEAS | CPXMIP_TIME_LIM_INFEAS | CPXMIP_NODE_LIM_INFEAS | CPXMIP_DETTIME_LIM_INFEAS => {
                (Verdict::Stopped, false)
            }
            CPX_STAT_ABORT_USER | CPX_STAT_ABORT_TIME_LIM | CPX_STAT_ABORT_IT_LIM | CPX_STAT_ABORT_DETTIME_LIM => {
                (Verdict::Stopped, false)
            }
            CPXMIP_MEM_LIM_FEAS | CPXMIP_MEM_LIM_INFEAS => {
                return Err(OracleError::Failed("CPLEX ran out of memory".into()));
            }
            _ => (Verdict::Unsure, false),
        };
        let mut answer = Answer::new(verdict);
        if has_values {
            (answer.values, answer.bound) = (self.problem.values()?, self.problem.bound(self.is_mip)?);
            if self.is_mip {
                answer.pool = self.problem.pool()?;
            } else if !self.is_quadratic {
                answer.duals = self.problem.duals()?;
            }
        } else if verdict == Verdict::Stopped && self.is_mip {
            answer.bound = self.problem.bound(true).unwrap_or(answer.bound);
        }
        Ok(answer)
    }
}

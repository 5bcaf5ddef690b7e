//! The traits that a backend implements, and what passes through them.

use std::any::Any;

use thiserror::Error;

use super::{Budget, Limits, Quadratics};
use crate::model::{Constraint, Model, Product};

/// A solver for programs with one objective.
pub trait Backend: Send + Sync {
    /// Its name on the command line and in results.
    fn name(&self) -> &'static str;

    /// The solver's version, if that can be learnt.
    fn version(&self) -> Option<String>;

    /// Checks that it can solve here. If not, the error says which step would make it so.
    fn probe(&self) -> Result<(), OracleError> {
        Ok(())
    }

    /// Takes what this thread needs to solve, such as a licence seat. A wait for that ends at the limits, with
    /// [`OracleError::Stopped`]. The oracles that the thread loads while it holds the answer share it.
    fn reserve(&self, _limits: &Limits) -> Result<Reservation, OracleError> {
        Ok(Reservation::default())
    }

    /// Whether this option hides the solutions beyond some objective value. A run leaves such an option out, because its
    /// programs each have another objective.
    fn is_cutoff(&self, _option: &str) -> bool {
        false
    }

    /// What it can do beyond the required.
    fn capabilities(&self) -> Capabilities;

    /// Loads the variables and rows of `program`, with every cost 0. Its objectives are ignored.
    ///
    /// A missing bound is an infinity, and a row names each variable at most once. There is at least one variable,
    /// and no bounds cross. Rows with products come last, are never changed, and are given only if
    /// [`Capabilities::quadratics`] allows. Its only general constraints are [`Model::exclusive_pairs`], and those only if
    /// [`Capabilities::takes_pairs`].
    /// An option that the solver does not know is an [`OracleError::BadOption`].
    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError>;
}

/// What [`Backend::reserve`] has taken, until this is dropped.
#[derive(Default)]
pub struct Reservation {
    _held: Option<Box<dyn Any>>,
}

impl Reservation {
    /// One that keeps this alive.
    pub fn holding(held: impl Any) -> Self {
        Self { _held: Some(Box::new(held)) }
    }
}

/// The optional abilities of a [`Backend`]. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Capabilities {
    /// Oracles on different threads can solve at the same time.
    pub concurrent: bool,
    /// It searches with the sweep's own kernel. So `auto` has nothing to hand over to it, and linear programs may
    /// go straight to the kernel.
    pub is_kernel: bool,
    /// Its optimum stays right when a bound misses a better solution by as little as 1e-9, which presolve and
    /// rounding can spoil. Otherwise bounds are kept clear of known solutions.
    pub is_precise: bool,
    /// Its first word is believed. Otherwise "infeasible" and a repeated answer are asked for again, and each
    /// oracle ends with a question whose answer is known.
    pub is_trusted: bool,
    /// The quadratic models that it takes.
    pub quadratics: Quadratics,
    /// It keeps at most one of two integers positive, unless a request is relaxed. Ordered sets and indicators then need no
    /// bounds.
    pub takes_pairs: bool,
}

impl Capabilities {
    /// Oracles on different threads can solve at the same time, and nothing more.
    pub const CONCURRENT: Self = Self {
        concurrent: true,
        is_kernel: false,
        is_precise: false,
        is_trusted: false,
        quadratics: Quadratics::None,
        takes_pairs: false,
    };

    /// The same, with these quadratic models.
    #[must_use]
    pub fn with(self, quadratics: Quadratics) -> Self {
        Self { quadratics, ..self }
    }

    /// Whether a run on it takes these quadratic models. The kernel has a search of its own for them, beside its oracle.
    pub fn takes(self, needed: Quadratics) -> bool {
        needed <= self.quadratics || (self.is_kernel && needed <= Quadratics::ConvexWithIntegers)
    }

    /// The same, with exclusive pairs.
    #[must_use]
    pub fn with_pairs(self) -> Self {
        Self { takes_pairs: true, ..self }
    }
}

/// New bounds for one row or column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The row or column.
    pub index: usize,
    /// May be negative infinity.
    pub lower: f64,
    /// May be infinity.
    pub upper: f64,
}

/// One loaded program, to minimise, that is changed in place and solved again. It stays on one thread.
pub trait Oracle {
    /// Sets the cost of every column.
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError>;

    /// Sets the quadratic terms of the objective. Each pair comes once, in order, with its lesser index first.
    fn set_products(&mut self, products: &[Product]) -> Result<(), OracleError> {
        if products.is_empty() {
            Ok(())
        } else {
            Err(OracleError::Failed("the backend takes no quadratic terms".into()))
        }
    }

    /// Changes the bounds of some columns.
    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError>;

    /// Changes the bounds of some rows.
    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError>;

    /// Appends a row.
    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError>;

    /// Removes every row after the first `count`.
    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError>;

    /// Solves on one thread, with no gap but the request's, and with rows and integers met to 1e-9 where the solver can.
    ///
    /// Integrality is asked for only where the relaxation is bounded: solvers misjudge unbounded integer programs.
    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError>;
}

/// How to solve once. Nothing in it carries over to the next solve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request<'a> {
    /// Ignore integrality. It is never set for a quadratic program.
    pub relaxed: bool,
    /// A value for every column, as a hint. It may be infeasible.
    pub start: Option<&'a [f64]>,
    /// A value that the optimum is known to be below, as a hint. It is never given with `relaxed`.
    pub cutoff: Option<f64>,
    /// The last answer was wrong: start afresh, with the safest settings.
    pub cautious: bool,
    /// It may call a solution optimal once its [`Answer::bound`] is within this much of it. It may be infinite.
    /// An oracle that passes this over is only slower.
    pub gap: f64,
    /// The nodes after which it may give up, with [`Verdict::Stopped`]. An oracle may pass this over too.
    pub most_nodes: Option<u64>,
    /// When to give up, with [`Verdict::Stopped`].
    pub limits: Limits,
    /// These two are for the kernel alone.
    pub(crate) kernel: nondom_simplex::Options,
    pub(crate) budget: Budget,
}

/// What a solve established. Only the first three prove anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The values are optimal, or within the request's gap.
    Optimal,
    /// There is no solution.
    Infeasible,
    /// If there is any solution, the objective falls without limit. The caller finds out whether there is one.
    UnboundedIfFeasible,
    /// A limit was reached. The values, if any, are the best found.
    Stopped,
    /// The solver gave up on the numbers. A cautious solve may succeed.
    Unsure,
}

/// The result of one solve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// What was established.
    pub verdict: Verdict,
    /// A value for every column, or empty.
    pub values: Vec<f64>,
    /// No solution is below this; negative infinity if nothing is known. A stopped solve should give it too.
    pub bound: f64,
    /// For the optimum of a linear program, its change for a unit rise in each row's binding bound.
    pub duals: Vec<f64>,
    /// Other solutions that the solver met on its way.
    pub pool: Vec<Vec<f64>>,
    /// The solver's own time, where that is much less than the call's.
    pub seconds: Option<f64>,
    /// The nodes of its search, if it tells.
    pub nodes: u64,
    /// Its simplex pivots, if it tells.
    pub pivots: u64,
}

impl Answer {
    /// An answer with no values.
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            values: Vec::new(),
            bound: f64::NEG_INFINITY,
            duals: Vec::new(),
            pool: Vec::new(),
            seconds: None,
            nodes: 0,
            pivots: 0,
        }
    }

    /// An optimum and its objective value.
    pub fn optimal(values: Vec<f64>, objective: f64) -> Self {
        Self { values, bound: objective, ..Self::new(Verdict::Optimal) }
    }
}

/// Why a backend gave no answer.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum OracleError {
    /// A solver option is unknown, or its value is wrong.
    #[error("{0}")]
    BadOption(String),
    /// The solver is not installed, or has no licence.
    #[error("{0}")]
    Unavailable(String),
    /// The program is larger than the solver's licence allows.
    #[error("{0}")]
    SizeLimit(String),
    /// The limits were reached while the solver was starting, or waiting for a licence.
    #[error("the solver had not started when the run was stopped")]
    Stopped,
    /// Anything else.
    #[error("{0}")]
    Failed(String),
}

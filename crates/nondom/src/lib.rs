//! The whole, exact Pareto front of a mixed-integer program.
//!
//! Build a model, solve it, and pick the cleanest plan within a budget:
//!
//! ```
//! use nondom::{ModelBuilder, Preference, Solver, Status, Values, at_most};
//!
//! let mut builder = ModelBuilder::new("power");
//! let coal = builder.continuous("coal", 0.0, 10.0);
//! let turbines = builder.integer("turbines", 0.0, 2.0);
//! builder.constrain("demand", (coal + 5.0 * turbines).ge(10.0));
//! builder.minimize("cost", coal + 8.0 * turbines);
//! builder.minimize("co2", 2.0 * coal);
//! let model = builder.build()?;
//!
//! let front = Solver::new().solve(&model)?;
//! assert_eq!(front.status, Status::Complete);
//!
//! let choice = front.pick(&[at_most("cost", 14.0)], &Preference::Best("co2".into()))?;
//! let choice = choice.expect("a plan within the budget");
//! let plan = Values::of_choice(&front, &choice)?;
//! assert_eq!(plan.value(turbines)?, 1.0);
//! assert_eq!(plan.value("coal")?.round(), 5.0);
//! assert_eq!(plan.objective("co2")?.round(), 10.0);
//! # Ok::<(), nondom::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Get a [`Model`] | [`read_model`], [`ModelReader`] or [`ModelBuilder`] |
//! | Get a [`Front`] | [`Solver::solve`], [`read_front`], [`merge`] or [`merge_for`] |
//! | Ask for less than the whole front | [`Solver::extreme`], [`Solver::optimize`], [`Solver::nadir`] |
//! | Explore what is near one optimum | [`Solver::alternatives`], [`Solver::distinct_plans`], [`set_quantities`] |
//! | Watch, stop and resume a run | [`Solver::on_progress`], [`Interrupt`], [`CheckpointFile`] |
//! | Choose a solution | [`Front::pick`], then [`Values`]; between them [`Solver::recompute`], if not all [`Solutions`] were kept |
//! | Solve for one point of a partial front | [`Solver::pick_exactly`] |
//! | Follow values along a front | [`Solver::track`], [`Front::evaluate`], [`Solver::evaluate`] |
//! | Get prices | [`Front::rates`], [`Solver::duals`] |
//! | Score some points | [`Front::score`], [`Front::hypervolume`], [`Front::sample`] |
//! | Draw a figure | [`svg`], [`rates_svg`] |
//! | Check a result | [`Solver::verify`] |
//! | Write a file | [`save_front`], [`save_choice`], [`save_model`] |
//!
//! An [`Error`] means that a request was refused. A run that begins returns a [`Front`], and its
//! [`status`](Front::status) says whether it is complete, partial, infeasible or unbounded.
//! Warnings, such as that one backend gave way to the next, are [`tracing`] events.
//!
//! The default feature `command` builds the program `nondom`. The library needs none of it.
//!
//! # Backends
//!
//! The builtin backend needs nothing. The features `highs`, `cbc`, `cplex`, `gurobi` and `gurobipy` each add a
//! [`BackendKind`], and a [`Solver`] takes the strongest usable one unless it is told which.
//!
//! `gurobi` finds its library when it runs, and brings `gurobipy` with it. `cplex` links a shared library, in
//! `CPLEX_PATH` at build time. For your program to find that when it starts, put its folder in `LD_LIBRARY_PATH`, or give
//! your package this `build.rs`:
//!
//! ```
//! if let Ok(folder) = std::env::var("DEP_NONDOM_CPLEX_RPATH") {
//!     println!("cargo::rustc-link-arg=-Wl,-rpath,{folder}");
//! }
//! ```
#![forbid(unsafe_code)]

mod backend_kind;
mod backends;
mod builder;
mod checkpoint;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod command;
mod error;
mod files;
mod ranges;
mod shards;
mod solver;
mod values;

pub use backend_kind::BackendKind;
pub use builder::{Comparison, Expression, ModelBuilder, Var};
pub use checkpoint::CheckpointFile;
pub use error::{Error, Result, Unusable};
pub use files::{
    ModelReader, ObjectiveCandidate, check_front_path, objective_candidates, read_front, read_model, read_points,
    read_start, save_choice, save_front, save_model, set_quantities,
};
pub use ranges::{at_least, at_most};
pub use shards::merge_for;
pub use solver::{Outcome, Question, Solver, VerifyOutcome};
pub use values::{Values, VariableKey};

pub use nondom_core::{
    Algorithm, Allowance, Axis, Backend, Checkpoint, Choice, Condition, Constraint, Content, ConvexHull, DistinctPlans,
    DualSide, Duals, ExactPick, Front, GeneralConstraint, HalfSpace, Interrupt, KeptBasis, Level, Locator, MissedRow,
    Model, ModelError, ModelSource, Objective, ObjectiveRange, Observer, Optimum, Order, Piece, Place, Preference,
    Priority, Product, Progress, Quantity, Rate, Rule, Score, Scoring, Sense, Settings, Shard, ShardPart, Slack,
    Solution, Solutions, SolveError, Space, Start, Stats, Status, StopCause, Support, Track, Variable, Verification,
    Vertex, Within, merge, oracle, reformulate,
};
pub use nondom_formats::{Format, ModelFile, ReadError, WriteError};
pub use nondom_report::{Unit, View, rates_svg, svg};

/// Makes a model fit for other solvers' readers, and a name fit for a terminal.
pub mod formats {
    pub use nondom_formats::{portable, printable};

    // For the Python package.
    #[doc(hidden)]
    pub use nondom_formats::{open_sides_text, read_model, stop_word, write_json};
}

// For the Python package.
#[doc(hidden)]
pub use {
    backends::usable_among,
    files::{make_row_objective, read_front_from},
    nondom_report::{Steps, write_html},
};

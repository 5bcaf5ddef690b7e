//! Exact Pareto fronts of mixed-integer programs.
//!
//! Build a [`Model`], and pass it to [`solve`] with a [`Backend`] and [`Settings`]. The result is a [`Front`].
//! [`optimize`] and [`nadir`] answer questions about a front, where they can without listing it,
//! and [`extreme`] finds its extreme points. [`alternatives`] and [`distinct_plans`] explore what is near one optimum.
//! [`Front::pick`] chooses a solution, and [`verify`] checks a result.
#![forbid(unsafe_code)]

// The layers, from the top. Each imports only those after it, which `tests/layers.rs` checks.
mod api;

mod methods;

mod bounds;

mod portfolio;

mod engine;

mod analysis;

mod geometry;

mod presolve;

mod reformulation;

mod instance;

mod settings;

pub mod oracle;

mod front;

mod model;

mod error;

mod numerics;

pub use analysis::{Choice, Locator, Place, Preference, Rate, Score, Scoring, merge};
pub use api::{
    Backends, ExactPick, Verification, alternatives, distinct_plans, duals, evaluate, extreme, nadir, optimize,
    optimize_in_order, pick_exactly, recompute, solve, verify,
};
pub use error::{ModelError, SolveError};
pub use front::{
    Axis, Content, ConvexHull, DistinctPlans, DualSide, Duals, Front, HalfSpace, KeptBasis, Level, MissedRow,
    ModelSource, Optimum, Piece, Shard, ShardPart, Solution, Space, Stats, Status, StopCause, Support, Vertex, Within,
};
pub use model::{
    Condition, Constraint, GeneralConstraint, Model, Objective, Priority, Product, Quantity, Rule, Sense, Variable,
};
pub use oracle::limits::Interrupt;
pub use oracle::{Backend, Builtin};
pub use presolve::{PresolveReport, Reduction, presolve};
pub use reformulation::reformulate;
pub use settings::{
    Algorithm, Allowance, Checkpoint, ObjectiveRange, Observer, Order, Progress, Settings, Slack, Solutions, Start,
    Track,
};

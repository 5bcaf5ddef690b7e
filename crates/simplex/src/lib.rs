//! A parametric dual simplex method, with branch and bound. It minimises, and knows nothing of fronts.
//!
//! - [`Lp`] solves a linear program, and solves it again from the last basis after a change.
//! - [`Slice`] is the linear program that is left when the integers are fixed.
//! - [`Walk`] visits every vertex of the front of a slice with two objectives.
//! - [`CriticalLine`] does the same where one of them is convex and quadratic.
//! - [`BranchAndBound`] finds the integer assignments that lie under a [`Cutoff`], over a span of the parameter.
//!   [`BranchAndBound::minimize`] solves an ordinary mixed-integer program with it.
//! - [`Options`] switches each technique, so that it can be measured and tested alone.
//!
//! It serves the other crates of nondom only, and may change in any release.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod factor;
mod halt;
mod integer_row;
mod lp;
mod matrix;
mod mip;
mod options;
mod parametric;
mod problem;
mod quadratic;
mod rounding;
mod simd;
mod step;
mod vector;
mod walk;

pub use halt::{Halt, StopCheck};
pub use integer_row::{IntegerRow, RowInSteps};
pub use lp::{Basis, DualBound, Lp, Outcome};
pub use mip::{Aim, BranchAndBound, Cutoff, Known, MipEnd, MipRequest, MipResult, Span};
pub use options::{BasisForm, Options, Technique, Techniques};
pub use parametric::Slice;
pub use problem::{FAR_SLACK, Problem, allowed_miss};
pub use quadratic::{
    ActiveSet, Ahead, CriticalLine, Hessian, Place, QuadraticProgram, TurningPoint, is_positive_definite,
};
pub use step::common_step;
pub use walk::{Stride, Walk};

//! The front of a linear program, or of a large model with few slices, by one walk along each slice.
//!
//! Problem class: bi-objective LPs. Each vertex is optimal for `x + price * y` over an interval of prices, and the
//! kernel's parametric primal simplex method goes from each interval to the next.
//!
//! A short walk goes from the left end to the right. A long one also solves for the other end, and in time for a few prices
//! between, which give a coarse approximation of the whole front. Each span between two of those is walked from both sides,
//! unless another slice dominates it. Work is counted in the kernel's operations, never in seconds, so any number of threads
//! gives the same bits.
//!
//! Reference: S. Gass and T. Saaty, "The computational algorithm for the parametric objective function",
//! Naval Research Logistics Quarterly 2(1–2), 39–45, 1955.

mod assignments;
mod bases;
mod context;
mod first_basis;
mod records;
mod schedule;
mod side;
mod span;
mod tour;
mod trail;

pub(super) use assignments::few_assignments;
pub(crate) use assignments::is_long_walk;
pub(crate) use bases::Revisit;
use context::Context;
pub(crate) use first_basis::solve_first;
pub(super) use tour::{Walked, slice_ends, walk};

//! All of a Gurobi backend that does not depend on how Gurobi is reached: seats, rows, parameters, statuses and errors.
//!
//! A [`Transport`] only carries [`Change`]s to one Gurobi model, and a [`Report`] back.
//! This crate serves `nondom-gurobi` and `nondom-gurobipy`, and has no interface of its own to keep.
#![doc(hidden)]
#![forbid(unsafe_code)]

mod oracle;
mod packed;
mod rows;
mod seats;
mod transport;

pub use oracle::{is_cutoff, load};
pub use seats::{Lease, Seat, Seats};
pub use transport::{Attribute, Change, MOST_POOLED, Report, Sum, Transport, error_of};

//! What a solver must do to serve as a backend.
//!
//! A backend is a thin adapter. Lexicographic solves, counting and the checking of answers are written once,
//! above these traits.

mod budget;
pub(crate) mod builtin;
mod contract;
pub(crate) mod limits;
mod mirror;
mod quadratics;

pub(crate) use budget::Budget;
pub use builtin::Builtin;
pub use contract::{Answer, Backend, Bounds, Capabilities, Oracle, OracleError, Request, Reservation, Verdict};
pub use limits::Limits;
pub use mirror::Mirror;
pub use quadratics::Quadratics;

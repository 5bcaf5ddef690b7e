//! Mixed-integer programs: branch and cut under a cutoff, and the driver for a single objective.
//!
//! A `Tree` has the parts that last from one search to the next. A `Search` says where one search stands.
//!
//! Every loop that can be stopped keeps its variables in a value that outlives the call: a `Search` holds a `Plunge`,
//! which holds a `Visit`, and so on down to the simplex method. Calling again with that value goes on where it stopped.

mod branch_and_bound;
mod branching;
mod cores;
mod cutoff;
mod domain;
mod driver;
mod effort;
mod heuristics;
mod improvement;
mod incumbent;
mod minimization;
mod node;
mod node_queue;
mod node_solver;
mod node_store;
mod plunge;
mod presolve;
mod program;
mod propagation;
mod relaxation;
mod search;
mod separation;
mod separators;
mod tree;
mod witness;

pub use branch_and_bound::BranchAndBound;
pub use cutoff::{Cutoff, Span};
pub use driver::{MipEnd, MipRequest, MipResult};
pub use heuristics::{Aim, Known};

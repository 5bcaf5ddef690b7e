//! The sweep: one parametric branch and bound for the whole front.
//!
//! Problem class: bi-objective MILPs, with integers of any range. It computes the value function
//!
//! ```text
//! f(t) = min { y(v) : x(v) <= t, v feasible }
//! ```
//!
//! for all t at once; the front is where f falls. Each dual feasible basis of a node gives a bound `a + b t` on the
//! node, and the node is kept only for those t at which that is under the best known f.
//!
//! The range of t is cut into [`Lane`]s, and each lane is searched from right to left, a window at a time. Lanes share
//! nothing once they are cut, and the cuts depend only on the model, so any number of threads gives the same bits.
//!
//! The method is this project's own. For other branch and bound methods on this class, see N. Adelgren and A. Gupte,
//! "Branch-and-bound for biobjective mixed-integer linear programming", INFORMS Journal on Computing 34(2), 909–933, 2022.

mod audit;
mod fineness;
mod gap_limited;
mod kernel;
mod lane;
mod lanes;
mod turn;
mod warm_starts;
mod window;

pub(super) use fineness::Sweep;
pub(super) use gap_limited::{Facts, Task};
pub(super) use kernel::Kernel;
pub(super) use lanes::sweep;
pub(super) use turn::Allowance;
pub(super) use warm_starts::WarmStarts;

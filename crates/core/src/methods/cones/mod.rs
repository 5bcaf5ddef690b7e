//! Gap-limited solves for three or more objectives. They bring the bound sets together where those are farthest apart, and
//! prove no piece of the front. The method is this project's own.
//!
//! Problem class: MILPs with any number of objectives. For the deepest corner, an *apex* g is placed on its diagonal at the
//! depth that is aimed for, and with the units R a solve minimises
//!
//! ```text
//! (1 - λ) w · (z - g)  +  λ max_k (z_k - g_k) / R_k
//! ```
//!
//! The points where that is below a bound form a cone: a half-space for λ = 0, and a box for λ = 1. So the bound of any
//! solve, finished or not, excludes a cone, and any solution under the corner splits it. The first solve at a corner is a
//! linear program and a dive, which gives the tangent w. Later ones search a tree, in the widest cone that no known point is near.

mod backend;
mod cone;
mod incumbent;
mod kernel;
mod kernels;
mod pipeline;
mod planner;
mod posing;
mod probe;
mod relaxation;
mod search;
mod shared;

pub(crate) use search::ConeSearch;

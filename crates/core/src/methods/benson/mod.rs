//! The dual variant of Benson's algorithm: the extreme points of a model.
//!
//! Problem class: any number of objectives, over any set on which a weighted sum can be minimised. It grows an inner
//! approximation of the upper image `conv(Z) + ℝ₊ᵖ`. A facet `w · z >= level` of that is a vertex of the dual polyhedron,
//! and
//!
//! ```text
//! min { w · z(v) : v feasible }
//! ```
//!
//! either confirms it, or gives a point that cuts it away. Threads take different facets.
//!
//! References: M. Ehrgott, A. Löhne and L. Shao, "A dual variant of Benson's 'outer approximation algorithm' for multiple
//! objective linear programming", Journal of Global Optimization 52(4), 757–778, 2012; and for integer and quadratic
//! models, F. Bökler, L. Nemesch and M. H. Wagner, "PaMILO: a solver for multi-objective mixed integer linear optimization
//! and beyond", arXiv:2207.09155, 2022.

mod approximation;
mod linear;
mod output;
mod quadratic;
mod resume;
mod scale;
mod search;
mod sums;

pub(crate) use approximation::Accuracy;
pub(crate) use linear::{ModelSums, SliceSums};
pub(crate) use output::extreme_points;
pub(crate) use scale::Scale;
pub(crate) use search::{Benson, UpperImage};
pub(crate) use sums::WeightedSums;

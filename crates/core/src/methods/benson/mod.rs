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
//! With no integers, the planes of all sums so far bound the image from outside too, which gives a gap at any time. Large
//! linear programs are solved cold once, and each later sum is a walk from a basis that is known.
//!
//! References: M. Ehrgott, A. Löhne and L. Shao, "A dual variant of Benson's 'outer approximation algorithm' for multiple
//! objective linear programming", Journal of Global Optimization 52(4), 757–778, 2012; and for integer and quadratic
//! models, F. Bökler, L. Nemesch and M. H. Wagner, "PaMILO: a solver for multi-objective mixed integer linear optimization
//! and beyond", arXiv:2207.09155, 2022.

mod anytime;
mod approximation;
mod linear;
mod lp;
mod outer;
mod output;
mod plane;
mod quadratic;
mod resume;
mod room;
mod sample;
mod scale;
mod search;
mod space;
mod sums;
mod walks;

pub(crate) use approximation::Accuracy;
pub(crate) use linear::{ModelSums, SliceSums};
pub(crate) use lp::LinearSearch;
pub(crate) use output::extreme_points;
pub(crate) use sample::Sample;
pub(crate) use scale::Scale;
pub(crate) use search::{Benson, UpperImage};
pub(crate) use space::near_optimal_space;
pub(crate) use sums::{Optimum, WeightedSums};
pub(crate) use walks::walked_optimum;

//! The simplex method's thresholds. All apply to the scaled problem, where typical numbers are near 1.

/// A variable may lie this far outside its bounds.
pub(crate) const PRIMAL_TOLERANCE: f64 = 1e-10;
/// A violation that no pivot can mend proves infeasibility only beyond this.
pub(crate) const INFEASIBILITY: f64 = 1e-9;
/// A reduced cost may have the wrong sign by this much.
pub(crate) const DUAL_TOLERANCE: f64 = 1e-11;
/// The share of each tolerance that one ratio test may spend on finding a larger pivot.
pub(crate) const HARRIS_SHARE: f64 = 0.1;

/// Both tolerances, and that share, in the first part of a long solve.
pub(crate) const ROUGH_TOLERANCE: f64 = 1e-7;
pub(crate) const ROUGH_HARRIS_SHARE: f64 = 0.5;

/// An entry this small beside the largest of its row or column is rounding noise.
pub(crate) const NOISE: f64 = 1e-14;
/// A value this close to a bound is read as that bound.
pub(crate) const RESTING: f64 = 16.0 * NOISE;
/// A sum this small beside the magnitudes of its terms is noise too.
pub(crate) const CANCELLATION: f64 = 1e-12;
/// A pivot this small beside its row or column is taken only from a fresh inverse, with the noise removed.
pub(crate) const SMALL_PIVOT: f64 = 1e-6;
/// Sparse factors are dear to compute afresh, so they wait for a smaller one, or for its two values to differ by this share.
pub(crate) const SMALL_SPARSE_PIVOT: f64 = 1e-9;
pub(crate) const PIVOT_MISMATCH: f64 = 1e-8;
/// A violation this small is called infeasible only on the same terms.
pub(crate) const SMALL_VIOLATION: f64 = 1e-5;

/// After so many violations that only rounding explains, the primal tolerance rises above them.
pub(crate) const MOST_FORGIVEN: usize = 8;
/// After so many repairs of a singular basis it does the same, for violations below the second number.
pub(crate) const MOST_REPAIRS: usize = 64;
pub(crate) const LARGEST_NOISE: f64 = 1e-7;
/// Where so many pivots of one solve have each needed new factors, its cuts are given up.
pub(crate) const MOST_DOUBTS: usize = 200;

/// Values are recomputed when their estimated error passes this.
pub(crate) const LARGEST_DRIFT: f64 = 1e-11;
/// With sparse factors it may be this share of the largest value, up to the second number.
pub(crate) const RELATIVE_DRIFT: f64 = 1e-13;
pub(crate) const LARGEST_SPARSE_DRIFT: f64 = 1e-9;
/// With a dense inverse, they are also recomputed after this many pivots, or the square root of the number of variables times 4.
pub(crate) const LARGEST_AGE: usize = 250;
/// The inverse is rebuilt, when values are next recomputed, if a residual has passed this.
pub(crate) const WORN_RESIDUAL: f64 = 1e-12;
/// It is rebuilt at once if a residual passes this.
pub(crate) const BAD_RESIDUAL: f64 = 1e-9;

/// This many pivots in a row without progress are a stall.
pub(crate) const STALL: usize = 60;
/// The relative size of the random costs that end a stall.
pub(crate) const PERTURBATION: f64 = 1e-7;
pub(crate) const ROUGH_PERTURBATION: f64 = 5e-7;
/// That of the random bounds, in tolerances.
pub(crate) const BOUND_PERTURBATION: f64 = 20.0;
/// A variable is not moved to a bound this large unless the optimum needs it: the digits of the others would be lost.
pub(crate) const FAR_BOUND: f64 = 1e5;

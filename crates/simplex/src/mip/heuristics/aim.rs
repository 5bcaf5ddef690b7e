//! What the searches that begin at a solution are after.

/// What a search from a solution is after.
#[derive(Clone, Copy)]
pub struct Aim {
    /// It minimises the objective plus this times the left side of the parametric row.
    pub price: f64,
    /// The most that this side may be, and the most that the objective may be.
    pub caps: [f64; 2],
    /// A gain in the whole sum that is worth having.
    pub gain: f64,
    /// It may take the effort of this many pivots of the whole program.
    pub steps: u64,
}

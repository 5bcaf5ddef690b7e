//! Sets in objective space, with every objective minimised. Nothing here calls a solver.

pub(crate) mod arcs;
pub(crate) mod convex;
pub(crate) mod dominance;
pub(crate) mod envelope;
pub(crate) mod hull;
pub(crate) mod nearest;
pub(crate) mod plane;
pub(crate) mod point_volume;
pub(crate) mod region;

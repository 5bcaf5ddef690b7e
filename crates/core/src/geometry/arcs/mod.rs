//! Fronts in the plane whose pieces are parabolas: x is linear in the mix of two solutions, and y is convex in it.

mod lower_envelope;
mod parabola;
mod stretches;

pub(crate) use lower_envelope::{LowerEnvelope, Uncovered};
pub(crate) use parabola::{Parabola, clipped, first_at_most};
pub(crate) use stretches::Stretch;

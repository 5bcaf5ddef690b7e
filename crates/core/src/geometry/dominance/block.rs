//! Sixteen vectors, stored coordinate by coordinate, so that one instruction compares several of them.

use std::ops::{Add, BitOr, Neg, Sub};

pub(crate) const LANES: usize = 16;

/// One coordinate of each vector. A *block* has one of these for each coordinate.
pub(crate) type Lanes<T> = [T; LANES];

/// A bit for each lane.
pub(crate) type Mask = u16;

/// After so many coordinates, a comparison ends if no lane is left.
const COORDINATES_AT_ONCE: usize = 12;

/// A whole number. The narrower it is, the more of them a register holds.
pub(crate) trait Coordinate:
    Copy
    + Ord
    + Default
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + BitOr<Output = Self>
    + From<bool>
    + Into<i64>
    + TryFrom<i64>
    + Send
    + Sync
    + 'static
{
    const MIN: Self;
    const MAX: Self;

    /// The nearest value of this type.
    #[inline]
    fn nearest(value: i64) -> Self {
        Self::try_from(value).unwrap_or(if value < 0 { Self::MIN } else { Self::MAX })
    }
}

impl Coordinate for i16 {
    const MIN: Self = Self::MIN;
    const MAX: Self = Self::MAX;
}

impl Coordinate for i32 {
    const MIN: Self = Self::MIN;
    const MAX: Self = Self::MAX;
}

impl Coordinate for i64 {
    const MIN: Self = Self::MIN;
    const MAX: Self = Self::MAX;
}

/// Those of some lanes that are at most `limits` in every coordinate that it has.
#[inline(always)]
pub(crate) fn lanes_at_most<T: Coordinate>(block: &[Lanes<T>], limits: &[T], among: Mask) -> Mask {
    passing(block, limits, among, |value, limit| value > limit)
}

#[inline(always)]
pub(crate) fn lanes_at_least<T: Coordinate>(block: &[Lanes<T>], limits: &[T], among: Mask) -> Mask {
    passing(block, limits, among, |value, limit| value < limit)
}

#[inline(always)]
fn passing<T: Coordinate>(block: &[Lanes<T>], limits: &[T], mut among: Mask, fails: impl Fn(T, T) -> bool) -> Mask {
    let mut failed = [T::default(); LANES];
    let mut since_look = 0;
    for (lanes, &limit) in block.iter().zip(limits) {
        for lane in 0..LANES {
            failed[lane] = failed[lane] | -T::from(fails(lanes[lane], limit));
        }
        since_look += 1;
        if since_look == COORDINATES_AT_ONCE {
            since_look = 0;
            among &= !negative_lanes(&failed);
            if among == 0 {
                return 0;
            }
        }
    }
    among & !negative_lanes(&failed)
}

#[inline(always)]
fn negative_lanes<T: Coordinate>(values: &Lanes<T>) -> Mask {
    let mut mask = 0;
    for (lane, &value) in values.iter().enumerate() {
        mask |= Mask::from(value < T::default()) << lane;
    }
    mask
}

/// Runs code that compares blocks with the widest instructions that the processor has. That code must be inlined.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

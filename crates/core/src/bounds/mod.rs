//! The bound sets: the solutions that are known, above the front, and what is proven, below it.

pub(crate) mod discrete;
pub(crate) mod plane;
pub(crate) mod space;

//! A basis as sparse LU factors.

mod arena;
mod buckets;
mod dense_end;
mod elimination;
mod factorize;
mod factors;
mod markowitz;
mod scatter;
mod tableau;
mod triangle;
mod updates;

pub(crate) use factors::Factors;
pub(super) use scatter::SparseVector;

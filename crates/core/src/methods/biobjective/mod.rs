//! The methods for two objectives. Both are minimised, as *x* and *y*.

mod epsilon_tabu;
mod exact;
mod front;
mod gap_limited;
mod incumbent;
mod padme;
mod points;
mod search;
mod segment_test;
mod shared;
mod slice_front;
mod sweep;
mod triangle;
mod walk;

pub(crate) use front::{ideal_and_nadir, whole_front};
use incumbent::{Incumbent, Spans};
pub(crate) use points::spread_points;
pub(crate) use search::PlaneSearch;
use segment_test::segment_test;
pub(crate) use walk::solve_first;

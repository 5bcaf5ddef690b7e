//! The methods for two objectives. Both are minimised, as *x* and *y*.

mod chord_test;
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
mod span_tests;
mod sweep;
mod triangle;
mod walk;

pub(crate) use front::{ideal_and_nadir, walked_front, whole_front};
use incumbent::{Incumbent, Spans};
pub(crate) use points::spread_points;
pub(crate) use search::PlaneSearch;
pub(crate) use walk::{Revisit, is_long_walk, solve_first};

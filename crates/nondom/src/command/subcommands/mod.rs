//! One file for each command: its arguments, and what it does.

pub mod backends;
pub mod compare;
pub mod convert;
pub mod extreme;
pub mod generate;
pub mod info;
pub mod merge;
pub mod pick;
pub mod report;
pub mod score;
pub mod solve;
pub mod verify;

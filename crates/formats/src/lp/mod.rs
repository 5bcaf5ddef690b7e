//! The LP format, as CPLEX, Gurobi and HiGHS write it.

mod census;
mod declarations;
mod dialect;
mod general_writer;
mod headings;
mod indicators;
mod keywords;
mod lexer;
mod lines;
mod odd_names;
mod reader;
mod state;
mod statements;
mod sums;
mod words;
mod writer;

pub(crate) use keywords::sense_of;
pub(crate) use reader::read;
pub(crate) use writer::{legal, move_constants, write};

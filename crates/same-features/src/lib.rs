//! An empty crate. The bindings of solvers and of Python turn on features of crates that the core depends on too, and
//! Cargo would build the core again, for minutes, for each such set. A package that depends on this one always has them all.

//! The contract of every backend.
#![cfg(feature = "installed")]

nondom_testkit::contract_tests!(backend: nondom_gurobipy::Gurobipy::default());

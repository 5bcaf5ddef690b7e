//! The contract of every backend, on the real library. `../stand-in` runs it everywhere.
#![cfg(feature = "link")]

nondom_testkit::contract_tests!(backend: nondom_gurobi::Session::default(), #[ignore = "skipped: it needs a full Gurobi licence, and `cargo xtask test` runs it where there is one"]);

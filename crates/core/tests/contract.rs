//! The contract of every backend.

nondom_testkit::contract_tests!(backend: nondom_core::Builtin);

//! The contract of every backend.
#![cfg(feature = "link")]

nondom_testkit::contract_tests!(backend: nondom_highs::Highs);

//! `cargo xtask test`.

use std::process::Command;

use anyhow::Result;

use crate::setup::{self, libraries};
use crate::shell::{self, cargo, root};

/// The property tests that `--quick` skips. They take half of the time of `core`'s tests.
/// Fewer seeds would not do: most property tests also assert that their seeds reach the rare cases.
const SLOW: &[&str] = &[
    "brute_force::big_m_rows_that_no_bound_can_tighten",
    "brute_force::coefficients_of_very_different_sizes_lose_no_point",
    "brute_force::free_variables",
    "brute_force::loose_big_m_rows",
    "brute_force::objectives_scaled_by_1e6_and_1e_minus_4",
    "brute_force::objectives_unbounded_only_in_their_bad_direction",
    "brute_force::other_orders_and_units",
    "brute_force::what_rounding_left_of_a_zero_changes_nothing",
    "faulty_backends::no_fault_gives_a_wrong_complete_front",
    "huge_ranges::loose_bounds_up_to_1e12_that_are_reached",
    "partial::proven_pieces_are_on_the_front_and_the_gap_covers_the_rest",
    "ranges::a_range_is_a_cut_of_the_exact_front",
];

/// The checks for the edit loop. They need nothing but Rust.
pub fn quick() -> Result<()> {
    check_format()?;
    // The fuzz target has no tests, and libFuzzer needs a C++ compiler. pytest tests the Python package.
    let mut tests = cargo("test --locked --no-fail-fast --workspace --exclude nondom-fuzz --exclude nondom-python --");
    for name in SLOW {
        tests.args(["--skip", name]);
    }
    shell::run(&mut tests)
}

/// Every check, on every backend.
pub fn full() -> Result<()> {
    check_format()?;
    install_component("clippy", "clippy")?;
    setup::run(&[])?;
    check_python()?;
    shell::run(&mut cargo("clippy --locked --workspace --all-targets --all-features -- --deny warnings"))?;
    shell::run(&mut cargo("clippy --locked --workspace --all-targets -- --deny warnings"))?;
    shell::run(cargo("doc --locked --workspace --no-deps --all-features").env("RUSTDOCFLAGS", "--deny warnings"))?;
    const TEST: &str = "test --locked --no-fail-fast --workspace --all-features";
    shell::run(&mut cargo(TEST))?;
    crate::readers::run()?;
    // The program says other things when a backend is left out of the build.
    shell::run(&mut cargo("test --locked --no-fail-fast --package nondom --test command"))?;
    crate::page::check(false)?;
    crate::readers::compare_priorities()?;
    crate::outside::run()?;
    crate::wheel::test()?;
    // The only ignored tests are the contract of the gurobi backend.
    if shell::succeeds(cargo(TEST).args(["--", "--ignored", "it_has_a_version"])) {
        shell::run(cargo(TEST).args(["--", "--ignored"]))
    } else {
        println!("skipped: the contract of the gurobi backend, because there is no full Gurobi licence");
        Ok(())
    }
}

fn install_component(subcommand: &str, component: &str) -> Result<()> {
    if shell::succeeds(cargo(subcommand).arg("--version")) {
        return Ok(());
    }
    shell::run(Command::new("rustup").args(["component", "add", component]))
}

fn check_format() -> Result<()> {
    install_component("fmt", "rustfmt")?;
    shell::run(&mut cargo("fmt --all --check"))
}

fn check_python() -> Result<()> {
    let python = libraries::newest()?;
    ["ruff check", "ruff format --check", "mypy"]
        .iter()
        .try_for_each(|words| shell::run(Command::new(&python).current_dir(root()).arg("-m").args(words.split(' '))))
}

//! Independent references for tests. Nothing here shares code with the solvers that it checks.

pub mod brute_force;
pub mod checks;
pub mod contract;
pub mod discrete;
pub mod exact_lp;
pub mod habits;
pub mod hull;
pub mod near_optimal;
pub mod random;
pub mod shape;
pub mod space;
pub mod weak;

/// The seeds of a property test: `count` of them, or that many times `NONDOM_EFFORT`. `NONDOM_SEED` picks one.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let number = |name: &str| std::env::var(name).ok().map(|text| text.parse::<u64>().expect("a whole number"));
    number("NONDOM_SEED").map_or(0..count * number("NONDOM_EFFORT").unwrap_or(1), |seed| seed..seed + 1)
}

/// A model in LP format, for a failure's message.
pub fn as_text(model: &nondom_core::Model) -> String {
    let mut text = Vec::new();
    nondom_formats::write_model(model, nondom_formats::Format::Lp, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The default settings, but with no decision diagram: that would take every small integer model from the method or the backend under test.
pub fn without_diagram() -> nondom_core::Settings {
    let mut settings = nondom_core::Settings::default();
    settings.diagram_memory = 0;
    settings
}

/// The library of `crates/backends/gurobi/stand-in`. Cargo builds it beside the tests of a crate that depends on it.
pub fn gurobi_stand_in() -> std::path::PathBuf {
    use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
    std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}nondom_gurobi_stand_in{DLL_SUFFIX}"))
}

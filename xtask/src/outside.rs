//! `cargo xtask outside`: a program outside the checkout, with the crate `nondom` as its only dependency.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::setup::{self, Backend};
use crate::shell::{self, cargo, root};

/// docs/library.md opens with it.
const PROGRAM: &str = r#"use nondom::{BackendKind, Preference, Solver, Values, at_most};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = nondom::read_model("heating.lp")?;
    let front = Solver::new().backend(BackendKind::Highs).solve(&model)?;
    println!("{} on {}", front.status.name(), front.stats.backend);

    let choice = front.pick(&[at_most("cost", 5400.0)], &Preference::Best("co2".into()))?;
    let choice = choice.ok_or("no plan is within the budget")?;
    let plan = Values::of_choice(&front, &choice)?;
    println!("co2 {:.0}, heat pumps {}", plan.objective("co2")?, plan.value("heat_pumps")?);

    nondom::save_front(&front, "front.html")?;
    Ok(())
}
"#;

const EXPECTED_OUTPUT: &str = "complete on highs\nco2 10180, heat pumps 1\n";

pub fn run() -> Result<()> {
    let guide = fs::read_to_string(root().join("docs/library.md"))?;
    ensure!(guide.contains(PROGRAM), "docs/library.md does not show the program that is tried");
    if !root().join(".tools/highs").exists() {
        setup::run(&[Backend::Highs])?;
    }

    let outside = tempfile::tempdir()?;
    let folder = outside.path();
    fs::create_dir(folder.join("src"))?;
    fs::write(folder.join("src/main.rs"), PROGRAM)?;
    fs::write(folder.join("Cargo.toml"), manifest()?)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::copy(root().join("instances/heating.lp"), folder.join("heating.lp"))?;

    // It inherits the PKG_CONFIG_PATH that Cargo gave this task, so HiGHS is not built again.
    eprintln!("Building and running a program in {}", folder.display());
    let output = shell::read(cargo("run --quiet").current_dir(folder).env("CARGO_TARGET_DIR", shell::target()))?;
    ensure!(output == EXPECTED_OUTPUT, "the program printed\n{output}instead of\n{EXPECTED_OUTPUT}");
    let page = fs::read_to_string(folder.join("front.html")).context("the program saved no page")?;
    let is_whole = page.trim_end().ends_with("</html>");
    ensure!(is_whole && page.contains("heat_pumps"), "the page is cut short, or lacks the model's variables");
    println!("A program that depends only on nondom solves a model on HiGHS, picks a plan and saves the page.");
    Ok(())
}

/// Nothing is optimised: the model is tiny, and the build is most of the time.
fn manifest() -> Result<String> {
    // A JSON string is also a TOML string.
    let library = serde_json::to_string(&root().join("crates/nondom"))?;
    Ok(format!(
        r#"[package]
name = "outside"
edition = "2024"

[dependencies]
nondom = {{ path = {library}, features = ["highs"] }}

[workspace]

[profile.dev]
debug = false
"#
    ))
}

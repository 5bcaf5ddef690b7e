//! `cargo xtask outside`: the Rust blocks of the docs, as programs outside the checkout that depend only on `nondom`.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::reference::files;
use crate::setup::{self, Backend};
use crate::shell::{self, cargo, root};

/// What the program that opens docs/library.md prints.
const EXPECTED_OUTPUT: &str = "complete on highs\nco2 10180, heat pumps 1\n";

pub fn run() -> Result<()> {
    if !root().join(".tools/highs").exists() {
        setup::run(&[Backend::Highs])?;
    }
    let outside = tempfile::tempdir()?;
    let folder = outside.path();
    let programs = programs()?;
    fs::create_dir_all(folder.join("src/bin"))?;
    for (name, source) in &programs {
        fs::write(folder.join(format!("src/bin/{name}.rs")), source)?;
    }
    fs::write(folder.join("Cargo.toml"), manifest()?)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::copy(root().join("instances/heating.lp"), folder.join("heating.lp"))?;

    // It inherits the PKG_CONFIG_PATH that Cargo gave this task, so HiGHS is not built again.
    eprintln!("Building and running {} programs in {}", programs.len(), folder.display());
    let mut output = String::new();
    for (name, _) in &programs {
        let mut command = cargo(&format!("run --quiet --bin {name}"));
        output += &shell::read(command.current_dir(folder).env("CARGO_TARGET_DIR", shell::target()))?;
    }
    ensure!(output.contains(EXPECTED_OUTPUT), "the programs printed\n{output}and not\n{EXPECTED_OUTPUT}");
    let page = fs::read_to_string(folder.join("front.html")).context("no program saved a page")?;
    let is_whole = page.trim_end().ends_with("</html>");
    ensure!(is_whole && page.contains("heat_pumps"), "the page is cut short, or lacks the model's variables");
    println!("Every Rust block of the docs runs in a package that depends only on nondom.");
    Ok(())
}

/// A name, such as `library-2`, and a source for each block. One with no `main` becomes the body of one.
fn programs() -> Result<Vec<(String, String)>> {
    let mut pages = files(&root().join("docs"), "", ".md")?;
    pages.push(root().join("README.md"));
    let mut programs = Vec::new();
    for page in pages {
        let text = fs::read_to_string(&page)?;
        let stem = page.file_stem().unwrap_or_default().to_string_lossy();
        for (number, rest) in text.split("```rust\n").enumerate().skip(1) {
            let (block, _) = rest.split_once("```").with_context(|| format!("a block of {stem}.md has no end"))?;
            let source = match block.contains("fn main(") {
                true => block.to_owned(),
                false => format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{block}Ok(())\n}}\n"),
            };
            programs.push((format!("{stem}-{number}"), source));
        }
    }
    Ok(programs)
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

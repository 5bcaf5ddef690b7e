//! `cargo xtask release`: the checks before a release that are too slow for every change. It publishes nothing.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::reference::{files, name_of};
use crate::setup;
use crate::shell::{self, cargo, root};

const TARGETS: [&str; 2] = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin"];

pub fn run() -> Result<()> {
    shell::run(Command::new("rustup").args(["target", "add"]).args(TARGETS))?;
    for target in TARGETS {
        shell::run(&mut cargo(&format!("check --locked --all-targets --target {target}")))?;
        shell::run(&mut cargo(&format!("check --locked --package cli --features gurobi --target {target}")))?;
        // The hosted workflow runs `cargo xtask notices` on each system.
        shell::run(&mut cargo(&format!("check --locked --package xtask --target {target}")))?;
    }
    least_rust()?;
    let actionlint = on_path("actionlint").map_or_else(|| setup::from_conda_forge("actionlint", "actionlint"), Ok)?;
    shell::run(Command::new(actionlint).current_dir(root()))?;
    shell::run(&mut cargo("publish --locked --workspace --dry-run"))?;
    install_from_packages()
}

fn on_path(program: &str) -> Option<PathBuf> {
    shell::succeeds(Command::new(program).arg("--version")).then(|| program.into())
}

fn least_rust() -> Result<()> {
    let version = env!("CARGO_PKG_RUST_VERSION");
    shell::run(Command::new("rustup").args(["toolchain", "install", version, "--profile", "minimal"]))?;
    let mut check = Command::new("rustup");
    check.args(["run", version, "cargo"]).env_remove("RUSTC");
    check.current_dir(root()).env("CARGO_TARGET_DIR", shell::target().join("least-rust"));
    check.args(["check", "--locked", "--workspace", "--all-targets"]);
    shell::run(check.args(["--features", "cli/gurobi,xtask/solver"]))
}

/// What `cargo install nondom` would do, with the packages in place of the registry.
fn install_from_packages() -> Result<()> {
    shell::run(cargo("package --locked --workspace --no-verify --exclude-lockfile").args(unpublished()?))?;
    let outside = tempfile::tempdir()?;
    let suffix = format!("-{}", env!("CARGO_PKG_VERSION"));
    let mut install = cargo("install --debug --root installed --path");
    install.current_dir(&outside).arg(format!("nondom{suffix}"));
    for package in files(&shell::target().join("package"), "nondom", &format!("{suffix}.crate"))? {
        shell::run(Command::new("tar").arg("-xzf").arg(&package).current_dir(&outside))?;
        let folder = outside.path().join(name_of(&package).trim_end_matches(".crate"));
        check_texts(&folder)?;
        let name = name_of(&folder).replace(&suffix, "");
        if name != "nondom" {
            install.args(["--config", &format!("patch.crates-io.{name}.path={:?}", folder.display().to_string())]);
        }
    }
    shell::run(&mut install)?;
    crate::dist::try_out(&outside.path().join("installed/bin/nondom"), root(), "builtin")
}

/// The flags that leave out the packages that are not for the registry.
fn unpublished() -> Result<Vec<String>> {
    let packages = setup::packages()?;
    let own = packages.iter().filter(|package| package["source"].is_null() && !package["publish"].is_null());
    Ok(own.filter_map(|package| Some(format!("--exclude={}", package["name"].as_str()?))).collect())
}

fn check_texts(folder: &Path) -> Result<()> {
    ensure!(folder.join("README.md").is_file(), "{} has no README", folder.display());
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        let is_whole = fs::read(folder.join(licence)).ok() == Some(fs::read(root().join(licence))?);
        ensure!(is_whole, "{} lacks the text of {licence}", folder.display());
    }
    Ok(())
}

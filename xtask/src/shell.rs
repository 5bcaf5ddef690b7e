//! Runs other programs.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The workspace's folder.
pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// Cargo, in the workspace, with these words as its arguments.
pub fn cargo(words: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root()).args(words.split_whitespace());
    command
}

/// Runs a task in the build of this program that has the solver's crates.
#[cfg(not(feature = "solver"))]
pub fn hand_over(task: impl IntoIterator<Item = impl AsRef<std::ffi::OsStr>>) -> Result<()> {
    let mut command = cargo("run --quiet --package xtask --features solver --");
    // The task's paths are relative to the caller's folder.
    run(command.current_dir(std::env::current_dir()?).args(task))
}

fn describe(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    [program].into_iter().chain(command.get_args()).map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

/// Says what it runs, and fails if that does.
pub fn run(command: &mut Command) -> Result<()> {
    eprintln!("$ {}", describe(command));
    let started = std::time::Instant::now();
    let status = command.status().with_context(|| format!("cannot start `{}`", describe(command)))?;
    if let seconds @ 10.. = started.elapsed().as_secs() {
        eprintln!("That took {seconds} s.");
    }
    ensure!(status.success(), "`{}` failed: {status}", describe(command));
    Ok(())
}

/// The standard output of a command that must succeed.
pub fn read(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start `{}`", describe(command)))?;
    let log = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{}` failed: {}: {}", describe(command), output.status, log.trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn succeeds(command: &mut Command) -> bool {
    command.stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok_and(|status| status.success())
}

/// The compiler's name for this machine's kind.
pub fn host() -> Result<String> {
    Ok(read(Command::new("rustc").args(["--print", "host-tuple"]))?.trim().into())
}

/// Where Cargo builds.
pub fn target() -> std::path::PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

//! `cargo xtask compare`: the whole comparison of the backends, from a fresh checkout.

use std::path::PathBuf;

use anyhow::Result;

use crate::nondom::Nondom;
use crate::shell;

pub fn run(published: Option<PathBuf>, arguments: &[String]) -> Result<()> {
    let nondom = Nondom::build_all_backends()?;
    let mut command = nondom.command("compare -o comparison.html -o comparison.csv");
    let has_sets = published.is_some() || arguments.iter().any(|word| word.starts_with("--generated"));
    shell::run(command.args(published).args(arguments).args((!has_sets).then_some("--generated")))
}

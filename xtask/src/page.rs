//! `cargo xtask page`: the types of the page's scripts, and its tests in browsers.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::setup;
use crate::shell::{self, cargo, root};

/// Builds the command, and checks the page that it writes.
pub fn run(with_firefox: bool) -> Result<()> {
    shell::run(&mut cargo("build --locked --package nondom"))?;
    check(with_firefox)
}

/// The same with the command that was built last.
pub fn check(with_firefox: bool) -> Result<()> {
    shell::run(Command::new(setup::page::typescript()?).arg("--project").arg(root().join("crates/report/src/page")))?;
    test_in("chromium", &setup::page::chromium()?)?;
    if !with_firefox {
        println!("skipped: the page in Firefox, which `cargo xtask page --firefox` tests");
        return Ok(());
    }
    match setup::page::firefox() {
        Ok(python) => test_in("firefox", &python),
        Err(error) => {
            println!("skipped: the page in Firefox, which cannot be installed: {error:#}");
            Ok(())
        }
    }
}

fn test_in(browser: &str, python: &Path) -> Result<()> {
    let mut tests = Command::new(python);
    tests.args(["-m", "unittest"]).current_dir(root().join("crates/report/tests/page"));
    shell::run(tests.env("BROWSER_KIND", browser).env("NONDOM", shell::target().join("debug/nondom")))
}

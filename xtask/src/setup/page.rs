//! What the checks of the page need: TypeScript, the browsers, and their drivers.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::tools::tools;
use super::{debian, python};
use crate::shell;

const TYPESCRIPT: &str = "7.1.2";

/// Playwright 1.66 sends a command that Debian's Firefox does not know.
const PLAYWRIGHT_FOR_FIREFOX: &str = "playwright==1.58.*";

/// Installs TypeScript, and returns its compiler.
pub fn typescript() -> Result<PathBuf> {
    let folder = tools(&format!("typescript-{TYPESCRIPT}"));
    let compiler = folder.join("node_modules/.bin/tsc");
    if !compiler.exists() {
        debian::install(&[debian::NPM])?;
        let mut npm = Command::new("npm");
        npm.args(["install", "--no-save", "--no-audit", "--no-fund", "--ignore-scripts", "--prefix"]).arg(folder);
        shell::run(npm.arg(format!("typescript@{TYPESCRIPT}")))?;
    }
    Ok(compiler)
}

/// Installs Chromium, and returns a Python that can drive it.
pub fn chromium() -> Result<PathBuf> {
    debian::install(&[debian::PYTHON, debian::CHROMIUM])?;
    python::with_packages(&["playwright==1.*"])
}

/// The same for Firefox.
pub fn firefox() -> Result<PathBuf> {
    debian::install(&[debian::PYTHON, debian::FIREFOX])?;
    python::environment("firefox-driver", || Ok("python3".into()), &[PLAYWRIGHT_FOR_FIREFOX])
}

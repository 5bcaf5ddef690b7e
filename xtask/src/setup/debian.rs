//! System packages.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell;

/// A package, and a shell command that succeeds if it, or anything that serves as well, is there.
#[derive(Clone, Copy)]
pub struct Need(&'static str, &'static str);

pub const COMPILER: Need = Need("g++", "c++ --version");
pub const MAKE: Need = Need("make", "make --version");
pub const CMAKE: Need = Need("cmake", "cmake --version");
pub const PKG_CONFIG: Need = Need("pkg-config", "pkg-config --version");
pub const CBC: Need = Need("coinor-libcbc-dev", "pkg-config --exists cbc");
pub const CHROMIUM: Need = Need("chromium", "chromium --version");
pub const FIREFOX: Need = Need("firefox-esr", "firefox-esr --version");
pub const NPM: Need = Need("npm", "npm --version");
pub const GLPK: Need = Need("libglpk-dev", "echo '#include <glpk.h>' | cc -E -");
pub const PYTHON: Need = Need("python3-venv", "python3 -c 'import ensurepip, venv'");
pub const LIBCLANG: Need = Need(
    "libclang-dev",
    "[ -n \"$LIBCLANG_PATH\" ] || dpkg -s libclang-dev | grep 'ok installed' || { ! command -v dpkg && clang --version; }",
);

pub fn install(needs: &[Need]) -> Result<()> {
    let is_missing = |need: &&Need| !shell::succeeds(Command::new("sh").args(["-c", need.1]));
    let mut packages: Vec<&str> = needs.iter().filter(is_missing).map(|need| need.0).collect();
    packages.sort_unstable();
    packages.dedup();
    if packages.is_empty() {
        return Ok(());
    }
    let list = packages.join(" ");
    ensure!(
        shell::succeeds(Command::new("apt-get").arg("--version")),
        "install what Debian calls {list}, then run this again"
    );
    eprintln!("Installing the Debian packages {list}.");
    let is_root = shell::read(Command::new("id").arg("-u"))?.trim() == "0";
    let apt = |words: &[&str]| {
        let mut command = Command::new(if is_root { "env" } else { "sudo" });
        command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]).args(words);
        command
    };
    shell::run(&mut apt(&["update"]))?;
    shell::run(apt(&["install", "--yes", "--no-install-recommends"]).args(packages))
}

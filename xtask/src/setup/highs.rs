//! Builds HiGHS once for the machine. `highs-sys` would build it again for each profile, feature set and clone.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::debian::{self, Need};
use super::tools::{crate_source, link, tools};
use crate::reference::name_of;
use crate::shell;

const OPTIONS: [&str; 11] = [
    "-DCMAKE_BUILD_TYPE=Release",
    "-DCMAKE_INSTALL_LIBDIR=lib",
    "-DCMAKE_INTERPROCEDURAL_OPTIMIZATION=OFF",
    // Compiling the sources in batches takes less than half the time.
    "-DCMAKE_UNITY_BUILD=ON",
    "-DCMAKE_UNITY_BUILD_BATCH_SIZE=24",
    "-DFAST_BUILD=ON",
    "-DBUILD_SHARED_LIBS=OFF",
    "-DBUILD_CXX_EXE=OFF",
    "-DBUILD_EXAMPLES=OFF",
    "-DBUILD_TESTING=OFF",
    "-DZLIB=OFF",
];

pub const NEEDS: [Need; 5] = [debian::COMPILER, debian::MAKE, debian::CMAKE, debian::PKG_CONFIG, debian::LIBCLANG];

pub fn install() -> Result<()> {
    let prefix = cached("", &[])?;
    if std::env::var_os("PKG_CONFIG_PATH")
        .is_some_and(|path| !std::env::split_paths(&path).any(|path| path.starts_with(tools("highs"))))
    {
        eprintln!(
            "Your PKG_CONFIG_PATH stays in charge. Add {}/lib/pkgconfig to it, or Cargo builds HiGHS again.",
            prefix.display()
        );
    }
    link(&prefix, &tools("highs"))
}

/// Returns the folder of a build with more options for CMake. The suffix tells it from the other builds.
pub fn cached(suffix: &str, options: &[String]) -> Result<PathBuf> {
    let source = crate_source("highs-sys")?;
    let home = std::env::home_dir().map(|home| home.join(".cache"));
    let cache = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or(home).context("there is no home folder")?;
    let prefix = cache.join("nondom").join(name_of(&source) + suffix);
    let finished = prefix.join("finished");
    if !finished.exists() {
        eprintln!("Building HiGHS in {}. It takes a few minutes, once for this machine.", prefix.display());
        build(&source.join("HiGHS"), &prefix, options)?;
        std::fs::write(finished, "")?;
    }
    Ok(prefix)
}

fn build(source: &Path, prefix: &Path, options: &[String]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let cmake = |words: &[&str]| {
        let mut command = Command::new("cmake");
        command.current_dir(folder.path()).args(words);
        command
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from).to_string();
    shell::read(cmake(&OPTIONS).args(options).arg(format!("-DCMAKE_INSTALL_PREFIX={}", prefix.display())).arg(source))?;
    shell::run(&mut cmake(&["--build", ".", "--parallel", &cores]))?;
    shell::read(&mut cmake(&["--install", "."]))?;
    // A static library needs the C++ runtime named, and HiGHS's own file leaves it out.
    let (file, runtime) =
        (prefix.join("lib/pkgconfig/highs.pc"), if cfg!(target_os = "macos") { "c++" } else { "stdc++" });
    Ok(std::fs::write(&file, std::fs::read_to_string(&file)?.replace("-lhighs", &format!("-lhighs -l{runtime}")))?)
}

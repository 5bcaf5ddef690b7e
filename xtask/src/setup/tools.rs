//! The git-ignored folder of tools, and where its contents come from.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::shell::{self, cargo, root};

/// Installs a package with micromamba, and returns one of its programs.
pub fn from_conda_forge(package: &str, program: &str) -> Result<PathBuf> {
    let name = package.replace('=', "-");
    let path = tools(&name).join("bin").join(program);
    if !path.exists() {
        conda_environment(&name, &[package]).with_context(|| format!("{package} is not installed"))?;
    }
    Ok(path)
}

/// Installs packages with micromamba, once, in a folder of tools that it returns.
pub fn conda_environment(name: &str, packages: &[&str]) -> Result<PathBuf> {
    let prefix = tools(name);
    let finished = prefix.join("finished");
    if !finished.exists() {
        let mut create = std::process::Command::new("micromamba");
        create
            .args(["create", "--quiet", "--yes", "--channel", "conda-forge"])
            .args(packages)
            .arg("--prefix")
            .arg(&prefix);
        shell::run(&mut create).with_context(|| format!("micromamba could not fetch {}", packages.join(" and ")))?;
        std::fs::write(finished, "")?;
    }
    Ok(prefix)
}

/// A path in the git-ignored folder of tools.
pub fn tools(path: &str) -> PathBuf {
    root().join(".tools").join(path)
}

/// What Cargo knows of every dependency. It fetches their sources if it must.
pub fn packages() -> Result<Vec<serde_json::Value>> {
    let mut metadata: serde_json::Value =
        serde_json::from_str(&shell::read(&mut cargo("metadata --locked --all-features --format-version 1"))?)?;
    Ok(serde_json::from_value(metadata["packages"].take())?)
}

/// The folder of a dependency's source.
pub fn crate_source(name: &str) -> Result<PathBuf> {
    let packages = packages()?;
    let manifest =
        packages.iter().filter(|package| package["name"] == name).find_map(|package| package["manifest_path"].as_str());
    Ok(manifest.map(Path::new).and_then(Path::parent).with_context(|| format!("{name} is not a dependency"))?.into())
}

/// Makes or replaces a symbolic link.
pub fn link(target: &Path, link: &Path) -> Result<()> {
    if !target.exists() {
        bail!("{} does not exist", target.display());
    }
    if std::fs::read_link(link).is_ok_and(|old| old == target) {
        return Ok(());
    }
    std::fs::create_dir_all(link.parent().context("a link needs a folder")?)?;
    match link.symlink_metadata() {
        Ok(old) if old.is_dir() => std::fs::remove_dir_all(link)?,
        Ok(_) => std::fs::remove_file(link)?,
        Err(_) => {}
    }
    #[cfg(unix)]
    let made = std::os::unix::fs::symlink(target, link);
    #[cfg(windows)]
    let made = std::os::windows::fs::symlink_dir(target, link);
    made.with_context(|| format!("cannot make the link {}", link.display()))
}

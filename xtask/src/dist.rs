//! `cargo xtask dist`: an archive with HiGHS compiled in, tried outside the checkout.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::nondom::Nondom;
use crate::setup::{self, Backend};
use crate::shell::{self, cargo, root};

const SHIPPED: [&str; 6] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT", "docs", "instances", "scripts"];

pub fn run(also_install: bool) -> Result<()> {
    setup::run(&[Backend::Highs])?;
    let nondom = Nondom::build_with("--features highs")?;
    let name = format!("nondom-{}-{}", env!("CARGO_PKG_VERSION"), shell::host()?);
    let (folder, archive) = (nondom.scratch(&name), shell::target().join(format!("dist/{name}.tar.gz")));
    for file in shell::read(Command::new("git").current_dir(root()).arg("ls-files").args(SHIPPED))?.lines() {
        put(&folder.join(file), |path| fs::copy(root().join(file), path))?;
    }
    put(&folder.join("nondom"), |path| fs::copy(nondom.program(), path))?;
    for (shell, file) in [("bash", "nondom.bash"), ("zsh", "_nondom"), ("fish", "nondom.fish")] {
        let script = shell::read(nondom.command("completions").arg(shell))?;
        put(&folder.join("completions").join(file), |path| fs::write(path, script))?;
    }
    fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), notices("-p cli --features highs")?)?;
    put(&archive, |path| fs::write(path, ""))?;
    shell::run(Command::new("tar").arg("-czf").arg(&archive).arg("-C").arg(nondom.scratch("")).arg(&name))?;

    let outside = tempfile::tempdir()?;
    shell::run(Command::new("tar").arg("-xzf").arg(&archive).current_dir(&outside))?;
    let unpacked = outside.path().join(&name);
    try_out(&unpacked.join("nondom"), &unpacked, "highs")?;
    if also_install {
        let mut install = cargo(&format!("install --locked --root installed cli --git file://{}", root().display()));
        shell::run(install.current_dir(&outside))?;
        try_out(&outside.path().join("installed/bin/nondom"), &unpacked, "builtin")?;
    }
    println!("Wrote {}", archive.display());
    Ok(())
}

fn put<T>(path: &Path, write: impl FnOnce(&Path) -> std::io::Result<T>) -> Result<T> {
    path.parent().map(fs::create_dir_all).transpose()?;
    Ok(write(path)?)
}

/// With no variable set.
pub fn try_out(program: &Path, folder: &Path, backend: &str) -> Result<()> {
    let run = |words: &str| shell::read(Command::new(program).env_clear().current_dir(folder).args(words.split(' ')));
    let summary = run("solve instances/heating.lp -o front.json")?;
    ensure!(summary.starts_with("Complete front") && summary.contains(&format!(" on {backend},")), "{summary}");
    run("verify instances/heating.lp front.json --checks all")?;
    println!("{} solves and verifies a model, on {backend}.", program.display());
    Ok(())
}

/// The licence files of all that is linked in.
pub fn notices(package: &str) -> Result<String> {
    let tree = shell::read(&mut cargo(&format!("tree --locked {package} -e normal,no-proc-macro --prefix none")))?;
    let linked: BTreeSet<Vec<&str>> = tree.lines().map(|line| line.split(' ').take(2).collect()).collect();
    let mut text = String::new();
    for package in setup::packages()?.iter().filter(|package| !package["source"].is_null()) {
        let [name, version, license, manifest] =
            ["name", "version", "license", "manifest_path"].map(|key| package[key].as_str().unwrap_or_default());
        if linked.contains(&vec![name, &format!("v{version}")]) {
            text += &format!("==== {name} {version}: {license} ====\n\n");
            add_licences(&Path::new(manifest).with_file_name(""), &mut text)?;
        }
    }
    Ok(text)
}

/// HiGHS keeps its own, and those of the code that it includes, in subfolders.
fn add_licences(folder: &Path, text: &mut String) -> Result<()> {
    for path in fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<BTreeSet<_>>>()? {
        let name = crate::reference::name_of(&path).to_uppercase();
        if path.is_dir() {
            add_licences(&path, text)?;
        } else if ["LICEN", "COPYING", "NOTICE"].iter().any(|word| name.contains(word)) {
            *text += &(String::from_utf8_lossy(&fs::read(&path)?) + "\n\n");
        }
    }
    Ok(())
}

//! The Python package: its wheel, its tests, and installs of it outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::manylinux;
use crate::reference::files;
use crate::setup::{self, Backend, libraries, python};
use crate::shell::{self, cargo, root};

const PROGRAM: &str = "import nondom
front = nondom.solve('heating.lp')
print(*nondom.backends(), front.status, front.pick({'cost': (None, 5400)}, best='co2').objectives['co2'])";

/// Builds the wheel with a Cargo profile, installs it beside the newest libraries, and returns that interpreter.
pub fn install(profile: &str) -> Result<PathBuf> {
    install_in(libraries::newest()?, &build(profile)?)
}

fn install_in(python: PathBuf, wheel: &Path) -> Result<PathBuf> {
    shell::run(pip(&python).args(["--quiet", "--force-reinstall", "--no-deps"]).arg(wheel))?;
    Ok(python)
}

pub fn test() -> Result<()> {
    shell::run(&mut pytest(&install("dev")?))
}

/// `cargo xtask versions`.
pub fn test_oldest_and_newest() -> Result<()> {
    let wheel = build("dev")?;
    let oldest = install_in(libraries::oldest()?, &wheel)?;
    let newest = install_in(libraries::newest()?, &wheel)?;
    // The examples are written for today's libraries.
    shell::run(pytest(&oldest).args(["--ignore", "crates/python/tests/test_examples.py"]))?;
    shell::run(&mut pytest(&newest))?;
    for python in [oldest, newest] {
        shell::run(cargo("test --locked --package nondom-gurobipy --all-features").env("NONDOM_PYTHON", python))?;
    }
    Ok(())
}

fn pytest(python: &Path) -> Command {
    let mut command = Command::new(python);
    command.current_dir(root()).args(["-m", "pytest", "--quiet"]);
    command
}

/// `cargo xtask wheel`.
pub fn run(also_from_source: bool) -> Result<()> {
    let is_linux = cfg!(target_os = "linux");
    let wheel = if is_linux { build_for_old_linux()? } else { build("release")? };
    let outside = Outside::new()?;
    // With no PATH, there is no compiler.
    shell::run(pip(&outside.python()).env("PATH", "").args(["--quiet", "--only-binary", ":all:"]).arg(&wheel))?;
    outside.try_out("highs builtin")?;
    if is_linux {
        manylinux::check(&wheel, &outside.module()?)?;
    }
    if also_from_source {
        from_source(true)?;
        from_source(false)?;
    }
    println!("Wrote {}", wheel.display());
    Ok(())
}

pub fn write_notices() -> Result<()> {
    let notices = crate::dist::notices("-p nondom-python --features with-highs")?;
    Ok(fs::write(root().join("crates/python/nondom/THIRD-PARTY-LICENSES.txt"), notices)?)
}

/// With the machine's own compiler and libraries.
fn build(profile: &str) -> Result<PathBuf> {
    setup::run(&[Backend::Highs])?;
    maturin(profile, profile, |command| command)
}

fn build_for_old_linux() -> Result<PathBuf> {
    let toolchain = setup::manylinux::install()?;
    maturin("release", "manylinux", |command| {
        command.env("PKG_CONFIG_PATH", &toolchain.pkg_config_path);
        command.args(["--compatibility", setup::manylinux::TAG, "--"]).args(&toolchain.rustc_flags)
    })
}

/// Returns the wheel, which is alone in a folder of target/wheels.
fn maturin(profile: &str, folder: &str, adjust: impl FnOnce(&mut Command) -> &mut Command) -> Result<PathBuf> {
    let maturin = python::with_packages(&[python::MATURIN])?.with_file_name("maturin");
    write_notices()?;
    let folder = shell::target().join("wheels").join(folder);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let mut command = Command::new(maturin);
    command.current_dir(root()).env("MATURIN_NO_MISSING_BUILD_BACKEND_WARNING", "1");
    command.args(["build", "--features", "with-highs", "--profile", profile, "--out"]).arg(&folder);
    shell::run(adjust(&mut command))?;
    files(&folder, "nondom", ".whl")?.pop().context("maturin wrote no wheel")
}

fn pip(python: &Path) -> Command {
    let mut command = Command::new(python);
    command.args(["-m", "pip", "install", "--disable-pip-version-check"]);
    command
}

/// The last commit, with HiGHS built from its source, or with no CMake to build it.
fn from_source(has_cmake: bool) -> Result<()> {
    let outside = Outside::new()?;
    let mut install = pip(&outside.python());
    install.args(["--verbose", "--no-cache-dir"]).arg(format!("git+file://{}", root().display()));
    install.env_remove("PKG_CONFIG_PATH").envs((!has_cmake).then_some(("CMAKE", "no-such-cmake")));
    eprintln!("Installing the last commit from its source, {} CMake.", if has_cmake { "with" } else { "without" });
    let output = install.output()?;
    let log = String::from_utf8_lossy(&output.stderr) + String::from_utf8_lossy(&output.stdout);
    ensure!(output.status.success() && log.contains("a build from source needs Rust"), "{log}");
    let warnings = outside.try_out(if has_cmake { "highs builtin" } else { "builtin" })?;
    let is_said = [log.contains("without HiGHS: CMake was not found"), warnings.contains("built without HiGHS")];
    ensure!(is_said == [!has_cmake; 2], "it is wrong about HiGHS:\n{log}\n{warnings}");
    Ok(())
}

/// A new virtual environment, in a folder that also has a model.
struct Outside(tempfile::TempDir);

impl Outside {
    fn new() -> Result<Self> {
        let folder = tempfile::tempdir()?;
        shell::run(Command::new("python3").args(["-m", "venv"]).arg(folder.path()))?;
        fs::copy(root().join("instances/heating.lp"), folder.path().join("heating.lp"))?;
        Ok(Self(folder))
    }

    fn python(&self) -> PathBuf {
        self.0.path().join("bin/python")
    }

    /// With no variable set.
    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.0.path().join("bin").join(program));
        command.env_clear().current_dir(&self.0);
        command
    }

    /// Solves with the module and with the command. Returns the module's warnings.
    fn try_out(&self, backends: &str) -> Result<String> {
        let output = self.command("python").args(["-c", PROGRAM]).output()?;
        let [printed, warnings] = [output.stdout, output.stderr].map(|own| String::from_utf8_lossy(&own).into_owned());
        ensure!(printed == format!("{backends} complete 10180.0\n"), "the module printed {printed}{warnings}");
        let summary = shell::read(self.command("nondom").args(["solve", "heating.lp"]))?;
        ensure!(summary.starts_with("Complete front"), "{summary}");
        println!("The module and the command solve a model in a new environment, which has: {backends}.");
        Ok(warnings)
    }

    /// The compiled file of the package.
    fn module(&self) -> Result<PathBuf> {
        let path = shell::read(self.command("python").args(["-c", "import nondom; print(nondom._core.__file__)"]))?;
        Ok(path.trim().into())
    }
}

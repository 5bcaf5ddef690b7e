//! The release build of the program under test.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::shell::{self, cargo};

pub struct Nondom {
    program: PathBuf,
    scratch: TempDir,
}

impl Nondom {
    /// The default build.
    pub fn build() -> Result<Self> {
        Self::build_with("")
    }

    /// With every backend, after setting them up.
    pub fn build_all_backends() -> Result<Self> {
        crate::setup::run(&[])?;
        Self::build_with("--all-features")
    }

    /// The same as the tests build it, for checks that time nothing. Any other command would compile it again.
    pub fn build_for_tests() -> Result<Self> {
        crate::setup::run(&[])?;
        shell::run(&mut cargo("test --locked --workspace --all-features --no-run --quiet"))?;
        Self::copy_of(&shell::target().join("debug/nondom"))
    }

    pub fn build_with(flags: &str) -> Result<Self> {
        shell::run(&mut cargo(&format!("build --locked --release --package cli {flags}")))?;
        Self::copy_of(&shell::target().join("release/nondom"))
    }

    /// A copy, because the next build replaces the program.
    pub fn copy_of(original: &Path) -> Result<Self> {
        let scratch = TempDir::new_in(shell::target())?;
        let program = scratch.path().join("nondom");
        std::fs::copy(original, &program).with_context(|| format!("cannot copy {}", original.display()))?;
        Ok(Self { program, scratch })
    }

    pub fn program(&self) -> &Path {
        &self.program
    }

    /// A path for a file that is removed at the end.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// The program, with these words as its first arguments.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(&self.program);
        command.args(words.split_whitespace());
        command
    }

    /// Writes a model of a family for each seed.
    pub fn generate(&self, recipe: &str, seeds: std::ops::RangeInclusive<u64>) -> Result<Vec<PathBuf>> {
        let write = |seed: u64| {
            let path = self.scratch(&format!("{}-{seed}.lp", recipe.replace(' ', "")));
            shell::read(self.command(&format!("generate {recipe} --seed {seed} -o")).arg(&path)).map(|_| path)
        };
        seeds.map(write).collect()
    }
}

//! `cargo xtask fuzz`. The stable compiler can instrument for libFuzzer, so it needs no other toolchain.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::nondom::Nondom;
use crate::shell::{self, cargo, root};

const INSTRUMENTATION: &str = "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares -Cdebug-assertions -Cdebuginfo=line-tables-only";

/// The corpus and any crash stay in target/fuzz.
pub fn run(seconds: u32, more_seeds: &[PathBuf]) -> Result<()> {
    let (folder, host) = (root().join("target/fuzz"), shell::host()?);
    let (corpus, samples) = (folder.join("corpus"), root().join("crates/core/tests/fronts/samples"));
    std::fs::create_dir_all(&corpus)?;
    let nondom = Nondom::build()?;
    for name in ["plane", "grid", "space"] {
        let model = samples.join(format!("{name}.lp"));
        shell::read(nondom.command("solve").arg(&model).arg("-o").arg(corpus.join(format!("{name}.json"))))?;
        shell::read(nondom.command("convert").arg(&model).arg(corpus.join(format!("{name}.mps"))))?;
    }
    shell::read(nondom.command("generate md --size 4 -o").arg(corpus.join("4dat.txt")))?;
    let mut build =
        cargo(&format!("build --locked --release --package nondom-fuzz --target {host} --target-dir target/fuzz"));
    shell::run(build.env("RUSTFLAGS", INSTRUMENTATION).env("CARGO_PROFILE_RELEASE_LTO", "off"))?;
    let mut fuzzer = Command::new(folder.join(host).join("release/readers"));
    fuzzer.args([format!("-max_total_time={seconds}"), format!("-artifact_prefix={}/", folder.display())]);
    fuzzer.args(["-max_len=8192", "-timeout=20", "-rss_limit_mb=4096", "-print_final_stats=1"]);
    let stored =
        ["crates/formats/tests/files/samples", "crates/nondom/tests/stored/samples"].map(|path| root().join(path));
    shell::run(fuzzer.args([corpus, samples]).args(stored).args(more_seeds))
}

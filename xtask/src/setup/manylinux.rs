//! What builds a Linux wheel for systems as old as RHEL 8: conda-forge's GCC and glibc, and a HiGHS compiled with them.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::tools::conda_environment;
use super::{debian, highs};
use crate::shell;

pub const TAG: &str = "manylinux_2_28";
const GLIBC: &str = "2.28";
const GCC: &str = "12.4";

pub struct Toolchain {
    /// The folder of HiGHS's file for pkg-config.
    pub pkg_config_path: PathBuf,
    /// For the compilation that links the module.
    pub rustc_flags: [String; 2],
}

pub fn install() -> Result<Toolchain> {
    debian::install(&highs::NEEDS)?;
    let arch = std::env::consts::ARCH;
    let platform = if arch == "x86_64" { "linux-64" } else { &format!("linux-{arch}") };
    let name = format!("{TAG}-gcc-{GCC}");
    let prefix =
        conda_environment(&name, &[&format!("gxx_impl_{platform}={GCC}"), &format!("sysroot_{platform}={GLIBC}")])?;
    let [gcc, gxx] = ["gcc", "g++"].map(|program| prefix.join(format!("bin/{arch}-conda-linux-gnu-{program}")));

    let compilers =
        [format!("-DCMAKE_C_COMPILER={}", gcc.display()), format!("-DCMAKE_CXX_COMPILER={}", gxx.display())];
    let libraries = highs::cached(&format!("-{name}"), &compilers)?.join("lib");
    // An old system's C++ library is too old. The linker looks beside HiGHS first, and so takes this static one.
    let runtime = shell::read(Command::new(&gxx).arg("-print-file-name=libstdc++.a"))?;
    std::fs::copy(runtime.trim(), libraries.join("libstdc++.a"))?;

    // GCC's own specs, because conda-forge's would make the module look for libraries in this folder.
    let specs = prefix.join("plain.specs");
    std::fs::write(&specs, shell::read(Command::new(&gcc).arg("-dumpspecs"))?)?;
    Ok(Toolchain {
        pkg_config_path: libraries.join("pkgconfig"),
        rustc_flags: [format!("-Clinker={}", gcc.display()), format!("-Clink-arg=-specs={}", specs.display())],
    })
}

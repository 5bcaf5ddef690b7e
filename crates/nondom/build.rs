//! Passes on where the vendors' shared libraries are.
//!
//! Cargo gives a link argument only to the package that prints it, and metadata only to direct dependents.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    for key in ["CPLEX_RPATH", "GUROBI_RPATH"] {
        if let Ok(folder) = std::env::var(format!("DEP_NONDOM_{key}")) {
            // For this crate's program, tests and examples.
            println!("cargo::rustc-link-arg=-Wl,-rpath,{folder}");
            // A dependent's build script finds it under the same name as this one did.
            println!("cargo::metadata={key}={folder}");
        }
    }
}

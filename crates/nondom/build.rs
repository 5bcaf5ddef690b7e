//! Passes on where CPLEX's shared library is.
//!
//! Cargo gives a link argument only to the package that prints it, and metadata only to direct dependents.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Ok(folder) = std::env::var("DEP_NONDOM_CPLEX_RPATH") {
        // For this crate's program, tests and examples.
        println!("cargo::rustc-link-arg=-Wl,-rpath,{folder}");
        // A dependent's build script finds it under the same name as this one did.
        println!("cargo::metadata=CPLEX_RPATH={folder}");
    }
}

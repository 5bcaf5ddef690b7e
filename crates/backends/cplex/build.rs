//! Records where CPLEX's shared library is, for this crate's tests and for the program.

fn main() {
    println!("cargo::rerun-if-env-changed=CPLEX_PATH");
    let is_linked = std::env::var_os("CARGO_FEATURE_LINK").is_some() && std::env::var_os("CARGO_CFG_UNIX").is_some();
    if let Some(home) = std::env::var("CPLEX_PATH").ok().filter(|_| is_linked) {
        if !std::path::Path::new(&home).is_dir() {
            println!("cargo::error={home} does not exist: run `cargo xtask setup cplex`, or set CPLEX_PATH");
        }
        println!(
            "cargo::rustc-link-arg=-Wl,-rpath,{home}/lib/x86-64_linux/static_pic\ncargo::metadata=rpath={home}/lib/x86-64_linux/static_pic"
        );
    }
}

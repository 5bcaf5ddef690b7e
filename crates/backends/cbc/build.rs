//! Compiles the event handlers, which CBC's C interface lacks.

fn main() {
    println!("cargo::rerun-if-changed=src/watch.cpp");
    #[cfg(feature = "link")]
    match pkg_config::Config::new().cargo_metadata(false).probe("cbc") {
        Ok(cbc) => {
            cc::Build::new()
                .cpp(true)
                .warnings(false)
                .includes(cbc.include_paths)
                .file("src/watch.cpp")
                .compile("watch");
            // The handlers' base classes are in these, which must follow them on the linker's line.
            cbc.libs.iter().for_each(|library| println!("cargo::rustc-link-lib={library}"));
        }
        Err(error) => {
            eprintln!("{error}");
            println!("cargo::error=CBC's headers were not found: run `cargo xtask setup cbc`, or set PKG_CONFIG_PATH");
        }
    }
}

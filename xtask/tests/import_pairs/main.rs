//! No two files of a crate import each other.
//!
//! A file imports another if it names an item that the other defines. `mod` lines do not count, nor do re-exports in a
//! `mod.rs` or `lib.rs`. Set `NONDOM_SOURCES` to check another checkout.

mod modules;
mod resolve;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use resolve::Crate;

/// One line for each pair, with the items that each file takes from the other.
fn pairs(sources: &BTreeMap<String, String>) -> Vec<String> {
    let imports = Crate::parse(sources).imports();
    let mut lines = Vec::new();
    for ((first, second), taken) in imports.iter().filter(|((first, second), _)| first < second) {
        if let Some(given) = imports.get(&(second.clone(), first.clone())) {
            lines.push(format!("{first} uses {taken:?} of {second}, which uses {given:?}"));
        }
    }
    lines
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// The `src` of each crate at or below a folder.
fn source_folders(folder: &Path) -> Vec<PathBuf> {
    if folder.join("Cargo.toml").is_file() && folder.join("src").is_dir() {
        return vec![folder.join("src")];
    }
    entries(folder).iter().filter(|path| path.is_dir()).flat_map(|path| source_folders(path)).collect()
}

fn read_sources(folder: &Path, prefix: &str, sources: &mut BTreeMap<String, String>) {
    for path in entries(folder) {
        let name = format!("{prefix}{}", path.file_name().unwrap().to_str().unwrap());
        if path.is_dir() {
            read_sources(&path, &format!("{name}/"), sources);
        } else if name.ends_with(".rs") {
            sources.insert(name, std::fs::read_to_string(&path).unwrap());
        }
    }
}

#[test]
fn no_two_files_import_each_other() {
    let own_root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let root = std::env::var_os("NONDOM_SOURCES").map_or(own_root.into(), PathBuf::from);
    let folders = ["crates", "xtask"].map(|folder| source_folders(&root.join(folder))).concat();
    assert!(folders.len() > 10, "{} is not a checkout of nondom", root.display());
    let mut count = 0;
    for folder in folders {
        let mut sources = BTreeMap::new();
        read_sources(&folder, "", &mut sources);
        let found = pairs(&sources);
        println!("{}: {} pairs", folder.strip_prefix(&root).unwrap().display(), found.len());
        found.iter().for_each(|pair| println!("    {pair}"));
        count += found.len();
    }
    assert_eq!(count, 0, "some files import each other");
}

/// The pairs in a crate where `a/b.rs` uses the `A` of `a/mod.rs`, which has this code too.
fn pairs_with(code: &str) -> Vec<String> {
    let parent = format!("mod b; pub use b::{{B, make}}; pub struct A; {code}");
    let files = [
        ("lib.rs", "mod a; mod c; pub use a::B as Renamed; pub use c::*;"),
        ("c.rs", "pub use crate::a::make as build;"),
        ("a/mod.rs", &parent),
        ("a/b.rs", "use super::A; pub struct B(A); pub fn make() {}"),
    ];
    pairs(&files.into_iter().map(|(name, text)| (name.into(), text.into())).collect())
}

#[test]
fn a_pair_is_seen_however_the_item_is_named() {
    assert_eq!(pairs_with("fn f(_: B) {}"), [r#"a/b.rs uses {"A"} of a/mod.rs, which uses {"B"}"#]);
    for code in [
        "use self::b::B as Other;",
        "use crate::{Renamed};",
        "fn f() { make() }",
        "fn f() { b::B::new(); }",
        "fn f() { crate::build() }",
        "fn f() { use crate::a::b::{self as other}; other::make() }",
        "fn f() { assert!(vec![b::make()].is_empty()) }",
        "mod inner { use super::*; impl B {} }",
    ] {
        assert_eq!(pairs_with(code).len(), 1, "{code}");
    }
}

#[test]
fn re_exports_comments_and_namesakes_make_no_pair() {
    for code in ["", "/// [`B`]\nfn f() {}", "fn f(make: u8) -> u8 { make }", "fn f(_: other::B) { dbg!(x.make()); }"] {
        assert_eq!(pairs_with(code), [""; 0], "{code}");
    }
}

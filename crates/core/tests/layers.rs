//! A folder of the core imports only those below it.

use std::path::{Path, PathBuf};

/// From the top.
const LAYERS: [&str; 16] = [
    "api",
    "methods",
    "bounds",
    "portfolio",
    "engine",
    "analysis",
    "geometry",
    "presolve",
    "reformulation",
    "instance",
    "settings",
    "oracle",
    "front",
    "model",
    "error",
    "numerics",
];

fn layer_of(path: &[&str]) -> Option<usize> {
    LAYERS.iter().position(|layer| path.starts_with(&layer.split("::").collect::<Vec<_>>()))
}

/// What is wrong with the paths in a module's code.
fn faults(module: &[&str], text: &str) -> Vec<String> {
    let Some(own) = layer_of(module) else { return vec!["it is in no layer".into()] };
    let before_tests = text.split("#[cfg(test)]").next().unwrap();
    let code = before_tests.lines().filter_map(|line| line.split("//").next());
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':'));
    let is_upward = |word: &&str| {
        let parts: Vec<&str> = word.split("::").collect();
        let supers = parts.iter().take_while(|&&part| part == "super").count();
        let target = match parts[0] {
            _ if parts.len() == 1 => return false,
            "crate" => parts[1..].to_vec(),
            "super" => [&module[..module.len() - supers], &parts[supers..]].concat(),
            _ => return false,
        };
        // A path through the crate's root could lead anywhere.
        layer_of(&target).is_none_or(|layer| layer < own)
    };
    words.filter(is_upward).map(|word| format!("it uses {word}")).collect()
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn no_module_imports_one_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (files, mut found) = (sources(&root), Vec::new());
    assert!(files.len() > 50);
    for file in files.iter().filter(|file| !file.ends_with("src/lib.rs")) {
        let name = file.strip_prefix(&root).unwrap().with_extension("");
        let module: Vec<&str> = name.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod").collect();
        let own = faults(&module, &std::fs::read_to_string(file).unwrap());
        found.extend(own.into_iter().map(|fault| format!("{}: {fault}", name.display())));
    }
    assert_eq!(found, [""; 0]);
}

#[test]
fn every_way_up_is_seen() {
    let module = ["geometry", "hull"];
    for upward in ["use crate::engine::Run;", "crate::solve()", "use super::super::api::solve;", "use crate::{a, b};"] {
        assert_eq!(faults(&module, upward).len(), 1, "{upward}");
    }
    assert!(faults(&module, "use crate::model::Model; use super::convex::Side; // crate::engine").is_empty());
    assert_eq!(faults(&["new"], "").len(), 1);
}

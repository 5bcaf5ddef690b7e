//! Runs the command lines that the README and the docs show, each page in a folder of its own.
//!
//! Those are the lines of the `sh` and `console` blocks that call `nondom`, by its name or through `cargo run`. Each must
//! exit with 0, unless [`expected_code`] says otherwise. Only a line that reads the reference data, `DATA`, is skipped.
//! A line that takes minutes is made [`SMALLER`].

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Folder, Run, repository};

/// What a line says, and what is run in its place.
const SMALLER: [(&str, &str); 1] = [("--size 8760", "--size 48")];

/// What the Python block of docs/tools.md writes.
const PLAN: &str = "Minimize\n cost: coal + 4 wind\nSubject To\n demand: coal + wind >= 10\n \
                    define_co2: co2 - 3 coal - wind = 500\nBounds\n co2 free\nEnd\n";

fn expected_code(line: &str) -> i32 {
    match line {
        _ if line.contains("--backends builtin,highs") && !cfg!(feature = "highs") => 1,
        // The tutorial shows a run that reaches its time limit.
        _ if line.contains("lots.lp --time-limit") => 5,
        _ => 0,
    }
}

/// The arguments of each call, as a shell is to read them.
fn calls(page: &str) -> Vec<&str> {
    let mut language = None;
    let mut calls = Vec::new();
    for line in page.lines().map(str::trim) {
        if let Some(rest) = line.strip_prefix("```") {
            language = if language.is_none() { Some(rest) } else { None };
            continue;
        }
        let command = match language {
            Some("sh") => line,
            Some("console") => line.strip_prefix("$ ").unwrap_or_default(),
            _ => continue,
        };
        calls.extend(match command.strip_prefix("cargo run --release -p cli ") {
            Some(rest) => rest.split_once("-- ").map(|(_features, arguments)| arguments),
            None => command.strip_prefix("nondom "),
        });
    }
    calls
}

/// Returns the number of lines that ran.
fn run_page(page: &Path) -> usize {
    let folder = Folder::with("");
    std::os::unix::fs::symlink(repository("instances"), folder.path("instances")).unwrap();
    if page.ends_with("tools.md") {
        folder.write("plan.lp", PLAN);
    }
    let text = std::fs::read_to_string(page).unwrap();
    let lines: Vec<&str> = calls(&text).into_iter().filter(|line| !line.contains("DATA/")).collect();
    for line in &lines {
        let smaller = SMALLER.iter().fold(line.to_string(), |line, (stated, used)| line.replace(stated, used));
        let mut shell = Command::new("sh");
        shell.current_dir(folder.path("")).args(["-c", &format!("\"$0\" {smaller}"), env!("CARGO_BIN_EXE_nondom")]);
        let run = Run::from(shell.output().unwrap());
        assert_eq!(run.code, Some(expected_code(line)), "{}: nondom {line}\n{}{}", page.display(), run.log, run.out);
    }
    lines.len()
}

#[test]
fn every_command_line_of_the_docs_ends_as_it_should() {
    let mut pages: Vec<PathBuf> = repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(repository("README.md"));
    let count: usize = pages.iter().map(|page| run_page(page)).sum();
    assert!(count >= 35, "only {count} lines were found");
}

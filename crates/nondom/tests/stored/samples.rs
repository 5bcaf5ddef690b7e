//! The sample files, and what the tests of both kinds need.

use std::path::{Path, PathBuf};

use nondom::{BackendKind, Front, Model, Settings, Solver};

/// Each release is known by its commit.
pub const FIRST: &str = "382ee6f";
pub const SECOND: &str = "5878eaf";
pub const RELEASES: [&str; 2] = [FIRST, SECOND];

/// The weights of every sample from `optimize --weights`.
pub const WEIGHTS: [f64; 3] = [3.0, -2.0, 1.0];

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/samples").join(name)
}

/// The files of a folder, without their extensions.
pub fn names(folder: &str) -> Vec<String> {
    let files = path(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut names: Vec<String> = files.map(|file| file.file_stem().unwrap().to_str().unwrap().into()).collect();
    assert!(names.len() > 15, "{folder} has lost samples");
    names.sort();
    names
}

/// The model of a result, which the first word of the result's name gives.
pub fn model_of(result: &str) -> Model {
    nondom::read_model(path(&format!("models/{}.lp", result.split('-').next().unwrap()))).unwrap()
}

pub fn result(release: &str, name: &str) -> Front {
    nondom::read_front(path(&format!("{release}/results/{name}.json"))).unwrap()
}

/// With one thread, the count of a run's work is the same every time.
pub fn solver(settings: Settings) -> Solver {
    Solver::with_settings(settings).backend(BackendKind::Builtin).threads(1)
}

/// Both have the same points, though they may reach them by other solutions.
#[track_caller]
pub fn assert_same(front: &Front, expected: &Front, context: &str) {
    assert_eq!(front.status, expected.status, "{context}");
    for lead in [front.lead_over(expected), expected.lead_over(front)] {
        assert!(lead.unwrap() < 1e-8, "{context}: one leads by {lead:?}");
    }
    // A lead does not see dominated points.
    assert_eq!(front.pieces.len(), expected.pieces.len(), "{context}");
}

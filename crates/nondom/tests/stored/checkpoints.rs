//! A run goes on from an old checkpoint to the old result.

use nondom::{Algorithm, CheckpointFile, Front, Settings};

use crate::samples::{RELEASES, SECOND, WEIGHTS, assert_same, model_of, names, path, result, solver};

/// The method that wrote a checkpoint, and the result that a run from it ends in.
fn origin(checkpoint: &str) -> (Algorithm, &'static str) {
    let (method, _moment) = checkpoint.rsplit_once('-').unwrap();
    let named = |result| (method.parse().unwrap(), result);
    match method {
        "gap" => (Algorithm::Auto, "plane"),
        "general" => (Algorithm::Auto, "general"),
        "nadir" => (Algorithm::Auto, "grid-nadir"),
        "walk" => (Algorithm::Auto, "line"),
        // It may lose points, so an exact method goes on from it.
        "padme-some" => (Algorithm::Padme, "plane"),
        "boxes" | "diagram" => named("grid"),
        "dsa" | "dsa-m" | "jorge" => named("grid-optimum"),
        "dual-benson" => named("grid-extreme"),
        "packing" => named("sets"),
        "polytope" => named("space"),
        _ => named("plane"),
    }
}

/// Asks the question whose answer is the named result.
fn run(settings: Settings, expected: &str, checkpoint: Option<(&str, &str)>) -> Front {
    // A run writes to its checkpoint, so it gets a copy.
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("run.checkpoint");
    if let Some((release, name)) = checkpoint {
        std::fs::copy(path(&format!("{release}/checkpoints/{name}.checkpoint")), &copy).unwrap();
    }
    let solver = solver(settings).checkpoint(CheckpointFile::open(&copy).unwrap());
    let model = model_of(expected);
    let front = match expected {
        "grid-extreme" => solver.extreme(&model),
        "grid-nadir" => solver.nadir(&model),
        "grid-optimum" => solver.optimize(&model, &WEIGHTS),
        _ => solver.solve(&model),
    };
    front.unwrap_or_else(|error| panic!("{checkpoint:?}: {error}"))
}

fn with_method(algorithm: Algorithm) -> Settings {
    let mut settings = Settings::default();
    settings.algorithm = algorithm;
    settings
}

#[test]
fn its_own_method_and_the_default_go_on_from_each_to_the_right_front() {
    for release in RELEASES {
        for name in names(&format!("{release}/checkpoints")) {
            let (own, expected) = origin(&name);
            for algorithm in [own, Algorithm::Auto] {
                let front = run(with_method(algorithm), expected, Some((release, &name)));
                assert_same(&front, &result(release, expected), &format!("{release}, {name}, {algorithm}"));
            }
        }
    }
}

/// Version 1 keeps only its solutions, so it need not save any work.
#[test]
fn the_proofs_of_version_2_save_work() {
    let finished = names(&format!("{SECOND}/checkpoints")).into_iter().filter(|name| name.ends_with("-finished"));
    for name in finished {
        let (algorithm, expected) = origin(&name);
        // These solve no programs, and store no proofs.
        if matches!(algorithm, Algorithm::Diagram | Algorithm::Packing) {
            continue;
        }
        let [fresh, resumed] = [None, Some((SECOND, name.as_str()))].map(|checkpoint| {
            let mut settings = with_method(algorithm);
            settings.diagram_memory = 0;
            let stats = run(settings, expected, checkpoint).stats;
            stats.pivots + stats.milp_solves
        });
        assert!(resumed < fresh, "{name}: {resumed} from the checkpoint, and {fresh} without it");
    }
}

#[test]
fn a_run_with_a_gap_goes_on_to_a_gap_that_holds() {
    for name in ["gap-stopped", "gap-finished"] {
        let mut settings = Settings::default();
        settings.gap = 0.1;
        let front = run(settings, "plane", Some((SECOND, name)));
        let (gap, missing) = (front.gap.unwrap_or(0.0), result(SECOND, "plane").lead_over(&front).unwrap());
        assert!(gap <= 0.1 && missing <= gap + 1e-8, "{name}: {missing} is missing, and the gap is {gap}");
    }
}

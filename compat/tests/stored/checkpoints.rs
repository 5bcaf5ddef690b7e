//! A run goes on from an old checkpoint to the old result, and does not repeat its work.

use nondom_builtin::Builtin;
use nondom_core::{Algorithm, Backend, Checkpoint, Front, Model, Settings, SolveError, extreme, nadir, solve};

use crate::{WEIGHTS, assert_same, model_of, one_thread, result, sample};

type Question = fn(&Model, &dyn Backend, &Settings) -> Result<Front, SolveError>;

fn optimize(model: &Model, backend: &dyn Backend, settings: &Settings) -> Result<Front, SolveError> {
    nondom_core::optimize(model, backend, settings, &WEIGHTS)
}

/// The name of a pair of checkpoints, the run that wrote them, and the result that it ends in.
const RUNS: [(&str, Question, Algorithm, &str); 12] = [
    ("sweep", solve, Algorithm::Sweep, "plane"),
    ("segment-test", solve, Algorithm::SegmentTest, "plane"),
    ("padme", solve, Algorithm::Padme, "plane"),
    ("triangle", solve, Algorithm::Triangle, "plane"),
    ("epsilon-tabu", solve, Algorithm::EpsilonTabu, "plane"),
    ("boxes", solve, Algorithm::Boxes, "grid"),
    ("polytope", solve, Algorithm::Polytope, "space"),
    ("dual-benson", extreme, Algorithm::DualBenson, "grid-extreme"),
    ("dsa", optimize, Algorithm::Dsa, "grid-optimum"),
    ("dsa-m", optimize, Algorithm::DsaM, "grid-optimum"),
    ("jorge", optimize, Algorithm::Jorge, "grid-optimum"),
    ("nadir", nadir, Algorithm::Auto, "grid-nadir"),
];

fn checkpoint(name: &str, moment: &str) -> Checkpoint {
    Checkpoint::from_bytes(&sample(&format!("checkpoints/{name}-{moment}.checkpoint"))).unwrap()
}

#[test]
fn the_more_was_saved_the_less_is_left_to_do() {
    for (name, question, algorithm, expected) in RUNS {
        let work_from = |checkpoint: Option<Checkpoint>| {
            let mut settings = one_thread();
            settings.algorithm = algorithm;
            settings.checkpoint = checkpoint;
            // A decision diagram would answer with no work of this kind.
            settings.diagram_memory = 0;
            let front = question(&model_of(expected), &Builtin, &settings).unwrap();
            assert_same(&front, &result(expected), name);
            front.stats.pivots + front.stats.milp_solves
        };
        let fresh = work_from(None);
        let stopped = work_from(Some(checkpoint(name, "stopped")));
        let finished = work_from(Some(checkpoint(name, "finished")));
        assert!(finished < stopped && stopped < fresh, "{name}: {finished}, {stopped} and {fresh}");
    }
}

#[test]
fn the_default_method_goes_on_from_any_other() {
    for (name, question, _, expected) in RUNS {
        let mut settings = one_thread();
        settings.checkpoint = Some(checkpoint(name, "stopped"));
        assert_same(&question(&model_of(expected), &Builtin, &settings).unwrap(), &result(expected), name);
    }
}

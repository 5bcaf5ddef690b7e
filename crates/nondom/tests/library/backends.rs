//! The choice of backend, and its fallback.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use nondom::oracle::{Capabilities, Oracle, OracleError, Quadratics};
use nondom::{
    Algorithm, Backend, BackendKind, Error, Interrupt, Model, ModelError, Shard, SolveError, Solver, Status, StopCause,
    Unusable,
};

use crate::{POWER_FRONT, points, power, power_model};

/// A backend that loads no program.
struct Refusing {
    name: &'static str,
    error: OracleError,
    quadratics: Quadratics,
    loads: Attempts,
}

impl Backend for Refusing {
    fn name(&self) -> &'static str {
        self.name
    }

    fn version(&self) -> Option<String> {
        None
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::CONCURRENT.with(self.quadratics)
    }

    fn load(&self, _: &Model, _: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        self.loads.lock().unwrap().push(self.name);
        std::thread::sleep(LOADING_TIME);
        Err(self.error.clone())
    }
}

const LOADING_TIME: Duration = Duration::from_millis(10);

type Attempts = Arc<Mutex<Vec<&'static str>>>;

fn limited(name: &'static str, quadratics: Quadratics) -> Refusing {
    let error = OracleError::SizeLimit(format!("{name} is at its size limit"));
    Refusing { name, error, quadratics, loads: Attempts::default() }
}

/// A solver that notes the name of each of these backends that it tries.
fn noting(candidates: impl IntoIterator<Item = Refusing>) -> (Solver, Attempts) {
    let attempts = Attempts::default();
    let noted = |backend| Arc::new(Refusing { loads: attempts.clone(), ..backend }) as Arc<dyn Backend>;
    (Solver::new().candidates(candidates.into_iter().map(noted)), attempts)
}

#[test]
fn each_backend_is_usable_and_right_or_says_why_not() {
    for &kind in BackendKind::ALL {
        assert_eq!(kind.name().parse::<BackendKind>().unwrap(), kind);
        match Solver::new().backend(kind).algorithm(Algorithm::SegmentTest).solve(&power_model()) {
            Ok(front) => {
                assert_eq!(front.stats.backend, kind.name());
                assert_eq!(points(&front), POWER_FRONT);
            }
            Err(Error::BackendUnusable { backend, source }) => {
                assert_eq!(backend, kind);
                assert_ne!(kind, BackendKind::Builtin);
                assert_eq!(source == Unusable::NotInBuild(kind), kind.compiled().is_err());
            }
            Err(error) => panic!("{kind}: {error}"),
        }
    }
    assert!(matches!("scip".parse::<BackendKind>(), Err(Error::UnknownBackend(_))));
}

#[test]
fn backends_that_fail_at_once_give_way_in_order() {
    let (solver, attempts) = noting([limited("first", Quadratics::None), limited("second", Quadratics::None)]);
    let front = solver.solve(&power_model()).unwrap();
    assert_eq!(*attempts.lock().unwrap(), ["first", "second"]);
    assert_eq!(front.stats.backend, "builtin");
    assert_eq!(points(&front), POWER_FRONT);
}

#[test]
fn the_time_of_a_failed_attempt_counts() {
    let (solver, _) = noting([limited("first", Quadratics::None)]);
    assert_eq!(solver.time_limit(LOADING_TIME).solve(&power_model()).unwrap().stop_cause, Some(StopCause::TimeLimit));
}

#[test]
fn a_backend_that_is_named_is_not_replaced() {
    let result = Solver::new().custom_backend(Arc::new(limited("own", Quadratics::None))).solve(&power_model());
    assert!(matches!(result, Err(Error::Solve(SolveError::Backend(_)))), "{result:?}");
}

#[test]
fn a_bad_option_is_not_a_reason_to_fall_back() {
    let error = OracleError::BadOption("no such option".into());
    let (solver, attempts) = noting([Refusing { error, ..limited("strict", Quadratics::None) }]);
    assert!(matches!(solver.solve(&power_model()), Err(Error::Solve(SolveError::Settings(_)))));
    assert_eq!(*attempts.lock().unwrap(), ["strict"]);
}

#[test]
fn a_quadratic_model_skips_linear_backends_and_keeps_the_real_cause() {
    let mut model = power_model();
    model.objectives[0].products.push((0, 1, 1.0));
    let (solver, attempts) = noting([limited("linear", Quadratics::None), limited("quadratic", Quadratics::Any)]);
    let error = solver.extreme(&model).unwrap_err();
    assert!(error.to_string().contains("quadratic is at its size limit"), "{error}");
    assert_eq!(*attempts.lock().unwrap(), ["quadratic"]);
}

#[test]
fn three_objectives_go_to_the_next_backend_too() {
    let mut power = power();
    power.builder.minimize("land", power.turbines);
    let model = power.builder.build().unwrap();
    for algorithm in [Algorithm::Auto, Algorithm::Polytope] {
        let (solver, attempts) = noting([limited("heavy", Quadratics::None)]);
        let front = solver.algorithm(algorithm).solve(&model).unwrap();
        assert_eq!((front.status, front.stats.backend.as_str()), (Status::Complete, "builtin"));
        assert_eq!(*attempts.lock().unwrap(), ["heavy"]);
    }
}

#[test]
fn verify_falls_back_and_needs_no_backend_without_spot_checks() {
    let model = power_model();
    let mut front = Solver::new().solve(&model).unwrap();
    let (solver, attempts) = noting([limited("first", Quadratics::None)]);
    assert!(solver.verify(&model, &front, u64::MAX).unwrap().verification.is_exhaustive);
    assert_eq!(*attempts.lock().unwrap(), ["first"]);

    front.pieces.remove(1);
    assert_eq!(solver.verify(&model, &front, 0).unwrap().verification.faults().count(), 0);
    assert_eq!(*attempts.lock().unwrap(), ["first"]);
    assert!(!solver.verify(&model, &front, u64::MAX).unwrap().verification.missing.is_empty());
}

#[test]
fn each_question_has_its_answer() {
    let model = power_model();
    let solver = Solver::new();
    assert_eq!(points(&solver.extreme(&model).unwrap()), [[10.0, 20.0], [16.0, 0.0]]);
    assert_eq!(points(&solver.optimize(&model, &[-1.0, -1.0]).unwrap()), [[16.0, 0.0]]);
    assert_eq!(points(&solver.nadir(&model).unwrap()), [[10.0, 0.0], [16.0, 20.0]]);

    let part = |index| solver.clone().shard(Shard::new(index, 2).unwrap()).solve(&model).unwrap();
    let whole = nondom::merge(vec![("one".into(), part(1)), ("two".into(), part(2))]).unwrap();
    assert_eq!(points(&whole), POWER_FRONT);
}

#[test]
fn a_refused_run_is_an_error_and_a_stopped_one_is_a_front() {
    let mut model = power_model();
    assert!(matches!(Solver::new().threads(0).solve(&model), Err(Error::Solve(SolveError::Settings(_)))));

    let interrupt = Interrupt::default();
    interrupt.raise();
    let front = Solver::new().interrupt(interrupt).solve(&model).unwrap();
    assert_eq!(front.stop_cause, Some(StopCause::Interrupted));

    model.constraints[0].terms.push((7, 1.0));
    assert!(matches!(Solver::new().solve(&model), Err(Error::Model(ModelError::UnknownVariable { .. }))));
    model.objectives.pop();
    assert!(matches!(Solver::new().solve(&model), Err(Error::Solve(SolveError::TooFewObjectives(1)))));
}

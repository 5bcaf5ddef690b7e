//! `auto` hands what is too hard for the sweep to the backend, and the front stays the same.

use nondom_core::Builtin;
use nondom_core::oracle::{Backend, Capabilities, Oracle, OracleError};
use nondom_core::{Algorithm, Backends, Constraint, Model, Status, Variable, solve};
use nondom_families::{facility_location, knapsack};
use nondom_testkit::checks::fault;
use nondom_testkit::discrete;
use nondom_testkit::shape::Shape;

use crate::sparse::is_sparse;
use crate::{generated, solve_with};

/// Stands for a solver with presolve: it sees through the rows of [`with_trap`], which branch and cut never finishes.
pub struct Presolving;

const TRAP_SIZE: usize = 61;

impl Backend for Presolving {
    fn name(&self) -> &'static str {
        "presolving"
    }

    fn version(&self) -> Option<String> {
        None
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::CONCURRENT
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        let mut program = program.clone();
        for row in program.constraints.iter().filter(|row| row.terms.len() == TRAP_SIZE + 2) {
            row.terms[..=TRAP_SIZE].iter().for_each(|term| program.variables[term.0].upper = 0.0);
        }
        Builtin.load(&program, options)
    }
}

/// Adds a binary that would be a great bargain, but needs multiples of 7 to add up to what is none.
/// The weights are large and unlike, so that no cut finds that out.
pub fn with_trap(mut model: Model) -> Model {
    let mut random = fastrand::Rng::with_seed(0);
    let item =
        |index| (model.add_variable(Variable::binary(format!("item{index}"))), f64::from(7 * random.u16(1000..2000)));
    let mut terms: Vec<(usize, f64)> = (0..TRAP_SIZE).map(item).collect();
    let target = 7.0 * (terms.iter().map(|term| term.1).sum::<f64>() / 14.0).floor() + 3.0;
    let bargain = model.add_variable(Variable::binary("bargain"));
    terms.extend([(bargain, -target), (model.add_variable(Variable::continuous("play", 0.0, 0.01)), 1.0)]);
    model.constraints.push(Constraint::new("subset-sum", 0.0, terms, 0.0));
    model.objectives[1].terms.push((bargain, -1000.0));
    model
}

#[test]
fn a_model_that_the_sweep_cannot_finish_goes_to_the_backend() {
    let expected = Shape::of(&solve_with(&generated(20, 1), |_| ()));
    for threads in [1, 3] {
        let (model, mut settings) = (with_trap(generated(20, 1)), nondom_testkit::without_diagram());
        settings.threads = Some(threads);
        let front = solve(&model, &Presolving, &settings).unwrap();
        assert_eq!(
            (front.status, front.stats.algorithm.as_str(), fault(&model, &front)),
            (Status::Complete, "sweep+chord-test", None)
        );
        assert_eq!(Shape::of(&front).difference(&expected, expected.ranges().map(|range| 1e-9 * range)), None);
    }
}

/// A knapsack with three objectives, in which the first objective would gain from the trap.
pub fn trapped_knapsack(seed: u64) -> Model {
    let mut model = with_trap(knapsack(8, 3, seed));
    let (bargain, _) = model.objectives[1].terms.pop().unwrap();
    model.objectives[0].terms.push((bargain, 1000.0));
    model
}

#[test]
fn programs_that_the_kernel_cannot_finish_go_to_the_backend() {
    for threads in [1, 3] {
        let mut settings = nondom_testkit::without_diagram();
        settings.threads = Some(threads);
        let front = solve(&trapped_knapsack(1), Backends::first_of([&Presolving as _]), &settings).unwrap();
        assert_eq!((front.status, front.stats.backend.as_str()), (Status::Complete, "presolving"));
        assert_eq!(discrete::sorted_points(&front), discrete::front(&knapsack(8, 3, 1)));
    }
}

#[test]
fn a_sparse_model_has_the_segment_tests_front_whoever_proves_it() {
    let model = facility_location(14, 30, 1);
    assert!(is_sparse(&model));
    let auto = solve(&model, &Presolving, &nondom_testkit::without_diagram()).unwrap();
    assert_eq!((auto.status, fault(&model, &auto)), (Status::Complete, None));
    assert!(auto.stats.nodes > 0);
    let expected = Shape::of(&solve_with(&model, |settings| settings.algorithm = Algorithm::SegmentTest));
    assert_eq!(Shape::of(&auto).difference(&expected, expected.ranges().map(|range| 1e-9 * range)), None);
    assert!(expected.0.len() > 10);
}

#[test]
fn the_front_is_right_when_both_sides_work_on_it_at_once() {
    std::thread::scope(|scope| {
        for seed in 2..5 {
            scope.spawn(move || {
                let (model, mut settings) = (with_trap(generated(30, seed)), nondom_testkit::without_diagram());
                settings.threads = Some(2);
                let front = solve(&model, &Presolving, &settings).unwrap();
                crate::assert_same(&front, &solve_with(&generated(30, seed), |_| ()), &seed.to_string());
            });
        }
    });
}

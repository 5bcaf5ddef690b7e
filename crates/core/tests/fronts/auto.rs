//! `auto` hands what is too hard for the sweep to the backend, and the front stays the same.

use nondom_builtin::Builtin;
use nondom_core::oracle::{Answer, Backend, Bounds, Capabilities, Oracle, OracleError, Request};
use nondom_core::{Algorithm, Constraint, Model, Status, Variable, solve};
use nondom_families::facility_location;
use nondom_testkit::checks::fault;
use nondom_testkit::shape::Shape;

use crate::sparse::is_sparse;
use crate::{generated, solve_with};

/// Stands for a solver with presolve: it sees through the rows of [`with_trap`], which branch and cut never finishes.
/// It claims to take this many seconds for each program, so that the budget is the same on any machine.
pub struct Presolving(pub f64);

/// It leaves the sweep the least budget.
pub const QUICK: Presolving = Presolving(1e-9);

struct Presolved(Box<dyn Oracle>, f64);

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
        Ok(Box::new(Presolved(Builtin.load(&program, options)?, self.0)))
    }
}

impl Oracle for Presolved {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.0.set_objective(costs)
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.0.set_column_bounds(bounds)
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.0.set_row_bounds(bounds)
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.0.add_row(row)
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.0.truncate_rows(count)
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        let mut answer = self.0.solve(request)?;
        answer.seconds = Some(self.1);
        Ok(answer)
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
        let front = solve(&model, &QUICK, &settings).unwrap();
        assert_eq!(
            (front.status, front.stats.algorithm.as_str(), fault(&model, &front)),
            (Status::Complete, "sweep+segment-test", None)
        );
        assert_eq!(Shape::of(&front).difference(&expected, expected.ranges().map(|range| 1e-9 * range)), None);
    }
}

#[test]
fn a_sparse_model_stays_with_the_sweep_and_has_the_segment_tests_front() {
    let model = facility_location(14, 30, 1);
    assert!(is_sparse(&model));
    // The backend is not the kernel, so `auto` could hand over to it; but it is slow.
    let auto = solve(&model, &Presolving(60.0), &nondom_testkit::without_diagram()).unwrap();
    let stats = &auto.stats;
    assert_eq!((stats.algorithm.as_str(), stats.segment_tests, fault(&model, &auto)), ("sweep", 0, None));
    assert!(stats.milp_solves < 10 && stats.nodes > 0);
    let expected = Shape::of(&solve_with(&model, |settings| settings.algorithm = Algorithm::SegmentTest));
    assert_eq!(Shape::of(&auto).difference(&expected, expected.ranges().map(|range| 1e-9 * range)), None);
    assert!(expected.0.len() > 10);
}

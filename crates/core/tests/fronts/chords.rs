//! The chord test on fronts whose slices give long runs. Brute force checks it on small models, with every other method.

use nondom_core::oracle::{Answer, Backend, Bounds, Capabilities, Oracle, OracleError, Request};
use nondom_core::{Algorithm, Builtin, Constraint, Front, Model, Variable, solve};
use nondom_families::MavrotasDiakoulaki;
use nondom_testkit::checks::fault;

use crate::{assert_same, generated, solve_with};

fn by_chords(model: &Model, threads: usize) -> Front {
    let front = solve_with(model, |settings| {
        (settings.algorithm, settings.threads, settings.presolve) = (Algorithm::ChordTest, Some(threads), false)
    });
    assert_same(&front, &solve_with(model, |_| ()), &format!("{threads} threads"));
    assert_eq!(fault(model, &front), None);
    front
}

#[test]
fn a_few_programs_prove_many_segments_on_any_number_of_threads() {
    for (seed, threads) in [(1, 1), (2, 2), (3, 7)] {
        let front = by_chords(&generated(80, seed), threads);
        assert!(5 * front.stats.milp_solves < front.pieces.len() as u64, "{:?}", front.stats);
    }
}

#[test]
fn general_integers_are_excluded_by_their_digits() {
    let mut model = MavrotasDiakoulaki::generate(50, 1.0, 4).to_model();
    model.variables.iter_mut().filter(|variable| variable.integer).for_each(|variable| variable.upper = 5.0);
    let front = by_chords(&model, 1);
    assert!(front.stats.milp_solves < front.pieces.len() as u64, "{:?}", front.stats);
}

/// Each idle integer multiplies the assignments that tie with every slice.
#[test]
fn countless_ties_cost_few_more_programs_than_the_segment_test_takes() {
    for upper in [1.0, f64::INFINITY] {
        let mut model = generated(40, 1);
        let idle: Vec<(usize, f64)> = (0..30)
            .map(|index| (model.add_variable(Variable::integer(format!("idle{index}"), 0.0, upper)), 1.0))
            .collect();
        model.constraints.push(Constraint::new("some", 1.0, idle, f64::INFINITY));
        let front = by_chords(&model, 1);
        assert!(front.stats.milp_solves < 2 * front.pieces.len() as u64, "{:?}", front.stats);
    }
}

/// The kernel, under a licence that allows so many rows.
struct Licensed(usize);

struct Counted {
    inner: Box<dyn Oracle>,
    rows: usize,
    most_rows: usize,
}

impl Backend for Licensed {
    fn name(&self) -> &'static str {
        "licensed"
    }

    fn version(&self) -> Option<String> {
        None
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities::CONCURRENT
    }

    fn load(&self, program: &Model, options: &[(String, String)]) -> Result<Box<dyn Oracle>, OracleError> {
        let inner = Builtin.load(program, options)?;
        Ok(Box::new(Counted { inner, rows: program.constraints.len(), most_rows: self.0 }))
    }
}

impl Oracle for Counted {
    fn set_objective(&mut self, costs: &[f64]) -> Result<(), OracleError> {
        self.inner.set_objective(costs)
    }

    fn set_column_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.inner.set_column_bounds(bounds)
    }

    fn set_row_bounds(&mut self, bounds: &[Bounds]) -> Result<(), OracleError> {
        self.inner.set_row_bounds(bounds)
    }

    fn add_row(&mut self, row: &Constraint) -> Result<(), OracleError> {
        self.rows += 1;
        self.inner.add_row(row)
    }

    fn truncate_rows(&mut self, count: usize) -> Result<(), OracleError> {
        self.rows = self.rows.min(count);
        self.inner.truncate_rows(count)
    }

    fn solve(&mut self, request: &Request<'_>) -> Result<Answer, OracleError> {
        if self.rows > self.most_rows {
            return Err(OracleError::SizeLimit("too many rows".into()));
        }
        self.inner.solve(request)
    }
}

#[test]
fn a_licence_that_has_room_for_the_segment_test_is_enough() {
    let (model, mut settings) = (generated(40, 2), nondom_testkit::without_diagram());
    (settings.algorithm, settings.threads, settings.presolve) = (Algorithm::ChordTest, Some(1), false);
    let for_segments = model.constraints.len() + model.objectives.len();
    let programs = [0, 2, 1000].map(|room| {
        let front = solve(&model, &Licensed(for_segments + room), &settings).unwrap();
        assert_same(&front, &solve_with(&model, |_| ()), &format!("room for {room} rows"));
        front.stats.milp_solves
    });
    assert!(2 * programs[2] < programs[0], "{programs:?}");
}

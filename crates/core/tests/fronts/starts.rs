//! Known solutions change no front, and a run that is stopped is at least as good as each.

use fastrand::Rng;
use nondom_core::{Builtin, Front, Model, Settings, SolveError, Start, Status, solve};
use nondom_families::{knapsack, lot_sizing};
use nondom_testkit::checks::fault;
use nondom_testkit::seeds;

use crate::anytime::small_case;
use crate::{assert_same, generated, generated_in_space, interrupt_after, lp, solve_with};

/// That of a piece's first vertex.
fn start_of(front: &Front, piece: usize, keeps: impl Fn(usize) -> bool) -> Start {
    let values = front.solutions[front.pieces[piece].vertices[0].solution].nonzeros().filter(|own| keeps(own.0));
    Start::new("plan", values.map(|(column, value)| (&front.variables[column], value)))
}

fn stopped_at_once(model: &Model, starts: Vec<Start>) -> Front {
    solve_with(model, |settings| {
        settings.starts = starts;
        interrupt_after(settings, 0);
    })
}

fn covers(front: &Front, z: &[f64]) -> bool {
    let mut alone = front.clone();
    alone.pieces.truncate(1);
    alone.pieces.iter_mut().for_each(|piece| {
        piece.vertices.truncate(1);
        piece.vertices[0].z = z.into();
    });
    !front.pieces.is_empty() && alone.lead_over(front).is_some_and(|lead| lead < 1e-6)
}

#[test]
fn starts_leave_a_complete_front_as_it_is() {
    for (seed, (model, _)) in seeds(200).filter_map(|seed| Some((seed, small_case(seed)?))) {
        let (exact, random) = (solve_with(&model, |_| {}), &mut Rng::with_seed(seed));
        let guess = model.variables.iter().filter(|own| own.integer).map(|own| (&own.name, f64::from(random.u8(..3))));
        let mut starts = vec![Start::new("guess", guess)];
        starts.extend((0..exact.pieces.len()).step_by(2).map(|piece| start_of(&exact, piece, |_| true)));
        let front = solve_with(&model, |settings| settings.starts = starts);
        assert_same(&front, &exact, &format!("seed {seed}"));
        assert_eq!(fault(&model, &front), None, "seed {seed}");
    }
}

#[test]
fn a_run_that_is_stopped_at_once_is_as_good_as_each_start() {
    let models =
        [lot_sizing(2, 10, 1), generated(40, 1), generated(6, 2), knapsack(20, 3, 1), generated_in_space(16, 1)];
    let mut gains = 0;
    for (number, model) in models.iter().enumerate() {
        let exact = solve_with(model, |_| {});
        let pieces = [1, 2, 3].map(|quarter| quarter * exact.pieces.len() / 4);
        let front = stopped_at_once(model, pieces.map(|piece| start_of(&exact, piece, |_| true)).into());
        assert_eq!(fault(model, &front), None, "model {number}");
        let without = stopped_at_once(model, Vec::new());
        for z in pieces.map(|piece| &exact.pieces[piece].vertices[0].z) {
            assert!(covers(&front, z), "model {number}: {z:?}");
            gains += usize::from(!covers(&without, z));
        }
    }
    assert!(gains >= 9, "{gains}");
}

#[test]
fn a_start_with_only_integers_gets_its_other_values() {
    let model = lot_sizing(2, 10, 1);
    let exact = solve_with(&model, |_| {});
    let piece = exact.pieces.len() / 2;
    let front = stopped_at_once(&model, vec![start_of(&exact, piece, |column| model.variables[column].integer)]);
    let integers = |front: &Front, solution: usize| -> Vec<(usize, f64)> {
        front.solutions[solution].nonzeros().filter(|own| model.variables[own.0].integer).collect()
    };
    let given = integers(&exact, exact.pieces[piece].vertices[0].solution);
    assert_eq!((front.status, fault(&model, &front)), (Status::Partial, None));
    assert!((0..front.solutions.len()).any(|solution| integers(&front, solution) == given));
}

#[test]
fn a_name_that_is_no_variable_or_a_value_that_is_no_number_is_refused() {
    let model = lp("Minimize\n a: x\n b: - x\nBounds\n x <= 3\nGenerals\n x\nEnd\n");
    for (name, value, cause) in [("y", 1.0, "`y`, which is no variable"), ("x", f64::NAN, "not finite")] {
        let mut settings = Settings::default();
        settings.starts.push(Start::new("old plan", [(name, value)]));
        let Err(SolveError::Settings(message)) = solve(&model, &Builtin, &settings) else { panic!() };
        assert!(message.contains("old plan") && message.contains(cause), "{message}");
    }
}

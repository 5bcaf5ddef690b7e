//! Integers that can rise together without end, against the same models with bounds that are wide enough.

use fastrand::Rng;
use nondom_core::{Constraint, Model, Objective, Reduction, Sense, Solutions, Start, Variable, presolve};
use nondom_testkit::checks::fault;
use nondom_testkit::{discrete, seeds};

use crate::solve_with;

/// Lines whose departures repeat, and the waits between them. A line may count its departures backwards, or from anywhere.
fn timetable(random: &mut Rng, reach: f64) -> Model {
    let mut model = Model::default();
    let mut lines = Vec::new();
    for line in 0..3 {
        let (period, first) = ([2.0, 3.0, 4.0, 6.0][random.usize(..4)], f64::from(random.i8(-2..=2)));
        let (period, lower, upper) = match random.u8(..4) {
            0 => (-period, -reach, first),
            1 if line > 0 => (period, -reach, reach),
            _ => (period, first, reach),
        };
        lines.push((model.add_variable(Variable::integer(format!("n{line}"), lower, upper)), period));
    }
    for (link, pair) in lines.windows(2).enumerate() {
        let wait = model.add_variable(Variable::integer(format!("w{link}"), 0.0, 5.0));
        let (terms, side) = (vec![pair[0], (pair[1].0, -pair[1].1), (wait, 1.0)], f64::from(random.u8(..12)));
        model.constraints.push(Constraint::new(format!("link{link}"), side, terms, side));
    }
    for name in ["z1", "z2"] {
        let terms = [3, 4].map(|wait| (wait, [-2.0, -1.0, 1.0, 3.0][random.usize(..4)]));
        model.objectives.push(Objective::new(name, Sense::Min, terms.into()));
    }
    model
}

/// Every pair of waits that some departures within the bounds give, and of those the nondominated.
fn by_enumeration(model: &Model) -> Vec<Vec<i64>> {
    let values = |column: usize| model.variables[column].lower as i64..=model.variables[column].upper as i64;
    let mut points = Vec::new();
    for departures in values(0).flat_map(|a| values(1).flat_map(move |b| values(2).map(move |c| [a, b, c]))) {
        let wait = |row: &Constraint| {
            row.upper - row.terms[..2].iter().map(|own| own.1 * departures[own.0] as f64).sum::<f64>()
        };
        let waits = [0, 1].map(|link| wait(&model.constraints[link]));
        if waits.iter().all(|wait| (0.0..=5.0).contains(wait)) {
            let value = |objective: &Objective| objective.terms.iter().map(|own| own.1 * waits[own.0 - 3]).sum();
            points.push(model.objectives.iter().map(value).map(discrete::hundredths).collect::<Vec<_>>());
        }
    }
    points.sort();
    points.dedup_by(|later, earlier| later[1] >= earlier[1]);
    points
}

#[test]
fn one_turn_of_a_cycle_has_the_whole_front_and_solutions_within_the_bounds() {
    let mut fronts = 0;
    for seed in seeds(150) {
        let [model, bounded] = [f64::INFINITY, 30.0].map(|reach| timetable(&mut Rng::with_seed(seed), reach));
        let reductions = presolve(&model).unwrap().reductions;
        assert!(reductions.contains(&(Reduction::IntegerCycle, 1)), "seed {seed}: {reductions:?}");
        let expected = by_enumeration(&bounded);
        let front = solve_with(&model, |settings| settings.solutions = Some(Solutions::All));
        assert_eq!((discrete::sorted_points(&front), fault(&model, &front)), (expected.clone(), None), "seed {seed}");
        let starts = front.solutions.iter().map(|solution| {
            Start::new(
                "plan",
                model.variables.iter().enumerate().map(|(column, own)| (&own.name, solution.value(column))),
            )
        });
        let again = solve_with(&model, |settings| settings.starts = starts.collect());
        assert_eq!(discrete::sorted_points(&again), expected, "seed {seed}");
        fronts += usize::from(expected.len() > 1);
    }
    assert!(fronts > 30 || seeds(2).count() == 1, "{fronts}");
}

#[test]
fn integers_whose_turn_changes_an_objective_keep_their_bounds() {
    let mut model = timetable(&mut Rng::with_seed(0), f64::INFINITY);
    model.objectives[0].terms.push((0, 1e-9));
    assert!(presolve(&model).unwrap().reductions.iter().all(|own| own.0 != Reduction::IntegerCycle));
}

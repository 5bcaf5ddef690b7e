//! Duals prove their point optimal, and at a vertex they are those of one side.

use fastrand::Rng;
use nondom_core::{
    Choice, Constraint, DualSide, Duals, Front, Model, ObjectiveRange, Preference, Rule, Settings, Solutions, duals,
};
use nondom_families::energy_system;
use nondom_testkit::contract::dual_bound;
use nondom_testkit::random::Recipe;
use nondom_testkit::seeds;

use crate::{as_text, lp, solve_with};

fn at(model: &Model, front: &Front, choice: &Choice, best: usize) -> Duals {
    duals(model, front, choice, &model.objectives[best].name, &Settings::default()).unwrap()
}

/// By weak duality alone: no solution with these integer values, under the caps, is better than the choice.
#[track_caller]
fn assert_certificate(model: &Model, choice: &Choice, found: &Duals, context: &str) {
    let mut capped = model.clone();
    for (column, variable) in capped.variables.iter_mut().enumerate().filter(|(_, own)| own.integer) {
        (variable.lower, variable.upper) = (choice.solution.value(column), choice.solution.value(column));
    }
    for (own, value) in model.objectives.iter().zip(&choice.z) {
        let (side, none) = (value - own.constant, own.sense.sign() * f64::NEG_INFINITY);
        capped.constraints.push(Constraint::new("", side.min(none), own.terms.clone(), side.max(none)));
    }
    let (best, mut costs) = (&model.objectives[found.objective], vec![0.0; model.variables.len()]);
    best.terms.iter().for_each(|&(column, value)| costs[column] += best.sense.sign() * value);
    let signed: Vec<f64> = found.rows.iter().chain(&found.caps).map(|dual| best.sense.sign() * dual).collect();
    let reached = best.sense.sign() * (choice.z[found.objective] - best.constant);
    let bound = dual_bound(&capped, costs, &signed);
    assert!((bound - reached).abs() <= 1e-7 * (1.0 + reached.abs()), "{bound} is not {reached}: {context}");
}

#[test]
fn they_prove_the_points_of_random_fronts() {
    let mut sides = [0; 3];
    for seed in seeds(300) {
        let random = &mut Rng::with_seed(seed);
        let recipe =
            Recipe { continuous: 6, integers: seed as usize % 3, rows: 5, largest: 5, unbounded: 0.0, careless: 0.2 };
        let model = recipe.model_with(random, if seed % 4 == 0 { 3 } else { 2 });
        let (front, context) = (solve_with(&model, |_| ()), format!("seed {seed}\n{}", as_text(&model)));
        let middles = (0..front.pieces.len().min(3)).map(Preference::Piece);
        let ends = model.objectives.iter().map(|own| Preference::Best(own.name.clone()));
        for preference in middles.chain(ends).chain([Preference::Knee]) {
            let Some(choice) = front.pick(&[], &preference).unwrap() else { continue };
            let found = at(&model, &front, &choice, random.usize(..model.objectives.len()));
            assert_certificate(&model, &choice, &found, &context);
            sides[found.side.map_or(0, |side| 1 + usize::from(side == DualSide::Looser))] += 1;
        }
    }
    assert!(sides.iter().all(|&count| count > 50), "{sides:?}");
}

#[test]
fn a_cap_has_the_rate_of_its_segment_and_at_a_vertex_that_of_the_tighter_one() {
    let model = energy_system(96, false, 2);
    let front = solve_with(&model, |settings| settings.solutions = Some(Solutions::None));
    let [first, second] = [0, 1].map(|k| model.objectives[k].name.as_str());
    let rates = front.rates(first, second, &[]).unwrap();
    assert!(rates.len() > 50);
    let last = rates.last().map(|own| (own.to[1], own.rate, Some(DualSide::Looser)));
    let inside = rates.iter().step_by(9).map(|own| (f64::midpoint(own.from[1], own.to[1]), own.rate, None));
    let vertices = rates.iter().step_by(11).map(|own| (own.from[1], own.rate, Some(DualSide::Tighter)));
    for (cap, rate, side) in inside.chain(vertices).chain(last) {
        let bounds = [ObjectiveRange::new(second, f64::NEG_INFINITY, cap)];
        let choice = front.pick(&bounds, &Preference::Best(first.into())).unwrap().unwrap();
        let found = at(&model, &front, &choice, 0);
        assert!((found.caps[1] + rate).abs() <= 1e-6 * rate, "{} for {rate} at {cap}", found.caps[1]);
        assert_eq!(found.side, side, "at {cap}");
    }
}

#[test]
fn a_general_constraint_stays_in_its_case() {
    let plain = lp("Minimize multi-objectives\n cost: \n  a + 3 b + r\n co2: \n  2 a\nSubject To\n need: a + b >= 4\n\
                    Bounds\n a <= 9\n b <= 9\n r <= 99\nEnd");
    let [a, b, r] = [0, 1, 2];
    // At the plan that costs least for a = 3, one more unit of need takes one more b.
    for (rule, price) in [
        (Rule::Max { result: r, operands: vec![a, b], constant: Some(0.5) }, 3.0),
        (Rule::Min { result: r, operands: vec![a, b], constant: None }, 4.0),
        (Rule::Abs { result: r, argument: b }, 4.0),
        (Rule::Piecewise { result: r, argument: b, points: vec![(0.0, 0.0), (2.0, 10.0), (9.0, 11.0)] }, 8.0),
        (Rule::SemiContinuous { variable: b, lower: 0.5, upper: 9.0 }, 3.0),
        (Rule::Sos2(vec![r, a, b]), 3.0),
    ] {
        let mut model = plain.clone();
        model.add_general("rule", rule.clone());
        let front = solve_with(&model, |_| ());
        let choice = front.pick(&[ObjectiveRange::new("co2", 6.0, 6.0)], &Preference::Knee).unwrap().unwrap();
        assert_eq!(at(&model, &front, &choice, 0).rows, [price], "{rule:?}");
    }
}

#[test]
fn no_name_stands_for_two_duals() {
    let mut model = lp("Minimize multi-objectives\n cost: \n  a\n co2: \n  b\nSubject To\n co2: a + b >= 1\nEnd");
    model.constraints.push(Constraint::new("", 0.0, vec![(0, 1.0)], 9.0));
    let front = solve_with(&model, |_| ());
    let found = at(&model, &front, &front.pick(&[], &Preference::Piece(0)).unwrap().unwrap(), 0);
    assert_eq!(found.by_name(&model), [("co2".into(), -1.0), ("co2#0".into(), 1.0), ("#1".into(), 0.0)]);
}

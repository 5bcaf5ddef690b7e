//! Rates, prices and projections, against fronts that are solved for or worked out by hand.

use fastrand::Rng;
use nondom_core::{Constraint, ObjectiveRange, Preference, Sense};
use nondom_testkit::random::{Recipe, union_of_hulls};
use nondom_testkit::seeds;

use crate::{as_text, solve_with};

#[test]
fn each_segment_and_each_jump_has_a_row() {
    let sets = [
        vec![[0.0, 10.0], [2.0, 6.0], [8.0, 3.0]],
        vec![[6.0, 2.0]],
        vec![[9.0, 1.0]],
        vec![[10.0, 2.0], [12.0, -2.0]],
    ];
    let mut model = union_of_hulls(&sets);
    let names = [0, 1].map(|k| model.objectives[k].name.clone());
    let rows = |model: &nondom_core::Model, [a, b]: [usize; 2]| -> Vec<(f64, bool)> {
        let rates = solve_with(model, |_| ()).rates(&names[a], &names[b], &[]).unwrap();
        assert!(rates.windows(2).all(|pair| pair[0].to == pair[1].from));
        rates.iter().map(|own| (own.rate, own.is_jump)).collect()
    };
    let endless = f64::INFINITY;
    assert_eq!(
        rows(&model, [0, 1]),
        [(0.5, false), (2.0, false), (0.0, true), (3.0, true), (endless, true), (0.5, false)]
    );
    assert_eq!(rows(&model, [1, 0])[..3], [(2.0, false), (0.0, true), (1.0 / 3.0, true)]);
    model.objectives[0].terms.iter_mut().for_each(|term| term.1 *= -1.0);
    model.objectives[0].sense = Sense::Max;
    assert_eq!(rows(&model, [0, 1])[..2], [(-0.5, false), (-2.0, false)]);
    assert_eq!(rows(&model, [1, 0])[0], (2.0, false));
}

#[test]
fn a_level_curve_is_the_front_of_the_model_with_that_cap() {
    let mut curves = 0;
    for seed in seeds(150) {
        let random = &mut Rng::with_seed(seed);
        let recipe =
            Recipe { continuous: 5, integers: seed as usize % 3, rows: 4, largest: 5, unbounded: 0.0, careless: 0.0 };
        let mut model = recipe.model_with(random, 3);
        let (whole, context) = (solve_with(&model, |_| ()), format!("seed {seed}\n{}", as_text(&model)));
        let Some(middle) = whole.sample(7).unwrap().into_iter().nth(3) else { continue };
        let k = random.usize(..3);
        let third = model.objectives.remove(k);
        let (level, none) = (middle[k] + 0.01 * third.sense.sign(), third.sense.sign() * f64::NEG_INFINITY);
        let (lower, upper) = (level.min(none), level.max(none));
        model.constraints.push(Constraint::new("cap", lower - third.constant, third.terms, upper - third.constant));
        let expected = solve_with(&model, |_| ());
        let [x, y] = [0, 1].map(|own| &model.objectives[own].name);
        let curve = whole.projected(x, y, &[ObjectiveRange::new(third.name, lower, upper)]).unwrap();
        let leads = [curve.lead_over(&expected), expected.lead_over(&curve)].map(Option::unwrap);
        assert!(leads.iter().all(|&lead| lead < 1e-7), "{leads:?} {context}");
        let [jumps, expected_jumps] =
            [&curve, &expected].map(|front| front.rates(x, y, &[]).unwrap().iter().filter(|own| own.is_jump).count());
        assert_eq!(jumps, expected_jumps, "{context}");
        curves += usize::from(curve.pieces.len() > 1);
    }
    assert!(curves > 40, "{curves}");
}

#[test]
fn a_price_charges_each_objective_in_its_own_direction() {
    for senses in [[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]] {
        let mut model = union_of_hulls(&[[[0.0, 10.0], [2.0, 6.0], [8.0, 3.0]]]);
        for (objective, sign) in model.objectives.iter_mut().zip(senses).filter(|pair| pair.1 < 0.0) {
            objective.terms.iter_mut().for_each(|term| term.1 *= sign);
            objective.sense = Sense::Max;
        }
        let front = solve_with(&model, |_| ());
        let at =
            |k: usize, price: f64| front.pick(&[], &Preference::Price(vec![(model.objectives[k].name.clone(), price)]));
        for (price, first) in [(0.0, 0.0), (0.4, 0.0), (0.6, 2.0), (1.9, 2.0), (2.1, 8.0)] {
            assert_eq!(at(1, price).unwrap().unwrap().z[0], senses[0] * first);
        }
        assert!(at(0, 1.0).is_err() && at(1, -1.0).is_err() && at(1, f64::NAN).is_err());
        assert_eq!(front.pick(&[], &Preference::Piece(1)).unwrap().unwrap().z, [5.0 * senses[0], 4.5 * senses[1]]);
        assert!(front.pick(&[], &Preference::Piece(2)).is_err());
    }
}

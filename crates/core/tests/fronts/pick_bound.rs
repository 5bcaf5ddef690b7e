//! No solution that meets a pick's bounds is better than its `bound`.

use fastrand::Rng;
use nondom_core::{Algorithm, Allowance, Front, HalfSpace, Model, ObjectiveRange, Preference, Sense, Status};
use nondom_testkit::{discrete, seeds};

use crate::absolute_gap::stages;
use crate::anytime::{samples, small_case};
use crate::{lp, solve_with};

/// The values of an objective that are no worse than a cap on it when it is minimised.
pub fn up_to(model: &Model, k: usize, cap: f64) -> ObjectiveRange {
    let (lower, upper) = if model.objectives[k].sense == Sense::Min { (f64::MIN, cap) } else { (-cap, f64::MAX) };
    let open = |end: f64| if end.abs() == f64::MAX { end * f64::INFINITY } else { end };
    ObjectiveRange::new(&model.objectives[k].name, open(lower), open(upper))
}

/// Picks under caps near the true points, which are minimised. Returns the number of picks that have a bound.
fn check_bounds(model: &Model, front: &Front, exact: &[Vec<f64>], seed: u64) -> usize {
    let (random, count) = (&mut Rng::with_seed(seed), model.objectives.len());
    let mut bounded = 0;
    for _ in 0..6 {
        let (best, near) = (random.usize(..count), &exact[random.usize(..exact.len())]);
        let cap = |k: usize| (random.u8(..5) > 0).then(|| (k, near[k] + f64::from(random.u8(..4))));
        let caps: Vec<(usize, f64)> = (0..count).filter(|&k| k != best).filter_map(cap).collect();
        let bounds: Vec<ObjectiveRange> = caps.iter().map(|&(k, cap)| up_to(model, k, cap)).collect();
        let choice = front.pick(&bounds, &Preference::Best(model.objectives[best].name.clone())).unwrap();
        let Some((bound, reached)) = choice.and_then(|own| Some((own.bound?, own.z[best]))) else { continue };
        let meeting = exact.iter().filter(|z| caps.iter().all(|&(k, cap)| z[k] <= cap - 1e-9));
        let sign = model.objectives[best].sense.sign();
        let least = meeting.map(|z| z[best]).fold(sign * reached, f64::min);
        assert!(
            sign * bound <= least + 1e-6 && front.status == Status::Partial,
            "seed {seed}: {bound} {least} {caps:?}"
        );
        bounded += 1;
    }
    bounded
}

#[test]
fn it_holds_at_every_stage_with_two_objectives_even_where_the_result_is_a_part() {
    let mut bounded = 0;
    for (seed, (model, exact)) in seeds(150).filter_map(|seed| Some((seed, small_case(seed)?))) {
        let points: Vec<Vec<f64>> = samples(&exact).map(Vec::from).collect();
        let (name, middle) =
            (&model.objectives[0].name, model.objectives[0].sense.sign() * points[points.len() / 2][0]);
        let fronts = stages(&model, |settings| match seed / 4 % 6 {
            0 => settings.within = vec![Allowance::amount(name, exact.ranges()[0] / 2.0)],
            1 => settings.ranges = vec![ObjectiveRange::new(name, middle, f64::INFINITY)],
            2 => settings.shard = format!("{}/2", 1 + seed % 2).parse().ok(),
            3 => settings.points = Some(2),
            _ => settings.gap = 0.1,
        });
        bounded += fronts.iter().map(|front| check_bounds(&model, front, &points, seed)).sum::<usize>();
    }
    assert!(bounded > 300 || seeds(2).count() == 1, "{bounded}");
}

#[test]
fn it_holds_at_every_stage_with_more() {
    let mut bounded = 0;
    for seed in seeds(40) {
        let model = discrete::model(&mut Rng::with_seed(seed), 3 + seed as usize % 3);
        let minimised = |z: Vec<i64>| {
            z.iter().zip(&model.objectives).map(|(&z, own)| own.sense.sign() * z as f64 / 100.0).collect()
        };
        let points: Vec<Vec<f64>> = discrete::front(&model).into_iter().map(minimised).collect();
        let fronts = stages(&model, |settings| {
            settings.algorithm = if seed % 2 == 0 { Algorithm::Auto } else { Algorithm::Boxes };
            settings.within.extend((seed % 5 < 2).then(|| Allowance::amount("z1", 5.0)));
        });
        let fronts = fronts.iter().filter(|_| !points.is_empty());
        bounded += fronts.map(|front| check_bounds(&model, front, &points, seed)).sum::<usize>();
    }
    assert!(bounded > 300 || seeds(2).count() == 1, "{bounded}");
}

#[test]
fn it_is_the_best_that_any_part_of_the_result_proves() {
    let mut front =
        solve_with(&lp("Min\n cost: 10 a + 20 b\n co2: 8 a + 2 b\nst\n a + b = 1\nBinaries\n a b\nEnd"), |_| ());
    let cap = [ObjectiveRange::new("co2", f64::NEG_INFINITY, 5.0)];
    let bound = |front: &Front| front.pick(&cap, &Preference::Best("cost".into())).unwrap().unwrap().bound;
    assert_eq!(bound(&front), None);
    (front.status, front.gap) = (Status::Partial, Some(1.0));
    assert_eq!(bound(&front), None);
    front.absolute_gap = Some(vec![4.0, 3.0]);
    assert_eq!(bound(&front), Some(6.0));
    front.lower_bound = vec![vec![vec![8.0, 8.0], vec![20.0, 2.0]]];
    assert!((bound(&front).unwrap() - 14.0).abs() < 1e-9);
    // No solution has cost + co2 < 22 and co2 < 6. The other region stops short of the cap.
    let below = |a: [f64; 2], level: f64| HalfSpace::new(vec![-a[0], -a[1]], -level, true);
    front.excluded = vec![
        vec![below([1.0, 1.0], 22.0), below([0.0, 1.0], 6.0)],
        vec![below([1.0, 0.0], 19.0), below([0.0, 1.0], 5.0)],
    ];
    assert_eq!(bound(&front), Some(17.0));
    assert_eq!(front.pick(&cap, &Preference::Knee).unwrap().unwrap().bound, None);
    front.absolute_gap = Some(vec![1.0]);
    assert!(front.pick(&cap, &Preference::Knee).is_err());
}

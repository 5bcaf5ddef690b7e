//! The lexicographic optimum, against enumeration.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Front, Model, Order, Priority, Settings, SolveError, Status, optimize_in_order, verify};
use nondom_testkit::{discrete, seeds};

use crate::lp;

fn best(model: &Model, order: &str) -> Result<Front, SolveError> {
    optimize_in_order(model, &Builtin, &Settings::default(), &order.parse::<Order>()?)
}

/// Each level has a weight for each objective, an amount in hundredths, and a percentage. Returns each level's sum.
fn by_enumeration(model: &Model, levels: &[(Vec<i64>, i64, i64)]) -> Option<Vec<i64>> {
    let mut points = discrete::front(model);
    for is_loose in [true, false] {
        for (weights, amount, percentage) in levels {
            let least = points.iter().map(|z| sum(model, weights, z)).min()?;
            let allowance = if is_loose { (100 * amount).max(percentage * least.abs()) } else { 0 };
            points.retain(|z| 100 * (sum(model, weights, z) - least) <= allowance);
        }
    }
    Some(levels.iter().map(|level| sum(model, &level.0, &points[0])).collect())
}

fn sum(model: &Model, weights: &[i64], z: &[i64]) -> i64 {
    (0..z.len()).map(|k| model.objectives[k].sense.sign() as i64 * weights[k] * z[k]).sum()
}

#[track_caller]
fn assert_matches(model: &Model, front: &Front, levels: &[(Vec<i64>, i64, i64)], seed: u64) {
    let found = discrete::points(front).pop();
    assert!(found.iter().all(|z| discrete::front(model).contains(z)), "seed {seed}: {found:?} is dominated");
    let sums = found.map(|z| levels.iter().map(|level| sum(model, &level.0, &z)).collect());
    assert_eq!(sums, by_enumeration(model, levels), "seed {seed}: {levels:?}");
}

#[test]
fn an_order_with_allowances_matches_enumeration() {
    for seed in seeds(400) {
        let random = &mut Rng::with_seed(seed);
        let count = random.usize(2..=4);
        let model = discrete::model(random, count);
        let mut indices: Vec<usize> = (0..count).collect();
        random.shuffle(&mut indices);
        let named = random.usize(1..=count);
        indices[named..].sort_unstable();
        let (mut words, mut levels) = (Vec::new(), Vec::new());
        for (place, &k) in indices.iter().enumerate() {
            // The last level has nobody to give anything up to.
            let kind = if place < named.min(count - 1) { random.u8(..3) } else { 0 };
            let (amount, percentage) = [(0, 0), (100 * random.i64(1..9), 0), (0, random.i64(1..60))][usize::from(kind)];
            let allowance = [String::new(), format!(":{}", amount / 100), format!(":{percentage}%")];
            words.extend((place < named).then(|| format!("z{k}{}", allowance[usize::from(kind)])));
            levels.push(((0..count).map(|own| i64::from(own == k)).collect(), amount, percentage));
        }
        assert_matches(&model, &best(&model, &words.join(",")).unwrap(), &levels, seed);
    }
}

#[test]
fn priorities_go_from_the_highest_and_equal_ones_are_added_up() {
    for seed in seeds(200) {
        let random = &mut Rng::with_seed(seed);
        let mut model = discrete::model(random, 4);
        let mut levels = vec![(vec![0; 4], 0, 0); 3];
        for (k, objective) in model.objectives.iter_mut().enumerate() {
            let (rank, weight) = (random.usize(..3), random.i64(1..4));
            let mut priority = Priority::default();
            (priority.rank, priority.weight) = (rank as i32, weight as f64);
            objective.priority = Some(priority);
            levels[2 - rank].0[k] = weight;
        }
        assert_matches(&model, &best(&model, "priorities").unwrap(), &levels, seed);
    }
}

const ENDLESS: &str = "Minimize\n cost: 2 x + y + 100\n co2: - x\nSubject To\n need: x + y >= 10\nEnd\n";

#[test]
fn a_later_objective_need_only_be_bounded_by_the_earlier_ones() {
    let model = lp(ENDLESS);
    for (order, expected) in [("cost", [110.0, 0.0]), ("cost:5,co2", [115.0, -5.0]), ("cost:10%", [121.0, -10.5])] {
        let front = best(&model, order).unwrap();
        let z = &front.pieces[0].vertices[0].z;
        assert!((0..2).all(|k| (z[k] - expected[k]).abs() < 1e-9), "{order}: {z:?}");
        assert_eq!(verify(&model, &front, &Builtin, &Settings::default(), 9).unwrap().faults().count(), 0);
    }
    let front = best(&model, "co2").unwrap();
    assert_eq!((front.status, front.unbounded_objective), (Status::Unbounded, Some(1)));

    let mut mixed_up = best(&model, "cost").unwrap();
    mixed_up.content = best(&model, "cost:5").unwrap().content;
    assert_eq!(verify(&model, &mixed_up, &Builtin, &Settings::default(), 9).unwrap().faults().count(), 1);
}

#[test]
fn a_wrong_order_is_refused_with_its_cause() {
    for (order, cause) in [
        ("cost,cost", "twice"),
        ("price", "cost, co2"),
        ("cost:-1", "0 or more"),
        ("cost:nan", "0 or more"),
        ("", "names"),
    ] {
        let message = best(&lp(ENDLESS), order).unwrap_err().to_string();
        assert!(message.contains(cause), "{order}: {message}");
    }
}

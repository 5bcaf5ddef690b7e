//! A penalty, a loose bound or a tiny unit must not cost a front any point of the tame model that it was added to.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{Algorithm, Front, Model, Objective, ObjectiveRange, Preference, Sense, Status, Variable, verify};
use nondom_families::knapsack;
use nondom_testkit::random::Recipe;
use nondom_testkit::{as_text, seeds, without_diagram};

use crate::solve_with;

const NONE: f64 = f64::INFINITY;

/// The tame values stay under a few hundred, and are resolved to 1e-8 of a thousand times that.
const RESOLUTION: f64 = 3e-3;

fn reaches(front: &Front, z: &[f64], error: f64) -> bool {
    let as_good = |(axis, z): (&nondom_core::Axis, &f64)| match axis.sense {
        Sense::Min => ObjectiveRange::new(&axis.name, -NONE, z + error),
        Sense::Max => ObjectiveRange::new(&axis.name, z - error, NONE),
    };
    let bounds: Vec<ObjectiveRange> = front.objectives.iter().zip(z).map(as_good).collect();
    front.pick(&bounds, &Preference::Knee).unwrap().is_some()
}

fn misstated(model: &Model, front: &Front) -> Option<String> {
    let vertices = front.pieces.iter().flat_map(|piece| &piece.vertices);
    let mut values = vertices.flat_map(|vertex| model.objectives.iter().zip(&vertex.z).map(move |own| (vertex, own)));
    values.find_map(|(vertex, (objective, stated))| {
        let terms = objective.terms.iter().map(|&(j, cost)| cost * front.solutions[vertex.solution].value(j));
        let (value, size) = (terms.clone().sum::<f64>() + objective.constant, terms.map(f64::abs).sum::<f64>());
        ((value - stated).abs() > 1e-6 * (1.0 + size)).then(|| format!("{stated} is stated for {value}"))
    })
}

/// A front that is not complete is no fault, but it must be rare.
fn check(count: u64, change: impl Fn(&mut Model, &mut Rng)) {
    let (mut faults, mut unfinished) = (Vec::new(), Vec::new());
    for seed in seeds(count) {
        let random = &mut Rng::with_seed(seed);
        let recipe = Recipe { unbounded: 0.0, careless: 0.0, ..Recipe::MIXED };
        let mut model = recipe.model_with(random, if seed % 4 == 0 { 3 } else { 2 });
        let tame = solve_with(&model, |_| ());
        change(&mut model, random);
        let algorithm =
            [Algorithm::Auto, Algorithm::SegmentTest, Algorithm::Auto, Algorithm::ChordTest][seed as usize % 4];
        let front = solve_with(&model, |settings| settings.algorithm = algorithm);
        if front.status == Status::Partial {
            unfinished.push(format!("seed {seed}: {:?}\n{}", front.stop_cause, as_text(&model)));
            continue;
        }
        let mut vertices = tame.pieces.iter().flat_map(|piece| &piece.vertices);
        let lost = vertices.find(|vertex| !reaches(&front, &vertex.z, RESOLUTION));
        let verified = || verify(&model, &front, &Builtin, &without_diagram(), u64::MAX).unwrap();
        let fault = (lost.map(|vertex| format!("{:?} is lost", vertex.z)))
            .or_else(|| misstated(&model, &front))
            .or_else(|| verified().faults().next().cloned());
        faults.extend(fault.map(|fault| format!("seed {seed}: {fault}\n{}", as_text(&model))));
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults[..faults.len().min(5)].join("\n"));
    assert!(100 * unfinished.len() <= seeds(count).count(), "{}", unfinished.join("\n"));
}

#[test]
fn penalties_up_to_1e15() {
    check(600, |model, random| {
        let (price, only) = (10f64.powi(random.i32(9..=15)), random.usize(..=model.objectives.len()));
        let count = model.objectives.len();
        for row in 0..model.constraints.len() {
            let slack = model.add_variable(Variable::continuous(format!("short{row}"), 0.0, NONE));
            let sign = if model.constraints[row].lower > -NONE { 1.0 } else { -1.0 };
            model.constraints[row].terms.push((slack, sign));
            for (_, objective) in model.objectives.iter_mut().enumerate().filter(|own| only == own.0 || only == count) {
                objective.terms.push((slack, objective.sense.sign() * price));
            }
        }
    });
}

/// With cents beside it, such a penalty leaves an objective no step.
#[test]
fn penalties_on_binaries_in_discrete_objectives() {
    for seed in seeds(300) {
        let (random, mut model) = (&mut Rng::with_seed(seed), knapsack(7, 2 + seed as usize % 2, seed));
        model
            .objectives
            .iter_mut()
            .flat_map(|own| &mut own.terms)
            .for_each(|term| term.1 += f64::from(random.u8(..100)) / 100.0);
        let (tame, excuse) = (solve_with(&model, |_| ()), model.add_variable(Variable::binary("excuse")));
        model.constraints[0].terms.push((excuse, -1e4));
        let objective = &mut model.objectives[random.usize(..2)];
        objective.terms.push((excuse, objective.sense.sign() * 10f64.powi(random.i32(9..=15))));
        for memory in [0, 1 << 30] {
            let front = solve_with(&model, |settings| settings.diagram_memory = memory);
            let is_kept = tame.pieces.iter().all(|piece| reaches(&front, &piece.vertices[0].z, RESOLUTION));
            assert!(
                front.status == Status::Complete && is_kept,
                "seed {seed}: {:?}\n{}",
                front.stop_cause,
                as_text(&model)
            );
        }
    }
}

#[test]
fn the_point_at_which_a_semi_continuous_variable_is_off_is_kept_beside_1e12() {
    let model = crate::lp("Max\n f: 5 x\n g: - 4 x\nst\n x >= 0\nBounds\n 12 <= x <= 1e12\nSemi-continuous\n x\nEnd\n");
    assert_eq!(crate::examples::drawn(&solve_with(&model, |_| ())), "[5000000000000,-4000000000000 60,-48] [0,0]");
}

#[test]
fn a_hull_keeps_its_small_vertices_beside_a_loose_bound() {
    let model = crate::lp(
        "Min\n f: 10 a + 20 b + t\n g: 100 a + 50 b - t\nst\n a + b = 1\nBounds\n t <= 1e12\nBinaries\n a b\nEnd\n",
    );
    let hull = nondom_core::extreme(&model, &Builtin, &without_diagram()).unwrap();
    assert_eq!(crate::examples::drawn(&hull), "[10,100] [20,50] [1000000000020,-999999999950]");
}

#[test]
fn a_penalty_that_every_plan_pays_leaves_the_front_partial() {
    let text = "Min\n f: 3.01 a + 5 b + 1e15 u + 1e15 v\n g: 2 a + b + u\nst\n a + b = 1\n u + v = 1\nBinaries\n a b u v\nEnd\n";
    assert_eq!(solve_with(&crate::lp(text), |_| ()).status, Status::Partial);
}

#[test]
fn loose_bounds_up_to_1e12_that_are_reached() {
    check(300, |model, random| {
        let (bound, gaining) = (10f64.powi(random.i32(8..=12)), random.usize(..model.objectives.len()));
        let far = model.add_variable(Variable::continuous("far", 0.0, bound));
        for (k, objective) in model.objectives.iter_mut().enumerate() {
            let cost = f64::from(random.u8(1..9)) * if k == gaining { -1.0 } else { 1.0 };
            objective.terms.push((far, objective.sense.sign() * cost));
        }
    });
}

#[test]
fn variables_in_units_down_to_1e_minus_14() {
    check(600, |model, random| {
        let unit = 10f64.powi(random.i32(11..=14));
        let variable = &mut model.variables[0];
        (variable.lower, variable.upper) = (unit * variable.lower, unit * variable.upper);
        let rows = model.constraints.iter_mut().flat_map(|row| &mut row.terms);
        let terms = rows.chain(model.objectives.iter_mut().flat_map(|objective| &mut objective.terms));
        terms.filter(|term| term.0 == 0).for_each(|term| term.1 /= unit);
    });
}

/// With no step, values are sorted into cells. Here each one of a known point lies a rounding error from a cell's edge.
#[test]
fn objectives_with_many_real_digits_never_end_a_run() {
    for seed in seeds(40) {
        let (random, mut model) = (&mut Rng::with_seed(seed), knapsack(8, 3, seed));
        for objective in &mut model.objectives {
            let cell = 1e-8;
            let mut cost = |j: usize| if j == 0 { 1.0 } else { (random.u32(..90_000_000) as f64 + 0.500_001) * cell };
            let terms = (0..8).map(|j| (j, cost(j))).collect();
            *objective = Objective::new(&objective.name, objective.sense, terms);
        }
        let front = solve_with(&model, |settings| settings.algorithm = Algorithm::Boxes);
        assert_eq!(front.status, Status::Complete, "seed {seed}: {:?}", front.stop_cause);
        for choice in 0..1u32 << 8 {
            let sum =
                |terms: &[(usize, f64)]| terms.iter().map(|&(j, own)| own * f64::from(choice >> j & 1)).sum::<f64>();
            if model.constraints.iter().all(|row| (row.lower..=row.upper).contains(&sum(&row.terms))) {
                let z: Vec<f64> = model.objectives.iter().map(|objective| sum(&objective.terms)).collect();
                assert!(reaches(&front, &z, 3e-8), "seed {seed}: {z:?} is lost");
            }
        }
    }
}

#[test]
fn a_huge_constant_in_a_fixed_variable_hides_no_hole_from_verify() {
    let model = crate::lp(
        "Min\n f: x + 9 a + 1e11 one\n g: - x + 1e11 one - 20 a\nst\n x + a <= 3\nBounds\n one = 1\nBinaries\n a\nEnd\n",
    );
    let mut front = solve_with(&model, |_| ());
    front.pieces.pop();
    assert_eq!(verify(&model, &front, &Builtin, &without_diagram(), u64::MAX).unwrap().missing.len(), 1);
}

/// The band that is low in `h` has one slice, over which `f` moves only in its last digits.
#[test]
fn a_band_is_not_resolved_more_finely_than_the_whole_front_needs() {
    let model = crate::lp(
        "Min\n f: 1.06 x + 17.5 y + 4580000000 a + 1630000000 b\n g: 19.9 x + 2.55 y + 418 b\n h: 2.33 x + 9.05 y + 273 a\n\
         st\n x + y = 0.0088\n a + b >= 1\nBinaries\n a b\nEnd\n",
    );
    let front = solve_with(&model, |_| ());
    assert_eq!((front.status, front.pieces.len()), (Status::Complete, 2), "{:?}", front.stop_cause);
}

const PENALTY_AND_LOOSE_BOUNDS: &str = "Min
 f: 12.92 x + 195.4 a + 8.96 y + 56.4 b + 1e15 u
 g: - 1.67 x + 279.8 a + 14.31 y + 207.4 b
 h: 5.51 x + 324.6 a + 10.21 y + 290.8 b
st
 0.61 x + 0.9 y + u >= 17.59
 x - 1e11 a <= 0
 y - 1e11 b <= 0
Binaries
 a b
End
";

#[test]
fn a_penalty_beside_a_loose_bound_loses_no_slice_at_its_far_end() {
    let front = solve_with(&crate::lp(PENALTY_AND_LOOSE_BOUNDS), |_| ());
    assert!(
        front.status == Status::Complete && reaches(&front, &[8.8e15, 347.25, 390.58], 0.0),
        "{:?}",
        front.stop_cause
    );
}

#[test]
fn a_lexicographic_optimum_may_pay_a_huge_penalty() {
    let order = "h,f".parse().unwrap();
    let best =
        nondom_core::optimize_in_order(&crate::lp(PENALTY_AND_LOOSE_BOUNDS), &Builtin, &without_diagram(), &order)
            .unwrap();
    assert_eq!((best.status, &best.pieces[0].vertices[0].z[1..]), (Status::Complete, &[0.0, 0.0][..]));
}

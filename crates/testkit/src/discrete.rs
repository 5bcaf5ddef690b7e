//! Random integer models with any number of objectives, and their fronts by enumeration in whole numbers.

use fastrand::Rng;
use nondom_core::{Constraint, Front, Model, Objective, Sense, Variable};

/// Every number in these models is a multiple of one over this.
const HUNDREDTHS: f64 = 100.0;

/// With negative and decimal coefficients, general integers, mixed directions, constants, and repeated or constant objectives.
pub fn model(random: &mut Rng, objectives: usize) -> Model {
    let mut model = Model::default();
    let (columns, largest) = (random.usize(3..=8), [2, 9, 40][random.usize(..3)]);
    for j in 0..columns {
        let (lower, upper) = if j < 3 && random.bool() { (random.i32(-2..=0), random.i32(0..=2)) } else { (0, 1) };
        model.add_variable(Variable::integer(format!("v{j}"), lower.into(), upper.into()));
    }
    let terms = |random: &mut Rng, divisor: f64| -> Vec<(usize, f64)> {
        (0..columns).map(|j| (j, f64::from(random.i32(-largest..=largest)) / divisor)).collect()
    };
    for i in 0..random.usize(..=3) {
        let upper = f64::from(random.i32(-largest / 2..=largest));
        let lower = if random.u8(..5) == 0 { upper - f64::from(random.i32(0..=largest)) } else { f64::NEG_INFINITY };
        model.constraints.push(Constraint::new(format!("r{i}"), lower, terms(random, 1.0), upper));
    }
    for k in 0..objectives {
        let divisor = [1.0, 1.0, 4.0, 10.0, 100.0][random.usize(..5)];
        let mut objective = Objective::new(
            format!("z{k}"),
            if random.bool() { Sense::Min } else { Sense::Max },
            terms(random, divisor),
        );
        match random.u8(..12) {
            0 => objective.terms.clear(),
            1 if k > 0 => objective.terms.clone_from(&model.objectives[k - 1].terms),
            _ => {}
        }
        objective.constant = f64::from(random.i32(-3..=3) * random.i32(0..=1));
        model.objectives.push(objective);
    }
    model
}

/// The same objectives over more variables, with sparse rows of every kind that a random assignment meets. So rows open and close
/// at different places, and the front is seldom empty.
pub fn wide_model(random: &mut Rng, objectives: usize) -> Model {
    let mut model = model(random, objectives);
    model.constraints.truncate(random.usize(..=1));
    let assignments = |model: &Model| model.variables.iter().map(|own| own.upper - own.lower + 1.0).product::<f64>();
    while assignments(&model) < 600.0 {
        let lower = f64::from(random.i32(-3..=1));
        let width = if random.u8(..4) == 0 { f64::from(random.i32(2..=6)) } else { 1.0 };
        let column = model.add_variable(Variable::integer(format!("v{}", model.variables.len()), lower, lower + width));
        for objective in model.objectives.iter_mut().filter(|objective| !objective.terms.is_empty()) {
            objective.terms.push((column, f64::from(random.i32(-9..=9)) / 4.0));
        }
    }
    let planted: Vec<i64> = model.variables.iter().map(|own| random.i64(own.lower as i64..=own.upper as i64)).collect();
    for i in 0..random.usize(2..=6) {
        let (largest, divisor) = [(1, 1), (1, 1), (5, 1), (300, 100), (90_000, 10)][random.usize(..5)];
        let mut columns: Vec<usize> = (0..planted.len()).collect();
        random.shuffle(&mut columns);
        columns.truncate(random.usize(2..=5));
        let coefficients: Vec<(usize, i64)> = columns
            .into_iter()
            .map(|j| (j, random.i64(1..=largest) * if random.u8(..4) == 0 { -1 } else { 1 }))
            .collect();
        let sum: i64 = coefficients.iter().map(|&(j, value)| value * planted[j]).sum();
        let [below, above] = [-1, 1].map(|sign| (sum + sign * random.i64(0..=largest)) as f64 / divisor as f64);
        let (lower, upper) = match random.u8(..6) {
            0 => (sum as f64 / divisor as f64, sum as f64 / divisor as f64),
            1 => (below, above),
            2 | 3 => (below, f64::INFINITY),
            _ => (f64::NEG_INFINITY, above),
        };
        let terms = coefficients.into_iter().map(|(j, value)| (j, value as f64 / divisor as f64)).collect();
        model.constraints.push(Constraint::new(format!("s{i}"), lower, terms, upper));
    }
    model
}

/// The nondominated points, in hundredths of the model's units, sorted.
pub fn front(model: &Model) -> Vec<Vec<i64>> {
    let mut solutions = vec![Vec::new()];
    for variable in &model.variables {
        let longer = |head: &Vec<i64>| {
            (variable.lower as i64..=variable.upper as i64)
                .map(|value| [&head[..], &[value]].concat())
                .collect::<Vec<_>>()
        };
        solutions = solutions.iter().flat_map(longer).collect();
    }
    let sum = |terms: &[(usize, f64)], values: &[i64]| {
        terms.iter().map(|&(j, value)| hundredths(value) * values[j]).sum::<i64>()
    };
    solutions.retain(|values| {
        model
            .constraints
            .iter()
            .all(|row| (hundredths(row.lower)..=hundredths(row.upper)).contains(&sum(&row.terms, values)))
    });
    let point = |values: &Vec<i64>| {
        model
            .objectives
            .iter()
            .map(|objective| sum(&objective.terms, values) + hundredths(objective.constant))
            .collect()
    };
    let mut points: Vec<Vec<i64>> = solutions.iter().map(point).collect();
    points.sort();
    points.dedup();
    let covers = |a: &[i64], b: &[i64]| {
        model
            .objectives
            .iter()
            .zip(a.iter().zip(b))
            .all(|(objective, (a, b))| if objective.sense == Sense::Min { a <= b } else { a >= b })
    };
    points.iter().filter(|&point| !points.iter().any(|other| other != point && covers(other, point))).cloned().collect()
}

/// A value in hundredths.
pub fn hundredths(value: f64) -> i64 {
    (value * HUNDREDTHS).round() as i64
}

/// A result's points in hundredths, in its own order.
pub fn points(front: &Front) -> Vec<Vec<i64>> {
    let vertices = front.pieces.iter().flat_map(|piece| &piece.vertices);
    vertices.map(|vertex| vertex.z.iter().copied().map(hundredths).collect()).collect()
}

/// The same, sorted.
pub fn sorted_points(front: &Front) -> Vec<Vec<i64>> {
    let mut points = points(front);
    points.sort();
    points
}

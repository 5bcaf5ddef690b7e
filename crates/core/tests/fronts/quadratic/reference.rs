//! Small random quadratic models, and their optima by enumeration and Clarabel's interior point method.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettingsBuilder, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus, ZeroConeT};
use fastrand::Rng;
use nondom_core::{Constraint, Model, Objective, Rule, Sense, Solution, Variable};

const NONE: f64 = f64::INFINITY;

/// Whole numbers from a small set make ties, singular forms and degenerate vertices the rule.
pub fn random_model(seed: u64, integers: usize, is_quadratic: &[bool]) -> Model {
    let random = &mut Rng::with_seed(seed);
    let mut model = Model::default();
    let is_smooth = seed.is_multiple_of(3);
    let number = |random: &mut Rng| if is_smooth { 6.0 * random.f64() - 3.0 } else { f64::from(random.i32(-2..=2)) };
    let count = random.usize(2..=6);
    for column in 0..count {
        let lower = [0.0, 0.0, -2.0][random.usize(..3)];
        model.add_variable(Variable::continuous(format!("x{column}"), lower, lower + f64::from(random.u8(1..=4))));
    }
    for integer in 0..integers {
        let (linked, is_binary) = (integer % count, random.u8(..4) > 0);
        if random.u8(..6) == 0 && integer < count && model.variables[linked].lower == 0.0 {
            model.add_general(format!("s{integer}"), Rule::SemiContinuous { variable: linked, lower: 0.5, upper: 1.0 });
            continue;
        }
        let own = model.add_variable(Variable::integer(format!("z{integer}"), 0.0, if is_binary { 1.0 } else { 2.0 }));
        if random.bool() {
            model.constraints.push(Constraint::new(format!("on{own}"), -NONE, vec![(linked, 1.0), (own, -4.0)], 0.0));
            model.constraints.push(Constraint::new(format!("in{own}"), 0.0, vec![(linked, 1.0), (own, -0.5)], NONE));
        }
    }
    let size = model.variables.len();
    let terms = |random: &mut Rng| -> Vec<(usize, f64)> {
        (0..size).filter_map(|column| Some((column, number(random))).filter(|_| random.u8(..4) > 0)).collect()
    };
    for row in 0..random.usize(..=4) {
        let (terms, side) = (terms(random), f64::from(random.u8(..=3)));
        let (lower, upper) =
            [(-NONE, side), (-NONE, side), (-side, NONE), (side, side), (-side, side)][random.usize(..5)];
        for copy in 0..=usize::from(random.u8(..5) == 0) {
            model.constraints.push(Constraint::new(format!("r{row}_{copy}"), lower, terms.clone(), upper));
        }
    }
    // A free variable, which a row defines.
    if random.bool() {
        let (mut terms, free) = (terms(random), model.add_variable(Variable::continuous("free", -NONE, NONE)));
        terms.push((free, -1.0));
        model.constraints.push(Constraint::new("defines", 0.0, terms, 0.0));
    }
    for (k, &is_quadratic) in is_quadratic.iter().enumerate() {
        let sense = if random.bool() { Sense::Min } else { Sense::Max };
        let mut objective = Objective::new(format!("f{k}"), sense, terms(random));
        objective.constant = f64::from(random.i32(-5..=5));
        if is_quadratic {
            objective.terms.retain(|_| seed % 4 != 1);
            let last = vec![(random.usize(..model.variables.len()), 1.0)];
            for sum in (0..random.usize(..=size)).map(|_| terms(random)).chain([last]) {
                let pairs = sum.iter().flat_map(|a| sum.iter().map(move |b| (a.0, b.0, sense.sign() * a.1 * b.1)));
                objective.products.extend(pairs);
            }
        }
        model.objectives.push(objective);
    }
    model
}

/// The same model with each continuous variable, row and objective in another unit. Returns those of the objectives.
pub fn in_other_units(model: &Model, seed: u64) -> (Model, Vec<f64>) {
    let (mut model, random) = (model.clone(), &mut Rng::with_seed(seed));
    let mut unit = || 10f64.powi(random.i32(-3..=4));
    let is_plain = model.general_constraints.is_empty();
    let units: Vec<f64> =
        model.variables.iter().map(|own| if is_plain && !own.integer { unit() } else { 1.0 }).collect();
    for (variable, unit) in model.variables.iter_mut().zip(&units) {
        (variable.lower, variable.upper) = (variable.lower * unit, variable.upper * unit);
    }
    for row in &mut model.constraints {
        let own = unit();
        (row.lower, row.upper) = (row.lower * own, row.upper * own);
        row.terms.iter_mut().for_each(|term| term.1 *= own / units[term.0]);
    }
    let factors: Vec<f64> = model.objectives.iter().map(|_| unit().powi(2)).collect();
    for (objective, factor) in model.objectives.iter_mut().zip(&factors) {
        objective.constant *= factor;
        objective.terms.iter_mut().for_each(|term| term.1 *= factor / units[term.0]);
        objective.products.iter_mut().for_each(|own| own.2 *= factor / (units[own.0] * units[own.1]));
    }
    (model, factors)
}

pub fn values_of(model: &Model, value: impl Fn(usize) -> f64) -> Vec<f64> {
    let of = |objective: &Objective| {
        let products = objective.products.iter().map(|&(a, b, factor)| factor * value(a) * value(b));
        objective.terms.iter().map(|term| term.1 * value(term.0)).chain(products).sum::<f64>() + objective.constant
    };
    model.objectives.iter().map(of).collect()
}

pub fn is_feasible(model: &Model, solution: &Solution) -> bool {
    let is_within = |lower: f64, value: f64, upper: f64, size: f64| (lower - value).max(value - upper) <= 1e-8 * size;
    let meets = |row: &Constraint| {
        let terms = row.terms.iter().map(|term| term.1 * solution.value(term.0));
        let size = row.terms.iter().map(|term| term.1.abs() * (1.0 + solution.value(term.0).abs())).sum();
        is_within(row.lower, terms.sum(), row.upper, size)
    };
    let fits = |(column, own): (usize, &Variable)| {
        let value = solution.value(column);
        is_within(own.lower, value, own.upper, 1e-6 * value.abs()) && (!own.integer || value.fract() == 0.0)
    };
    let obeys = |rule: &Rule| match *rule {
        Rule::SemiContinuous { variable, lower, upper } => {
            solution.value(variable).abs() < 1e-9 || is_within(lower, solution.value(variable), upper, 1.0)
        }
        _ => unreachable!(),
    };
    model.constraints.iter().all(meets)
        && model.variables.iter().enumerate().all(fits)
        && model.general_constraints.iter().all(|general| obeys(&general.rule))
}

/// The bounds of every variable, for each value of the integers and each case of the semi-continuous variables.
fn slices(model: &Model) -> Vec<Vec<(f64, f64)>> {
    let cases = |(column, own): (usize, &Variable)| {
        let semi = model.general_constraints.iter().find_map(|general| match general.rule {
            Rule::SemiContinuous { variable, lower, upper } if variable == column => Some((lower, upper)),
            _ => None,
        });
        match semi {
            Some(on) => vec![(0.0, 0.0), on],
            None if own.integer => (0..=own.upper as u8).map(|value| (value.into(), value.into())).collect(),
            None => vec![(own.lower, own.upper)],
        }
    };
    model.variables.iter().enumerate().map(cases).fold(vec![Vec::new()], |before, cases: Vec<(f64, f64)>| {
        before.iter().flat_map(|own| cases.iter().map(move |case| [&own[..], &[*case]].concat())).collect()
    })
}

/// For each slice that has one, the objectives at its least weighted sum. Each weight is in its objective's good direction,
/// and `cap` is the worst value of a linear objective.
pub fn optima(model: &Model, weights: &[f64], cap: Option<(usize, f64)>) -> Vec<Vec<f64>> {
    let size = model.variables.len();
    let (mut hessian, mut gradient) = (vec![vec![0.0; size]; size], vec![0.0; size]);
    for (objective, weight) in model.objectives.iter().zip(weights) {
        let weight = weight * objective.sense.sign();
        objective.terms.iter().for_each(|term| gradient[term.0] += weight * term.1);
        for &(a, b, factor) in &objective.products {
            hessian[a.min(b)][a.max(b)] += weight * factor * if a == b { 2.0 } else { 1.0 };
        }
    }
    let mut rows: Vec<_> = model.constraints.iter().map(|row| (row.lower, row.terms.clone(), row.upper)).collect();
    if let Some((k, worst)) = cap {
        let (Objective { terms, constant, .. }, sign) = (&model.objectives[k], model.objectives[k].sense.sign());
        rows.push((-NONE, terms.iter().map(|term| (term.0, sign * term.1)).collect(), sign * (worst - constant)));
    }
    let optimum = |bounds: Vec<(f64, f64)>| {
        let bounds = bounds.into_iter().enumerate().map(|(column, own)| (own.0, vec![(column, 1.0)], own.1));
        let (mut equal, mut under) = (Vec::new(), Vec::new());
        for (lower, terms, upper) in rows.iter().cloned().chain(bounds) {
            let times = |sign: f64, side: f64| {
                let mut dense = vec![0.0; size];
                terms.iter().for_each(|term| dense[term.0] += sign * term.1);
                Some((dense, sign * side)).filter(|_| side.is_finite())
            };
            if lower == upper {
                equal.extend(times(1.0, upper))
            } else {
                under.extend(times(1.0, upper).into_iter().chain(times(-1.0, lower)))
            }
        }
        let cones = [ZeroConeT(equal.len()), NonnegativeConeT(under.len())];
        let (matrix, sides): (Vec<Vec<f64>>, Vec<f64>) = equal.into_iter().chain(under).unzip();
        let settings = DefaultSettingsBuilder::default()
            .verbose(false)
            .tol_feas(1e-10)
            .tol_gap_abs(1e-10)
            .tol_gap_rel(1e-10)
            .build();
        let (hessian, matrix) = (CscMatrix::from(&hessian), CscMatrix::from(&matrix));
        let mut solver = DefaultSolver::new(&hessian, &gradient, &matrix, &sides, &cones, settings.unwrap()).unwrap();
        solver.solve();
        let is_solved = matches!(solver.solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved);
        is_solved.then(|| values_of(model, |column| solver.solution.x[column]))
    };
    slices(model).into_iter().filter_map(optimum).collect()
}

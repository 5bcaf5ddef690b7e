//! The branch and bound against the enumeration of every slice in exact rationals.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use fastrand::Rng;
use nondom_core::{Model, Sense};
use nondom_simplex::{
    BasisForm, BranchAndBound, Cutoff, DualBound, Halt, MipEnd, MipRequest, MipResult, Options, Problem, Span,
    Technique,
};
use nondom_testkit::brute_force::slices;
use nondom_testkit::exact_lp::dot;
use nondom_testkit::random::{Recipe, add_big_m_rows};
use nondom_testkit::seeds;

use crate::{costs, problem};

const NONE: f64 = f64::INFINITY;

/// Bounded, with both objectives minimised and without constants.
pub fn random_model(random: &mut Rng) -> Model {
    let mut model = Recipe { integers: 6, rows: 5, unbounded: 0.0, careless: 0.3, ..Recipe::MIXED }.model(random);
    if random.bool() {
        add_big_m_rows(&mut model, random, 1e6);
    }
    for objective in &mut model.objectives {
        (objective.sense, objective.constant) = (Sense::Min, 0.0);
    }
    model.normalized()
}

pub fn exact_optimum(model: &Model) -> Option<f64> {
    let optima = slices(model).into_iter().map(|mut slice| {
        let (costs, fixed) = &slice.objectives[0];
        dot(costs, &slice.tableau.minimize(&[costs]).unwrap()) + fixed
    });
    optima.min().map(|least| least.to_f64().value())
}

/// The default, and each technique changed alone.
fn variants() -> [Options; 5] {
    let all = Options::default();
    [
        all,
        Options { basis_form: BasisForm::SparseFactors, ..all },
        Options { tightening: false, ..all },
        Options { reduced_cost_fixing: false, ..all },
        Options { pseudo_costs: false, ..all },
    ]
}

pub fn load(problem: &Problem) -> BranchAndBound {
    BranchAndBound::new(problem, Arc::new(|| false))
}

fn sum(terms: &[(usize, f64)], values: &[f64]) -> f64 {
    terms.iter().map(|&(column, value)| value * values[column]).sum()
}

/// The objective of the best solution, which meets the model.
#[track_caller]
pub fn checked_value(model: &Model, result: &MipResult) -> Option<f64> {
    let values = result.solutions.last()?;
    for (variable, value) in model.variables.iter().zip(values) {
        assert!((variable.lower..=variable.upper).contains(value) && (!variable.integer || value.fract() == 0.0));
    }
    assert!(
        model.constraints.iter().all(|row| (row.lower - 1e-8..=row.upper + 1e-8).contains(&sum(&row.terms, values)))
    );
    Some(sum(&model.objectives[0].terms, values))
}

#[test]
fn every_variant_finds_the_exact_optimum() {
    let (mut infeasible, mut branched) = (0, 0);
    for seed in seeds(300) {
        let model = random_model(&mut Rng::with_seed(seed));
        let (expected, mut problem) = (exact_optimum(&model), problem(&model));
        for options in variants() {
            problem.options = options;
            let mut tree = load(&problem);
            let result = tree.minimize(&problem, &MipRequest::default()).unwrap();
            assert_eq!(
                result.end,
                if expected.is_some() { MipEnd::Optimal } else { MipEnd::Infeasible },
                "seed {seed}"
            );
            if let Some(expected) = expected {
                let errors =
                    [checked_value(&model, &result).unwrap(), result.bound].map(|value| (value - expected).abs());
                assert!(errors.iter().all(|&error| error < 1e-8), "seed {seed}, {options:?}: {result:?} {expected}");
            }
            branched += usize::from(tree.nodes() > 2);
        }
        infeasible += usize::from(expected.is_none());
    }
    assert!(infeasible > 10 && branched > 200, "{infeasible} infeasible, {branched} branched");
}

#[test]
fn a_cutoff_admits_just_the_solutions_below_it() {
    for seed in seeds(150) {
        let model = random_model(&mut Rng::with_seed(seed));
        let (Some(optimum), problem) = (exact_optimum(&model), problem(&model)) else { continue };
        let ask = |cutoff| {
            load(&problem)
                .minimize(&problem, &MipRequest { cutoff, takes_first: true, ..MipRequest::default() })
                .unwrap()
        };
        assert_eq!(ask(optimum - 1e-6).end, MipEnd::Infeasible, "seed {seed}");
        for cutoff in [optimum + 1e-6, optimum + 5.0] {
            let result = ask(cutoff);
            assert_eq!((result.end, result.solutions.len()), (MipEnd::Feasible, 1), "seed {seed}");
            assert!(checked_value(&model, &result).unwrap() < cutoff && result.bound <= optimum + 1e-8);
        }
    }
}

/// A knapsack with two rows, whose profits follow its weights, so that the tree is large.
pub fn hard_knapsack(seed: u64) -> Model {
    use nondom_core::{Constraint, Objective, Variable};
    let (random, mut model) = (&mut Rng::with_seed(seed), Model::default());
    model.variables.extend((0..16).map(|j| Variable::binary(format!("x{j}"))));
    for _ in 0..2 {
        model.constraints.push(Constraint::new(
            "",
            -NONE,
            (0..16).map(|j| (j, random.u8(20..90).into())).collect(),
            400.5,
        ));
    }
    let profit =
        |j: usize| model.constraints.iter().map(|row| row.terms[j].1).sum::<f64>() + f64::from(random.u8(..25));
    let terms = (0..16).map(profit).map(|profit| -profit).enumerate().collect();
    model.objectives.push(Objective::new("loss", Sense::Min, terms));
    model
}

pub fn by_enumeration(model: &Model) -> f64 {
    let choices = (0..1 << 16).map(|bits| (0..16).map(|j| f64::from(bits >> j & 1)).collect::<Vec<f64>>());
    let feasible = choices.filter(|x| model.constraints.iter().all(|row| sum(&row.terms, x) <= row.upper));
    feasible.map(|x| sum(&model.objectives[0].terms, &x)).fold(NONE, f64::min)
}

#[test]
fn each_switch_changes_the_work_and_not_the_optimum() {
    let mut nodes = [0; 5];
    for model in (0..6).map(hard_knapsack) {
        let (expected, mut problem) = (by_enumeration(&model), problem(&model));
        for (options, nodes) in variants().into_iter().zip(&mut nodes) {
            problem.options = options;
            let mut tree = load(&problem);
            assert_eq!(
                checked_value(&model, &tree.minimize(&problem, &MipRequest::default()).unwrap()),
                Some(expected)
            );
            *nodes += tree.nodes();
        }
    }
    assert!(nodes[2..].iter().all(|&other| other != nodes[0]), "{nodes:?}");
}

#[test]
fn a_stopped_search_has_a_true_bound_and_keeps_its_start() {
    let model = hard_knapsack(1);
    let (optimum, problem) = (by_enumeration(&model), problem(&model));
    for limit in [0, 1, 30] {
        let mut tree = load(&problem);
        tree.limit_nodes(limit);
        let result = tree.minimize(&problem, &MipRequest { start: Some(&[0.0; 16]), ..MipRequest::default() }).unwrap();
        assert_eq!((result.end, tree.nodes()), (MipEnd::Stopped, limit));
        assert!(
            result.bound.is_finite() && result.bound <= optimum && checked_value(&model, &result).unwrap() >= optimum
        );
    }
}

#[test]
fn the_bound_of_a_stopped_search_is_true_at_every_stage_and_rises_with_the_best_bound_order() {
    let mut least_shares = [1.0_f64; 2];
    for model in (0..4).map(hard_knapsack) {
        let (optimum, mut problem) = (by_enumeration(&model), problem(&model));
        let root = load(&problem).relax(0.0).unwrap().1;
        for (techniques, share) in [Technique::BestBound, Technique::Rounding].into_iter().zip(&mut least_shares) {
            problem.options = Options { techniques: techniques.into(), is_eager: true, ..Options::default() };
            let mut tree = load(&problem);
            tree.limit_nodes(60);
            let bound = tree.minimize(&problem, &MipRequest::default()).unwrap().bound;
            *share = share.min((bound - root) / (optimum - root));
        }
        problem.options = Options { is_eager: true, ..Options::default() };
        for pivots in (30..).step_by(37) {
            let left = AtomicI64::new(pivots);
            let mut tree = BranchAndBound::new(&problem, Arc::new(move || left.fetch_sub(1, Ordering::Relaxed) <= 0));
            let Ok(result) = tree.minimize(&problem, &MipRequest::default()) else { continue };
            assert!((root - 1e-9..=optimum).contains(&result.bound), "{pivots}: {} over {optimum}", result.bound);
            if result.end == MipEnd::Optimal {
                break;
            }
        }
    }
    // An unfinished search that is depth first still has a child of the root open.
    assert!(least_shares[0] > 0.05 && least_shares[1] < 1e-9, "{least_shares:?}");
}

/// A level cutoff that never falls, and lists what it is offered.
#[derive(Clone)]
pub struct Listing {
    height: f64,
    offered: Vec<Vec<f64>>,
}

impl Cutoff for Listing {
    fn narrow(&self, bound: DualBound, span: Span) -> Option<Span> {
        (self.headroom(bound, span) > 0.0).then_some(span)
    }

    fn headroom(&self, bound: DualBound, span: Span) -> f64 {
        self.height - bound.at(span.low).min(bound.at(span.high))
    }

    fn highest(&self, _: Span) -> f64 {
        self.height
    }

    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt> {
        self.offered.push(assignment.into());
        Ok(false)
    }
}

#[test]
fn a_parametric_search_offers_every_assignment_under_the_cutoff() {
    assert_offers_every_assignment(|problem, span, cutoff| load(problem).run(span, cutoff).unwrap());
}

pub fn assert_offers_every_assignment(mut search: impl FnMut(&Problem, Span, &mut Listing)) {
    let (span, mut needed) = (Span { low: -4.0, high: 3.0 }, 0);
    for seed in seeds(300) {
        let mut model = random_model(&mut Rng::with_seed(seed));
        let mut problem = problem(&model);
        let integers = problem.integer_columns();
        problem.add_parametric_row(&costs(&model, 1).into_iter().enumerate().collect::<Vec<_>>());
        model.constraints.push(nondom_core::Constraint::new("", -NONE, model.objectives[1].terms.clone(), span.high));
        let Some(optimum) = exact_optimum(&model) else { continue };
        problem.options.is_eager = seed.is_multiple_of(2);
        let mut cutoff = Listing { height: optimum + 4.0, offered: Vec::new() };
        search(&problem, span, &mut cutoff);

        cutoff.offered.sort_by(|a, b| a.partial_cmp(b).unwrap());
        cutoff.offered.dedup();
        let slices_under = |model: &Model| {
            let mut capped = model.clone();
            let row = nondom_core::Constraint::new("", -NONE, model.objectives[0].terms.clone(), cutoff.height - 1e-6);
            capped.constraints.push(row);
            slices(&capped).len()
        };
        let found = cutoff.offered.iter().map(|assignment| {
            let mut fixed = model.clone();
            for (&column, &value) in integers.iter().zip(assignment) {
                (fixed.variables[column].lower, fixed.variables[column].upper) = (value, value);
            }
            slices_under(&fixed)
        });
        let expected = slices_under(&model);
        assert_eq!(found.sum::<usize>(), expected, "seed {seed}");
        needed += expected;
    }
    assert!(needed > 300, "{needed}");
}

/// The least excess over some planes. One plane's only continuous term is what rounding left of a zero.
#[test]
fn a_plane_with_a_tiny_term_does_not_hide_the_excess_from_the_others() {
    for seed in seeds(300) {
        let random = &mut Rng::with_seed(seed);
        let tiny = random.f64() * 10f64.powi(-random.i32(11..=16));
        let mut draw = |size: f64| size * (2.0 * random.f64() - 1.0);
        let mut planes: Vec<[f64; 4]> = (0..3).map(|_| [draw(90.0), draw(300.0), draw(30.0), draw(500.0)]).collect();
        planes[seed as usize % 3][0] = tiny;

        let mut problem = Problem::default();
        let flow = problem.add_column(-1.0, 5.0, 0.0, false);
        let counts = [(); 2].map(|()| problem.add_column(-2.0, 0.0, 0.0, true));
        let excess = problem.add_column(-NONE, NONE, 1024.0, false);
        for &[a, b, c, level] in &planes {
            problem.add_row_within(-NONE, &[(flow, a), (counts[0], b), (counts[1], c), (excess, -1.0)], level, None);
            problem.expect_size(Some(600.0));
        }
        let found = BranchAndBound::new(&problem, Arc::new(|| false)).minimize(&problem, &MipRequest::default());

        // With the counts fixed, the best flow is at a bound or where two planes cross.
        let least_with = |m: f64, n: f64| {
            let lines: Vec<[f64; 2]> = planes.iter().map(|&[a, b, c, level]| [a, b * m + c * n - level]).collect();
            let crossings = (0..3).map(|k| [lines[k], lines[(k + 1) % 3]]).map(|[p, q]| (q[1] - p[1]) / (p[0] - q[0]));
            let excess_at = |flow: f64| lines.iter().map(|line| line[0] * flow + line[1]).fold(-NONE, f64::max);
            crossings.chain([-1.0, 5.0]).map(|flow| excess_at(flow.clamp(-1.0, 5.0))).fold(NONE, f64::min)
        };
        let least = (0..9).map(|k| least_with(-f64::from(k / 3), -f64::from(k % 3))).fold(NONE, f64::min);
        let bound = found.unwrap().bound / 1024.0;
        assert!((bound - least).abs() < 1e-6, "seed {seed}: {bound} for {least}");
    }
}

//! Models built to trigger each reduction. With presolve and without, they have the front that brute force finds,
//! and every solution meets the rows as they were written.

use std::collections::BTreeMap;

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{
    Constraint, Front, Model, Reduction, Settings, Solution, Solutions, SolveError, Status, Variable, extreme, merge,
    nadir, optimize, presolve,
};
use nondom_testkit::brute_force::truth;
use nondom_testkit::checks::{disagreement, fault};
use nondom_testkit::random::{Recipe, change_units, shuffle};
use nondom_testkit::{discrete, seeds};

use crate::{ALGORITHMS, as_text, assert_same, lp, solve_with};

const NONE: f64 = f64::INFINITY;

const REDUCTIONS: [Reduction; 10] = [
    Reduction::DefinedObjective,
    Reduction::SingletonRow,
    Reduction::DoubletonRow,
    Reduction::ForcingRow,
    Reduction::RedundantRow,
    Reduction::ParallelRow,
    Reduction::FixedColumn,
    Reduction::FreeColumn,
    Reduction::SlackColumn,
    Reduction::DualFixing,
];

/// Adds to a model whose variables are bounded.
struct Planter<'a> {
    model: Model,
    /// The variables that it began with.
    columns: usize,
    random: &'a mut Rng,
}

impl Planter<'_> {
    fn number(&mut self) -> f64 {
        [-4.0, -2.0, -1.0, -0.5, 0.5, 1.0, 2.0, 3.0][self.random.usize(..8)]
    }

    fn terms(&mut self, count: usize) -> Vec<(usize, f64)> {
        let columns = self.random.choose_multiple(0..self.columns, count);
        columns.into_iter().map(|column| (column, self.number())).collect()
    }

    fn variable(&mut self, lower: f64, upper: f64) -> usize {
        self.model.add_variable(Variable::continuous(format!("p{}", self.model.variables.len()), lower, upper))
    }

    fn row(&mut self, lower: f64, terms: Vec<(usize, f64)>, upper: f64) {
        self.model.constraints.push(Constraint::new(format!("q{}", self.model.constraints.len()), lower, terms, upper));
    }

    fn activity(&self, terms: &[(usize, f64)]) -> [f64; 2] {
        let ends = terms.iter().map(|&(column, value)| {
            [self.model.variables[column].lower * value, self.model.variables[column].upper * value]
        });
        ends.fold([0.0; 2], |[least, greatest], [a, b]| [least + a.min(b), greatest + a.max(b)])
    }

    fn enter_a_row(&mut self, column: usize) {
        let (value, count) = (self.number(), self.model.constraints.len());
        self.model.constraints[self.random.usize(..count)].terms.push((column, value));
    }

    /// The costs may agree or conflict, and only a column whose costs agree may be fixed for them.
    fn give_costs(&mut self, column: usize) {
        for k in 0..self.model.objectives.len() {
            let cost = self.number();
            self.model.objectives[k].terms.extend((self.random.u8(..4) > 0).then_some((column, cost)));
        }
    }

    /// A new variable that equals some terms.
    fn define(&mut self, mut terms: Vec<(usize, f64)>, lower: f64, upper: f64) -> usize {
        let column = self.variable(lower, upper);
        terms.push((column, -1.0));
        self.row(0.0, terms, 0.0);
        column
    }

    fn plant(&mut self, reduction: Reduction) {
        let terms = self.terms(match reduction {
            Reduction::SingletonRow | Reduction::DoubletonRow => 1,
            Reduction::ForcingRow => 2,
            _ => 3,
        });
        let [least, greatest] = self.activity(&terms);
        let side = self.number();
        let column = match reduction {
            Reduction::DefinedObjective => {
                let k = self.random.usize(..self.model.objectives.len());
                let terms = std::mem::take(&mut self.model.objectives[k].terms);
                self.model.objectives[k].terms = vec![(self.define(terms, -NONE, NONE), 1.0)];
                return;
            }
            Reduction::SingletonRow => return self.row(least + 0.75, terms, greatest - side.max(0.0) / 4.0),
            Reduction::ForcingRow if side > 0.0 => return self.row(greatest, terms, NONE),
            Reduction::ForcingRow => return self.row(-NONE, terms, least),
            // Half of these only just bind.
            Reduction::RedundantRow => return self.row(least + side.signum() / 4.0, terms, greatest),
            Reduction::ParallelRow => {
                let multiple = terms.iter().map(|&(column, value)| (column, side * value)).collect();
                let ends = [least + 1.0, greatest - 0.5].map(|end| side * end);
                self.row(least + 0.5, terms, greatest - 1.0);
                return self.row(ends[0].min(ends[1]), multiple, ends[0].max(ends[1]));
            }
            Reduction::SlackColumn => {
                let column = self.variable(side.min(0.0), if side > 1.0 { NONE } else { 2.0 });
                return self.enter_a_row(column);
            }
            Reduction::DoubletonRow => self.define(terms, least + side.max(0.0) / 4.0, greatest - 0.5),
            Reduction::FreeColumn if side > 1.0 => self.define(terms, -NONE, NONE),
            Reduction::FreeColumn => self.define(terms, least + side / 2.0, greatest),
            Reduction::FixedColumn => self.variable(side / 2.0, side / 2.0),
            _ => self.variable(-1.0, if side > 1.0 { NONE } else { 2.0 }),
        };
        self.enter_a_row(column);
        self.give_costs(column);
    }
}

fn reducible(random: &mut Rng, objectives: usize) -> Model {
    let integers = if random.bool() { 3 } else { 0 };
    let recipe = Recipe { continuous: 6, integers, largest: 4, unbounded: 0.0, careless: 0.0, ..Recipe::MIXED };
    let model = recipe.model_with(random, objectives);
    let mut planter = Planter { columns: model.variables.len(), model, random };
    for _ in 0..planter.random.usize(1..=4) {
        let reduction = REDUCTIONS[planter.random.usize(..REDUCTIONS.len())];
        planter.plant(reduction);
    }
    let mut model = planter.model;
    shuffle(&mut model, random);
    model
}

#[test]
fn each_reduction_keeps_the_exact_front() {
    let mut triggered = BTreeMap::new();
    for seed in seeds(2500) {
        let random = &mut Rng::with_seed(seed);
        let mut model = reducible(random, 2);
        let truth = truth(&model);
        if seed % 4 == 0 {
            change_units(&mut model, random, 2);
        }
        let algorithm = ALGORITHMS[seed as usize % ALGORITHMS.len()];
        let fronts = [true, false].map(|presolve| {
            solve_with(&model, |settings| (settings.algorithm, settings.presolve) = (algorithm, presolve))
        });
        for (front, presolve) in fronts.iter().zip(["on", "off"]) {
            assert_eq!(disagreement(&model, front, &truth), None, "seed {seed}, {presolve}\n{}", as_text(&model));
        }
        if fronts[0].pieces.len() > 1 {
            for (reduction, _) in presolve(&model).unwrap().reductions {
                *triggered.entry(reduction).or_insert(0) += 1;
            }
        }
    }
    let is_common = |reduction| triggered.get(reduction).is_some_and(|&models| models >= 50);
    assert!(seeds(2).count() == 1 || REDUCTIONS.iter().all(is_common), "{triggered:?}");
}

#[test]
fn every_question_on_three_objectives_has_the_same_answer() {
    type Question = fn(&Model, &Settings) -> Result<Front, SolveError>;
    let questions: [Question; 4] = [
        |model, settings| nondom_core::solve(model, &Builtin, settings),
        |model, settings| extreme(model, &Builtin, settings),
        |model, settings| nadir(model, &Builtin, settings),
        |model, settings| optimize(model, &Builtin, settings, &[1.0, -0.731, 0.417]),
    ];
    let mut answered = 0;
    for seed in seeds(400) {
        let (model, question) = (reducible(&mut Rng::with_seed(seed), 3), seed as usize % questions.len());
        let [on, off] = [true, false].map(|presolve| {
            let mut settings = Settings::default();
            (settings.threads, settings.presolve) = (Some(1), presolve);
            questions[question](&model, &settings).unwrap()
        });
        let context = format!("seed {seed}\n{}", as_text(&model));
        assert_eq!(on.status, off.status, "{context}");
        // Points that tie in one objective can come in either order.
        let values = |front: &Front| {
            let vertices = front.pieces.iter().flat_map(|piece| &piece.vertices);
            vertices.map(|vertex| vertex.z.clone()).collect::<Vec<_>>()
        };
        let is_among = |z: &Vec<f64>, all: &[Vec<f64>]| {
            all.iter().any(|other| z.iter().zip(other).all(|(a, b)| (a - b).abs() < 1e-7))
        };
        if question == 0 {
            assert!([on.lead_over(&off), off.lead_over(&on)].iter().all(|lead| lead.unwrap() < 1e-8), "{context}");
        } else {
            let (own, others) = (values(&on), values(&off));
            assert!(own.len() == others.len() && own.iter().all(|z| is_among(z, &others)), "{context}");
        }
        // The ideal and the nadir point are not the values of their solutions.
        assert_eq!(fault(&model, &on).filter(|_| question != 2), None, "{context}");
        answered += usize::from(on.status == Status::Complete);
    }
    assert!(seeds(2).count() == 1 || answered > 200, "{answered}");
}

#[test]
fn a_shard_with_presolve_fits_one_without() {
    let mut merged = 0;
    for seed in seeds(300) {
        let model = reducible(&mut Rng::with_seed(seed), 2);
        let whole = solve_with(&model, |_| ());
        if whole.pieces.len() > 1 {
            let shards = [("1/2", true), ("2/2", false)].map(|(shard, presolve)| {
                let front =
                    solve_with(&model, |settings| (settings.shard, settings.presolve) = (shard.parse().ok(), presolve));
                (shard.to_string(), front)
            });
            assert_same(&merge(shards.into()).unwrap(), &whole, &format!("seed {seed}"));
            merged += 1;
        }
    }
    assert!(seeds(2).count() == 1 || merged > 100, "{merged}");
}

#[test]
fn a_column_is_fixed_only_if_every_objective_agrees() {
    let model = |cost: &str| lp(&format!("Min\n f: x + y\n g: {cost} x - y\nst\n x + y <= 4\n y - 2 z = 0\nEnd"));
    let is_fixed = |cost| presolve(&model(cost)).unwrap().reductions.iter().any(|pair| pair.0 == Reduction::DualFixing);
    assert_eq!(["2", "0", "-2"].map(is_fixed), [true, true, false]);
}

/// A few decisions under random clauses, many of which have a binary of their own. Most of those are indicators.
fn covering(random: &mut Rng, objectives: usize) -> Model {
    let mut model = discrete::model(random, objectives);
    model.variables.truncate(3);
    model.constraints.clear();
    model.objectives.iter_mut().for_each(|objective| objective.terms.retain(|term| term.0 < 3));
    for variable in model.variables.iter_mut().filter(|_| random.u8(..8) > 0) {
        (variable.lower, variable.upper) = (0.0, 1.0);
    }
    let sign = |random: &mut Rng| if random.u8(..6) == 0 { -1.0 } else { 1.0 };
    for index in 0..random.usize(3..=8) {
        let count = random.usize(1..=3);
        let mut terms: Vec<(usize, f64)> = (0..count).map(|column| (column, sign(random))).collect();
        if count == 1 || random.u8(..4) > 0 {
            let (column, own) = (model.add_variable(Variable::integer(format!("u{index}"), 0.0, 1.0)), sign(random));
            terms.push((column, own));
            for objective in &mut model.objectives {
                let cost = f64::from(random.i32(-1..=20)) / [1.0, 10.0, 100.0][random.usize(..3)];
                objective.terms.push((column, own * objective.sense.sign() * cost));
            }
        }
        let another = random.usize(..model.variables.len());
        if random.u8(..8) == 0 && terms.iter().all(|term| term.0 != another) {
            terms.push((another, sign(random) * [1.0, 2.0][random.usize(..2)]));
        }
        let negated = terms.iter().filter(|term| term.1 < 0.0).count() as f64;
        let side = if random.u8(..12) == 0 { 2.0 } else { 1.0 } - negated;
        let name = format!("q{index}");
        model.constraints.push(match random.u8(..12) {
            0 => Constraint::new(name, side, terms, side + 1.0),
            1..=5 => Constraint::new(name, side, terms, NONE),
            _ => Constraint::new(name, -NONE, terms.into_iter().map(|(j, value)| (j, -value)).collect(), -side),
        });
    }
    model
}

#[test]
fn reduced_clauses_keep_the_exact_front_and_every_integer_value() {
    let mut triggered = BTreeMap::new();
    for seed in seeds(3000) {
        let model = covering(&mut Rng::with_seed(seed), 2 + seed as usize % 3);
        let mut front = solve_with(&model, |settings| settings.solutions = (seed % 2 == 0).then_some(Solutions::None));
        let context = format!("seed {seed}\n{}", as_text(&model));
        assert_eq!(discrete::sorted_points(&front), discrete::front(&model), "{context}");
        front.solutions.iter_mut().for_each(|solution| *solution = Solution::new(solution.nonzeros()));
        assert_eq!(fault(&model, &front), None, "{context}");
        for (reduction, _) in presolve(&model).unwrap().reductions.into_iter().filter(|_| front.pieces.len() > 1) {
            *triggered.entry(reduction).or_insert(0) += 1;
        }
    }
    let is_common = |reduction| triggered.get(reduction).is_some_and(|&models| models >= 100);
    let reductions = [Reduction::DominatedRow, Reduction::EqualIndicator];
    assert!(seeds(2).count() == 1 || reductions.iter().all(is_common), "{triggered:?}");
}

#[test]
fn a_vertex_that_keeps_only_its_integers_has_those_that_were_joined() {
    let model = lp(
        "Min\n f: 9 x + 8 y + s\n g: 2 u + 3 v - s\nst\n u + x + y >= 1\n v + x + y >= 1\n s - x <= 1\nBin\n x y u v\nEnd",
    );
    assert!(presolve(&model).unwrap().reductions.contains(&(Reduction::EqualIndicator, 1)));
    let front = solve_with(&model, |settings| settings.solutions = Some(Solutions::None));
    let cheapest = &front.solutions[front.pieces[0].vertices[0].solution];
    let names: Vec<&str> = cheapest.nonzeros().map(|(column, _)| front.variables[column].as_str()).collect();
    assert_eq!((cheapest.is_whole(), names), (false, vec!["u", "v"]));
}

#[test]
fn indicators_stay_apart_if_a_penalty_would_swallow_a_cost() {
    let model = lp("Min\n f: x + y\n g: 1e15 u + 0.01 v\nst\n u + x + y >= 1\n v + x + y >= 1\nBin\n x y u v\nEnd");
    assert_eq!(presolve(&model).unwrap().reductions, []);
}

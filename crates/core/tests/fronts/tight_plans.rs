//! Rows and bounds that an efficient plan meets exactly, in decimals, must leave its point on the front. No oracle is needed.

use fastrand::Rng;
use nondom_core::Builtin;
use nondom_core::{
    Algorithm, Condition, Constraint, Front, Model, ObjectiveRange, Preference, Rule, Settings, Status, Variable,
    verify,
};
use nondom_testkit::random::Recipe;
use nondom_testkit::{as_text, seeds};

use crate::solve_with;

const NONE: f64 = f64::INFINITY;

/// A decimal with six places, so that sums and products are exact.
#[derive(Clone, Copy)]
struct Millionths(i128);

impl Millionths {
    /// The double that a reader makes of it.
    fn read(self) -> f64 {
        format!("{}e-6", self.0).parse().unwrap()
    }
}

/// A model, and a plan whose values have two places.
struct Case {
    model: Model,
    hundredths: Vec<i128>,
    z: Vec<f64>,
}

impl Case {
    fn new(random: &mut Rng, objectives: usize) -> Option<Self> {
        let recipe = Recipe { unbounded: 0.0, careless: 0.0, continuous: [0, 4][random.usize(..2)], ..Recipe::MIXED };
        let mut model = recipe.model_with(random, objectives);
        // Values such as 30000 and 2034 have other roundings than small ones.
        let unit = [1.0, 1.0, 113.0, 3e4][random.usize(..4)];
        let is_integer: Vec<bool> = model.variables.iter().map(|variable| variable.integer).collect();
        for variable in model.variables.iter_mut().filter(|variable| !variable.integer) {
            (variable.lower, variable.upper) = (unit * variable.lower, unit * variable.upper);
        }
        model.constraints.iter_mut().for_each(|row| (row.lower, row.upper) = (unit * row.lower, unit * row.upper));
        let rows = model.constraints.iter_mut().flat_map(|row| &mut row.terms);
        let terms = rows.chain(model.objectives.iter_mut().flat_map(|objective| &mut objective.terms));
        terms.filter(|term| is_integer[term.0]).for_each(|term| term.1 *= unit);

        let front = solve_with(&model, |_| ());
        let vertices = front.pieces.iter().flat_map(|piece| &piece.vertices).filter(|vertex| !vertex.open);
        let plans = vertices.filter_map(|vertex| {
            let values = (0..is_integer.len()).map(|column| 100.0 * front.solutions[vertex.solution].value(column));
            let hundredths = values.map(|value| ((value - value.round()).abs() < 1e-9).then(|| value.round() as i128));
            Some((hundredths.collect::<Option<Vec<i128>>>()?, vertex.z.clone()))
        });
        let (hundredths, z) = random.choice(plans.collect::<Vec<_>>())?;
        Some(Self { model, hundredths, z })
    }

    /// Terms with prices in cents, and their value in the plan. A factor in hundredths scales both.
    fn sum(&self, random: &mut Rng, columns: &[usize], factor: i128) -> (Vec<(usize, f64)>, Millionths) {
        let mut price = || {
            let top = 10i128.pow(random.u32(1..=7));
            factor * random.i128(1..=top) * [1, 1, -1][random.usize(..3)]
        };
        let prices: Vec<i128> = columns.iter().map(|_| price()).collect();
        let value = columns.iter().zip(&prices).map(|(&column, price)| price * self.hundredths[column]).sum();
        let terms = columns.iter().zip(prices).map(|(&column, price)| (column, Millionths(100 * price).read()));
        (terms.collect(), Millionths(value))
    }

    fn add_row(&mut self, (lower, upper): (f64, f64), terms: Vec<(usize, f64)>) {
        let name = format!("tight{}", self.model.constraints.len());
        self.model.constraints.push(Constraint::new(name, lower, terms, upper));
    }

    /// A free variable that is the terms and a constant.
    fn add_total(&mut self, terms: &[(usize, f64)], constant: f64) -> usize {
        let total =
            self.model.add_variable(Variable::continuous(format!("t{}", self.model.variables.len()), -NONE, NONE));
        self.add_row((constant, constant), terms.iter().map(|&(j, value)| (j, -value)).chain([(total, 1.0)]).collect());
        total
    }

    /// Bounds a total by its own bounds, or by a row.
    fn bound(&mut self, random: &mut Rng, total: usize, sides: (f64, f64)) {
        if random.bool() {
            (self.model.variables[total].lower, self.model.variables[total].upper) = sides;
        } else {
            self.add_row(sides, vec![(total, 1.0)]);
        }
    }

    /// Adds one condition that the plan meets exactly. Returns the number of its spelling.
    fn tighten(&mut self, random: &mut Rng) -> usize {
        let count = self.hundredths.len();
        let mut columns: Vec<usize> = (0..count).filter(|_| random.bool()).collect();
        columns.extend(columns.is_empty().then(|| random.usize(..count)));
        let sense = random.usize(..5);
        let sides = |side: f64| [(side, side), (-NONE, side), (-NONE, side), (side, NONE), (side, NONE)][sense];
        let top = 10i128.pow(random.u32(4..=11));
        let constant = Millionths(10_000 * random.i128(-top..top));
        let (terms, value) = self.sum(random, &columns, 100);
        let with_constant = Millionths(value.0 + constant.0).read();
        let spelling = random.usize(..SPELLINGS);
        match spelling {
            0 => {
                let factor = [1, 70, 326, 100_000][random.usize(..4)];
                let (terms, value) = self.sum(random, &columns, factor);
                self.add_row(sides(value.read()), terms);
            }
            // A library has taken a constant from both sides.
            1 => self.add_row(sides(with_constant - constant.read()), terms),
            2 => {
                let one =
                    self.model.add_variable(Variable::continuous(format!("c{}", self.model.variables.len()), 1.0, 1.0));
                self.add_row(sides(with_constant), [terms, vec![(one, constant.read())]].concat());
            }
            3 => {
                let total = self.add_total(&terms, constant.read());
                self.bound(random, total, sides(with_constant));
            }
            4 => self.put_a_total_for_an_objective(random, constant, sense == 0),
            // A row with one term meets the variable's own bound.
            5 => {
                let (terms, value) = self.sum(random, &columns[..1], 100);
                let (own, variable) =
                    (self.hundredths[columns[0]] as f64 / 100.0, &mut self.model.variables[columns[0]]);
                *if random.bool() { &mut variable.lower } else { &mut variable.upper } = own;
                self.add_row(sides(value.read()), terms);
            }
            _ => {
                let switch = self.model.add_variable(Variable::binary(format!("s{}", self.model.variables.len())));
                let (lower, upper) = sides(with_constant - constant.read());
                self.add_row((1.0, NONE), vec![(switch, 1.0)]);
                let name = format!("if{switch}");
                self.model.add_general(name, Rule::Indicator(Condition::new(switch, true, lower, terms, upper)));
            }
        }
        spelling
    }

    /// The objective is priced in cents, gets a constant, and becomes a total whose budget the plan uses up.
    fn put_a_total_for_an_objective(&mut self, random: &mut Rng, constant: Millionths, is_equality: bool) {
        let k = random.usize(..self.z.len());
        let old = self.model.objectives[k].clone();
        if old.terms.iter().any(|term| term.0 >= self.hundredths.len()) {
            return;
        }
        let price = random.i128(1..10_000);
        let terms: Vec<_> =
            old.terms.iter().map(|&(j, cost)| (j, Millionths(10_000 * price * cost as i128).read())).collect();
        let value: i128 = old.terms.iter().map(|&(j, cost)| 100 * price * cost as i128 * self.hundredths[j]).sum();
        let (total, budget) = (self.add_total(&terms, constant.read()), Millionths(value + constant.0).read());
        let worse = if old.sense.sign() > 0.0 { (-NONE, budget) } else { (budget, NONE) };
        self.bound(random, total, if is_equality { (budget, budget) } else { worse });
        (self.model.objectives[k].terms, self.model.objectives[k].constant) = (vec![(total, 1.0)], 0.0);
        self.z[k] = budget;
    }

    /// Whether a front has a point that is as good as the plan's, up to the feasibility tolerance.
    fn is_on(&self, front: &Front) -> bool {
        let near = |(objective, z): (&nondom_core::Objective, &f64)| {
            let error = 1e-6 * objective.terms.iter().map(|term| term.1.abs()).sum::<f64>().max(1.0) + 1e-13 * z.abs();
            let (lower, upper) = if objective.sense.sign() > 0.0 { (-NONE, z + error) } else { (z - error, NONE) };
            ObjectiveRange::new(&objective.name, lower, upper)
        };
        let bounds: Vec<ObjectiveRange> = self.model.objectives.iter().zip(&self.z).map(near).collect();
        front.status == Status::Complete && front.pick(&bounds, &Preference::Knee).unwrap().is_some()
    }
}

const SPELLINGS: usize = 7;

#[test]
fn a_plan_that_meets_its_bounds_exactly_stays_on_the_front() {
    let (mut faults, mut spelled) = (Vec::new(), [0; SPELLINGS]);
    for seed in seeds(3000) {
        let random = &mut Rng::with_seed(seed);
        let Some(mut case) = Case::new(random, if seed % 5 == 0 { 3 } else { 2 }) else { continue };
        (0..random.usize(1..=4)).for_each(|_| spelled[case.tighten(random)] += 1);
        let mut settings = Settings::default();
        (settings.threads, settings.presolve) = (Some(1), seed % 3 != 0);
        settings.diagram_memory *= seed % 2;
        if seed % 5 == 1 {
            settings.algorithm = Algorithm::SegmentTest;
        } else if seed % 5 == 2 && case.model.objectives.len() == 2 {
            settings.algorithm = Algorithm::ChordTest;
        }
        let front = nondom_core::solve(&case.model, &Builtin, &settings).unwrap();
        settings.algorithm = Algorithm::Auto;
        let fault = match case.is_on(&front) {
            true => verify(&case.model, &front, &Builtin, &settings, u64::MAX).unwrap().faults().next().cloned(),
            false => Some(format!("{:?} is lost: {:?}, {:?}", case.z, front.status, front.stop_cause)),
        };
        faults.extend(fault.map(|fault| format!("seed {seed}: {fault}\n{}", as_text(&case.model))));
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults[..faults.len().min(5)].join("\n"));
    assert!(seeds(3000).count() == 1 || spelled.iter().all(|&count| count > 500), "{spelled:?}");
}

#[test]
fn a_cent_over_budget_is_refused_in_every_spelling() {
    for seed in seeds(1500) {
        let random = &mut Rng::with_seed(seed);
        let tops = [random.u32(2..=11), random.u32(2..=12)].map(|digits| 10i128.pow(digits));
        let [price, constant] = tops.map(|top| random.i128(2..top));
        let read = |cents: i128| Millionths(10_000 * cents).read();
        for (short, points) in [(0, 2), (1, 1)] {
            let (price, fixed, budget) = (read(price), read(constant), read(price + constant - short));
            let text = match seed % 3 {
                0 => format!("Min\n f: b\n g: - b\nst\n r: {price} b + {fixed} <= {budget}\n"),
                1 => format!("Min\n f: t\n g: - b\nst\n r: t - {price} b = {fixed}\nBounds\n t <= {budget}\n"),
                _ => format!("Min\n f: b\n g: - b\nst\n r: t - {price} b = {fixed}\n s: t <= {budget}\n"),
            };
            let front = solve_with(&crate::lp(&format!("{text}Binaries\n b\nEnd\n")), |_| ());
            assert_eq!((front.status, front.pieces.len()), (Status::Complete, points), "seed {seed}\n{text}");
        }
    }
}

/// Shrinking the large coefficient leaves a small side, with the rounding error of the large one.
#[test]
fn a_budget_of_one_large_price_and_small_ones_is_met_exactly() {
    let model = crate::lp(
        "Min\n f: 67.42 a + 14.74 b + 7.8 c\n g: - 31.52 a - 61.88 b - 34.67 c\n\
         st\n r: 6.47 a + 5.94 b + 19402.88 c + 59.56 x <= 19408.82\nBounds\n x = 0\nBinaries\n a b c\nEnd\n",
    );
    crate::examples::assert_front(&model, "[0,0] [7.8,-34.67] [14.74,-61.88] [22.54,-96.55]");
}

#[test]
fn a_computed_side_is_read_as_meant_beside_a_fixed_variable_and_in_an_equality() {
    let beside_fixed = "Min\n f: x + 5 b\n g: - x - 9 b\nst\n r: 1111.89 c - 14.81 x + 0.01 b <= 2223.7799999713898\n\
                        Bounds\n c = 2\n x <= 1\nBinaries\n b\nEnd\n";
    assert_eq!(solve_with(&crate::lp(beside_fixed), |_| ()).pieces[0].vertices[0].z, [0.0, 0.0]);
    let equality = "Min\n f: b\n g: - b\nst\n r: 5.26 x + 0.01 b = 0.009999990463256836\nBinaries\n b\nEnd\n";
    crate::examples::assert_front(&crate::lp(equality), "[0,0] [1,-1]");
}

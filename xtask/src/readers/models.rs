//! Random models with all that a file can hold, under names that are hard to write.

use fastrand::Rng;
use nondom_core::{Condition, Constraint, Model, Product, Rule, Variable};
use nondom_testkit::random::Recipe;

const NONE: f64 = f64::INFINITY;

/// Separated by blanks. Each is a number, a keyword, a comment or an operator to one reader or another.
const NAMES: &str = "2030_coal 12 1e5 .x e E1 ee e_1 east (a,b) [a] x[1,2] x(1,2) x[1 a-b a+b a*b a/b a|b a:b a<b a^2 \
                     a\\b a,b ;a -x *x *RHS* $x #x 'MARKER' \"x é gen bin end st s.t. bounds free inf Infinity inflow nan \
                     MAX min integer semi sos subject to RHS rhs range bound NAME ENDATA QSECTION Weight constant obj \
                     S1 s2 IF abs PWL and QMATRIX";

/// Each of these is in about a quarter of the models that are not linear, so every pair of them meets.
const EXTRAS: [fn(&mut Model, &mut Rng); 7] =
    [quadratic_objectives, quadratic_rows, ordered_sets, semi_continuous, indicators, only_if, functions];

/// The recipe gives constants, both senses and range rows.
pub fn awkward_model(random: &mut Rng, is_linear: bool) -> Model {
    let mut model = Recipe { unbounded: 0.4, ..Recipe::MIXED }.model(random);
    model.objectives.truncate(random.usize(1..=2));
    for (lower, upper) in [(-NONE, -3.0), (-7.0, -2.0), (0.0, NONE), (-NONE, NONE), (2.0, NONE), (4.0, 4.0), (0.0, 1.0)]
    {
        let column = new_variable(&mut model, lower, upper, random.bool());
        // The others stay unused.
        if random.bool() {
            model.objectives[0].terms.push((column, random.f64() - 0.5));
        }
    }
    model.constraints.push(Constraint::new("unlimited", -NONE, vec![(0, 2.5)], NONE));
    model.constraints.push(Constraint::new("between", -0.25, vec![(0, 1e-5), (1, -3e7)], 12.0));
    model.constraints.push(Constraint::new("empty", -NONE, Vec::new(), 3.0));
    for add in EXTRAS {
        if !is_linear && random.u8(..4) == 0 {
            add(&mut model, random);
        }
    }
    random.shuffle(&mut model.constraints);
    rename(&mut model, random);
    model.normalized()
}

fn rename(model: &mut Model, random: &mut Rng) {
    let long = ["x".repeat(300), "x".repeat(301)];
    let mut names: Vec<&str> = NAMES.split(' ').chain(["", "a b"]).chain(long.iter().map(String::as_str)).collect();
    random.shuffle(&mut names);
    for (variable, name) in model.variables.iter_mut().zip(&names) {
        variable.name = (*name).into();
    }
    random.shuffle(&mut names);
    let objectives = model.objectives.iter_mut().map(|objective| &mut objective.name);
    let rows = model.constraints.iter_mut().map(|row| &mut row.name);
    let generals = model.general_constraints.iter_mut().map(|general| &mut general.name);
    for (own, name) in objectives.chain(rows).chain(generals).zip(&names) {
        *own = (*name).into();
    }
}

fn new_variable(model: &mut Model, lower: f64, upper: f64, integer: bool) -> usize {
    let mut variable = Variable::continuous(format!("extra{}", model.variables.len()), lower, upper);
    variable.integer = integer;
    model.add_variable(variable)
}

/// One of their variables is in no linear term.
fn products(model: &mut Model, random: &mut Rng) -> Vec<Product> {
    let lone = new_variable(model, 0.0, 9.0, false);
    vec![(0, 0, 1.5), (0, 1, random.f64() - 0.5), (1, lone, -1.0), (lone, lone, 1.0)]
}

fn quadratic_objectives(model: &mut Model, random: &mut Rng) {
    let index = random.usize(..model.objectives.len());
    model.objectives[index].products = products(model, random);
}

fn quadratic_rows(model: &mut Model, random: &mut Rng) {
    for (lower, upper) in [(-NONE, 7.0), (-2.0, NONE), (0.0, 0.0), (-3.0, 8.0)] {
        let terms = if random.bool() { vec![(1, 2.0)] } else { Vec::new() };
        let mut row = Constraint::new(format!("curved{}", model.constraints.len()), lower, terms, upper);
        row.products = products(model, random);
        if random.bool() {
            model.constraints.push(row);
        }
    }
}

fn ordered_sets(model: &mut Model, _: &mut Rng) {
    let lone = new_variable(model, 0.0, 5.0, false);
    model.add_general("one", Rule::Sos1(vec![1, lone]));
    model.add_general("two", Rule::Sos2(vec![2, 0, lone, 1]));
}

fn semi_continuous(model: &mut Model, random: &mut Rng) {
    for (lower, upper) in [(2.0, 8.0), (3.0, NONE), (1.0, 1.0), (4.0, 4.0)] {
        let column = new_variable(model, lower, upper, random.bool());
        model.make_semi_continuous(column);
        model.objectives[0].terms.push((column, 2.0));
    }
}

fn indicators(model: &mut Model, random: &mut Rng) {
    for (lower, upper) in [(-NONE, 4.0), (-1.0, NONE), (2.0, 2.0), (-5.0, 6.0)] {
        let switch = new_variable(model, 0.0, 1.0, true);
        let condition = Condition::new(switch, random.bool(), lower, vec![(0, -1.0), (1, 2.5)], upper);
        model.add_general(format!("if{switch}"), Rule::Indicator(condition));
    }
}

fn only_if(model: &mut Model, random: &mut Rng) {
    let switch = new_variable(model, 0.0, 1.0, true);
    let count = new_variable(model, 0.0, 9.0, true);
    model.add_general("only", Rule::OnlyIf(Condition::new(switch, random.bool(), -NONE, vec![(count, 2.0)], 4.0)));
}

fn functions(model: &mut Model, random: &mut Rng) {
    let [a, b, c, d] = [(); 4].map(|()| new_variable(model, -NONE, NONE, false));
    let constant = random.bool().then_some(-2.5);
    model.add_general("most", Rule::Max { result: a, operands: vec![0, 1], constant });
    model.add_general("least", Rule::Min { result: b, operands: vec![1, 2], constant });
    model.add_general("size", Rule::Abs { result: c, argument: 0 });
    let points = vec![(-1.0, 2.0), (0.5, 0.0), (0.5, 1.0), (4.0, -3.0)];
    model.add_general("curve", Rule::Piecewise { result: d, argument: 1, points });
}

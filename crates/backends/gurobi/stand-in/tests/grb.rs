//! The crate `grb` solves on the stand-in, and gets what the `gurobi` backend gets there. Its authors read Gurobi's manual
//! for themselves, so a misreading that the backend and the stand-in share would show.

use grb::prelude::*;
use grb::{INFINITY, SOSType};
use nondom_core::oracle::{Backend, Bounds, Oracle, Request, Verdict};
use nondom_core::{Constraint, Rule, Variable};
use nondom_gurobi::Session;
// The stand-in's entry points take the place of Gurobi's library.
use nondom_gurobi_stand_in as _;

const COSTS: [f64; 4] = [-5.0, -4.0, -3.0, 1.0];

/// Coefficients, and the lower and upper side.
const ROWS: [([f64; 4], f64, f64); 3] = [
    ([6.0, 4.0, 2.0, 0.0], f64::NEG_INFINITY, 25.0),
    ([1.0, -2.0, 0.0, 0.0], -6.0, f64::INFINITY),
    ([0.0, 0.0, 2.0, -1.0], 1.0, 1.0),
];

/// The first two columns are integers, unless the program is relaxed.
const UPPER: [f64; 4] = [10.0, 10.0, 1.75, f64::INFINITY];

struct Theirs {
    model: Model,
    columns: Vec<Var>,
    rows: Vec<Constr>,
}

fn theirs(kind: VarType, has_set: bool) -> Theirs {
    let mut environment = Env::empty().unwrap();
    environment.set(param::OutputFlag, 0).unwrap();
    let mut model = Model::with_env("grb", environment.start().unwrap()).unwrap();
    let kinds = [kind, kind, Continuous, Continuous];
    let columns: Vec<Var> =
        (0..4).map(|j| model.add_var("", kinds[j], COSTS[j], 0.0, UPPER[j].min(INFINITY), []).unwrap()).collect();
    let sum = |row: usize| ROWS[row].0.iter().zip(&columns).map(|(&value, &column)| value * column).grb_sum();
    let [first, second, third] = [0, 1, 2].map(sum);
    #[allow(clippy::useless_conversion, reason = "it is in the macro")]
    let rows = [c!(first <= ROWS[0].2), c!(second >= ROWS[1].1), c!(third == ROWS[2].1)];
    let rows = rows.into_iter().map(|row| model.add_constr("", row).unwrap()).collect();
    if has_set {
        model.add_sos([(columns[0], 1.0), (columns[1], 2.0)], SOSType::Ty1).unwrap();
    }
    model.update().unwrap();
    Theirs { model, columns, rows }
}

fn ours(has_set: bool) -> Box<dyn Oracle> {
    let mut model = nondom_core::Model::default();
    for (j, upper) in UPPER.into_iter().enumerate() {
        model.add_variable(if j < 2 {
            Variable::integer("", 0.0, upper)
        } else {
            Variable::continuous("", 0.0, upper)
        });
    }
    for (coefficients, lower, upper) in ROWS {
        let terms = coefficients.into_iter().enumerate().filter(|term| term.1 != 0.0);
        model.constraints.push(Constraint::new("", lower, terms.collect(), upper));
    }
    if has_set {
        model.add_general("", Rule::Sos1(vec![0, 1]));
    }
    let mut oracle = Session::with_library(nondom_testkit::gurobi_stand_in()).load(&model, &[]).unwrap();
    oracle.set_objective(&COSTS).unwrap();
    oracle
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_close, "{found:?} is not {expected:?}");
}

/// Both give this solution of the mixed-integer program.
#[track_caller]
fn assert_optimum(theirs: &mut Theirs, ours: &mut dyn Oracle, expected: [f64; 4]) {
    let value: f64 = COSTS.iter().zip(expected).map(|(cost, value)| cost * value).sum();
    theirs.model.optimize().unwrap();
    assert_eq!((theirs.model.status().unwrap(), theirs.model.get_attr(attr::IsMIP).unwrap()), (Status::Optimal, 1));
    theirs.model.set_param(param::SolutionNumber, 0).unwrap();
    assert_close(&theirs.model.get_obj_attr_batch(attr::Xn, theirs.columns.clone()).unwrap(), &expected);
    let answer = ours.solve(&Request::default()).unwrap();
    assert_eq!(answer.verdict, Verdict::Optimal);
    assert_close(&answer.values, &expected);
    assert_close(&[theirs.model.get_attr(attr::ObjBound).unwrap(), answer.bound], &[value; 2]);
}

#[test]
fn a_mixed_integer_program_has_the_same_optimum_through_each_change() {
    let (mut theirs, mut ours) = (theirs(Integer, false), ours(false));
    assert_optimum(&mut theirs, &mut *ours, [2.0, 3.0, 0.5, 0.0]);

    theirs.model.set_obj_attr_batch(attr::RHS, [(theirs.rows[0], 13.75)]).unwrap();
    ours.set_row_bounds(&[Bounds { index: 0, lower: f64::NEG_INFINITY, upper: 13.75 }]).unwrap();
    assert_optimum(&mut theirs, &mut *ours, [0.0, 3.0, 0.875, 0.75]);

    theirs.model.remove(theirs.rows[2]).unwrap();
    ours.truncate_rows(2).unwrap();
    assert_optimum(&mut theirs, &mut *ours, [0.0, 3.0, 0.875, 0.0]);

    theirs.model.set_obj_attr_batch(attr::LB, [(theirs.columns[0], 3.0)]).unwrap();
    ours.set_column_bounds(&[Bounds { index: 0, lower: 3.0, upper: UPPER[0] }]).unwrap();
    theirs.model.optimize().unwrap();
    assert_eq!(theirs.model.status().unwrap(), Status::Infeasible);
    assert_eq!(ours.solve(&Request::default()).unwrap().verdict, Verdict::Infeasible);
}

#[test]
fn an_ordered_set_has_the_same_effect() {
    assert_optimum(&mut theirs(Integer, true), &mut *ours(true), [4.0, 0.0, 0.5, 0.0]);
}

#[test]
fn a_linear_program_has_the_same_duals() {
    let Theirs { mut model, columns, rows } = theirs(Continuous, false);
    model.optimize().unwrap();
    let mut relaxed = Request::default();
    relaxed.relaxed = true;
    let answer = ours(false).solve(&relaxed).unwrap();
    assert_close(&model.get_obj_attr_batch(attr::X, columns).unwrap(), &answer.values);
    assert_close(&[model.get_attr(attr::ObjVal).unwrap(), answer.bound], &[-24.0; 2]);
    assert_close(&model.get_obj_attr_batch(attr::Pi, rows).unwrap(), &[-0.875, 0.25, -0.625]);
    assert_close(&answer.duals, &[-0.875, 0.25, -0.625]);
}

/// The stand-in refuses a name that it does not know, or a value of another type. `grb` has both from Gurobi's manual.
#[test]
fn each_parameter_that_the_backend_sets_has_its_name_and_type() {
    use param::*;
    let mut model = theirs(Integer, false).model;
    for integer in [OutputFlag, LogToConsole, Threads, Presolve, NumericFocus, SolutionNumber] {
        model.set_param(integer, 0).unwrap();
    }
    for number in [Cutoff, MIPGap, MIPGapAbs, IntFeasTol, FeasibilityTol, OptimalityTol, BarQCPConvTol, NodeLimit] {
        model.set_param(number, 1e-7).unwrap();
    }
    model.set_param(LogFile, String::new()).unwrap();
    assert!(matches!(model.set_param(Seed, 1), Err(grb::Error::FromAPI(_, 10007))));
}

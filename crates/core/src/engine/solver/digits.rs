//! Binary digits for the integers, so that one linear row, a *no-good cut*, can exclude one assignment.

use std::ops::Range;

use nondom_simplex::{Lp, Outcome};

use crate::engine::{Abort, Run};
use crate::instance::Assignment;
use crate::model::{Constraint, Model, Variable};
use crate::oracle::Budget;

/// An integer with more values than this is first bounded by linear programs.
const WIDE: f64 = 1024.0;

/// With more, a slip of 1e-9 in the highest digit would be a tenth of a step.
const WIDEST: f64 = 1e8;

/// A bound from a linear program may be off by this share of its size.
const BOUND_MARGIN: f64 = 1e-6;

/// For each integer, its least value and the columns of its digits. An integer with two values is its own digit.
pub(super) struct Digits(Vec<(f64, Range<usize>)>);

impl Digits {
    /// Adds the digits to a program. Only solutions whose objectives are at most `nadir` need to have any.
    pub fn add_to(program: &mut Model, run: &Run<'_>, nadir: [f64; 2], budget: &Budget) -> Result<Self, Abort> {
        let mut relaxation = None;
        let mut digits = Vec::new();
        for &column in &run.instance.integers {
            let Variable { mut lower, mut upper, .. } = program.variables[column];
            if upper - lower > WIDE {
                let lp = relaxation.get_or_insert_with(|| relaxation_under(run, nadir, budget));
                lower = lower.max(least(lp, run, column, 1.0)?);
                upper = upper.min(-least(lp, run, column, -1.0)?);
            }
            if upper - lower > WIDEST {
                return Err(Abort::Unsupported(format!(
                    "{} excludes integer solutions one at a time, so it needs bounds on `{}`, at most {WIDEST:e} apart; \
                     auto, sweep, chord-test, segment-test and triangle need none",
                    run.settings.algorithm, run.instance.program.variables[column].name
                )));
            }
            program.variables[column].lower = lower;
            program.variables[column].upper = upper;
            let first = program.variables.len();
            let columns = match (upper - lower) as u32 {
                0 => 0..0,
                1 => column..column + 1,
                width => first..first + width.ilog2() as usize + 1,
            };
            if columns.len() > 1 {
                program.variables.resize(columns.end, Variable::binary(""));
                let terms = (0..).zip(columns.clone()).map(|(power, digit)| (digit, -2f64.powi(power)));
                program.constraints.push(Constraint::new("", lower, terms.chain([(column, 1.0)]).collect(), lower));
            }
            digits.push((lower, columns));
        }
        Ok(Self(digits))
    }

    /// The column of each digit, its value in an assignment, and whether that is its higher one.
    pub fn of(&self, assignment: &Assignment) -> impl Iterator<Item = (usize, f64, bool)> {
        self.0.iter().zip(&assignment.values).flat_map(|((lower, columns), &value)| {
            columns.clone().enumerate().map(move |(power, column)| {
                let is_high = (value - lower) as u32 >> power & 1 == 1;
                (column, if columns.len() == 1 { value } else { f64::from(is_high) }, is_high)
            })
        })
    }

    /// The row that makes some digit differ from an assignment's, unless the column `escape` is 1.
    pub fn no_good(&self, assignment: &Assignment, escape: usize) -> Constraint {
        let mut row = Constraint::new("", f64::NEG_INFINITY, vec![(escape, -1.0)], -1.0);
        for (column, value, is_high) in self.of(assignment) {
            let sign = if is_high { 1.0 } else { -1.0 };
            row.terms.push((column, sign));
            row.upper += sign * value;
        }
        row
    }
}

fn relaxation_under(run: &Run<'_>, nadir: [f64; 2], budget: &Budget) -> Lp {
    let mut problem = run.instance.problem(0);
    for (objective, cap) in run.instance.objectives.iter().zip(nadir) {
        problem.add_row(f64::NEG_INFINITY, &objective.terms, cap);
    }
    Lp::new(&problem, budget.stop_check())
}

/// The least whole value of `sign` times a column.
fn least(lp: &mut Lp, run: &Run<'_>, column: usize, sign: f64) -> Result<f64, Abort> {
    lp.set_costs(&run.instance.dense([(column, sign)].into_iter()));
    Ok(match lp.solve()? {
        Outcome::Optimal => (lp.objective() - BOUND_MARGIN * (1.0 + lp.objective().abs())).ceil(),
        Outcome::Infeasible | Outcome::Unbounded => f64::NEG_INFINITY,
    })
}

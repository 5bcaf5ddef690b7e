//! An integer model as the direct methods take it: a list of yes-or-no *items*, with whole numbers for all data.

use nondom_simplex::{IntegerRow, RowInSteps};

use crate::bounds::discrete::Cells;
use crate::engine::Run;
use crate::instance::ScaledObjective;
use crate::model::{Constraint, Variable};
use crate::numerics::ROUNDING;

/// No sum of costs or coefficients spans more whole numbers than this, so that two of them still add up.
const WIDEST: f64 = (1u64 << 58) as f64;

/// Beyond this, doubles skip integers.
const LARGEST_VALUE: f64 = (1u64 << 52) as f64;

/// Taking it raises a column by an amount. The amounts of a column are 1, 2, 4 and so on, and a remainder.
#[derive(Clone)]
pub(super) struct Item {
    pub column: usize,
    pub amount: i64,
    pub costs: Vec<i64>,
    /// Rising rows, with its coefficients.
    pub terms: Vec<(usize, i64)>,
}

/// The sum over the items taken is at most the limit, or equals it. A range is two of these.
#[derive(Clone)]
pub(super) struct Row {
    /// Its place among the model's.
    pub constraint: usize,
    pub limit: i64,
    pub is_equality: bool,
    /// The least and the greatest sum that items could give.
    pub reach: (i64, i64),
}

#[derive(Clone)]
pub(super) struct BinaryProgram {
    pub items: Vec<Item>,
    pub rows: Vec<Row>,
    /// No wanted point has a greater sum of costs than these.
    pub caps: Vec<i64>,
    /// The value of each column when no item is taken.
    pub lowest: Vec<f64>,
}

impl BinaryProgram {
    /// For as many objectives as there are ranges. The error says why the model does not fit.
    pub fn new(run: &Run<'_>, ranges: &[(f64, f64)]) -> Result<Self, String> {
        let variables = &run.program.variables;
        let name = |column: usize| &run.instance.program.variables[column].name;
        let rows = &run.instance.program.constraints;
        let in_rows = rows.iter().flat_map(|row| &row.terms);
        let in_objectives = run.instance.objectives.iter().flat_map(|own| &own.terms);
        let mut is_used = vec![false; variables.len()];
        for &(column, _) in in_objectives.chain(in_rows) {
            if !variables[column].integer {
                return Err(format!("needs integer variables, and `{}` is continuous", name(column)));
            }
            is_used[column] = true;
        }
        let mut program = Self {
            items: Vec::new(),
            rows: Vec::new(),
            caps: Vec::new(),
            lowest: variables.iter().map(|own| 0f64.max(own.lower).min(own.upper)).collect(),
        };
        let mut items_of = vec![0..0; variables.len()];
        for (column, variable) in variables.iter().enumerate().filter(|&(column, _)| is_used[column]) {
            if largest_size(variable) > LARGEST_VALUE {
                return Err(format!(
                    "needs bounded integers, and no bound on `{}` follows from the rows",
                    name(column)
                ));
            }
            program.lowest[column] = variable.lower + 0.0;
            let first = program.items.len();
            let item = |amount| Item { column, amount, costs: Vec::new(), terms: Vec::new() };
            program.items.extend(amounts((variable.upper - variable.lower) as i64).into_iter().map(item));
            items_of[column] = first..program.items.len();
        }
        for (objective, range) in run.instance.objectives.iter().zip(ranges) {
            program.add_objective(objective, range.1, Cells::of(objective, run.settings.tolerance).step)?;
        }
        for (constraint, row) in rows.iter().enumerate() {
            let (lower, terms, upper) = in_whole_numbers(row, variables);
            let at_lowest: i128 =
                terms.iter().map(|&(column, own)| i128::from(own) * variables[column].lower as i128).sum();
            let terms: Vec<(usize, i64)> = (terms.iter())
                .flat_map(|&(column, coefficient)| items_of[column].clone().map(move |item| (item, coefficient)))
                .map(|(item, coefficient)| (item, coefficient * program.items[item].amount))
                .collect();
            let [lower, upper] = [lower, upper].map(|side| within_reach(side.saturating_sub(at_lowest)));
            if lower == upper {
                program.add_row(constraint, &terms, 1, upper, true);
            } else {
                program.add_row(constraint, &terms, 1, upper, false);
                program.add_row(constraint, &terms, -1, -lower, false);
            }
        }
        Ok(program)
    }

    fn add_objective(&mut self, objective: &ScaledObjective, greatest: f64, step: f64) -> Result<(), String> {
        let span: f64 = self.items.iter().map(|item| (objective.costs[item.column] * item.amount as f64).abs()).sum();
        let unit = objective.step.filter(|step| span / step <= WIDEST).unwrap_or_else(|| finest_unit(span));
        if unit > step {
            return Err("counts in 64 bits, and an objective's values span more".into());
        }
        for item in &mut self.items {
            item.costs.push((objective.costs[item.column] / unit).round() as i64 * item.amount);
        }
        // The result is held against the range again, so the cap may be generous.
        let at_lowest = objective.terms.iter().map(|&(column, cost)| cost * self.lowest[column]);
        let error = 1e-6 * (span + at_lowest.clone().map(f64::abs).sum::<f64>());
        self.caps.push(within_reach(((greatest - at_lowest.sum::<f64>() + error) / unit).ceil() as i128));
        Ok(())
    }

    fn add_row(&mut self, constraint: usize, terms: &[(usize, i64)], sign: i64, limit: i64, is_equality: bool) {
        let reach = reach_of(terms.iter().map(|term| sign * term.1));
        if reach.1 <= limit && (!is_equality || reach.0 == limit) {
            return;
        }
        for &(item, coefficient) in terms {
            self.items[item].terms.push((self.rows.len(), sign * coefficient));
        }
        self.rows.push(Row { constraint, limit, is_equality, reach });
    }

    /// The value of every column when just these items are taken.
    pub fn values_with(&self, taken: impl Iterator<Item = usize>) -> Vec<f64> {
        let mut values = self.lowest.clone();
        taken.map(|item| &self.items[item]).for_each(|item| values[item.column] += item.amount as f64);
        values
    }

    pub fn reach_of_objective(&self, objective: usize) -> (i64, i64) {
        reach_of(self.items.iter().map(|item| item.costs[objective]))
    }

    /// Whether a row shows by itself that there is no solution.
    pub fn has_impossible_row(&self) -> bool {
        self.rows.iter().any(|row| row.limit < row.reach.0 || (row.is_equality && row.limit > row.reach.1))
    }

    /// The most by which two sums of one row or objective can differ.
    pub fn widest_span(&self) -> i64 {
        let objectives = (0..self.caps.len()).map(|objective| self.reach_of_objective(objective));
        self.rows.iter().map(|row| row.reach).chain(objectives).map(|reach| reach.1 - reach.0).max().unwrap_or(0)
    }
}

fn reach_of(values: impl Iterator<Item = i64>) -> (i64, i64) {
    values.fold((0, 0), |(least, greatest), value| (least + value.min(0), greatest + value.max(0)))
}

/// A side that is far beyond every sum is as good as one that is just beyond.
fn within_reach(side: i128) -> i64 {
    let farthest = 4 * WIDEST as i128;
    side.clamp(-farthest, farthest) as i64
}

fn largest_size(variable: &Variable) -> f64 {
    variable.lower.abs().max(variable.upper.abs())
}

/// Their sums are just the numbers from 0 to `width`.
fn amounts(mut width: i64) -> Vec<i64> {
    let mut amounts = Vec::new();
    while width > 0 {
        let amount = width.min(1 << amounts.len());
        amounts.push(amount);
        width -= amount;
    }
    amounts
}

fn finest_unit(span: f64) -> f64 {
    (span.max(f64::MIN_POSITIVE.sqrt()) / WIDEST).log2().ceil().exp2()
}

/// The row's sides and terms, in its own steps. One without a step is rounded, and widened by more than that changes it and
/// more than the check of a solution allows. So no solution is lost, and that check finds any that is not one.
fn in_whole_numbers(row: &Constraint, variables: &[Variable]) -> RowInSteps {
    let size = |column: usize| 2.0 * largest_size(&variables[column]).max(1.0);
    if let Some((lower, terms, upper)) = IntegerRow::new(row.lower, &row.terms, row.upper).into_steps()
        && terms.iter().map(|&(column, steps)| steps.abs() as f64 * size(column)).sum::<f64>() <= WIDEST
    {
        return (lower, terms, upper);
    }
    let span: f64 = row.terms.iter().map(|&(column, value)| value.abs() * size(column)).sum();
    let unit = finest_unit(span);
    let rounding: f64 = row.terms.iter().map(|term| unit * size(term.0)).sum();
    let slack = ROUNDING * if row.terms.is_empty() { 1.0 } else { span } + rounding;
    let terms = row.terms.iter().map(|&(column, value)| (column, (value / unit).round() as i64)).collect();
    (((row.lower - slack) / unit).ceil() as i128, terms, ((row.upper + slack) / unit).floor() as i128)
}

//! The case of each general constraint that one solution is in, as rows.

use crate::front::Solution;
use crate::model::{Condition, Constraint, Model, Rule};

const NONE: f64 = f64::INFINITY;

/// Rows that the solution meets, and that imply the model's general constraints while the integers keep their values.
pub(crate) fn rows_of_cases(model: &Model, solution: &Solution) -> Vec<Constraint> {
    let mut cases = Cases { solution, rows: Vec::new() };
    model.general_constraints.iter().for_each(|general| cases.add(&general.rule));
    cases.rows
}

struct Cases<'a> {
    solution: &'a Solution,
    rows: Vec<Constraint>,
}

impl Cases<'_> {
    fn add(&mut self, rule: &Rule) {
        let solution = self.solution;
        match *rule {
            Rule::Sos1(ref members) => self.add_set(members, 1),
            Rule::Sos2(ref members) => self.add_set(members, 2),
            Rule::SemiContinuous { variable, lower, upper } => {
                let value = solution.value(variable);
                let is_off = value.abs() < (lower - value).max(value - upper);
                let (lower, upper) = if is_off { (0.0, 0.0) } else { (lower, upper) };
                self.row(lower, &[(variable, 1.0)], upper);
            }
            Rule::Indicator(Condition { switch, value, ref terms, lower, upper }) => {
                if (solution.value(switch) > 0.5) == value {
                    self.row(lower, terms, upper);
                }
            }
            // Its sum is whole, so it has only integers.
            Rule::OnlyIf(_) => {}
            Rule::Max { result, ref operands, constant } => self.add_greatest(result, operands, constant, 1.0),
            Rule::Min { result, ref operands, constant } => self.add_greatest(result, operands, constant, -1.0),
            Rule::Abs { result, argument } => {
                let sign = 1f64.copysign(solution.value(argument));
                self.row(0.0, &[(result, 1.0), (argument, -sign)], 0.0);
                self.row(0.0, &[(argument, sign)], NONE);
            }
            Rule::Piecewise { result, argument, ref points } => self.add_piece(result, argument, points),
        }
    }

    fn row(&mut self, lower: f64, terms: &[(usize, f64)], upper: f64) {
        self.rows.push(Constraint::new("", lower, terms.into(), upper));
    }

    /// All but so many neighbours stay at 0.
    fn add_set(&mut self, members: &[usize], width: usize) {
        let size = |window: &[usize]| window.iter().map(|&member| self.solution.value(member).abs()).sum::<f64>();
        let Some(free) = members.windows(width).max_by(|a, b| size(a).total_cmp(&size(b))) else { return };
        for &member in members.iter().filter(|member| !free.contains(member)) {
            self.row(0.0, &[(member, 1.0)], 0.0);
        }
    }

    /// `sign` is -1 for the least.
    fn add_greatest(&mut self, result: usize, operands: &[usize], constant: Option<f64>, sign: f64) {
        let with_operand =
            |&operand: &usize| (vec![(result, sign), (operand, -sign)], 0.0, self.solution.value(operand));
        let with_constant = |constant: f64| (vec![(result, sign)], sign * constant, constant);
        let mut rows: Vec<_> = operands.iter().map(with_operand).chain(constant.map(with_constant)).collect();
        rows.sort_by(|a, b| (sign * b.2).total_cmp(&(sign * a.2)));
        for (place, (terms, side, _)) in rows.into_iter().enumerate() {
            self.row(side, &terms, if place == 0 { side } else { NONE });
        }
    }

    fn add_piece(&mut self, result: usize, argument: usize, points: &[(f64, f64)]) {
        let (x, y) = (self.solution.value(argument), self.solution.value(result));
        let lines = points.windows(2).enumerate().filter(|(_, pair)| pair[0].0 < pair[1].0).map(|(index, pair)| {
            let slope = (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0);
            let from = if index == 0 { -NONE } else { pair[0].0 };
            let to = if index + 2 == points.len() { NONE } else { pair[1].0 };
            (from, to, slope, pair[0].1 - slope * pair[0].0)
        });
        // The end of a jump may be on no line.
        let ends = points.iter().map(|point| (point.0, point.0, 0.0, point.1));
        let miss = |&(from, to, slope, level): &(f64, f64, f64, f64)| {
            let beyond = (from - x).max(x - to).max(0.0);
            let noise = crate::numerics::DATA * (x.abs() + y.abs() + 1.0);
            (beyond + (y - slope * x - level).abs()).max(noise)
        };
        if let Some((from, to, slope, level)) = lines.chain(ends).min_by(|a, b| miss(a).total_cmp(&miss(b))) {
            self.row(from, &[(argument, 1.0)], to);
            self.row(level, &[(result, 1.0), (argument, -slope)], level);
        }
    }
}

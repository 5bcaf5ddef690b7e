//! An oracle whose no-good cuts exclude a list of assignments.
//!
//! An *escape* binary lifts the cuts at a price, which is the third objective. So a known solution is always a start,
//! and "infeasible" is never the right answer, and never has to be believed.

use std::sync::Arc;

use super::Query;
use super::checked::CheckedOracle;
use super::digits::Digits;
use crate::engine::{Abort, Run};
use crate::instance::{Assignment, Point, Tolerances};
use crate::model::{Constraint, Variable};
use crate::numerics::RANGE_MARGIN;
use crate::oracle::{Answer, Budget, Verdict};

pub(super) struct ExcludingOracle<'a> {
    pub run: &'a Run<'a>,
    pub tolerances: Tolerances,
    pub milp: CheckedOracle<'a>,
    digits: Digits,
    /// The program's last column.
    pub escape: usize,
    /// The two ends of the front.
    ends: [Arc<Point>; 2],
}

impl<'a> ExcludingOracle<'a> {
    /// An escape adds `price` to the third objective.
    pub fn load(
        run: &'a Run<'a>,
        (ends, tolerances): (&[Arc<Point>; 2], Tolerances),
        price: f64,
        budget: &Budget,
    ) -> Result<Self, Abort> {
        let mut program = run.program.clone();
        let nadir = [0, 1].map(|k| ends[1 - k].z[k] + RANGE_MARGIN * tolerances.range[k]);
        let digits = Digits::add_to(&mut program, run, nadir, budget)?;
        let escape = program.add_variable(Variable::binary(""));
        let objectives = run.instance.objectives.iter().map(|objective| objective.terms.clone());
        let milp = CheckedOracle::load(run, program, objectives.chain([vec![(escape, price)]]).collect())?;
        Ok(Self { run, tolerances, milp, digits, escape, ends: ends.clone() })
    }

    /// An optimum that nothing known contradicts. It meets one more row, if there is one.
    pub fn solve(
        &mut self,
        query: &Query,
        start: &[f64],
        excluded: &[Arc<Assignment>],
        row: Option<Constraint>,
    ) -> Result<Answer, Abort> {
        let (instance, escape) = (self.run.instance, self.escape);
        let no_goods = excluded.iter().map(|assignment| self.digits.no_good(assignment, escape));
        self.milp.set_cuts(no_goods.chain(row).collect())?;
        let answer = self.milp.verified(query, Some(start), |values| {
            instance.is_plausible(values)
                && (values[escape] > 0.5 || !excluded.contains(&Assignment::rounded(instance, values)))
        })?;
        if answer.verdict == Verdict::Stopped { Err(Abort::Stopped) } else { Ok(answer) }
    }

    pub fn escapes(&self, values: &[f64]) -> bool {
        values[self.escape] > 0.5
    }

    pub fn start(&self, point: &Point, escapes: bool) -> Vec<f64> {
        let mut values = self.run.instance.dense(point.nonzeros());
        values.resize(self.escape + 1, f64::from(escapes));
        self.digits.of(&point.assignment).for_each(|(column, value, _)| values[column] = value);
        values
    }

    /// Asks a closing question, whose answer is known.
    pub fn confirm(&mut self) -> Result<(), Abort> {
        let start = self.start(&self.ends[1], false);
        let middle = f64::midpoint(self.ends[0].z[0], self.ends[1].z[0]);
        self.milp.confirm(&start, 0, middle, |values| self.run.instance.is_plausible(values))
    }
}

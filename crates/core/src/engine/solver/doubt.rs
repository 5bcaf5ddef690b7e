//! Which answers to believe.

use super::Query;
use super::checked::{CheckedOracle, Source, size, sum};
use crate::engine::Abort;
use crate::model::Model;
use crate::numerics::{OPTIMALITY, PLAUSIBLE, ROUNDING, has_finite_end};
use crate::oracle::{Answer, Request, Verdict};

impl CheckedOracle<'_> {
    /// An answer that nothing known contradicts, or a stop. A backend that is not trusted must deny an optimum twice.
    ///
    /// `start` is feasible. `is_feasible` judges an answer's values by the model.
    pub fn verified(
        &mut self,
        query: &Query,
        start: Option<&[f64]>,
        is_feasible: impl Fn(&[f64]) -> bool,
    ) -> Result<Answer, Abort> {
        let known = start.map(|start| self.at_most(query, start));
        let first = self.solve(query, Request { start, ..Request::default() }, Source::Usual)?;
        let is_decisive =
            matches!(first.verdict, Verdict::Optimal | Verdict::Stopped) && !self.is_repeat(query, &first);
        let answer = match self.doubt(query, known, &first, &is_feasible) {
            None if is_decisive || self.capabilities.is_trusted || self.is_confirmed => first,
            None => self.confirmed(query, start, first, is_feasible)?,
            Some(doubt) => self.replaced(query, start, doubt, is_feasible)?,
        };
        self.last = Some((query.clone(), answer.values.clone()));
        Ok(answer)
    }

    /// A solver that has not taken in the changes gives its last solution again.
    /// That is beyond doubt only for the same sum in a smaller box.
    fn is_repeat(&self, query: &Query, answer: &Answer) -> bool {
        self.last.as_ref().is_some_and(|(last, values)| {
            let has_grown = last.ranges.iter().zip(&query.ranges).any(|(old, new)| new.1 > old.1);
            *values == answer.values && (last.weights != query.weights || last.planes != query.planes || has_grown)
        })
    }

    /// Asks again about an answer that nothing contradicts. An optimum stands if a fresh solve finds nothing better.
    fn confirmed(
        &mut self,
        query: &Query,
        start: Option<&[f64]>,
        first: Answer,
        is_feasible: impl Fn(&[f64]) -> bool,
    ) -> Result<Answer, Abort> {
        let second = self.solve(query, Request::default(), Source::Cautious)?;
        let is_same = [first.verdict, second.verdict] == [Verdict::Optimal; 2]
            && (self.value(query, &first.values) - self.value(query, &second.values)).abs()
                <= ROUNDING / OPTIMALITY * self.slack(query, &first.values);
        if is_same {
            return Ok(first);
        }
        if let Some(doubt) = self.doubt(query, start.map(|start| self.at_most(query, start)), &second, &is_feasible) {
            return self.replaced(query, start, doubt, is_feasible);
        }
        if first.verdict != Verdict::Optimal && second.verdict == Verdict::Optimal {
            self.correct("it called a program infeasible, and then solved it");
        }
        Ok(second)
    }

    /// Replaces a wrong answer: by the backend's with safer settings, or else by the kernel's.
    fn replaced(
        &mut self,
        query: &Query,
        start: Option<&[f64]>,
        mut doubt: &'static str,
        is_feasible: impl Fn(&[f64]) -> bool,
    ) -> Result<Answer, Abort> {
        let known = start.map(|start| self.at_most(query, start));
        if self.oracles.kernel.is_some() && !self.capabilities.is_trusted {
            self.correct(doubt);
        }
        for &source in &self.sources()[1..] {
            let request = Request { start: start.filter(|_| source == Source::Kernel), ..Request::default() };
            let answer = self.solve(query, request, source)?;
            match self.doubt(query, known, &answer, &is_feasible) {
                Some(cause) => doubt = cause,
                None => return Ok(answer),
            }
        }
        Err(self.contradiction(doubt))
    }

    /// What a known solution's sum is at most, whatever large terms cancel in it.
    fn at_most(&self, query: &Query, values: &[f64]) -> f64 {
        self.value(query, values) + ROUNDING / OPTIMALITY * self.slack(query, values)
    }

    fn doubt(
        &self,
        query: &Query,
        known: Option<f64>,
        answer: &Answer,
        is_feasible: impl Fn(&[f64]) -> bool,
    ) -> Option<&'static str> {
        let values = &answer.values;
        match answer.verdict {
            Verdict::Unsure => Some("it gave up on the numbers"),
            // The program is bounded, so the two mean the same.
            Verdict::Infeasible | Verdict::UnboundedIfFeasible => {
                known.map(|_| "it called a program with a known solution infeasible")
            }
            Verdict::Stopped => None,
            Verdict::Optimal if !is_feasible(values) || !self.meets_own_rows(query, values) => {
                Some("its solution is not feasible")
            }
            Verdict::Optimal
                if known.is_some_and(|known| self.value(query, values) > known + self.slack(query, values)) =>
            {
                Some("its optimum is worse than a known solution")
            }
            Verdict::Optimal => (!self.meets_its_bound(query, answer))
                .then_some("its optimum differs from its bound, as when a gap is set"),
        }
    }

    /// Whether raw values are about in the box, and about meet the cuts.
    fn meets_own_rows(&self, query: &Query, values: &[f64]) -> bool {
        let objectives = self.objectives.iter().zip(&query.ranges).map(|(terms, range)| (terms, range.1));
        let mut rows = objectives.chain(self.cuts.iter().map(|cut| (&cut.terms, cut.upper)));
        rows.all(|(terms, upper)| sum(terms, values) <= upper + PLAUSIBLE * size(terms, values))
    }

    pub fn meets_its_bound(&self, query: &Query, answer: &Answer) -> bool {
        (answer.bound - self.value(query, &answer.values)).abs() <= self.slack(query, &answer.values)
    }

    /// Whether the duals bear out the optimum of a linear program with no box: each price must be on a bound that is met.
    pub fn has_fitting_duals(&self, program: &Model, query: &Query, answer: &Answer) -> bool {
        if !query.planes.is_empty() || has_finite_end(&query.ranges) {
            return true;
        }
        let waste = |price: f64, value: f64, lower: f64, upper: f64| {
            price.abs() * if price > 0.0 { value - lower } else { upper - value }.min(1.0 + value.abs())
        };
        let mut reduced = self.combine(&query.weights);
        let mut gap = 0.0;
        let prices = answer.duals.iter().map(|dual| dual / query.scale());
        for (row, price) in program.constraints.iter().zip(prices).filter(|&(_, price)| price != 0.0) {
            row.terms.iter().for_each(|&(column, value)| reduced[column] -= price * value);
            gap += waste(price, sum(&row.terms, &answer.values), row.lower, row.upper);
        }
        let columns = program.variables.iter().zip(reduced).zip(&answer.values);
        gap +=
            columns.map(|((variable, price), &value)| waste(price, value, variable.lower, variable.upper)).sum::<f64>();
        gap <= PLAUSIBLE / OPTIMALITY * self.slack(query, &answer.values)
    }

    /// Asks an easy question whose answer is known: from a start, to get an objective down to `x`.
    /// An oracle that has gone wrong for good, and has been agreeing with every start, fails it.
    pub fn confirm(
        &mut self,
        start: &[f64],
        objective: usize,
        x: f64,
        is_feasible: impl Fn(&[f64]) -> bool,
    ) -> Result<(), Abort> {
        let mut query = Query::only(objective, self.objectives.len());
        query.ranges[objective].0 = x;
        self.set_cuts(Vec::new())?;
        // A second try, with no start, would let such an oracle off.
        self.last = None;
        let was_believed = !self.run.trust.is_doubtful();
        let answer = self.verified(&query, Some(start), is_feasible)?;
        if answer.verdict == Verdict::Stopped {
            return Err(Abort::Stopped);
        }
        // A corrected answer would hide that those before it, which nothing checked, may be wrong too.
        if was_believed && self.run.trust.is_doubtful() {
            return Err(self.missed_a_known_solution());
        }
        let is_right = self.value(&query, &answer.values) <= x + self.slack(&query, &answer.values);
        if is_right { Ok(()) } else { Err(self.missed_a_known_solution()) }
    }

    pub fn missed_a_known_solution(&self) -> Abort {
        Abort::numerical(format!("{} called a solution optimal, though a better one is known", self.run.backend.name()))
    }
}

//! Where the numbers are doubtful, no answer rests on the backend's first word.
//!
//! The kernel solves the same program, from the backend's solution. If it does not finish in about the backend's time,
//! the backend is asked again with its safest settings. A program on which they disagree is solved to the end.

use std::time::Duration;

use super::checked::{CheckedOracle, Posed};
use crate::engine::Abort;
use crate::instance::Conditioning;
use crate::oracle::{Answer, Oracle, Request, Verdict};

/// The kernel gets at least this long, until it has run out of time so often.
const LEAST_ALLOWANCE: Duration = Duration::from_millis(500);
const MOST_TIMEOUTS: usize = 3;

impl CheckedOracle<'_> {
    /// The answer that stands, after the backend took `seconds` for its own.
    pub(super) fn second_opinion(&mut self, posed: &Posed<'_>, first: Answer, seconds: f64) -> Result<Answer, Abort> {
        let taken = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        let allowance = if self.kernel_timeouts < MOST_TIMEOUTS { taken.max(LEAST_ALLOWANCE) } else { taken };
        let start = Some(&first.values[..]).filter(|values| !values.is_empty()).or(posed.request.start);
        let limits = if self.needs_kernel { self.budget.limits.clone() } else { self.budget.limits.within(allowance) };
        let briefly = Request { start, limits, ..posed.request.clone() };
        let own = self.ask_kernel(posed, &briefly).unwrap_or_else(|_| Answer::new(Verdict::Unsure));
        let has_solution = first.verdict == Verdict::Optimal || posed.request.start.is_some();
        match own.verdict {
            Verdict::Optimal => {
                if self.beats(posed, &own, &first) {
                    self.correct("builtin found a better solution");
                } else if !posed.request.relaxed && self.beats(posed, &first, &own) {
                    self.overruled = Some(first.values);
                }
                self.is_confirmed = true;
                Ok(own)
            }
            Verdict::Infeasible | Verdict::UnboundedIfFeasible if !has_solution => {
                self.is_confirmed = true;
                Ok(own)
            }
            // The slice of the backend's solution will show which is right.
            Verdict::Infeasible | Verdict::UnboundedIfFeasible => Ok(first),
            _ if self.budget.limits.are_reached() => Ok(Answer { verdict: Verdict::Stopped, ..first }),
            _ => {
                self.kernel_timeouts += 1;
                self.ask_backend_again(posed, first, own, allowance)
            }
        }
    }

    fn ask_backend_again(
        &mut self,
        posed: &Posed<'_>,
        first: Answer,
        own: Answer,
        allowance: Duration,
    ) -> Result<Answer, Abort> {
        let mut better = own;
        if !self.beats(posed, &better, &first) {
            // The caller asks again about any other verdict.
            if first.verdict != Verdict::Optimal
                || posed.request.relaxed
                || self.run.trust.conditioning != Conditioning::Wide
            {
                return Ok(first);
            }
            let limits = self.budget.limits.within(allowance);
            let briefly = Request { start: Some(&first.values), cautious: true, limits, ..posed.request.clone() };
            better = self.ask_backend(posed, &briefly)?.0;
            if !self.beats(posed, &better, &first) {
                return Ok(first);
            }
        }
        self.correct("a better solution turned up");
        let from_better = Request { start: Some(&better.values), cautious: true, ..posed.request.clone() };
        let (second, _) = self.ask_backend(posed, &from_better)?;
        if second.verdict == Verdict::Stopped
            || (second.verdict == Verdict::Optimal && !self.beats(posed, &better, &second))
        {
            return Ok(second);
        }
        self.is_confirmed = true;
        self.ask_kernel(posed, &from_better)
    }

    /// Whether one answer has a solution that the other denies.
    fn beats(&self, posed: &Posed<'_>, one: &Answer, other: &Answer) -> bool {
        let query = posed.query;
        !one.values.is_empty()
            && (other.values.is_empty()
                || self.value(query, &one.values) < self.value(query, &other.values) - self.slack(query, &other.values))
    }

    pub(super) fn ask_kernel(&mut self, posed: &Posed<'_>, request: &Request<'_>) -> Result<Answer, Abort> {
        let Some(kernel) = &mut self.oracles.kernel else { return Ok(Answer::new(Verdict::Unsure)) };
        let mut answer = kernel.solve(request)?;
        if answer.verdict == Verdict::Unsure {
            answer = kernel.solve(&Request { cautious: true, ..request.clone() })?;
        }
        answer.bound /= posed.query.scale();
        Ok(answer)
    }
}

//! Plans near the optimum whose integer decisions are far apart.
//!
//! The first is the optimum. Each further one differs from the nearest earlier one in as many decisions as any can, and is
//! then the best with its decisions.
//!
//! Reference: P. Greistorfer, A. Løkketangen, S. Voß and D. L. Woodruff, "Experiments concerning sequential versus
//! simultaneous maximization of objective function and distance", Journal of Heuristics 14, 613–625, 2008.

use super::decisions::{Decision, counted_decisions, implied_bounds};
use super::differences::{Differences, distance};
use super::optimum::{Aim, objectives_at, optimum};
use super::request::checked;
use crate::api::Backends;
use crate::api::ending::blank_result;
use crate::api::prepared::Job;
use crate::engine::Journal;
use crate::error::SolveError;
use crate::front::{Content, DistinctPlans, Front, Piece, Solution, Status, StopCause, Vertex, Within};
use crate::instance::{Instance, Strictness, Tracker};
use crate::model::{Fnv1a, Model, Objective, Sense};
use crate::numerics::{ROUNDING, tidy};
use crate::oracle::Limits;
use crate::presolve::Sums;
use crate::settings::{Algorithm, Kind, Progress, Settings, Slack, Track, tracked_quantities};

/// Under a time limit, the optimum gets this share of it. The other plans share what is left.
const SHARE_OF_THE_OPTIMUM: f64 = 0.5;

/// A decision with a wider range gets the bounds that the slack leaves it, because a row must be no larger.
const WIDEST_RANGE: f64 = 1e4;

/// Finds `count` solutions within a slack of the first objective's optimum, or all if there are fewer.
///
/// They differ in their *decisions*: the integer variables that `over` names, or all if it is empty. Each is a piece, with
/// the values of all the model's objectives; see [`Content::DistinctPlans`]. A piece is proven if no solution is farther from
/// the earlier ones.
pub fn distinct_plans<'a>(
    model: &Model,
    backends: impl Into<Backends<'a>>,
    settings: &Settings,
    (slack, count, over): (Slack, usize, &[Track]),
) -> Result<Front, SolveError> {
    let started = std::time::Instant::now();
    let settings = &checked(model, settings, slack)?;
    if count == 0 {
        return Err(SolveError::Settings("the number of distinct plans must be at least 1".into()));
    }
    if settings.gap > 0.0 || settings.solutions.is_some() || settings.algorithm != Algorithm::Auto {
        return Err(SolveError::Unsupported("distinct plans take no gap, algorithm or choice of solutions".into()));
    }
    let (columns, tracked) = (counted_decisions(model, over)?, tracked_quantities(model, &settings.track)?);
    let mut formulation = Fnv1a::new();
    formulation.numbers([slack.amount, slack.share]);
    columns.iter().for_each(|&column| formulation.numbers([column as f64]));
    let backends = backends.into();
    let mut search = Search {
        job: Job::new(model, &backends, settings),
        limits: Limits::new(settings.time_limit, settings.interrupt.clone()),
        journal: Journal::open(&model.fingerprint(), model, formulation.0 as u64 | 1, settings)?,
        front: blank_result(model, settings, Algorithm::Auto)?,
        plans: DistinctPlans::default(),
        columns,
        count,
    };
    search.resume();
    search.run()?;

    let Search { mut front, plans, .. } = search;
    Sums::new(&tracked).add_to(&mut front.solutions);
    front.tracked = tracked.into_iter().map(|quantity| quantity.name).collect();
    front.has_general_constraints = !model.general_constraints.is_empty();
    if front.pieces.iter().any(|piece| !piece.proven) {
        front.stop_cause.get_or_insert(StopCause::TimeLimit);
    }
    if front.stop_cause.is_some() {
        front.status = Status::Partial;
    }
    (front.stats.algorithm, front.stats.seconds) = ("max-min".into(), started.elapsed().as_secs_f64());
    Ok(Front { content: Content::DistinctPlans(plans), ..front })
}

struct Search<'a> {
    job: Job<'a>,
    limits: Limits,
    journal: Journal,
    /// With the plans so far, and the cause once the search must end early.
    front: Front,
    plans: DistinctPlans,
    /// Those of the decisions.
    columns: Vec<usize>,
    count: usize,
}

/// A solution of the user's model, and whether its solve ended.
type Solved = (Solution, bool);

impl Search<'_> {
    fn run(&mut self) -> Result<(), SolveError> {
        let (model, objective) = (self.job.model, &self.job.model.objectives[0]);
        if self.front.pieces.is_empty() {
            let best = self.solve(model, objective, None, SHARE_OF_THE_OPTIMUM)?;
            (self.front.status, self.front.unbounded_objective) = (best.status, best.unbounded_objective);
            let Some(best) = self.solution_of(&best) else { return Ok(()) };
            self.keep(Some(&best));
        }
        let cap = Some((objective, self.state_slack()));
        if self.is_over() {
            return Ok(());
        }
        let Some(decisions) = self.decisions(cap)? else { return Ok(()) };
        let (mut differences, mut added) = (Differences::new(model, decisions), 0);
        while !self.is_over() {
            for plan in added..self.front.pieces.len() {
                differences.add_plan(&self.front.solutions[plan]);
                if plan > 0 && self.front.pieces[plan].proven {
                    differences.expect_at_most(self.plans.distances[plan]);
                }
            }
            added = self.front.pieces.len();
            let share = 1.0 / (self.count - added) as f64;
            let far = self.solve(&differences.model, &differences.objective, cap, share)?;
            match self.solution_of(&far) {
                Some(far) => self.keep_best_like(far, share)?,
                None if self.front.stop_cause.is_none() => self.keep(None),
                None => {}
            }
        }
        Ok(())
    }

    fn is_over(&self) -> bool {
        self.front.pieces.len() >= self.count || self.plans.is_all || self.front.stop_cause.is_some()
    }

    /// It takes a share of the time that is left; or all of that, if it has no solution by then.
    fn solve(
        &mut self,
        model: &Model,
        objective: &Objective,
        cap: Option<(&Objective, f64)>,
        share: f64,
    ) -> Result<Front, SolveError> {
        let time_limit = self.limits.remaining().map(|left| left.mul_f64(share));
        let found = optimum(self.job, model.clone(), &Aim { objective, cap, time_limit })?;
        self.front.stats.add_run(&found.stats);
        self.front.stats.backend.clone_from(&found.stats.backend);
        let has_time = share < 1.0 && found.stop_cause == Some(StopCause::TimeLimit) && !self.limits.are_near();
        match has_time {
            true if found.pieces.is_empty() => return self.solve(model, objective, cap, 1.0),
            true => {}
            false => self.front.stop_cause = self.front.stop_cause.take().or(found.stop_cause.clone()),
        }
        Ok(found)
    }

    fn solution_of(&self, found: &Front) -> Option<Solved> {
        let own = found.solutions.first()?.nonzeros().take_while(|own| own.0 < self.job.model.variables.len());
        Some((Solution::new(own), found.status == Status::Complete))
    }

    /// Returns the worst value that the slack allows, with room for its rounding.
    fn state_slack(&mut self) -> f64 {
        let (best, proven) = (self.front.pieces[0].vertices[0].z[0], self.front.pieces[0].proven);
        let axis = &mut self.front.objectives[0];
        let room = axis.sense.sign() * axis.within.map_or(0.0, |within| within.room(best));
        axis.range = axis.range_up_to(tidy(best + room));
        axis.within = axis.within.map(|own| Within { best: Some(best), proven, ..own });
        best + room + axis.sense.sign() * ROUNDING * (best.abs() + room.abs())
    }

    /// `None` if the search must end first.
    fn decisions(&mut self, cap: Option<(&Objective, f64)>) -> Result<Option<Vec<Decision>>, SolveError> {
        let model = self.job.model;
        let mut decisions = implied_bounds(model, &self.columns, self.front.objectives[0].range);
        for decision in decisions.iter_mut().filter(|own| own.upper - own.lower > WIDEST_RANGE) {
            let name = &model.variables[decision.column].name;
            for (sense, bound) in [(Sense::Min, &mut decision.lower), (Sense::Max, &mut decision.upper)] {
                let end = self.solve(model, &Objective::new(name, sense, vec![(decision.column, 1.0)]), cap, 1.0)?;
                if end.status == Status::Unbounded {
                    return Err(SolveError::Unsupported(format!(
                        "the decision `{name}` is unbounded within the slack; bound it, or name the decisions that count"
                    )));
                }
                let Some((end, true)) = self.solution_of(&end) else {
                    let lost = "numerical trouble: no solution was found near the best value; allow more";
                    self.front.stop_cause.get_or_insert(StopCause::Failed(lost.into()));
                    return Ok(None);
                };
                *bound = end.value(decision.column);
            }
        }
        Ok(Some(decisions))
    }

    /// Keeps the best plan that has the decisions of this one.
    fn keep_best_like(&mut self, (far, is_farthest): Solved, share: f64) -> Result<(), SolveError> {
        let (model, mut plan) = (self.job.model, (far, is_farthest));
        if self.columns.len() < model.variables.len() {
            let mut fixed = model.clone();
            for &column in &self.columns {
                (fixed.variables[column].lower, fixed.variables[column].upper) =
                    (plan.0.value(column), plan.0.value(column));
            }
            let objective = &model.objectives[0];
            let best = self.solve(&fixed, objective, None, share)?;
            let value = |solution: &Solution| objective.sense.sign() * objectives_at(model, solution)[0];
            plan.1 &= best.stop_cause.is_none();
            if let Some((best, _)) = self.solution_of(&best).filter(|best| value(&best.0) < value(&plan.0)) {
                plan.0 = best;
            }
        }
        self.keep(Some(&plan));
        Ok(())
    }

    /// `None` says that there is no further plan. A record has the plan's number, and whether it is proven.
    fn keep(&mut self, plan: Option<&Solved>) {
        let words = [self.front.pieces.len() as u64, plan.is_none_or(|plan| plan.1).into()];
        self.journal.write_solutions(Kind::Plan, words, plan.map(|plan| plan.0.clone()).into_iter().collect());
        self.add(plan);
    }

    fn add(&mut self, plan: Option<&Solved>) {
        let Some((solution, is_proven)) = plan else { return self.plans.is_all = true };
        let distances = self.front.solutions.iter().map(|earlier| distance(&self.columns, earlier, solution));
        self.plans.distances.push(distances.min().unwrap_or(0));
        let vertex = Vertex::new(objectives_at(self.job.model, solution), false, self.front.solutions.len());
        self.front.pieces.push(Piece::new(vec![vertex], *is_proven));
        self.front.solutions.push(solution.clone());
        if let Some(observer) = &self.job.settings.observer {
            let pieces = self.front.pieces.len();
            observer(Progress { proven: pieces as f64 / self.count as f64, pieces, gap: None });
        }
    }

    /// A run with no time limit looks again for a plan that was not proven, and for all after it.
    fn resume(&mut self) {
        let instance = Instance::new(self.job.model, self.job.settings.feasibility_tolerance);
        let is_sound = |solution: &Solution| {
            solution.nonzeros().all(|own| own.0 < self.job.model.variables.len())
                && instance.violation(solution.nonzeros(), Strictness::Sound).is_none()
        };
        let mut plans: Vec<Option<Solved>> = Vec::new();
        for record in self.journal.records(Kind::Plan) {
            if let [number, is_proven] = record.words[..]
                && number <= plans.len() as u64
                && record.solutions.iter().all(is_sound)
            {
                plans.truncate(number as usize);
                plans.push(record.solutions.first().map(|solution| (solution.clone(), is_proven == 1)));
            }
        }
        let is_hurried = self.limits.remaining().is_some();
        let kept = plans.iter().take_while(|plan| is_hurried || plan.as_ref().is_none_or(|plan| plan.1));
        kept.take(self.count).for_each(|plan| self.add(plan.as_ref()));
    }
}

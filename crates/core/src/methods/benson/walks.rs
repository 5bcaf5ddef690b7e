//! Weighted sums of a large linear program, with one cold solve.
//!
//! Each sum starts from the known basis where it is least, and walks the straight line from that one's weights to its own by
//! the parametric simplex method. Every vertex on the way is optimal for the weights there, so it gives a point and a
//! supporting plane for no further pivot.

use std::sync::Arc;
use std::time::Instant;

use nondom_simplex::{Basis, Outcome, Stride, Walk};
use parking_lot::Mutex;

use super::{Optimum, WeightedSums};
use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run};
use crate::front::Stats;
use crate::instance::{Assignment, Instance, Point, ScaledObjective, WeightedCosts};
use crate::methods::biobjective::{is_long_walk, solve_first};
use crate::numerics::dot;
use crate::portfolio::{Method, Portfolio, passes_to_the_next};

/// The bases that are kept take at most so many bytes, and are at most so many.
const ROOM_FOR_BASES: usize = 256 << 20;
const MOST_BASES: usize = 4096;

/// To return to a basis, or to begin and end a walk, takes about so many passes over the program. A way that is shorter than
/// that is left to the primal method.
const PASSES_OF_A_START: f64 = 3.0;

/// A walk takes a solution, a plane and a basis whenever it has done the work of so many passes.
const PASSES_BETWEEN_STOPS: f64 = 8.0;

/// A basis, its objectives, and weights on them for which it is optimal.
struct Known {
    basis: Basis,
    z: Vec<f64>,
    weights: Vec<f64>,
}

impl Known {
    fn new(instance: &Instance, walk: &Walk, weights: &[f64]) -> Arc<Self> {
        Arc::new(Self { basis: walk.basis(), z: objectives_at(instance, walk), weights: weights.into() })
    }
}

/// What all threads share.
pub(super) struct Walks<'a> {
    /// On the kernel.
    run: Run<'a>,
    assignment: Arc<Assignment>,
    /// At the optimum of the first objective.
    first: Walk,
    bases: Mutex<Vec<Arc<Known>>>,
    /// About the effort of a pass over the program, as the kernel counts it.
    pass: f64,
    /// The effort of the walks so far, and their length.
    travelled: Mutex<(f64, f64)>,
}

impl<'a> Walks<'a> {
    /// Solves for the first objective.
    pub fn new(portfolio: &Portfolio, solver: &mut Solver<'a>) -> Result<Self, Abort> {
        let (run, instance, started) = (solver.run.on_kernel(), solver.instance, Instant::now());
        let objectives = [&instance.objectives[0].costs[..], &vec![0.0; instance.continuous.len()]];
        let blank = Walk::new(&instance.problem(0), &[], objectives, run.limits.stop_check());
        let mut first = [blank.ok_or(Abort::Infeasible)?];
        let cold_start = portfolio.for_first_lp(&solver.run);
        if cold_start.has(Method::FirstLp) && run.first_basis.is_none() {
            solve_first(&cold_start, solver, &mut first)?;
        }
        let [mut first] = first;
        let outcome = match run.first_basis {
            Some(basis) => first.solve_from(basis, 0.0),
            None => first.solve(0.0),
        };
        solver.counts.count_solve(true, started.elapsed().as_secs_f64());
        solver.counts.pivots += first.pivots();
        match outcome? {
            Outcome::Optimal => {}
            Outcome::Infeasible => return Err(Abort::Infeasible),
            Outcome::Unbounded => return Err(Abort::Unbounded(0)),
        }
        tracing::info!(pivots = first.pivots(), "found the first basis");
        let weights = Query::only(0, instance.objectives.len()).weights;
        let bases = Mutex::new(vec![Known::new(instance, &first, &weights)]);
        let (assignment, pass) = (Assignment::new(instance, &[]), run.effort_of_a_pass() as f64);
        Ok(Self { run, assignment, first, bases, pass, travelled: Mutex::default() })
    }

    /// For one thread. `ranges` makes the objectives comparable; with none, every walk starts where the last one ended.
    pub fn sums<'w>(&'w self, ranges: &'w [f64]) -> WalkedSums<'w, 'a> {
        let instance = self.run.instance;
        WalkedSums {
            walks: self,
            ranges,
            walk: self.first.clone(),
            weights: Query::only(0, instance.objectives.len()).weights,
            costs: WeightedCosts::new(instance),
            last: None,
            passed: Vec::new(),
            spare: None,
            work: Stats::default(),
        }
    }

    fn keep_basis(&self, weights: &[f64], walk: &Walk) {
        if self.bases.lock().len() < MOST_BASES.min(ROOM_FOR_BASES / self.run.size()) {
            let known = Known::new(self.run.instance, walk, weights);
            self.bases.lock().push(known);
        }
    }
}

/// A solution and its basis.
type Basic = (Arc<Point>, Arc<Basis>);

/// The optimum of the first objective. `None` if the model is not one to walk, or the walk gives way.
pub(crate) fn walked_optimum(portfolio: &Portfolio, solver: &mut Solver<'_>) -> Result<Option<Basic>, Abort> {
    let run = &solver.run.clone();
    if !(portfolio.may_walk && is_long_walk(run)) {
        return Ok(None);
    }
    let optimum = |walks: Walks<'_>| Ok((walks.sums(&[]).point()?, Arc::new(walks.first.basis())));
    unless_it_gives_way(run, Walks::new(portfolio, solver).and_then(optimum))
}

/// `None` if a checked solver should try in the walk's place.
pub(super) fn unless_it_gives_way<T>(run: &Run<'_>, walked: Result<T, Abort>) -> Result<Option<T>, Abort> {
    match walked {
        Err(abort) if passes_to_the_next(run, &abort) => Ok(None),
        walked => walked.map(Some),
    }
}

pub(super) struct WalkedSums<'w, 'a> {
    walks: &'w Walks<'a>,
    ranges: &'w [f64],
    walk: Walk,
    /// Those for which the walk's basis is optimal.
    weights: Vec<f64>,
    costs: WeightedCosts,
    /// The next solution shares memory with this one.
    last: Option<Arc<Point>>,
    passed: Vec<Optimum>,
    /// For a sum that defeats the walk's arithmetic.
    spare: Option<Solver<'a>>,
    /// It goes into the run's statistics when this is dropped.
    work: Stats,
}

impl WalkedSums<'_, '_> {
    /// The Hellinger distance, because pivots are densest where a weight is small.
    fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        let totals = [from, to].map(|weights| dot(weights, self.ranges));
        let step =
            |k: usize| (from[k] * self.ranges[k] / totals[0]).sqrt() - (to[k] * self.ranges[k] / totals[1]).sqrt();
        (0..self.ranges.len()).map(|k| step(k).powi(2)).sum::<f64>().sqrt()
    }

    /// Goes to an optimum, and returns the sum there.
    fn go_to(&mut self, weights: &[f64]) -> Result<f64, Abort> {
        let walks = self.walks;
        let mut length = self.distance(&self.weights, weights);
        let (effort, travelled) = *walks.travelled.lock();
        // The passes over the program that the walk of a length should cost.
        let passes = |length: f64| if travelled > 0.0 { effort / travelled * length / walks.pass } else { f64::MAX };
        if !self.ranges.is_empty() && passes(length) > PASSES_OF_A_START {
            let sum = |own: &Known| dot(weights, &own.z);
            let best = walks.bases.lock().iter().min_by(|a, b| sum(a).total_cmp(&sum(b))).cloned();
            if let Some(best) = best
                && let shorter = self.distance(&best.weights, weights)
                && shorter < length
                && passes(length - shorter) > PASSES_OF_A_START
            {
                self.walk.return_to(&best.basis, self.costs.of(&best.weights))?;
                (self.weights, length) = (best.weights.clone(), shorter);
            }
        }
        let before = self.walk.effort();
        let least = match !self.ranges.is_empty() && passes(length) < PASSES_OF_A_START {
            true => self.walk.jump_to(self.costs.of(weights))?,
            false => self.walk_to(weights)?,
        };
        self.weights = weights.into();
        let effort = (self.walk.effort() - before) as f64;
        tracing::debug!(?weights, length, passes = effort / walks.pass, pivots = self.walk.pivots(), "walked");
        if self.ranges.is_empty() || effort > PASSES_OF_A_START * walks.pass {
            walks.keep_basis(weights, &self.walk);
        }
        if !self.ranges.is_empty() {
            let mut travelled = walks.travelled.lock();
            *travelled = (travelled.0 + effort, travelled.1 + length);
        }
        Ok(least)
    }

    fn walk_to(&mut self, weights: &[f64]) -> Result<f64, Abort> {
        let from = self.costs.of(&self.weights).to_vec();
        self.walk.head([&from, self.costs.of(weights)]);
        let mut last_stop = self.walk.effort();
        let spacing = PASSES_BETWEEN_STOPS * self.walks.pass;
        loop {
            match self.walk.advance()? {
                Stride::End => return Ok(self.walk.objectives()[1]),
                Stride::Unbounded => return Err(unbounded(weights)),
                Stride::Vertex if (self.walk.effort() - last_stop) as f64 > spacing => {
                    let price = self.walk.price();
                    let here: Vec<f64> = self.weights.iter().zip(weights).map(|(from, to)| from + price * to).collect();
                    self.walks.keep_basis(&here, &self.walk);
                    let point = self.point().ok();
                    self.passed.extend(point.map(|point| Optimum { weights: here, point }));
                    last_stop = self.walk.effort();
                }
                Stride::Vertex => {}
            }
        }
    }

    /// Walks to other weights, and visits each vertex with the share of the way up to which it is optimal. Once `visit` says
    /// no, it returns `false`, and is of no further use.
    pub fn trace(
        &mut self,
        weights: &[f64],
        mut visit: impl FnMut(f64, &mut Self) -> Result<bool, Abort>,
    ) -> Result<bool, Abort> {
        let from = self.costs.of(&self.weights).to_vec();
        self.walk.head([&from, self.costs.of(weights)]);
        self.weights = weights.into();
        self.work.lp_solves += 1;
        loop {
            let before = self.walk.pivots();
            let stride = self.walk.advance()?;
            self.work.pivots += self.walk.pivots() - before;
            match stride {
                Stride::Unbounded => return Err(unbounded(weights)),
                Stride::End => return visit(1.0, self),
                Stride::Vertex if visit(1.0 - 1.0 / (1.0 + self.walk.price()), self)? => {}
                Stride::Vertex => return Ok(false),
            }
        }
    }

    /// Its vertex with no solution, from only the columns that the objectives and the tracked values depend on.
    pub fn bare_point(&self) -> Arc<Point> {
        let instance = self.walks.run.instance;
        let value = |&column: &usize| value_at(instance, &self.walk, column);
        let tracked = instance.tracker.as_ref().map(|own| own.values_at(own.columns().iter().map(value).collect()));
        Point::unsolved(&self.walks.assignment, &objectives_at(instance, &self.walk), tracked.unwrap_or_default())
    }

    /// The same with its solution, which is checked.
    pub fn point(&mut self) -> Result<Arc<Point>, Abort> {
        let instance = self.walks.run.instance;
        let point = Point::new(instance, &self.walks.assignment, self.walk.values().into_iter(), self.last.as_deref());
        point.violation(instance).map_or(Ok(()), |name| Err(Abort::violating(name)))?;
        Ok(self.last.insert(point).clone())
    }

    fn optimum(&mut self, weights: &[f64], known: Option<&Arc<Point>>) -> Result<Arc<Point>, Abort> {
        if weights == self.weights {
            return self.point();
        }
        let (started, before) = (Instant::now(), self.walk.pivots());
        let least = self.go_to(weights);
        self.work.count_solve(true, started.elapsed().as_secs_f64());
        self.work.pivots += self.walk.pivots() - before;
        let least = least?;
        known.filter(|known| known.attains(weights, least)).map_or_else(|| self.point(), |known| Ok(known.clone()))
    }

    /// A nondominated point with the best value of an objective. `near` has positive weights.
    pub fn end_of(&mut self, objective: usize, near: &[f64]) -> Result<Arc<Point>, Abort> {
        let alone = Query::only(objective, near.len()).weights;
        self.go_to(near)?;
        self.walk_to(&alone)?;
        self.weights = alone;
        self.point()
    }

    /// A checked solver has safer ways to try. The walk begins again.
    fn optimum_with_care(&mut self, weights: &[f64]) -> Result<Arc<Point>, Abort> {
        let walks = self.walks;
        (self.walk, self.weights) = (walks.first.clone(), Query::only(0, weights.len()).weights);
        let solver = self.spare.take().map_or_else(|| Solver::new(&walks.run), Ok)?;
        let solver = self.spare.insert(solver);
        solver.minimize_slice(&walks.assignment, &Query::new(weights))?.ok_or_else(|| solver.changed_its_mind())
    }
}

fn value_at(instance: &Instance, walk: &Walk, column: usize) -> f64 {
    let variable = &instance.program.variables[column];
    walk.value(column, &[]).max(variable.lower).min(variable.upper)
}

fn objectives_at(instance: &Instance, walk: &Walk) -> Vec<f64> {
    let sum = |own: &ScaledObjective| own.terms.iter().map(|term| term.1 * value_at(instance, walk, term.0)).sum();
    instance.objectives.iter().map(sum).collect()
}

/// Only an objective by itself can be: each is minimised before any sum of several.
fn unbounded(weights: &[f64]) -> Abort {
    match (0..weights.len()).filter(|&k| weights[k] > 0.0).collect::<Vec<usize>>()[..] {
        [objective] => Abort::Unbounded(objective),
        _ => Abort::numerical("numerical trouble: a sum of bounded objectives has no optimum"),
    }
}

impl WeightedSums for WalkedSums<'_, '_> {
    fn minimize(&mut self, weights: &[f64], known: Option<&Arc<Point>>) -> Result<(Arc<Point>, f64), Abort> {
        let point = match self.optimum(weights, known) {
            Err(abort) if abort != Abort::Stopped && !self.ranges.is_empty() => {
                tracing::info!("a walk has ended early: {abort:?}");
                self.optimum_with_care(weights)?
            }
            result => result?,
        };
        Ok((point.clone(), dot(weights, &point.z)))
    }

    fn passed(&mut self) -> Vec<Optimum> {
        std::mem::take(&mut self.passed)
    }
}

impl Drop for WalkedSums<'_, '_> {
    fn drop(&mut self) {
        self.walks.run.stats.lock().add_run(&self.work);
    }
}

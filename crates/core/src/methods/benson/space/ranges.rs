//! The least and the greatest value of each quantity.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::engine::solver::{Query, Solver};
use crate::engine::{Abort, Run};
use crate::instance::Point;
use crate::methods::benson::lp::walk_to_optima;
use crate::methods::benson::walks::unless_it_gives_way;
use crate::methods::benson::{LinearSearch, ModelSums, Scale, WeightedSums};
use crate::portfolio::{Portfolio, run_programs};
use crate::settings::Kind;

/// A solution with the least value of each quantity, and then one with the greatest of each, as far as they are known.
pub(super) struct Optima(pub Vec<Option<Arc<Point>>>);

impl Optima {
    pub fn new(run: &Run<'_>) -> Self {
        Self(vec![None; run.instance.objectives.len() - 1])
    }

    pub fn quantities(&self) -> usize {
        self.0.len() / 2
    }

    pub fn known(&self) -> impl Iterator<Item = &Arc<Point>> {
        self.0.iter().flatten()
    }

    pub fn all(&self) -> Option<Vec<Arc<Point>>> {
        self.0.iter().cloned().collect()
    }

    pub fn take_from(&mut self, found: impl IntoIterator<Item = Option<Arc<Point>>>) {
        self.0.iter_mut().zip(found).for_each(|(own, found)| *own = own.take().or(found));
    }

    /// Finds the rest. If the walks give way, the search goes on without them.
    pub fn complete(
        &mut self,
        portfolio: &Portfolio,
        solver: &mut Solver<'_>,
        linear: &mut LinearSearch<'_>,
    ) -> Result<Scale, Abort> {
        let run = &solver.run.clone();
        if let Some(walks) = linear.walks.as_ref().filter(|_| self.all().is_none()) {
            let walked = walk_to_optima(run, walks, 1, &mut linear.met)?;
            self.take_from(walked.iter().map(|own| Some(own.as_ref().ok()?.0.clone())));
            if unless_it_gives_way(run, Abort::gravest(walked.into_iter().map(|own| own.map(drop))))?.is_none() {
                linear.walks = None;
            }
        }
        if let Some(all) = self.all() {
            return Ok(Scale::of_space(run, &all));
        }
        let (optima, found) = (Mutex::new(self), Mutex::new(&mut linear.found));
        run_programs(portfolio, solver, |solver| {
            let all = solver.recalling(|solver| solve_for(&optima, solver));
            let scale = Scale::of_space(run, &all.inspect_err(|_| found.lock().clone_from(&solver.found))?);
            // The kernel may go on from it alone.
            if portfolio.is_on_kernel { ModelSums::confirm(solver, &scale).map(|()| scale) } else { Ok(scale) }
        })
    }
}

/// Two solvers may be at it, each in its turns.
fn solve_for(optima: &Mutex<&mut Optima>, solver: &mut Solver<'_>) -> Result<Vec<Arc<Point>>, Abort> {
    let (run, count) = (solver.run, solver.instance.objectives.len());
    let mut all: Vec<Arc<Point>> = Vec::new();
    // Under a tight cap, a first solution can be the hardest to find.
    let starts: Vec<Arc<Point>> = run.journal.recall(Kind::Slice, run.instance).flat_map(|own| own.1).collect();
    for k in 1..count {
        let earlier = optima.lock().0[k - 1].clone();
        let point = match earlier {
            Some(point) => point,
            None => {
                solver.check_bounded(k)?;
                let known = all.iter().chain(&starts).min_by(|a, b| a.z[k].total_cmp(&b.z[k]));
                ModelSums::new(solver).minimize(&Query::only(k, count).weights, known)?.0
            }
        };
        all.push(optima.lock().0[k - 1].insert(point).clone());
    }
    Ok(all)
}

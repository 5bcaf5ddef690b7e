//! Gap-limited solves for the least value of each objective. Each has a tree that keeps its cuts from round to round, and
//! goes on where it was stopped.

use std::sync::Arc;

use nondom_simplex::{BranchAndBound, Halt, MipRequest, Problem};

use super::plan::Probe;
use crate::engine::solver::Estimate;
use crate::engine::{Abort, Run};
use crate::front::Stats;
use crate::instance::{Point, Strictness};
use crate::numerics::DATA;
use crate::oracle::Budget;
use crate::oracle::builtin::verdict_of;

#[derive(Default)]
pub(super) struct EndTree(Option<(Problem, BranchAndBound)>);

impl EndTree {
    /// The probe minimises `objective` with no box. Also returns the work.
    pub fn estimate(
        &mut self,
        run: &Run<'_>,
        objective: usize,
        probe: &Probe,
        budget: &Budget,
    ) -> (Result<Estimate, Abort>, Stats) {
        let (problem, tree) = self.0.get_or_insert_with(|| {
            let problem = run.problem(objective);
            let tree = BranchAndBound::new(&problem, run.limits.stop_check());
            (problem, tree)
        });
        let (nodes, pivots) = (tree.nodes(), tree.pivots());
        let result = minimize(run, problem, tree, probe, budget);
        let work = Stats { nodes: tree.nodes() - nodes, pivots: tree.pivots() - pivots, ..Stats::default() };
        self.0.take_if(|_| result.as_ref().is_err_and(|halt| *halt != Halt::Stopped));
        (result.map_err(Abort::from), work)
    }
}

fn minimize(
    run: &Run<'_>,
    problem: &Problem,
    tree: &mut BranchAndBound,
    probe: &Probe,
    budget: &Budget,
) -> Result<Estimate, Halt> {
    tree.set_stop(budget.limits.stop_check());
    let start = probe.known.as_ref().map(|point| run.instance.dense(point.nonzeros()));
    let request = MipRequest {
        start: start.as_deref(),
        gap: probe.gap,
        continues: true,
        budget: Some(&budget.stop_check()),
        ..MipRequest::default()
    };
    let result = tree.minimize(problem, &request)?;
    let point: Option<Arc<Point>> =
        result.solutions.last().and_then(|values| Point::rounded(run.instance, values, Strictness::Sound));
    let bound = result.bound - DATA * result.bound.abs();
    Ok(Estimate { verdict: verdict_of(result.end), bound, point, pool: Vec::new() })
}

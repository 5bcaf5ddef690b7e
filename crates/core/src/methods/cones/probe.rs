//! One task on the kernel: the solves in one cone, and the facts that they give.

use std::sync::Arc;

use nondom_simplex::{Aim, Cutoff, Halt, Span};

use super::cone::Cone;
use super::incumbent::Goal;
use super::kernel::Kernel;
use crate::bounds::space::Exclusion;
use crate::engine::Run;
use crate::instance::Point;
use crate::oracle::Budget;

/// There is no parameter.
const SPAN: Span = Span { low: 0.0, high: 0.0 };

/// A dive's solution gets a local search if it is so many gaps above the relaxation.
const POOR_DIVE: f64 = 2.0;

pub(super) struct Probe {
    pub cone: Cone,
    /// Solutions whose slices are tried first.
    pub starts: Vec<Arc<Point>>,
    /// The height that is to be proven, and how far under a solution's the proof may stay instead.
    pub height: f64,
    pub gap: f64,
    /// For a tree. With none there is only a dive.
    pub steps: Option<u64>,
}

#[derive(Default)]
pub(super) struct Facts {
    pub points: Vec<Arc<Point>>,
    pub exclusions: Vec<Exclusion>,
    /// That of the relaxation's tangent.
    pub normal: Option<Vec<f64>>,
    /// Whether a tree has been searched to its end.
    pub is_finished: bool,
}

impl Probe {
    /// `budget` has no limit on its steps, and counts them.
    pub fn run(&self, run: &Run<'_>, kernel: &mut Kernel, budget: &Budget, facts: &mut Facts) -> Result<(), Halt> {
        kernel.set_stop(&budget.stop_check());
        match self.steps {
            None => self.dive(run, kernel, facts),
            Some(steps) => self.search(run, kernel, (budget, steps), facts),
        }
    }

    /// The tangent; and unless that is enough, the slices of the starts; and unless one of those is enough, a dive.
    fn dive(&self, run: &Run<'_>, kernel: &mut Kernel, facts: &mut Facts) -> Result<(), Halt> {
        let (augmented, mut least) = (self.cone.augmented(), 0.0);
        // A weight on an objective in which the apex is infinite makes a tangent useless there.
        let is_finite = self.cone.apex.iter().all(|value| value.is_finite());
        for cone in [&self.cone, &augmented].into_iter().skip(usize::from(is_finite)) {
            kernel.aim(run, cone);
            let tangent = kernel.tangent(run, cone)?;
            let is_enough = tangent.exclusion.holds(&cone.apex);
            facts.exclusions.push(tangent.exclusion);
            facts.normal.get_or_insert(tangent.normal);
            least = tangent.height;
            if is_enough {
                return Ok(());
            }
        }
        let pivots = kernel.pivots();
        let (tree, mut incumbent) = kernel.with_incumbent(run, &augmented, Goal::AnySolution, &mut facts.points);
        for start in &self.starts {
            incumbent.offer(&start.assignment.values)?;
            if incumbent.height() <= least + self.gap {
                return Ok(());
            }
        }
        tree.dive_from_root(SPAN, 0.0, &mut incumbent)?;
        match incumbent.best.filter(|best| best.0 > least + POOR_DIVE * self.gap) {
            Some((_, point)) => self.polish(run, kernel, point, kernel.pivots() - pivots, facts),
            None => Ok(()),
        }
    }

    fn search(
        &self,
        run: &Run<'_>,
        kernel: &mut Kernel,
        (budget, steps): (&Budget, u64),
        facts: &mut Facts,
    ) -> Result<(), Halt> {
        let (cone, goal) = (&self.cone, Goal::Proof { height: self.height, gap: self.gap });
        kernel.aim(run, cone);
        let root = kernel.tangent(run, cone)?;
        facts.exclusions.push(root.exclusion);
        let (tree, mut incumbent) = kernel.with_incumbent(run, cone, goal, &mut facts.points);
        self.starts.iter().try_for_each(|start| incumbent.offer(&start.assignment.values).map(drop))?;
        if incumbent.best.is_none() {
            tree.dive_from_root(SPAN, 0.0, &mut incumbent)?;
        }

        let own = budget.with_steps(steps);
        tree.set_stop(own.stop_check());
        let result = tree.run(SPAN, &mut incumbent);
        tree.set_stop(budget.stop_check());
        budget.spend((steps - own.steps_left()) as i64);
        let cutoff = incumbent.cutoff();
        let bound = match result {
            Ok(()) => Some(cutoff),
            Err(Halt::Stopped) => tree.open_bounds().map(|(bound, _)| bound.at(SPAN.high).min(cutoff)).reduce(f64::min),
            Err(halt) => return Err(halt),
        };
        let height = bound.map(|bound| bound - cone.level).filter(|&height| height > root.height);
        facts.exclusions.extend(height.map(|height| cone.exclusion(height)));
        facts.is_finished = result.is_ok();
        tree.release_memory();

        // The budget may have gone on cuts, which make a better dive and a better tangent.
        if !facts.is_finished {
            incumbent.goal = Goal::BetterSolution;
            tree.dive_from_root(SPAN, 0.0, &mut incumbent)?;
        }
        let best = incumbent.best;
        let tangent = kernel.tangent(run, cone)?;
        facts.exclusions.push(tangent.exclusion);
        facts.normal = Some(tangent.normal);
        let steps = if facts.is_finished { 0 } else { steps };
        best.map_or(Ok(()), |(_, point)| self.polish(run, kernel, point, steps, facts))
    }

    /// Takes the slack out of the objectives that the cone has no weight on. Then a local search, with so many steps,
    /// minimises the tangent's weighted sum: a patch cannot move the greatest excess.
    fn polish(
        &self,
        run: &Run<'_>,
        kernel: &mut Kernel,
        mut point: Arc<Point>,
        steps: u64,
        facts: &mut Facts,
    ) -> Result<(), Halt> {
        let Some(normal) = &facts.normal else { return Ok(()) };
        let (cone, sum) = (self.cone.augmented(), Cone::half_space(normal, &kernel.units).augmented());
        kernel.aim_slices(run, &cone);
        if steps > 0 {
            kernel.aim_tree(run, &sum);
        }
        let (tree, mut incumbent) = kernel.with_incumbent(run, &cone, Goal::AnySolution, &mut facts.points);
        incumbent.offer(&point.assignment.values)?;
        let mut aim = Aim { price: 0.0, caps: [f64::INFINITY; 2], gain: self.gap, steps };
        while aim.steps > 0 {
            let values = [run.instance.dense(point.nonzeros()), vec![0.0]].concat();
            let Some(assignment) = tree.improve_locally(&values, &mut aim)? else { break };
            incumbent.offer(&assignment)?;
            let better = incumbent.points.last().filter(|next| sum.height(&next.z) < sum.height(&point.z));
            let Some(next) = better else { break };
            point = next.clone();
        }
        Ok(())
    }
}

//! One task on the kernel: the solves in one cone, and the facts that they give.

use std::sync::Arc;

use nondom_simplex::{Aim, Cutoff, DualBound, Halt, Slice, Span};

use super::cone::Cone;
use super::kernel::Kernel;
use super::knob;
use crate::bounds::space::Exclusion;
use crate::engine::Run;
use crate::instance::{Assignment, Point};
use crate::oracle::Budget;

/// There is no parameter.
const SPAN: Span = Span { low: 0.0, high: 0.0 };

pub(super) struct Probe {
    pub cone: Cone,
    /// Solutions whose slices are tried first.
    pub starts: Vec<Arc<Point>>,
    /// The height that is to be proven, and how far under a solution's the proof may stay instead.
    pub aim: f64,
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
    pub is_unfinished: bool,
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

    fn dive(&self, run: &Run<'_>, kernel: &mut Kernel, facts: &mut Facts) -> Result<(), Halt> {
        // A weight on an objective in which the corner is infinite would make a tangent useless there.
        let augmented = self.cone.augmented();
        let is_bounded = self.cone.apex.iter().all(|value| value.is_finite());
        let mut least = 0.0;
        for cone in [&self.cone, &augmented].into_iter().skip(usize::from(is_bounded)) {
            kernel.aim(run, cone);
            let tangent = kernel.tangent(run, cone)?;
            let is_enough = self.aim.is_finite() && tangent.exclusion.holds(&cone.apex);
            facts.exclusions.push(tangent.exclusion);
            facts.normal.get_or_insert(tangent.normal);
            least = tangent.height;
            if is_enough {
                return Ok(());
            }
        }
        let Kernel { tree, slice, .. } = kernel;
        let mut best = Best::new(run, &augmented, slice, (f64::INFINITY, 0.0));
        let result = (|| {
            for start in &self.starts {
                best.offer(&start.assignment.values)?;
                if best.height <= least + knob("K_NEAR", 1.0) * self.gap {
                    return Ok(());
                }
            }
            if knob("K_SKY", 0.0) > 0.0 {
                best.height = f64::INFINITY;
            }
            tree.dive_from_root(SPAN, 0.0, &mut best)
        })();
        facts.points.append(&mut best.points);
        result
    }

    fn search(&self, run: &Run<'_>, kernel: &mut Kernel, (budget, steps): (&Budget, u64), facts: &mut Facts) -> Result<(), Halt> {
        let cone = &self.cone;
        kernel.aim(run, cone);
        let root = kernel.tangent(run, cone)?;
        facts.exclusions.push(root.exclusion);
        let Kernel { tree, slice, .. } = kernel;
        let mut best = Best::new(run, cone, slice, (self.aim, self.gap));
        let result = (|| {
            self.starts.iter().try_for_each(|start| best.offer(&start.assignment.values).map(drop))?;
            if best.height == f64::INFINITY {
                tree.dive_from_root(SPAN, 0.0, &mut best)?;
            }
            let own = budget.with_steps(steps);
            tree.set_stop(own.stop_check());
            let result = tree.run(SPAN, &mut best);
            tree.set_stop(budget.stop_check());
            budget.spend((steps - own.steps_left()) as i64);
            let bound = match result {
                Ok(()) => Some(best.cutoff()),
                Err(Halt::Stopped) => tree.open_bounds().map(|(bound, _)| bound.at(0.0).min(best.cutoff())).reduce(f64::min),
                Err(halt) => return Err(halt),
            };
            let height = bound.map(|bound| bound - cone.level).filter(|&height| height > root.height);
            facts.exclusions.extend(height.map(|height| cone.exclusion(height)));
            facts.is_unfinished = result.is_err();
            tree.release_memory();
            // The budget may have gone on cuts, which make a better dive.
            if facts.is_unfinished && knob("K_DIVE2", 1.0) > 0.0 {
                best.is_open = true;
                tree.dive_from_root(SPAN, 0.0, &mut best)?;
            }
            Ok(())
        })();
        let found = best.point.take();
        facts.points.append(&mut best.points);
        result?;
        let tangent = kernel.tangent(run, cone)?;
        facts.exclusions.push(tangent.exclusion);
        let normal = facts.normal.insert(tangent.normal).clone();
        let Some(found) = found else { return Ok(()) };
        self.polish(run, kernel, (found, &normal), if facts.is_unfinished { steps } else { 0 }, facts)
    }

    /// Local search for the weighted sum of the tangent, with so many steps. It also takes the slack out of the objectives
    /// that the cone has no weight on.
    fn polish(
        &self,
        run: &Run<'_>,
        kernel: &mut Kernel,
        (mut point, normal): (Arc<Point>, &[f64]),
        steps: u64,
        facts: &mut Facts,
    ) -> Result<(), Halt> {
        let (cone, sum) = (self.cone.augmented(), Cone::half_space(normal, &kernel.units).augmented());
        let (costs, rows) = kernel.program_of(run, &cone);
        kernel.slice.iter_mut().for_each(|slice| slice.change(&costs, rows.iter().copied()));
        let (costs, rows) = kernel.program_of(run, &sum);
        let Kernel { tree, slice, .. } = kernel;
        let mut best = Best::new(run, &cone, slice, (f64::INFINITY, 0.0));
        let result = (|| {
            best.offer(&point.assignment.values)?;
            let steps = (steps as f64 * knob("K_LS", 1.0)) as u64;
            let mut aim = Aim { price: 0.0, caps: [f64::INFINITY; 2], gain: self.gap, steps };
            if steps > 0 {
                tree.change(&costs, rows.into_iter());
            }
            while aim.steps > 0 {
                let values = [run.instance.dense(point.nonzeros()), vec![0.0]].concat();
                let Some(assignment) = tree.improve_locally(&values, &mut aim)? else { break };
                best.offer(&assignment)?;
                let Some(next) = best.points.last().filter(|next| sum.height(&next.z) < sum.height(&point.z)) else { break };
                point = next.clone();
            }
            Ok(())
        })();
        facts.points.append(&mut best.points);
        result
    }
}

/// The solutions that a task has met, as a level cutoff under the best.
struct Best<'a> {
    run: &'a Run<'a>,
    cone: &'a Cone,
    slice: &'a mut Option<Slice>,
    aim: f64,
    gap: f64,
    /// Whether any gain counts, whatever the aim and the gap.
    is_open: bool,
    points: Vec<Arc<Point>>,
    point: Option<Arc<Point>>,
    height: f64,
}

impl<'a> Best<'a> {
    fn new(run: &'a Run<'a>, cone: &'a Cone, slice: &'a mut Option<Slice>, (aim, gap): (f64, f64)) -> Self {
        Self { run, cone, slice, aim, gap, is_open: false, points: Vec::new(), point: None, height: f64::INFINITY }
    }

    /// On the kernel's objective.
    fn cutoff(&self) -> f64 {
        self.cone.level + if self.is_open { self.height } else { self.aim.min(self.height - self.gap) }
    }
}

impl Cutoff for Best<'_> {
    fn narrow(&self, dual_bound: DualBound, span: Span) -> Option<Span> {
        (self.headroom(dual_bound, span) > 0.0).then_some(span)
    }

    fn headroom(&self, dual_bound: DualBound, span: Span) -> f64 {
        self.cutoff() - dual_bound.at(span.high)
    }

    fn highest(&self, _: Span) -> f64 {
        self.cutoff()
    }

    fn neighbour(&self, _: Span) -> Option<&[f64]> {
        self.point.as_ref().map(|point| &point.assignment.values[..])
    }

    fn offer(&mut self, assignment: &[f64]) -> Result<bool, Halt> {
        let instance = self.run.instance;
        if self.points.iter().any(|point| *point.assignment.values == *assignment) {
            return Ok(false);
        }
        let continuous = match self.slice {
            Some(slice) => slice.solve(assignment)?,
            None => Some(&[][..]),
        };
        let Some(continuous) = continuous else { return Ok(false) };
        let own = continuous.iter().copied().filter(|&(column, _)| column < instance.program.variables.len());
        let point = Point::new(instance, &Assignment::new(instance, assignment), own, None);
        match point.violation(instance) {
            None => {}
            Some(_) if instance.continuous.is_empty() => return Ok(false),
            Some(_) => return Err(Halt::Numerical("a slice's optimum misses a row")),
        }
        let (height, cutoff) = (self.cone.height(&point.z), self.cutoff());
        if height < self.height {
            (self.height, self.point) = (height, Some(point.clone()));
        }
        self.points.push(point);
        Ok(self.cutoff() < cutoff)
    }
}

//! DSA and DSA-m, the decomposition and search algorithms.
//!
//! Problem class: a linear function over the nondominated set N of discrete objectives, `max { w · z : z in N }`.
//!
//! Each iteration finds the best solution that no known point dominates, box by box, and then a nondominated point that
//! dominates it. DSA's "best" is the weighted sum, which gives a falling upper bound. DSA-m's is one objective, which
//! then needs no bound, so that the boxes have one side fewer.
//!
//! Reference: a paper on optimising a linear function over the nondominated set of a multi-objective integer program. We
//! have its text without a title page, and could not confirm its authors or venue.

use super::archive::{Archive, Known};
use super::decomposition::decompose;
use super::lattice::LatticePoint;
use super::optimum::OptimumBounds;
use crate::engine::Abort;
use crate::engine::solver::Solver;
use crate::geometry::dominance::is_below;

pub(super) fn dsa(optimum_bounds: &mut OptimumBounds<'_>, solver: &mut Solver<'_>) -> Result<(), Abort> {
    let weights = optimum_bounds.check_weights();
    let mut generator = PointGenerator::new(optimum_bounds, optimum_bounds.loss);
    while let Some(next) = generator.next(optimum_bounds, solver)? {
        optimum_bounds.raise(next.point.z[optimum_bounds.loss]);
        generator.known.push(optimum_bounds.check(solver, &next, &weights)?);
        if optimum_bounds.is_closed() {
            return Ok(());
        }
    }
    optimum_bounds.close();
    Ok(())
}

pub(super) fn dsa_m(optimum_bounds: &mut OptimumBounds<'_>, solver: &mut Solver<'_>) -> Result<(), Abort> {
    let favourite = (0..optimum_bounds.loss)
        .rev()
        .max_by(|&a, &b| optimum_bounds.preferences[a].total_cmp(&optimum_bounds.preferences[b]));
    let weights = optimum_bounds.check_weights();
    let mut generator = PointGenerator::new(optimum_bounds, favourite.unwrap_or(0));
    // This point gives both bounds. It shuts nothing out, for its value of the favourite is not the best that is left.
    let first = PointGenerator::new(optimum_bounds, optimum_bounds.loss)
        .next(optimum_bounds, solver)?
        .ok_or_else(|| solver.changed_its_mind())?;
    optimum_bounds.raise(first.point.z[optimum_bounds.loss]);
    optimum_bounds.check(solver, &first, &weights)?;
    while !optimum_bounds.is_closed() {
        match generator.next(optimum_bounds, solver)? {
            Some(next) => generator.known.push(optimum_bounds.check(solver, &next, &weights)?),
            None => {
                optimum_bounds.close();
                break;
            }
        }
    }
    Ok(())
}

/// The new point generation of both.
struct PointGenerator {
    /// The objective to minimise.
    objective: usize,
    /// The objectives that boxes bound.
    bounded: Vec<usize>,
    known: Vec<LatticePoint>,
    archive: Archive,
}

impl PointGenerator {
    fn new(optimum_bounds: &OptimumBounds<'_>, objective: usize) -> Self {
        let bounded = (0..optimum_bounds.loss).filter(|&other| other != objective).collect();
        Self { objective, bounded, known: Vec::new(), archive: Archive::new(optimum_bounds.loss) }
    }

    /// The best solution in any box, among those whose sum is worth finding.
    fn next(
        &mut self,
        optimum_bounds: &OptimumBounds<'_>,
        solver: &mut Solver<'_>,
    ) -> Result<Option<LatticePoint>, Abort> {
        let lattice = optimum_bounds.lattice;
        let objective = self.objective;
        let points: Vec<&[i64]> = self.known.iter().map(|outcome| &outcome.at[..]).collect();
        // A box is empty if a side is at the ideal point. A stop must not wait for the rest of the boxes.
        let is_empty = |bounds: &[i64]| {
            !is_below(&lattice.ideal, bounds) || lattice.run.limits.are_reached() || self.archive.is_empty(bounds)
        };
        let boxes = decompose(&points, &self.bounded, optimum_bounds.loss, &is_empty);
        let is_allowed = |outcome: &LatticePoint| optimum_bounds.is_worth_finding(outcome.point.z[optimum_bounds.loss]);
        let value = |outcome: &LatticePoint| outcome.point.z[objective];
        let mut best: Option<LatticePoint> = None;
        // What the archive has comes first: its best spares every box that cannot beat it. Wide boxes precede those in them.
        for may_solve in [false, true] {
            for bounds in boxes.iter().take_while(|_| !lattice.run.limits.are_reached()) {
                let optimum = match self.archive.look_up(bounds, objective, is_allowed) {
                    Known::Optimum(outcome) => Some(outcome.clone()),
                    Known::AtLeast(least) => {
                        let is_beaten = least >= best.as_ref().map_or(f64::INFINITY, value);
                        if !may_solve
                            || is_beaten
                            || (objective == optimum_bounds.loss && !optimum_bounds.is_worth_finding(least))
                        {
                            continue;
                        }
                        let mut query = lattice.below(bounds);
                        query.weights[objective] = 1.0;
                        query.ranges[optimum_bounds.loss].1 = optimum_bounds.cap();
                        let starts = self
                            .archive
                            .outcomes()
                            .chain(&lattice.optima)
                            .filter(|outcome| is_below(&outcome.at, bounds) && is_allowed(outcome));
                        let optimum = lattice.minimize(
                            solver,
                            &query,
                            bounds,
                            starts.min_by(|a, b| value(a).total_cmp(&value(b))),
                        )?;
                        self.archive.add(bounds, optimum.clone());
                        optimum
                    }
                };
                best = best.into_iter().chain(optimum).min_by(|a, b| value(a).total_cmp(&value(b)));
            }
        }
        if lattice.run.limits.are_reached() { Err(Abort::Stopped) } else { Ok(best) }
    }
}

//! DSA and DSA-m, the decomposition and search algorithms.
//!
//! Problem class: a linear function over the nondominated set N of discrete objectives, `max { w · z : z in N }`.
//!
//! Each iteration finds the best solution that no known point dominates, box by box, and then a nondominated point that
//! dominates it. DSA's "best" is the weighted sum, which gives a falling upper bound. DSA-m's is one objective, which
//! then needs no bound, so that the boxes have one side fewer. For n iterations and k objectives that the boxes bound,
//! their number grows as n to the power k - 1.
//!
//! Reference: a paper on optimising a linear function over the nondominated set of a multi-objective integer program. We
//! have its text without a title page, and could not confirm its authors or venue.

use super::archive::{Archive, Known};
use super::decomposition::decompose;
use super::optimum_bounds::OptimumBounds;
use crate::bounds::discrete::LatticePoint;
use crate::engine::Abort;
use crate::engine::solver::Solver;
use crate::geometry::dominance::is_below;

pub(super) fn dsa(search: &mut OptimumBounds<'_>, solver: &mut Solver<'_>) -> Result<(), Abort> {
    let weights = search.check_weights();
    let mut generator = PointGenerator::new(search, search.loss);
    while let Some(next) = generator.next(search, solver)? {
        search.raise(next.point.z[search.loss]);
        generator.known.push(search.check(solver, &next, &weights)?);
        if search.is_closed() {
            return Ok(());
        }
    }
    search.close();
    Ok(())
}

pub(super) fn dsa_m(search: &mut OptimumBounds<'_>, solver: &mut Solver<'_>) -> Result<(), Abort> {
    let favourite = (0..search.loss).rev().max_by(|&a, &b| search.preferences[a].total_cmp(&search.preferences[b]));
    let weights = search.check_weights();
    let mut generator = PointGenerator::new(search, favourite.unwrap_or(0));
    // This point gives both bounds. It shuts nothing out, for its value of the favourite is not the best that is left.
    let first =
        PointGenerator::new(search, search.loss).next(search, solver)?.ok_or_else(|| solver.changed_its_mind())?;
    search.raise(first.point.z[search.loss]);
    search.check(solver, &first, &weights)?;
    while !search.is_closed() {
        match generator.next(search, solver)? {
            Some(next) => generator.known.push(search.check(solver, &next, &weights)?),
            None => {
                search.close();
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
    fn new(search: &OptimumBounds<'_>, objective: usize) -> Self {
        let bounded = (0..search.loss).filter(|&other| other != objective).collect();
        Self { objective, bounded, known: Vec::new(), archive: Archive::new(search.loss) }
    }

    /// The best solution in any box, among those whose sum is worth finding.
    fn next(&mut self, search: &OptimumBounds<'_>, solver: &mut Solver<'_>) -> Result<Option<LatticePoint>, Abort> {
        let lattice = search.lattice;
        let objective = self.objective;
        let points: Vec<&[i64]> = self.known.iter().map(|outcome| &outcome.at[..]).collect();
        // A box is empty if a side is at the ideal point. A stop must not wait for the rest of the boxes.
        let is_empty = |bounds: &[i64]| {
            !is_below(&lattice.ideal, bounds) || lattice.run.limits.are_reached() || self.archive.is_empty(bounds)
        };
        let boxes = decompose(&points, &self.bounded, search.loss, &is_empty);
        let is_allowed = |outcome: &LatticePoint| search.is_worth_finding(outcome.point.z[search.loss]);
        let value = |outcome: &LatticePoint| outcome.point.z[objective];
        let mut best: Option<LatticePoint> = None;
        // What the archive has comes first: its best spares every box that cannot beat it. Wide boxes precede those in them.
        for may_solve in [false, true] {
            for bounds in boxes.iter().take_while(|_| !lattice.run.limits.are_reached()) {
                let optimum = match self.archive.look_up(bounds, objective, is_allowed) {
                    Known::Optimum(outcome) => Some(outcome.clone()),
                    Known::AtLeast(least) => {
                        let is_beaten = least >= best.as_ref().map_or(f64::INFINITY, value);
                        if !may_solve || is_beaten || (objective == search.loss && !search.is_worth_finding(least)) {
                            continue;
                        }
                        let mut query = lattice.below(bounds);
                        query.weights[objective] = 1.0;
                        query.ranges[search.loss].1 = search.cap();
                        let known = self.archive.outcomes().chain(&lattice.optima);
                        let starts = known.filter(|outcome| is_below(&outcome.at, bounds) && is_allowed(outcome));
                        let start = starts.min_by(|a, b| value(a).total_cmp(&value(b)));
                        let optimum = lattice.minimize(solver, &query, bounds, start)?;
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

//! The linear programs that are left when the integers are fixed, on a backend.
//!
//! They share one loaded program that has only the continuous columns; an assignment shifts its row bounds.

use std::sync::Arc;
use std::time::Instant;

use nondom_simplex::Halt;

use super::Query;
use super::checked::CheckedOracle;
use super::kernel::KernelSums;
use crate::engine::{Abort, Run};
use crate::instance::{Assignment, Instance, Point, Strictness};
use crate::model::{Constraint, Model};
use crate::numerics::dot;
use crate::oracle::{Bounds, OracleError, Request, Verdict};

pub(crate) struct SlicePrograms<'a> {
    instance: &'a Instance,
    /// `None` if every column is an integer.
    lp: Option<CheckedOracle<'a>>,
    /// The bounds and integer terms of the loaded rows.
    rows: Vec<Constraint>,
    /// The loaded columns and rows.
    program: Model,
    /// The assignment that the loaded row bounds are for.
    loaded: Option<Arc<Assignment>>,
    run: Run<'a>,
    /// Made for the first weighted sum, if the backend is the kernel.
    kernel: Option<KernelSums<'a>>,
}

impl<'a> SlicePrograms<'a> {
    pub fn new(run: &Run<'a>) -> Result<Self, OracleError> {
        let instance = run.instance;
        let mut program = Model::default();
        let mut loaded = vec![None; instance.program.variables.len()];
        for &column in &instance.continuous {
            loaded[column] = Some(program.add_variable(run.program.variables[column].clone()));
        }
        let continuous = |terms: &[(usize, f64)]| -> Vec<(usize, f64)> {
            terms.iter().filter_map(|&(column, value)| Some((loaded[column]?, value))).collect()
        };
        let mut rows = Vec::new();
        for row in &instance.program.constraints {
            let terms = continuous(&row.terms);
            if !terms.is_empty() {
                let loaded_row = Constraint::new("", row.lower.min(row.upper), terms, row.upper);
                program.constraints.push(Constraint { tolerance: row.tolerance, size: row.size, ..loaded_row });
                let integers = row.terms.iter().copied().filter(|&(column, _)| loaded[column].is_none());
                rows.push(Constraint::new("", row.lower.min(row.upper), integers.collect(), row.upper));
            }
        }
        let objectives = instance.objectives.iter().map(|objective| continuous(&objective.terms)).collect();
        let lp = (!instance.continuous.is_empty())
            .then(|| CheckedOracle::load(run, program.clone(), objectives))
            .transpose()?;
        Ok(Self { instance, lp, rows, program, loaded: None, run: *run, kernel: None })
    }

    /// The optimum of a weighted sum with no box, or `None` if the slice is empty. Every objective is bounded, and `known`
    /// is in the slice.
    pub fn weigh(
        &mut self,
        assignment: &Arc<Assignment>,
        weights: &[f64],
        known: Option<&Arc<Point>>,
    ) -> Result<Option<Arc<Point>>, Abort> {
        if let Some(lp) = self.lp.as_mut().filter(|lp| lp.capabilities.is_kernel) {
            let started = Instant::now();
            let result =
                self.kernel.get_or_insert_with(|| KernelSums::new(&self.run)).minimize(assignment, weights, known);
            lp.work.count_solve(true, started.elapsed().as_secs_f64());
            match result {
                Ok(Some(point)) => return Ok(Some(point)),
                Err(Halt::Stopped) => return Err(Abort::Stopped),
                // The oracle has a safer way to try.
                Ok(None) | Err(_) => self.kernel = None,
            }
        }
        self.minimize(assignment, &Query::new(weights))
    }

    /// Those of its weighted sums on the kernel.
    pub fn pivots(&self) -> u64 {
        self.kernel.as_ref().map_or(0, KernelSums::pivots)
    }

    /// The optimum of a slice, or `None` if it has no sound point in the box. The query is bounded.
    pub fn minimize(&mut self, assignment: &Arc<Assignment>, query: &Query) -> Result<Option<Arc<Point>>, Abort> {
        let parts = &assignment.integer_parts;
        let ranges = query.ranges.iter().zip(parts).map(|(range, part)| (range.0 - part, range.1 - part));
        let planes = query.planes.iter().map(|(weights, level)| (weights.clone(), level - dot(weights, parts)));
        let continuous = Query { ranges: ranges.collect(), planes: planes.collect(), ..query.clone() };
        let point = match self.minimize_continuous(assignment, &continuous)? {
            Some(point) if !query.holds(&point, self.instance) => self.drawn_inside(&point, query, &continuous)?,
            point => point,
        };
        match point {
            Some(point) if self.reaches_box(&point, query)? => Ok(Some(point)),
            _ => Ok(None),
        }
    }

    /// An optimum on a cap can pass it by rounding, which a penalty magnifies. If the slice has a point that is further
    /// inside, a mix of the two is in the box.
    fn drawn_inside(
        &mut self,
        point: &Arc<Point>,
        query: &Query,
        continuous: &Query,
    ) -> Result<Option<Arc<Point>>, Abort> {
        let instance = self.instance;
        let excess = |k: usize| point.z[k] - query.ranges[k].1;
        let weights: Vec<f64> = (0..point.z.len()).map(|k| f64::from(excess(k) > 0.0)).collect();
        let inwards = Query { ranges: continuous.ranges.clone(), ..Query::new(&weights) };
        let inner = self.minimize_continuous(&point.assignment, &inwards)?;
        let Some(inner) = inner.filter(|inner| query.holds(inner, instance)) else { return Ok(None) };
        let shares = (0..point.z.len()).filter(|&k| excess(k) > 0.0).map(|k| excess(k) / (point.z[k] - inner.z[k]));
        let share = shares.fold(0.0, f64::max).min(1.0);
        let mixed = Point::mix(instance, &[(point, 1.0 - share), (&inner, share)]);
        Ok(Some(if query.holds(&mixed, instance) { mixed } else { inner }))
    }

    /// The same for a query on the continuous parts of the objectives.
    pub fn minimize_continuous(
        &mut self,
        assignment: &Arc<Assignment>,
        query: &Query,
    ) -> Result<Option<Arc<Point>>, Abort> {
        let instance = self.instance;
        self.load(assignment)?;
        let Some(lp) = &mut self.lp else {
            let point = Point::new(instance, assignment, std::iter::empty(), None);
            return Ok(point.violation(instance).is_none().then_some(point));
        };
        let mut is_empty = false;
        for &source in lp.sources() {
            let answer = lp.solve(query, Request { relaxed: true, ..Request::default() }, source)?;
            let is_kernels = lp.is_confirmed || lp.oracles.kernel.is_none();
            is_empty = answer.verdict == Verdict::Infeasible;
            match answer.verdict {
                Verdict::Stopped => return Err(Abort::Stopped),
                // A huge penalty magnifies the rounding of the duals beyond any check.
                Verdict::Optimal
                    if lp.meets_its_bound(query, &answer)
                        && ((is_kernels && lp.needs_kernel) || lp.has_fitting_duals(&self.program, query, &answer)) =>
                {
                    let point =
                        Point::new(instance, assignment, instance.continuous.iter().copied().zip(answer.values), None);
                    // Only the kernel may spend the feasibility tolerance, for it does so only where it must.
                    let strictness = if is_kernels { Strictness::Sound } else { Strictness::Close };
                    if instance.violation(point.nonzeros(), strictness).is_none() {
                        return Ok(Some(point));
                    }
                    is_empty = true;
                }
                // An empty slice closes a branch, so that answer too is asked for again.
                Verdict::Infeasible if lp.is_confirmed => return Ok(None),
                Verdict::Infeasible => {}
                _ if !is_kernels => lp.correct("it could not solve a bounded linear program"),
                _ => {}
            }
        }
        if is_empty { Ok(None) } else { Err(lp.contradiction("it could not solve a bounded linear program")) }
    }

    /// A slice that just misses a box can be pushed into it within a solver's tolerance. With no box, nothing pushes.
    fn reaches_box(&mut self, point: &Point, query: &Query) -> Result<bool, Abort> {
        for (k, &leeway) in query.leeway.iter().enumerate() {
            if leeway > 0.0 && point.z[k] > query.ranges[k].1 - leeway && self.lp.is_some() {
                let least = self.minimize(&point.assignment, &Query::only(k, point.z.len()))?;
                if least.is_some_and(|least| !query.holds(&least, self.instance)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn load(&mut self, assignment: &Arc<Assignment>) -> Result<(), OracleError> {
        if self.lp.is_none() || self.loaded.as_ref() == Some(assignment) {
            return Ok(());
        }
        let bounds = self.row_bounds(assignment);
        if let Some(lp) = &mut self.lp {
            lp.oracles.change(|oracle| oracle.set_row_bounds(&bounds))?;
        }
        for (row, new) in self.program.constraints.iter_mut().zip(bounds) {
            row.lower = new.lower;
            row.upper = new.upper;
        }
        self.loaded = Some(assignment.clone());
        Ok(())
    }

    fn row_bounds(&self, assignment: &Assignment) -> Vec<Bounds> {
        let values = self.instance.dense(assignment.nonzeros().iter().copied());
        let bounds = self.rows.iter().enumerate().map(|(index, row)| {
            let terms = row.terms.iter().map(|&(column, value)| value * values[column]);
            let activity: f64 = terms.clone().sum();
            // What rounding leaves of 0 could cross another bound.
            let residue = 4.0 * f64::EPSILON * terms.map(f64::abs).sum::<f64>();
            let left = |bound: f64| if (bound - activity).abs() <= residue { 0.0 } else { bound - activity };
            Bounds { index, lower: left(row.lower), upper: left(row.upper) }
        });
        bounds.collect()
    }
}

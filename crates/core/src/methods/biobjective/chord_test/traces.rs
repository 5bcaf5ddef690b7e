//! The slices that have been traced, with the outline of each, which says under which chords it passes.

use std::sync::Arc;

use nondom_simplex::{Halt, Slice};
use parking_lot::RwLock;

use crate::engine::Abort;
use crate::engine::solver::Solver;
use crate::geometry::plane::{CutoffSegment, Edge};
use crate::instance::{Assignment, Point};
use crate::methods::biobjective::Incumbent;
use crate::methods::biobjective::slice_front::Triangle;

/// The kernel's program of a slice, for one thread.
#[derive(Default)]
pub(super) struct Tracer(Option<Slice>);

pub(super) struct Traces<'i, 'a> {
    incumbent: &'i Incumbent<'a>,
    /// A slice joins them only after it has lowered the upper bound set.
    outlines: RwLock<Vec<Outline>>,
}

struct Outline {
    assignment: Arc<Assignment>,
    /// From left to right.
    vertices: Vec<[f64; 2]>,
}

impl<'i, 'a> Traces<'i, 'a> {
    pub fn new(incumbent: &'i Incumbent<'a>) -> Self {
        Self { incumbent, outlines: RwLock::default() }
    }

    /// Lowers the upper bound set to a slice, unless that has been done.
    pub fn add(&self, tracer: &mut Tracer, solver: &mut Solver<'_>, assignment: &Arc<Assignment>) -> Result<(), Abort> {
        if self.outlines.read().iter().any(|outline| outline.assignment == *assignment) {
            return Ok(());
        }
        let vertices = match self.trace(tracer, solver, assignment) {
            Ok(vertices) if !vertices.is_empty() => vertices,
            Err(Halt::Stopped) => return Err(Abort::Stopped),
            // The backend has a second opinion on an empty slice, and safer ways to solve a hard one.
            Ok(_) | Err(_) => {
                tracer.0 = None;
                self.incumbent.add_slice(solver, assignment)?;
                Vec::new()
            }
        };
        self.outlines.write().push(Outline { assignment: assignment.clone(), vertices });
        Ok(())
    }

    /// Those that are under a chord anywhere, or as near to it as the upper bound set is to the cutoff.
    pub fn under(&self, chord: CutoffSegment) -> Vec<Arc<Assignment>> {
        let raised = chord.widened(self.incumbent.tolerances.gain.map(|gain| 2.0 * gain));
        let outlines = self.outlines.read();
        let under = outlines.iter().filter(|outline| outline.passes_under(raised));
        under.map(|outline| outline.assignment.clone()).collect()
    }

    /// Returns the slice's vertices from left to right.
    fn trace(
        &self,
        tracer: &mut Tracer,
        solver: &mut Solver<'_>,
        assignment: &Arc<Assignment>,
    ) -> Result<Vec<[f64; 2]>, Halt> {
        let (incumbent, stop) = (self.incumbent, solver.budget().stop_check());
        let instance = incumbent.run.instance;
        let slice = tracer.0.get_or_insert_with(|| {
            let mut problem = incumbent.run.parametric_problem();
            problem.expect_size(problem.has_penalty().then_some(incumbent.tolerances.magnitude[0]));
            Slice::new(&problem, stop.clone())
        });
        slice.set_stop(stop);
        let (low, high) = incumbent.concerned_span();
        let pivots = slice.pivots();
        let mut points: Vec<Arc<Point>> = Vec::new();
        let result = slice.trace(&assignment.values, high, low, |values| {
            points.push(Point::new(instance, assignment, values.iter().copied(), points.last().map(Arc::as_ref)));
        });
        solver.counts.pivots += slice.pivots() - pivots;
        solver.counts.slice_fronts += 1;
        result?;

        points.reverse();
        let mut edges: Vec<Edge> = points.windows(2).map(|pair| Edge::between(&pair[0], &pair[1])).collect();
        edges.extend(points.first().filter(|_| points.len() == 1).map(Edge::point));
        let known = incumbent.upper_set();
        edges.retain(|edge| !Triangle([edge.left, edge.left, edge.right]).is_dominated_by(&known));
        drop(known);
        if edges.iter().flat_map(|edge| &edge.points).any(|point| point.violation(instance).is_some()) {
            return Err(Halt::Numerical("a traced solution misses a row"));
        }
        incumbent.insert_edges(edges);
        Ok(points.iter().map(|point| point.xy()).collect())
    }
}

impl Outline {
    fn passes_under(&self, chord: CutoffSegment) -> bool {
        let [first, last] = [chord.from, chord.to].map(|x| self.vertices.partition_point(|vertex| vertex[0] <= x));
        let at_ends = [(first, chord.from), (last, chord.to)].map(|(next, x)| [x, self.y_before(next, x)]);
        self.vertices[first..last.max(first)].iter().chain(&at_ends).any(|&z| chord.depth_of(z) > 0.0)
    }

    /// The least y that it reaches at `x`, which lies before the vertex `next`.
    fn y_before(&self, next: usize, x: f64) -> f64 {
        match (self.vertices[..next].last(), self.vertices.get(next)) {
            (None, _) => f64::INFINITY,
            (Some(left), None) => left[1],
            (Some(&left), Some(&right)) => CutoffSegment::between(left, right).height_at(x),
        }
    }
}

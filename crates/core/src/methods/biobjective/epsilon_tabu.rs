//! The ε-tabu constraint method: a walk along the front from left to right.
//!
//! Problem class: bi-objective MILPs with bounded integers. For each segment `y = a + b x` of the current slice, it solves
//!
//! ```text
//! min { x(v) : y(v) <= a + b x(v), the integers of v differ from the slice's, v feasible }
//! ```
//!
//! over the segment's span. If there is no solution, the segment is nondominated. Otherwise the walk moves to the new
//! slice at that point. The level segment after a slice's last is the paper's ε-constraint, and the gain is its ε.
//!
//! Reference: B. Soylu and G. B. Yıldız, "An exact algorithm for biobjective mixed integer linear programming problems",
//! Computers & Operations Research 72, 204–213, 2016, as Amorosi and De Santis describe it.

use super::{Incumbent, Spans};
use crate::engine::Abort;
use crate::engine::solver::{Solver, Tabu};

/// Beyond this many tabu slices at one segment, the rest that tie with it are passed over together.
const MOST_TIES: usize = 6;

pub(super) fn epsilon_tabu(incumbent: &Incumbent<'_>, solver: &mut Solver<'_>, spans: &mut Spans) -> Result<(), Abort> {
    Tabu::with(incumbent.run, solver, (incumbent.ends.clone(), incumbent.tolerances), |tabu, solver| {
        let first = incumbent.anchor(solver, spans[0].0)?;
        incumbent.add_slice(solver, &first.assignment)?;
        // Slices that tie with the current one come back, and become tabu with it.
        let mut excluded = Vec::new();
        while let Some(&(from, to)) = spans.first() {
            let segments = incumbent.segments((from, to));
            let segment = segments[0];
            let middle = f64::midpoint(segment.from, segment.to) + incumbent.tolerances.gain[0];
            let current = incumbent.edge_at(middle).assignment().clone();
            if incumbent.add_slice(solver, &current)? {
                continue;
            }
            if !excluded.contains(&current) {
                excluded.push(current);
            }
            solver.counts.segment_tests += 1;
            let ask = if excluded.len() > MOST_TIES { Tabu::leftmost_without_ties } else { Tabu::leftmost };
            if let Some(found) = ask(tabu, segment, &excluded, &incumbent.point_at(segment.from))? {
                incumbent.add_slice(solver, &found.assignment)?;
                found.point.iter().try_for_each(|point| incumbent.add_point(point, solver))?;
                excluded.push(found.assignment);
                if found.x > segment.from + incumbent.tolerances.noise[0] {
                    spans[0].0 = found.x.min(segment.to);
                    incumbent.prove(segment.until(spans[0].0), 1);
                }
            } else {
                incumbent.prove(segment, 1);
                // The slices met last are the likeliest to touch the next segment too.
                excluded.drain(..excluded.len().saturating_sub(2));
                spans.splice(..1, (segments.len() > 1).then_some((segment.to, to)));
            }
        }
        Ok(())
    })
}

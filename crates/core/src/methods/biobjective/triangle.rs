//! The triangle splitting method: the largest unexplored region first.
//!
//! Problem class: bi-objective MILPs. A rectangle's locally supported points cut it into triangles. For a hypotenuse
//! from p to q, the weighted sum
//!
//! ```text
//! min { (p_y - q_y) x(v) + (q_x - p_x) y(v) : v feasible, in the rectangle }
//! ```
//!
//! proves that nothing is under it. If one slice reaches all of the hypotenuse, that is nondominated; otherwise the
//! triangle is split into two rectangles, across and down in turn.
//!
//! Reference: N. Boland, H. Charkhgard and M. Savelsbergh, "A criterion space search algorithm for biobjective mixed
//! integer programming: the triangle splitting method", INFORMS Journal on Computing 27(4), 597–618, 2015, as Amorosi
//! and De Santis describe it. The paper finds every vertex by a MILP, and stops at small triangles. Here linear programs
//! give the vertices of each slice met, and splits fall on known corners, so the method ends with the exact front.

use super::{Incumbent, Spans};
use crate::engine::Abort;
use crate::engine::solver::{Query, Solver};
use crate::geometry::plane::CutoffSegment;

#[derive(Clone, Copy)]
struct Region {
    span: (f64, f64),
    /// `None` for a rectangle.
    hypotenuse: Option<CutoffSegment>,
    /// The objective that its split will cap.
    direction: usize,
    area: f64,
}

pub(super) fn triangle(incumbent: &Incumbent<'_>, solver: &mut Solver<'_>, spans: &mut Spans) -> Result<(), Abort> {
    let mut regions: Vec<Region> = spans.iter().map(|&span| Region::new(incumbent, span, None, 1)).collect();
    let mut explore_all = || {
        incumbent.add_slices_at_ends(solver, spans)?;
        while let Some(largest) = (0..regions.len()).max_by(|&a, &b| regions[a].area.total_cmp(&regions[b].area)) {
            let parts = regions[largest].explore(incumbent, solver)?;
            regions.swap_remove(largest);
            regions.extend(parts);
        }
        Ok(())
    };
    let result = explore_all();
    *spans = regions.iter().map(|region| region.span).collect();
    result
}

impl Region {
    fn new(incumbent: &Incumbent<'_>, span: (f64, f64), hypotenuse: Option<CutoffSegment>, direction: usize) -> Self {
        let area = (span.1 - span.0) * (incumbent.cutoff_at(span.0) - incumbent.cutoff_at(span.1));
        Self { span, hypotenuse, direction, area }
    }

    /// Returns the regions that take its place.
    fn explore(self, incumbent: &Incumbent<'_>, solver: &mut Solver<'_>) -> Result<Vec<Self>, Abort> {
        let segments = incumbent.segments(self.span);
        let rectangle = |span, direction| Self::new(incumbent, span, None, direction);
        if let [segment] = segments[..] {
            let is_proven = incumbent.test(solver, segment)?;
            if is_proven {
                incumbent.prove(segment, 1);
            }
            return Ok((!is_proven).then(|| rectangle(self.span, self.direction)).into_iter().collect());
        }
        let Some(hypotenuse) = self.hypotenuse else {
            let supported = supported_points(&segments, [self.span.1, incumbent.cutoff_at(self.span.1)]);
            let sides = supported.windows(2).map(|pair| CutoffSegment::between(pair[0], pair[1]));
            return Ok(sides
                .map(|side| Self::new(incumbent, (side.from, side.to), Some(side), self.direction))
                .collect());
        };
        if !incumbent.test(solver, hypotenuse)? {
            return Ok(vec![rectangle(self.span, self.direction)]);
        }
        let cut = self.split(incumbent, solver, hypotenuse)?;
        let corners = incumbent.segments(self.span).into_iter().skip(1).map(|segment| segment.from);
        Ok(match corners.min_by(|a, b| (a - cut).abs().total_cmp(&(b - cut).abs())) {
            Some(corner) => {
                [(self.span.0, corner), (corner, self.span.1)].map(|span| rectangle(span, 1 - self.direction)).into()
            }
            None => vec![rectangle(self.span, self.direction)],
        })
    }

    /// Adds the best point in the left or the lower half, and returns its x.
    fn split(
        self,
        incumbent: &Incumbent<'_>,
        solver: &mut Solver<'_>,
        hypotenuse: CutoffSegment,
    ) -> Result<f64, Abort> {
        let middle = f64::midpoint(self.span.0, self.span.1);
        let gain = incumbent.tolerances.gain;
        let (cap, known) = match self.direction {
            0 => (middle, incumbent.point_at(middle)),
            _ => (hypotenuse.height_at(middle) + gain[1], incumbent.point_at(self.span.1 + 2.0 * gain[0])),
        };
        let point = solver.improve(&Query::capped(1 - self.direction, cap.max(known.z[self.direction])), &known)?;
        incumbent.add_slice(solver, &point.assignment)?;
        Ok(point.z[0])
    }
}

/// The vertices of the lower convex hull of some segments and the corner after them.
fn supported_points(segments: &[CutoffSegment], last: [f64; 2]) -> Vec<[f64; 2]> {
    let mut hull: Vec<[f64; 2]> = Vec::new();
    // A segment's right end is never below the next one's left end.
    for z in segments.iter().map(|segment| [segment.from, segment.height_at(segment.from)]).chain([last]) {
        while let [.., a, b] = hull[..]
            && (b[1] - a[1]) * (z[0] - a[0]) > (z[1] - a[1]) * (b[0] - a[0])
        {
            hull.pop();
        }
        hull.push(z);
    }
    hull
}

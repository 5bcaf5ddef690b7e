//! The front of one slice.

use nondom_simplex::{CriticalLine, Outcome, Place, StopCheck};

use super::curve::{Corner, Curve, trace};
use super::program::Program;
use super::window::Window;
use crate::engine::Abort;
use crate::front::Solution;
use crate::numerics::{DATA, FLAT};

/// Its curve, or `None` if it is empty; and whether a stop has cut that short. It adds its work to `pivots`.
pub(super) fn slice_front(
    program: &Program,
    assignment: &[f64],
    (window, stop): (Window, StopCheck),
    pivots: &mut u64,
) -> Result<Option<(Curve<Solution>, bool)>, Abort> {
    let Some(mut line) = CriticalLine::new(&program.whole, assignment, stop)? else { return Ok(None) };
    match line.solve(&[])? {
        Outcome::Infeasible => return Ok(None),
        Outcome::Unbounded => return Err(Abort::Unbounded(1)),
        Outcome::Optimal => {}
    }
    let (mut corners, start) = (Vec::new(), &mut Place::default());
    let end =
        trace(&mut line, window, start, &mut corners, |own| Solution::new(own.values.iter().copied().enumerate()));
    *pivots += line.pivots();
    let is_cut_short = end == Err(Abort::Stopped) && !corners.is_empty();
    end.or_else(|abort| if is_cut_short { Ok(()) } else { Err(abort) })?;
    Ok(Some((Curve::through(turning(corners)), is_cut_short)))
}

/// Without the corners at which the solution goes straight on, such as the one that the trace began at.
fn turning(corners: Vec<Corner<Solution>>) -> Vec<Corner<Solution>> {
    let mut kept: Vec<Corner<Solution>> = Vec::with_capacity(corners.len());
    for next in corners {
        if let [.., before, middle] = &mut kept[..] {
            let share = (middle.z[0] - before.z[0]) / (next.z[0] - before.z[0]);
            // Two optima at one place have one gradient, so an arc to either has the same bend.
            let is_at_next =
                (0..2).all(|k| (next.z[k] - middle.z[k]).abs() <= DATA * (middle.z[k] - before.z[k]).abs());
            if is_at_next || is_a_mix(&middle.solution, [&before.solution, &next.solution], share) {
                // The longer part has more digits.
                before.bend =
                    if share > 0.5 { before.bend / share.powi(2) } else { middle.bend / (1.0 - share).powi(2) };
                kept.pop();
            }
        }
        kept.push(next);
    }
    kept
}

fn is_a_mix(middle: &Solution, ends: [&Solution; 2], share: f64) -> bool {
    let is_on_the_line = |(column, _): (usize, f64)| {
        let [from, to] = ends.map(|end| end.value(column));
        (from + share * (to - from) - middle.value(column)).abs() <= FLAT * from.abs().max(to.abs())
    };
    (0.0..=1.0).contains(&share) && [ends[1], ends[0], middle].into_iter().all(|own| own.nonzeros().all(is_on_the_line))
}

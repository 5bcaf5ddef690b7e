//! A stretch of a critical line, as a curve with a solution at each corner.

use nondom_simplex::{Ahead, CriticalLine, Place, TurningPoint};

use super::window::Window;
use crate::engine::Abort;
use crate::geometry::arcs::Parabola;
use crate::numerics::{ROUNDING, mixed};

pub(super) struct Corner<T> {
    pub z: [f64; 2],
    pub noise: [f64; 2],
    pub price: f64,
    /// That of the arc to the next corner.
    pub bend: f64,
    pub solution: T,
}

/// Its corners run from left to right.
pub(super) struct Curve<T> {
    pub corners: Vec<Corner<T>>,
    pub pieces: Vec<Parabola>,
    /// For each piece, the corners at its ends.
    pub ends: Vec<[usize; 2]>,
}

/// Lists the corners of a line from where it stands to beyond each side of a window, or as far as it gets. It leaves that
/// place in `start`.
///
/// An unbounded objective has the index 0 if it is x, and 1 if it is y.
pub(super) fn trace<T>(
    line: &mut CriticalLine,
    window: Window,
    start: &mut Place,
    corners: &mut Vec<Corner<T>>,
    keep: impl Fn(&TurningPoint) -> T,
) -> Result<(), Abort> {
    let first = line.point()?;
    line.save(start);
    let corner = |point: &TurningPoint, bend: f64| {
        let noise = point.sizes.map(|size| ROUNDING * size);
        Corner { z: point.z, noise, price: point.price, bend, solution: keep(point) }
    };
    corners.push(corner(&first, 0.0));
    let is_inside = |[x, y]: [f64; 2]| x >= window.xs.0 && y <= window.ys.1;
    let end = walk(line, (&first, 1.0), is_inside, [window.xs.0, window.ys.1], |point, bend| {
        corners.push(corner(point, bend))
    });
    corners.reverse();
    end?;
    line.restore(start);
    let is_inside = |[x, y]: [f64; 2]| x <= window.xs.1 && y >= window.ys.0;
    walk(line, (&first, -1.0), is_inside, [window.xs.1, window.ys.0], |point, bend| {
        corners.last_mut().into_iter().for_each(|last| last.bend = bend);
        corners.push(corner(point, 0.0));
    })
}

/// Visits each turning point with the bend of the arc that led there. `limits` are the sides of the window ahead.
fn walk(
    line: &mut CriticalLine,
    (first, sign): (&TurningPoint, f64),
    is_inside: impl Fn([f64; 2]) -> bool,
    limits: [f64; 2],
    mut visit: impl FnMut(&TurningPoint, f64),
) -> Result<(), Abort> {
    let mut last = None;
    while is_inside(last.as_ref().unwrap_or(first).z) {
        let ahead = line.advance(sign)?;
        if ahead == Ahead::End {
            break;
        }
        let point = line.point()?;
        // At the price 0, the quadratic objective is level and never meets its limit.
        if ahead == Ahead::Endless && limits[0].is_infinite() && (limits[1].is_infinite() || point.price == 0.0) {
            return Err(Abort::Unbounded(usize::from(sign < 0.0)));
        }
        visit(&point, last.as_ref().unwrap_or(first).bend_to(&point));
        last = Some(point);
    }
    Ok(())
}

impl<T> Curve<T> {
    /// There is at least one corner. What rounding has put out of order is left out.
    pub fn through(corners: Vec<Corner<T>>) -> Self {
        let (mut pieces, mut ends) = (Vec::new(), Vec::new());
        let mut x = corners[0].z[0];
        for (index, (from, to)) in corners.iter().zip(&corners[1..]).enumerate() {
            if to.z[0] > x {
                let noise = [0, 1].map(|k| from.noise[k].max(to.noise[k]));
                let fall = (from.z[1] - to.z[1]).max(0.0);
                pieces.push(Parabola { from: [x, to.z[1] + fall], to: to.z, bend: from.bend.min(fall), noise });
                ends.push([index, index + 1]);
                x = to.z[0];
            }
        }
        let last = corners.len() - 1;
        pieces.push(Parabola::level([x, corners[last].z[1]], corners[last].noise));
        ends.push([last; 2]);
        Self { corners, pieces, ends }
    }
}

impl Curve<Vec<f64>> {
    /// The solution with the least y up to an x, and a price at which it is optimal.
    pub fn at(&self, x: f64) -> (Vec<f64>, f64) {
        let index = self.pieces.partition_point(|piece| piece.to[0] < x).min(self.pieces.len() - 1);
        let ([from, to], piece) = (self.ends[index].map(|end| &self.corners[end]), &self.pieces[index]);
        let share = piece.share_at(x);
        let values = from.solution.iter().zip(&to.solution).map(|(&a, &b)| mixed(a, b, [1.0 - share, share]));
        (values.collect(), if piece.is_level() { from.price } else { (-piece.slope_at(x)).max(0.0) })
    }
}

//! Points that are evenly spread over a front.

use super::cells::{Cell, cells};
use crate::analysis::scales::Scales;
use crate::analysis::{Locator, malformed};
use crate::error::SolveError;
use crate::front::Front;
use crate::numerics::CURVED;

const LARGEST_SAMPLE: usize = 10_000_000;

/// A small sample of a surface is chosen from so many times as many points, each the farthest from those before it.
const SMALL_SAMPLE: usize = 2000;
const CANDIDATES_PER_POINT: usize = 12;

/// A point stays this share of its segment away from an open end, which is not on the front.
const CLEARANCE: f64 = 1e-6;

impl Front {
    /// So many points of the front, evenly spread with each objective scaled by its range.
    ///
    /// A front that is a set of fewer points gives them all.
    pub fn sample(&self, count: usize) -> Result<Vec<Vec<f64>>, SolveError> {
        self.check_is_front()?;
        if count > LARGEST_SAMPLE {
            return Err(SolveError::Settings(format!("a sample has at most {LARGEST_SAMPLE} points, not {count}")));
        }
        if self.has_arcs() {
            let locator = Locator::new(self).ok_or_else(malformed)?;
            return Ok(self.outline(CURVED).sample(count)?.into_iter().map(|z| locator.onto_arcs(z)).collect());
        }
        let scales = Scales::of(&[self]);
        let cells = cells(self, &scales);
        let isolated = cells.iter().filter(|cell| cell.dimension() == 0).count();
        let has_surface = cells.iter().any(|cell| cell.dimension() > 1);
        if 2 * isolated <= count && !(has_surface && count <= SMALL_SAMPLE) {
            return Ok(spread(&cells, count - isolated));
        }
        let candidates = spread(&cells, count.max(CANDIDATES_PER_POINT * count.min(SMALL_SAMPLE)));
        Ok(farthest_first(candidates, count, &scales))
    }
}

/// Every isolated point, and this many of the other cells together, if there are any.
pub(super) fn spread(cells: &[Cell<'_>], count: usize) -> Vec<Vec<f64>> {
    let shares = shares(cells, count);
    let total: f64 = shares.iter().sum();
    let is_curve = cells.iter().all(|cell| cell.dimension() <= 1) && count > 1;
    // A curve gets both its ends.
    let place = |index: usize| match is_curve {
        true => index as f64 / (count - 1) as f64 * total,
        false => (index as f64 + 0.5) / count as f64 * total,
    };
    let last = shares.iter().rposition(|&share| share > 0.0);
    let (mut points, mut index, mut before) = (Vec::with_capacity(count), 0, 0.0);
    for (number, (cell, share)) in cells.iter().zip(shares).enumerate() {
        if let [only] = cell.corners[..] {
            points.push(only.z.clone());
            continue;
        }
        let steps = lattice_steps(cell.dimension() - 1);
        while index < count && share > 0.0 && (place(index) <= before + share || Some(number) == last) {
            let across = steps.iter().map(|step| (0.5 + index as f64 * step).fract());
            let along = ((place(index) - before) / share).clamp(0.0, 1.0);
            points.push(point_in(cell, &[along].into_iter().chain(across).collect::<Vec<f64>>()));
            index += 1;
        }
        before += share;
    }
    points
}

/// About how many points each cell gets, if they are equally far apart in all and add up to `count`. A point gets none.
fn shares(cells: &[Cell<'_>], count: usize) -> Vec<f64> {
    let mut sizes = vec![0.0; cells.iter().map(|cell| cell.corners.len()).max().unwrap_or(0)];
    cells.iter().filter(|cell| cell.dimension() > 0).for_each(|cell| sizes[cell.dimension()] += cell.size);
    // The logarithm of the number of points in a unit of length.
    let (mut low, mut high) = (-20.0, 60.0);
    for _ in 0..60 {
        let middle = f64::midpoint(low, high);
        let total: f64 = (0..).zip(&sizes).map(|(dimension, size)| size * (middle * f64::from(dimension)).exp2()).sum();
        *if total < count as f64 { &mut low } else { &mut high } = middle;
    }
    let share = |cell: &Cell<'_>| cell.size * (high * cell.dimension() as f64).exp2();
    cells.iter().map(|cell| if cell.dimension() > 0 { share(cell) } else { 0.0 }).collect()
}

/// Steps whose multiples fill a cube evenly: the powers of the root of `x^(dimension + 1) = x + 1`, inverted.
fn lattice_steps(dimension: usize) -> Vec<f64> {
    if dimension == 0 {
        return Vec::new();
    }
    let root = (0..40).fold(2.0, |root: f64, _| (1.0 + root).powf(1.0 / (dimension + 1) as f64));
    (1..=dimension).map(|power| root.powi(-(power as i32))).collect()
}

/// Maps the unit cube onto a cell, so that equal volumes stay equal.
fn point_in(cell: &Cell<'_>, cube: &[f64]) -> Vec<f64> {
    let mut z = cell.corners[cell.dimension()].z.clone();
    for (place, (corner, coordinate)) in cell.corners.iter().zip(cube).enumerate().rev() {
        let [least, most] = [corner, &cell.corners[place + 1]].map(|end| CLEARANCE * f64::from(end.open));
        let share = coordinate.powf(1.0 / (cube.len() - place) as f64).clamp(least, 1.0 - most);
        let mix = |from: f64, to: f64| crate::numerics::mixed(from, to, [1.0 - share, share]);
        z.iter_mut().zip(&corner.z).for_each(|(value, &own)| *value = mix(own, *value));
    }
    z
}

/// They stay in their order.
fn farthest_first(candidates: Vec<Vec<f64>>, count: usize, scales: &Scales) -> Vec<Vec<f64>> {
    let Some(dimension) = candidates.first().map(Vec::len).filter(|_| count < candidates.len()) else {
        return candidates;
    };
    let scaled: Vec<f64> = candidates.iter().flat_map(|z| scales.of_point(z)).collect();
    // The square of each one's distance from the chosen; below 0 for one of those.
    let mut distances = vec![f64::INFINITY; candidates.len()];
    let mut next = 0;
    for _ in 0..count {
        distances[next] = -1.0;
        let (chosen, mut farthest) = (&scaled[next * dimension..][..dimension], -1.0);
        for (index, (distance, z)) in distances.iter_mut().zip(scaled.chunks(dimension)).enumerate() {
            *distance = distance.min(z.iter().zip(chosen).map(|(a, b)| (a - b) * (a - b)).sum());
            if *distance > farthest {
                (next, farthest) = (index, *distance);
            }
        }
    }
    candidates.into_iter().zip(distances).filter(|(_, distance)| *distance < 0.0).map(|(z, _)| z).collect()
}

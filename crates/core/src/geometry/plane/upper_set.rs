//! The best y known at or left of each x: piecewise linear, never rising, with jumps.

use std::sync::Arc;

use super::edge::{Edge, Witness};
use crate::instance::{Assignment, Point};
use crate::numerics::{mixed, weights_at_zero};

/// From `start` to the next cell's, the upper bound set follows this edge, and is level beyond the edge's right end.
#[derive(Clone, Debug)]
pub(crate) struct Cell<W = Arc<Point>> {
    pub start: f64,
    pub edge: Edge<W>,
}

#[derive(Clone, Debug)]
pub(crate) struct UpperBoundSet<W = Arc<Point>> {
    /// By rising start. Left of the first, nothing is known.
    cells: Vec<Cell<W>>,
    noise: [f64; 2],
}

impl UpperBoundSet {
    /// The assignment at `x`, and up to so many on either side.
    pub fn slices_beside(&self, x: f64, count: usize) -> Vec<Arc<Assignment>> {
        let mut slices: Vec<&Edge> = self.edges().collect();
        slices.dedup_by(|a, b| a.assignment() == b.assignment());
        let next = slices.partition_point(|edge| edge.left[0] <= x);
        let beside = slices[next.saturating_sub(count + 1)..].iter().take(2 * count + 1);
        beside.map(|edge| edge.assignment().clone()).collect()
    }
}

impl<W: Witness> UpperBoundSet<W> {
    /// An edge that is better by no more than `noise` replaces nothing, so ties leave no slivers.
    pub fn new(noise: [f64; 2]) -> Self {
        Self { cells: Vec::new(), noise }
    }

    /// The cell that holds `x`.
    pub fn cell_at(&self, x: f64) -> Option<&Cell<W>> {
        self.cells[..self.cells_up_to(x)].last()
    }

    pub fn y_at(&self, x: f64) -> f64 {
        self.cell_at(x).map_or(f64::INFINITY, |cell| cell.edge.y_at(x))
    }

    /// Whether it reaches `z` or better when moved left and down by `slack`.
    pub fn covers(&self, z: [f64; 2], slack: [f64; 2]) -> bool {
        self.y_at(z[0] + slack[0]) <= z[1] + slack[1]
    }

    /// The cells that meet the span from `low` to `high`, each with its end.
    pub fn cells_between(&self, low: f64, high: f64) -> impl Iterator<Item = (&Cell<W>, f64)> {
        let indices = self.cells_up_to(low).saturating_sub(1)..self.cells_up_to(high);
        indices.map(|index| (&self.cells[index], self.start_of(index + 1)))
    }

    pub fn cells(&self) -> impl Iterator<Item = (&Cell<W>, f64)> {
        self.cells_between(f64::NEG_INFINITY, f64::INFINITY)
    }

    /// The same over a span, with only the cells that meet it.
    pub fn part(&self, low: f64, high: f64) -> Self {
        Self { cells: self.cells_between(low, high).map(|(cell, _)| cell.clone()).collect(), noise: self.noise }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Its leftmost point and its lowest, unless it is empty.
    pub fn ends(&self) -> Option<[W; 2]> {
        Some([self.cells.first()?.edge.points[0].clone(), self.cells.last()?.edge.points[1].clone()])
    }

    /// Where its graph bends over a span, from left to right. A jump has a corner at its top and one at its foot.
    pub fn corners(&self, low: f64, high: f64) -> Vec<[f64; 2]> {
        let of_cell = |(cell, end): (&Cell<W>, f64)| {
            let (start, end) = (cell.start.max(low), end.min(high));
            [start, cell.edge.right[0].clamp(start, end), end].map(|x| [x, cell.edge.y_at(x)])
        };
        let mut corners: Vec<[f64; 2]> = self.cells_between(low, high).flat_map(of_cell).collect();
        corners.retain(|corner| corner[0].is_finite());
        corners.dedup();
        corners
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge<W>> {
        self.cells.iter().map(|cell| &cell.edge)
    }

    fn cells_up_to(&self, x: f64) -> usize {
        self.cells.partition_point(|cell| cell.start <= x)
    }

    fn start_of(&self, index: usize) -> f64 {
        self.cells.get(index).map_or(f64::INFINITY, |cell| cell.start)
    }

    /// Lowers the upper bound set to an edge. Returns whether that changed anything.
    pub fn insert(&mut self, new: &Edge<W>) -> bool {
        let first = self.cells_up_to(new.left[0]);
        let mut owners: Vec<(f64, &Edge<W>)> = Vec::new();
        let mut from = new.left[0];
        let mut next = first;
        // Each round takes a span on which both the old and the new function are straight.
        while from < f64::INFINITY {
            let old = self.cells[..next].last().map(|cell| &cell.edge);
            let cell_end = self.start_of(next);
            let bends = [new.right[0], old.map_or(from, |old| old.right[0])];
            let to = bends.into_iter().filter(|&bend| bend > from).fold(cell_end, f64::min);
            match old {
                None => owners.push((from, new)),
                Some(old) if from >= new.right[0] && old.y_at(from) <= new.right[1] => {
                    owners.push((from, old));
                    break;
                }
                Some(old) => self.divide(old, new, from, to, &mut owners),
            }
            from = to;
            next += usize::from(to == cell_end && next < self.cells.len());
        }
        if !owners.iter().any(|&(_, owner)| std::ptr::eq(owner, new)) {
            return false;
        }
        // A cell that starts exactly where the new edge does is written again, or gives way.
        let first = first - usize::from(first > 0 && self.cells[first - 1].start == new.left[0]);
        let mut cells: Vec<Cell<W>> = Vec::with_capacity(owners.len());
        for (start, owner) in owners {
            if !cells.last().or(self.cells[..first].last()).is_some_and(|cell| cell.edge.is(owner)) {
                cells.push(Cell { start, edge: owner.clone() });
            }
        }
        self.cells.splice(first..next, cells);
        true
    }

    /// Gives each part of a span to the edge that is lower there.
    fn divide<'a>(&self, old: &'a Edge<W>, new: &'a Edge<W>, from: f64, to: f64, owners: &mut Vec<(f64, &'a Edge<W>)>) {
        let steepest = old.slope_at(from).min(new.slope_at(from));
        let tie = self.noise[1] - steepest * self.noise[0];
        let [before, after] = [from, to].map(|x| old.y_at(x) - new.y_at(x));
        if before.max(after) <= tie {
            owners.push((from, old));
        } else if before.min(after) >= -tie {
            owners.push((from, new));
        } else {
            let crossing = mixed(from, to, weights_at_zero(before, after));
            let (left, right) = if before > 0.0 { (new, old) } else { (old, new) };
            owners.extend((crossing > from).then_some((from, left)));
            owners.extend((crossing < to).then_some((crossing, right)));
        }
    }
}

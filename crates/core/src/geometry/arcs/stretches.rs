//! The nondominated points of an envelope.

use super::lower_envelope::LowerEnvelope;
use super::parabola::Parabola;
use crate::numerics::FLAT;

/// A part of one piece, or a point of it.
pub(crate) struct Stretch<'a, T> {
    pub piece: &'a Parabola,
    pub source: &'a T,
    /// Those that differ by noise from a neighbour's are made equal to them.
    pub ends: [[f64; 2]; 2],
    pub open: [bool; 2],
}

impl<T> Stretch<'_, T> {
    pub fn is_a_point(&self) -> bool {
        self.ends[0] == self.ends[1]
    }

    /// Its left end (0) or its right end (1) alone.
    pub fn end(self, end: usize) -> Self {
        Self { ends: [self.ends[end]; 2], open: [self.open[end]; 2], ..self }
    }

    /// Its part within a range of each coordinate.
    pub fn within(mut self, [xs, ys]: [(f64, f64); 2]) -> Option<Self> {
        let [from, to] = self.ends;
        let is_beyond = |value: f64, limit: f64, k: usize| value > limit + 4.0 * self.piece.noise[k];
        if is_beyond(from[0], xs.1, 0)
            || is_beyond(xs.0, to[0], 0)
            || is_beyond(to[1], ys.1, 1)
            || is_beyond(ys.0, from[1], 1)
        {
            return None;
        }
        let x_of = |y: f64| self.piece.first_at_most(y).unwrap_or(to[0]);
        let left = xs.0.max(if from[1] > ys.1 { x_of(ys.1) } else { from[0] }).clamp(from[0], to[0]);
        let right = xs.1.min(if to[1] < ys.0 { x_of(ys.0) } else { to[0] }).clamp(from[0], to[0]);
        if is_beyond(left, right, 0) {
            return None;
        }
        let is_a_point = !is_beyond(right, left, 0);
        let end = |x: f64| {
            let own = (0..2).find(|&end| (self.ends[end][0] - x).abs() <= self.piece.noise[0]);
            own.map_or(([x, self.piece.at(x).clamp(ys.0, ys.1)], false), |end| (self.ends[end], self.open[end]))
        };
        let [left, right] = [left, if is_a_point { left } else { right }].map(end);
        (self.ends, self.open) = ([left.0, right.0], [left.1, right.1]);
        (!(is_a_point && left.1)).then_some(self)
    }
}

impl<T: Clone> LowerEnvelope<T> {
    /// From left to right. `ranges` are no greater than those of the front.
    pub fn stretches(&self, ranges: [f64; 2]) -> Vec<Stretch<'_, T>> {
        let mut stretches: Vec<Stretch<'_, T>> = Vec::new();
        for (cell, end) in self.cells() {
            let piece = &cell.piece;
            // Two slices that tie differ by more than rounding. The pieces of one are real however short.
            let goes_on = stretches.last().is_some_and(|last| last.piece.to == piece.from && !piece.is_level());
            let noise = [0, 1].map(|k| 4.0 * piece.noise[k] + if goes_on { 0.0 } else { FLAT * ranges[k] });
            let [from, to] = [cell.start, end].map(|x| [x, piece.at(x)]);
            let to = if from[1] - to[1] <= noise[1] { from } else { to };
            let is_repeat = stretches.last().is_some_and(|last| last.ends[1][1] - to[1] <= noise[1]);
            if end - cell.start <= noise[0] || is_repeat {
                continue;
            }
            let mut own = Stretch { piece, source: &cell.source, ends: [from, to], open: [false; 2] };
            if let Some(last) = stretches.last_mut() {
                let before = last.ends[1];
                match (before[1] - from[1] <= noise[1], from[0] - before[0] <= noise[0]) {
                    (true, true) => own.ends[0] = before,
                    (true, false) => (own.ends[0][1], own.open[0]) = (before[1], true),
                    (false, true) if last.is_a_point() => _ = stretches.pop(),
                    (false, true) => (last.ends[1][0], last.open[1]) = (from[0], true),
                    (false, false) => {}
                }
            }
            stretches.push(own);
        }
        stretches
    }
}

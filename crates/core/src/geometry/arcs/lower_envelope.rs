//! The lowest of some curves, at each x.

use std::ops::ControlFlow;

use super::parabola::Parabola;

/// A depth beyond this many units counts as infinite.
const GREATEST_DEPTH: f64 = 1e6;

/// From its start to that of the next, the envelope is this piece.
#[derive(Clone)]
pub(crate) struct Cell<T> {
    pub start: f64,
    pub piece: Parabola,
    pub source: T,
}

/// It never rises, and it is infinite left of its first cell.
#[derive(Clone)]
pub(crate) struct LowerEnvelope<T> {
    cells: Vec<Cell<T>>,
}

/// Where a curve lies under an envelope.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Uncovered {
    /// The least span of x that holds all of it.
    pub span: (f64, f64),
    /// The x at which it is farthest under.
    pub deepest: f64,
    excess: f64,
}

impl<T> Default for LowerEnvelope<T> {
    fn default() -> Self {
        Self { cells: Vec::new() }
    }
}

impl<T: Clone> LowerEnvelope<T> {
    /// Each cell, and its end.
    pub fn cells(&self) -> impl Iterator<Item = (&Cell<T>, f64)> {
        self.cells.iter().enumerate().map(|(index, cell)| (cell, self.end_of(index)))
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The envelope as one curve.
    pub fn curve(&self) -> Vec<Parabola> {
        let piece = |(cell, end): (&Cell<T>, f64)| match end.is_finite() {
            true => cell.piece.between(cell.start, end),
            false => Parabola::level([cell.start, cell.piece.at(cell.start)], cell.piece.noise),
        };
        self.cells().map(piece).collect()
    }

    /// The least x and the least y, with the noise of each.
    pub fn ideal(&self) -> Option<([f64; 2], [f64; 2])> {
        let (first, last) = (self.cells.first()?, self.cells.last()?);
        Some(([first.start, last.piece.to[1]], [first.piece.noise[0], last.piece.noise[1]]))
    }

    pub fn at(&self, x: f64) -> f64 {
        self.cells_up_to(x).checked_sub(1).map_or(f64::INFINITY, |index| self.cells[index].piece.at(x))
    }

    /// The least x at which it is no higher than `y`; infinite if there is none.
    pub fn first_at_most(&self, y: f64) -> f64 {
        let above = self.cells.partition_point(|cell| cell.piece.at(cell.start) > y);
        let within = above.checked_sub(1).and_then(|index| self.cells[index].piece.first_at_most(y));
        within.unwrap_or(f64::INFINITY).min(self.cells.get(above).map_or(f64::INFINITY, |cell| cell.start))
    }

    /// Adds a curve, whose pieces have these sources. Returns whether any of it is under the envelope.
    pub fn insert(&mut self, curve: &[Parabola], source: impl Fn(usize) -> T) -> bool {
        let mut lower: Vec<(usize, [f64; 2])> = Vec::new();
        let _ = self.visit_excess(curve, (f64::NEG_INFINITY, f64::INFINITY), None, |index, span, _, _| {
            match lower.last_mut() {
                Some((last, known)) if *last == index && known[1] >= span[0] => known[1] = span[1],
                _ => lower.extend((span[0] < span[1]).then_some((index, span))),
            }
            ControlFlow::Continue(())
        });
        // From the right, so that the cells before each keep their places.
        for &(index, [left, right]) in lower.iter().rev() {
            let (first, after) = (self.cells.partition_point(|cell| cell.start < left), self.cells_up_to(right));
            let rest = after.checked_sub(1).filter(|_| right.is_finite());
            let rest = rest.map(|last| Cell { start: right, ..self.cells[last].clone() });
            let own = Cell { start: left, piece: curve[index], source: source(index) };
            self.cells.splice(first..after, [own].into_iter().chain(rest));
        }
        !lower.is_empty()
    }

    /// Where, in a span, a curve is still under the envelope once it has moved right and up by `shift`.
    pub fn uncovered(&self, curve: &[Parabola], span: (f64, f64), shift: [f64; 2]) -> Option<Uncovered> {
        let mut found: Option<Uncovered> = None;
        let _ = self.visit_excess(curve, span, Some(shift), |_, [left, right], deepest, excess| {
            let known = found.get_or_insert(Uncovered { span: (left, right), deepest, excess });
            known.span.1 = right;
            if excess > known.excess {
                (known.deepest, known.excess) = (deepest, excess);
            }
            ControlFlow::Continue(())
        });
        found
    }

    /// A multiple of `units` by which a curve must move to be covered. It is at least `least`, and otherwise too large by
    /// no more than the factor `accuracy`.
    pub fn depth(&self, curve: &[Parabola], span: (f64, f64), units: [f64; 2], least: f64, accuracy: f64) -> f64 {
        let is_enough = |share: f64| {
            self.visit_excess(curve, span, Some(units.map(|unit| share * unit)), |_, _, _, _| ControlFlow::Break(()))
                .is_continue()
        };
        let (mut low, mut high) = (least / accuracy, GREATEST_DEPTH);
        if !is_enough(high) {
            return f64::INFINITY;
        }
        while high > low * accuracy {
            let middle = (low * high).sqrt();
            *if is_enough(middle) { &mut high } else { &mut low } = middle;
        }
        high
    }

    fn cells_up_to(&self, x: f64) -> usize {
        self.cells.partition_point(|cell| cell.start <= x)
    }

    fn end_of(&self, index: usize) -> f64 {
        self.cells.get(index + 1).map_or(f64::INFINITY, |next| next.start)
    }

    /// Visits, from left to right, each span on which a piece is under a cell by more than noise: with the piece's index,
    /// the x at which it is farthest under, and how far. With no shift, a span reaches to where the two cross.
    fn visit_excess(
        &self,
        curve: &[Parabola],
        (left, right): (f64, f64),
        shift: Option<[f64; 2]>,
        mut visit: impl FnMut(usize, [f64; 2], f64, f64) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for (index, piece) in curve.iter().enumerate().filter(|own| own.1.to[0] > left && own.1.from[0] <= right) {
            let [across, up] = shift.map_or([0.0; 2], |shift| [0, 1].map(|k| shift[k] + 2.0 * piece.noise[k]));
            let (mut from, end) = (piece.from[0].max(left), piece.to[0].min(right));
            let mut next = self.cells_up_to(from + across);
            loop {
                let boundary = self.cells.get(next).map_or(f64::INFINITY, |cell| cell.start - across);
                let to = boundary.max(from).min(end);
                match next.checked_sub(1).map(|cell| &self.cells[cell].piece) {
                    None => visit(index, [from, to], from, f64::INFINITY)?,
                    Some(cover) if cover.at(from + across) <= piece.to[1] + up => break,
                    Some(cover) => {
                        let mut excess = cover.around(from + across).less(piece.around(from));
                        excess.value -= up;
                        let noise = if shift.is_some() { 0.0 } else { piece.noise[1].max(cover.noise[1]) };
                        for (steps, peak, height) in excess.positive_spans(to - from).filter(|own| own.2 > noise) {
                            let span = steps.map(|step| if step == to - from { to } else { from + step });
                            visit(index, span, if peak.is_finite() { from + peak } else { from }, height)?;
                        }
                    }
                }
                if boundary >= end {
                    break;
                }
                (from, next) = (to, next + 1);
            }
        }
        ControlFlow::Continue(())
    }
}

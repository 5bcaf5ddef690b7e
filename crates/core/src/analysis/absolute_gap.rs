//! The gap in each objective's own units, where it follows from a result alone.

use crate::front::{Content, Front, Status};
use crate::geometry::plane::{Diagonals, Edge, UpperBoundSet};
use crate::numerics::spread;

impl Front {
    /// Gives a partial front of two objectives the absolute gap between its pieces and its lower bound, if it has none.
    ///
    /// The distance in any direction is a bound. The extent of the two stands in for the ranges, which may be unproven.
    pub(crate) fn measure_absolute_gap(&mut self) {
        let [x, y] = &self.objectives[..] else { return };
        let is_due = self.content == Content::Front && self.absolute_gap.is_none();
        if !is_due || self.lower_bound.is_empty() || !self.has_sound_bounds() {
            return;
        }
        let minimised = |z: &[f64]| [x.sense.sign() * z[0], y.sense.sign() * z[1]];
        let mut given = UpperBoundSet::new([0.0; 2]);
        for piece in &self.pieces {
            let [left, right] = [0, piece.vertices.len() - 1].map(|end| minimised(&piece.vertices[end].z));
            let falls = left[0] < right[0] && left[1] > right[1];
            let edges = if falls { vec![[left, right]] } else { vec![[left; 2], [right; 2]] };
            edges.into_iter().for_each(|[left, right]| _ = given.insert(&Edge { left, right, points: [(); 2] }));
        }
        let extent = [0, 1].map(|k| spread(self.values_in(k).chain(self.lower_bound.iter().flatten().map(|z| z[k]))));
        let Some(diagonals) = Diagonals::of(&given, extent.map(|own| if own > 0.0 { own } else { 1.0 })) else {
            return;
        };
        let segments = self.lower_bound.iter().flat_map(|line| line.iter().zip(line.iter().skip(1).chain(line.last())));
        let leads = segments.flat_map(|(from, to)| diagonals.leads(minimised(from), minimised(to)));
        let share = leads.map(|lead| lead.share).fold(0.0, f64::max);
        self.absolute_gap = Some(extent.map(|own| share * own).into());
    }

    /// Whether the absolute gap, the lower bound and the excluded regions have a finite number for each objective.
    pub(crate) fn has_sound_bounds(&self) -> bool {
        let fits = |values: &[f64]| values.len() == self.objectives.len() && values.iter().all(|own| own.is_finite());
        self.absolute_gap.iter().all(|gap| fits(gap) && gap.iter().all(|&own| own >= 0.0))
            && self.lower_bound.iter().flatten().all(|z| fits(z))
            && self.excluded.iter().flatten().all(|side| fits(&side.a) && side.b.is_finite())
    }
}

/// That of a front which is made of these parts: the largest of theirs, if each that misses a point has one.
pub(super) fn largest_absolute_gap<'a>(parts: impl Iterator<Item = &'a Front>) -> Option<Vec<f64>> {
    let mut largest: Option<Vec<f64>> = None;
    for part in parts.filter(|part| part.status == Status::Partial) {
        let none_missing = (part.gap == Some(0.0)).then(|| vec![0.0; part.objectives.len()]);
        let own = part.absolute_gap.clone().or(none_missing)?;
        largest.get_or_insert_with(|| own.clone()).iter_mut().zip(own).for_each(|(most, own)| *most = most.max(own));
    }
    largest
}

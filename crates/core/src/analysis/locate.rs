//! Where a point lies, as seen from a front.

use super::scales::Scales;
use crate::front::{Front, HalfSpace, Piece};
use crate::geometry::convex::{Image, Index, Side, is_among};
use crate::numerics::dot;

/// Where a point lies, within a front's tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// On the piece with this index.
    On(usize),
    /// Some point of the front is nowhere worse, and it is not on the front. An open end is dominated.
    Dominated,
    /// No point of the front is as good in every objective. Beyond a complete front there is no solution.
    Beyond,
}

/// A front with a spatial index, to locate many points. [`Front::locate`] takes one.
pub struct Locator<'a> {
    pub(crate) front: &'a Front,
    /// The best value of each objective, and the signed distance from it to the worst.
    pub(crate) axes: Vec<(f64, f64)>,
    pub(crate) noise: f64,
    /// For each piece, its upper image and the piece's vertex at each of its own.
    pub(crate) images: Vec<(Image, Vec<usize>)>,
    pub(crate) index: Index,
    /// The pieces whose images are only those of their chords.
    arcs: Vec<usize>,
}

impl Front {
    /// Says whether a point, in the model's units, is on the front, dominated by it, or beyond it.
    /// `None` unless it has a finite value for each objective.
    pub fn locate(&self, z: &[f64]) -> Option<Place> {
        Locator::new(self)?.locate(z)
    }

    pub(super) fn has_one_for_each_objective(&self, values: &[f64]) -> bool {
        values.len() == self.objectives.len() && values.iter().all(|value| value.abs() < 1e150)
    }

    /// Whether every piece has a vertex, and every list of values a finite one for each objective.
    pub(crate) fn is_well_formed(&self) -> bool {
        let fits = |values: &[f64]| self.has_one_for_each_objective(values);
        let is_whole = |piece: &Piece| {
            !piece.vertices.is_empty()
                && piece.vertices.iter().all(|vertex| fits(&vertex.z))
                && (piece.middles.is_empty() || piece.middles.len() == piece.pairs().count())
                && piece.middles.iter().all(|middle| fits(middle))
                && piece.minus.iter().flatten().all(|side| fits(&side.a) && side.b.is_finite())
        };
        self.objectives.len() >= if self.content.is_near_optimal() { 1 } else { 2 } && self.pieces.iter().all(is_whole)
    }
}

impl<'a> Locator<'a> {
    /// `None` if the front is malformed: a piece lacks a vertex, or a vertex a value.
    pub fn new(front: &'a Front) -> Option<Self> {
        Self::scaled_by(front, &[front])
    }

    /// With each objective scaled by its range over several fronts, of which this is one.
    pub(crate) fn scaled_by(front: &'a Front, fronts: &[&Front]) -> Option<Self> {
        let is_front = |own: &Front| own.is_well_formed() && !own.content.is_near_optimal();
        fronts.iter().all(|own| is_front(own) && own.objectives.len() == front.objectives.len()).then_some(())?;
        let Scales { axes, noise } = Scales::of(fronts);
        let arcs = (0..front.pieces.len()).filter(|&piece| front.pieces[piece].is_an_arc()).collect();
        let mut locator = Self { front, index: Index::new(axes.len()), axes, noise, images: Vec::new(), arcs };
        for piece in &front.pieces {
            let points = locator.points_of(piece);
            // A segment that is nearly level or upright is still a segment.
            let sides = match &points[..] {
                [a, b] if a.len() == 2 => [0, 1].map(|k| (a[k] - b[k]).abs()),
                _ => [f64::INFINITY; 2],
            };
            let image = Image::of(
                &points,
                sides.into_iter().filter(|&side| side > 0.0).fold(noise, |noise, side| noise.min(side / 16.0)),
            );
            locator.index.push(&image.0);
            locator.images.push(image);
        }
        Some(locator)
    }

    /// As [`Front::locate`].
    pub fn locate(&self, z: &[f64]) -> Option<Place> {
        (z.len() == self.axes.len() && z.iter().all(|value| value.is_finite())).then_some(())?;
        let z = self.scaled(z);
        let margin = self.margin();
        let mut place = Place::Beyond;
        for index in self.index.holding(&z, margin).into_iter().chain(self.arcs_beside(&z)) {
            let piece = &self.front.pieces[index];
            let (lead, is_beside) = match piece.is_an_arc() {
                true => self.lead_over_arc(piece, &z),
                false => (self.images[index].0.lead_of(&z), is_among(&z, &self.points_of(piece), margin, self.noise)),
            };
            if lead.abs() <= margin && is_beside && !self.is_left_out(piece, &z) {
                return Some(Place::On(index));
            }
            place = if lead <= margin { Place::Dominated } else { place };
        }
        Some(place)
    }

    /// The weights of the sum that is constant along each diagonal of the scaled plane, and rises along the front.
    fn across_diagonals(&self) -> [f64; 2] {
        [1.0 / self.axes[0].1, -1.0 / self.axes[1].1]
    }

    /// The arcs that the diagonal through a scaled point may meet.
    fn arcs_beside(&self, z: &[f64]) -> impl Iterator<Item = usize> {
        let is_before = |&arc: &usize| {
            let start = self.scaled(&self.front.pieces[arc].vertices[0].z);
            start[0] - start[1] <= z[0] - z[1]
        };
        let next = self.arcs.partition_point(is_before);
        self.arcs[next.saturating_sub(2)..self.arcs.len().min(next + 1)].iter().copied()
    }

    /// Where the diagonal through a scaled point meets an arc, or else its nearer end.
    fn on_arc(&self, arc: &Piece, z: &[f64]) -> [f64; 2] {
        let weights = self.across_diagonals();
        arc.along(arc.share_at(&weights, dot(&weights, &self.unscaled(z))))
    }

    /// How far a scaled point must rise in both objectives to be covered by an arc, and whether it is then on it.
    fn lead_over_arc(&self, arc: &Piece, z: &[f64]) -> (f64, bool) {
        let own = self.scaled(&self.on_arc(arc, z));
        let [x, y] = [0, 1].map(|k| own[k] - z[k]);
        (x.max(y), (x - y).abs() <= 2.0 * self.margin())
    }

    /// The point of an arc that is beside one of its chords. Any other point stays as it is.
    pub(super) fn onto_arcs(&self, z: Vec<f64>) -> Vec<f64> {
        let scaled = self.scaled(&z);
        let mut arcs = self.arcs_beside(&scaled).map(|arc| &self.front.pieces[arc]);
        arcs.find(|arc| self.lead_over_arc(arc, &scaled).1).map_or(z, |arc| self.on_arc(arc, &scaled).into())
    }

    pub(crate) fn margin(&self) -> f64 {
        self.front.tolerance.max(4.0 * self.noise)
    }

    pub(crate) fn scaled(&self, z: &[f64]) -> Vec<f64> {
        z.iter().zip(&self.axes).map(|(value, (best, range))| (value - best) / range).collect()
    }

    pub(crate) fn unscaled(&self, z: &[f64]) -> Vec<f64> {
        z.iter().zip(&self.axes).map(|(value, (best, range))| best + value * range).collect()
    }

    pub(crate) fn points_of(&self, piece: &Piece) -> Vec<Vec<f64>> {
        piece.vertices.iter().map(|vertex| self.scaled(&vertex.z)).collect()
    }

    pub(crate) fn side(&self, half: &HalfSpace) -> Side {
        let normal = half.a.iter().zip(&self.axes).map(|(a, (_, range))| a * range);
        let size = normal.clone().map(f64::abs).sum::<f64>().max(f64::MIN_POSITIVE);
        let at_best: f64 = half.a.iter().zip(&self.axes).map(|(a, (best, _))| a * best).sum();
        Side {
            normal: normal.map(|value| value / size).collect(),
            level: (half.b - at_best) / size,
            strict: half.strict,
        }
    }

    /// Whether a scaled point of a piece's hull is an open end, or in a region that is taken out.
    pub(crate) fn is_left_out(&self, piece: &Piece, z: &[f64]) -> bool {
        let is_here = |vertex: &[f64]| self.scaled(vertex).iter().zip(z).all(|(a, b)| (a - b).abs() <= self.noise);
        let holds = |side: Side| dot(&side.normal, z) - side.level > if side.strict { self.noise } else { -self.noise };
        piece.vertices.iter().any(|vertex| vertex.open && is_here(&vertex.z))
            || piece.minus.iter().any(|region| region.iter().map(|half| self.side(half)).all(holds))
    }

    /// How far a scaled point must rise in every objective to be covered by the front; at most 0 if it is.
    pub(crate) fn lead_of(&self, z: &[f64]) -> f64 {
        let arcs = self.arcs_beside(z).map(|arc| self.lead_over_arc(&self.front.pieces[arc], z).0);
        arcs.fold(self.lead_over_images(z), f64::min)
    }

    fn lead_over_images(&self, z: &[f64]) -> f64 {
        let mut margin = self.noise;
        loop {
            let lead = self
                .index
                .holding(z, margin)
                .into_iter()
                .map(|index| self.images[index].0.lead_of(z))
                .fold(f64::INFINITY, f64::min);
            if lead <= margin || margin.is_infinite() {
                return lead;
            }
            margin = if lead.is_finite() {
                lead
            } else if margin < 1e3 {
                100.0 * margin
            } else {
                f64::INFINITY
            };
        }
    }
}

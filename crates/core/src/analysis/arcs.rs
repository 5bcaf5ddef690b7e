//! Points against a front with arcs, and such a front against another.

use super::consistency::listed;
use super::contradiction::{LENIENCE, beyond_bound};
use super::locate::Locator;
use crate::front::{Front, Piece, Status, Vertex};
use crate::numerics::REFUTATION;

/// An arc is held against another front at so many places.
const PROBES: u8 = 16;

impl Piece {
    fn probes(&self) -> Vec<Vec<f64>> {
        match self.is_an_arc() {
            true => (0..=PROBES).map(|step| self.along(f64::from(step) / f64::from(PROBES)).into()).collect(),
            false => self.vertices.iter().map(|vertex| vertex.z.clone()).collect(),
        }
    }
}

/// A point of some pieces that a front does not match, once it is worse by `shift` in scaled units.
pub(crate) fn unmatched<'a>(
    front: &Locator<'_>,
    pieces: impl IntoIterator<Item = &'a Piece>,
    shift: [f64; 2],
) -> Option<Vec<f64>> {
    let is_beyond = |z: &Vec<f64>| {
        let scaled = front.scaled(z);
        front.lead_of(&[0, 1].map(|k| scaled[k] + shift[k])) > LENIENCE * front.margin()
    };
    pieces.into_iter().flat_map(Piece::probes).find(is_beyond)
}

/// What a second run found that a result denies. `is_whole` says that no range has left part of the front out.
pub(crate) fn contradiction_of_arcs(result: &Front, again: &Front, is_whole: bool) -> Option<String> {
    let [own, rival] = [result, again].map(|front| Locator::scaled_by(front, &[result, again]));
    let (own, rival) = (own?, rival?);
    // What is not proven may be dominated from outside the ranges.
    let certain = || again.pieces.iter().filter(|piece| is_whole || piece.proven);
    let missing = |shift: [f64; 2], words: &str| {
        unmatched(&own, certain(), shift).map(|z| format!("points near {} are missing{words}", listed(&z)))
    };
    if result.status == Status::Complete {
        return missing([0.0; 2], "");
    }
    let is_dominated = |z: &Vec<f64>| rival.lead_of(&rival.scaled(z)) < -LENIENCE * own.margin();
    let mut proven = result.pieces.iter().enumerate().filter(|(_, piece)| piece.proven);
    if let Some((piece, z)) =
        proven.find_map(|(index, piece)| Some((index, piece.probes().into_iter().find(is_dominated)?)))
    {
        return Some(format!("piece {piece} is dominated at {}, by a solution that the result lacks", listed(&z)));
    }
    let shares = |amounts: &Vec<f64>| [0, 1].map(|k| amounts[k] / own.axes[k].1.abs() + REFUTATION);
    let gap = result.gap.filter(|&gap| gap < 1.0 && is_whole && again.status == Status::Complete);
    let points = certain().flat_map(Piece::probes).map(|z| Piece::new(vec![Vertex::new(z, false, 0)], false));
    (gap.and_then(|gap| missing([gap; 2], ": they lie beyond the gap")))
        .or_else(|| missing(shares(result.absolute_gap.as_ref()?), ": they lie beyond the absolute gap"))
        .or_else(|| beyond_bound(&own, &points.collect::<Vec<Piece>>()))
}

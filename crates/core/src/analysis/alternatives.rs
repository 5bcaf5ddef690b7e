//! What can be read off a result that is near one optimum.

use super::{Choice, Preference};
use crate::error::SolveError;
use crate::front::{Content, Front};
use crate::numerics::is_within;

impl Front {
    /// The pieces at the corners of the convex hull of two objectives, anticlockwise. Only the first vertex of each counts.
    ///
    /// # Panics
    ///
    /// If a piece lacks a value for one of them.
    pub fn outline_of(&self, x: usize, y: usize) -> Vec<usize> {
        let at = |piece: usize| [x, y].map(|k| self.pieces[piece].vertices[0].z[k]);
        let mut order: Vec<usize> = (0..self.pieces.len()).collect();
        order.sort_by(|&a, &b| at(a)[0].total_cmp(&at(b)[0]).then(at(a)[1].total_cmp(&at(b)[1])));
        order.dedup_by_key(|piece| at(*piece));
        if order.len() <= 2 {
            return order;
        }
        let turns_left = |[a, b, c]: [[f64; 2]; 3]| (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0]);
        // Andrew's monotone chain: the lower side, and then the upper.
        let side = |order: &mut dyn Iterator<Item = usize>| {
            let mut side: Vec<usize> = Vec::new();
            for piece in order {
                while matches!(side[..], [.., a, b] if !turns_left([a, b, piece].map(at))) {
                    side.pop();
                }
                side.push(piece);
            }
            side.pop();
            side
        };
        [side(&mut order.iter().copied()), side(&mut order.iter().copied().rev())].concat()
    }

    /// One of the plans that it lists: the piece that is named, or the best of some distinct plans.
    pub(super) fn listed_plan(
        &self,
        ranges: &[(f64, f64)],
        preference: &Preference,
    ) -> Result<Option<Choice>, SolveError> {
        let pieces = match (preference, &self.content) {
            (&Preference::Piece(piece), _) => piece..piece + 1,
            (_, Content::DistinctPlans(_)) => {
                self.check_asks_for_the_best(preference).map(|()| 0..self.pieces.len())?
            }
            _ => {
                let cause = "the best plan at a point of the near-optimal space must be solved for, with the model";
                return Err(SolveError::Settings(cause.into()));
            }
        };
        let vertex = |piece: usize| &self.pieces[piece].vertices[0];
        let value = |piece: usize| self.objectives[0].sense.sign() * vertex(piece).z[0];
        let within = pieces.filter(|&piece| is_within(&vertex(piece).z, ranges));
        Ok(within.min_by(|&a, &b| value(a).total_cmp(&value(b))).map(|piece| Choice::at(self, piece, vertex(piece))))
    }

    /// Among alternatives, only the model's own objective makes one plan better than another.
    pub(crate) fn check_asks_for_the_best(&self, preference: &Preference) -> Result<(), SolveError> {
        let name = &self.objectives[0].name;
        match preference {
            Preference::Knee => Ok(()),
            Preference::Best(own) if own == name => Ok(()),
            _ => Err(SolveError::Settings(format!(
                "a pick among alternatives takes the best `{name}`; give bounds on the quantities, or a piece"
            ))),
        }
    }
}

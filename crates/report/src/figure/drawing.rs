//! The figure of a front, in the making.

use nondom_core::Front;

use crate::canvas::{Canvas, Place};

pub(super) const UNPROVEN: &str = " stroke-dasharray=\"4 3\" opacity=\"0.55\"";

pub(super) struct Figure<'a> {
    pub front: &'a Front,
    /// Of each piece.
    pub colours: Vec<&'static str>,
    pub canvas: Canvas,
}

impl Figure<'_> {
    pub fn dot(&mut self, place: Place, radius: f64, piece: usize, is_open: bool) {
        let faint = if self.front.pieces[piece].proven { "" } else { " opacity=\"0.4\"" };
        self.canvas.circle(place, radius, self.colours[piece], is_open, faint);
    }

    /// Smaller, the more there are.
    pub fn radius(count: usize) -> f64 {
        if count > 1500 {
            0.6
        } else if count > 150 {
            1.3
        } else {
            2.5
        }
    }
}

//! The figure of a front, in the making.

use nondom_core::Front;

use crate::canvas::{Canvas, Place};
use crate::scale::Scale;
use crate::view::View;

pub(super) const UNPROVEN: &str = " stroke-dasharray=\"4 3\" opacity=\"0.55\"";

pub(super) struct Figure<'a> {
    pub front: &'a Front,
    /// Of each piece.
    pub colours: Vec<&'static str>,
    view: &'a View,
    pub canvas: &'a mut Canvas,
}

impl<'a> Figure<'a> {
    pub fn new(front: &'a Front, view: &'a View, canvas: &'a mut Canvas) -> Self {
        let (palette, colours) = crate::colours::colours(front);
        Self { front, colours: colours.into_iter().map(|index| palette[index]).collect(), view, canvas }
    }

    pub fn scale(&self, objective: usize) -> Scale<'a> {
        Scale::of(self.front, objective).in_view(self.view)
    }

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

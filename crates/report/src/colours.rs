//! The colour of each piece.

use nondom_core::Front;

use crate::scale::Scale;

/// Neighbours differ for most kinds of colour blindness, and all show on white.
pub(crate) const PALETTE: [&str; 8] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b8860b", "#56b4e9", "#6a3d9a", "#6b7280"];

/// From the best value of an objective to its worst.
pub(crate) const RAMP: [&str; 8] =
    ["#e0a100", "#9bbb2f", "#4fb765", "#1f9e89", "#26828e", "#31688e", "#3e4989", "#482878"];

/// The same hues, for a dark background.
pub(crate) const DARK_PALETTE: [&str; 8] =
    ["#4aa3e8", "#ff8a3d", "#2fcf9f", "#e89ac6", "#e3b93c", "#a5dcfb", "#b08be6", "#a3abb8"];
pub(crate) const DARK_RAMP: [&str; 8] =
    ["#f5cf3a", "#b5d63d", "#62cb73", "#2bb59b", "#2f9cab", "#4583b5", "#5d6ac0", "#7a52b8"];

/// For each piece, an index into a list of colours. A front of points has a new integer solution for each, so there
/// the colour shows the last objective.
pub(crate) fn colours(front: &Front) -> (&'static [&'static str], Vec<usize>) {
    let count = front.objectives.len();
    if front.pieces.iter().any(|piece| piece.vertices.len() > 1) {
        return (&PALETTE, front.integer_solutions().into_iter().map(|number| number % PALETTE.len()).collect());
    }
    let scale = Scale::of(front, count - 1);
    let shade = |value: f64| (((1.0 - scale.merit(value)) * RAMP.len() as f64) as usize).min(RAMP.len() - 1);
    let shades = front.pieces.iter().map(|piece| if count > 2 { shade(piece.vertices[0].z[count - 1]) } else { 0 });
    (if count > 2 { &RAMP } else { &PALETTE }, shades.collect())
}

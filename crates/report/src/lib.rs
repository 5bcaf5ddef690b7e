//! Pictures of a front: an interactive page, a figure for a paper, and a plot for a terminal. And those of a
//! comparison of solvers.
#![forbid(unsafe_code)]

mod band;
mod canvas;
mod colours;
mod comparison;
mod figure;
mod html;
mod page_values;
mod scale;
mod terminal;
mod view;

pub use comparison::{Timing, comparison_page, comparison_svg};
pub use figure::{Steps, rates_svg, svg, write_svg};
pub use html::write_html;
pub use terminal::terminal_plot;
pub use view::{Curve, Unit, View};

use std::io;

use nondom_core::Front;

/// An arc is drawn as chords that are within this share of each range of it.
const CHORD_ERROR: f64 = 1e-5;

fn check_form(front: &Front) -> io::Result<()> {
    front.validate().map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))
}

//! Pictures of a front: an interactive page, a figure for a paper, and a plot for a terminal. And those of a
//! comparison of solvers.
#![forbid(unsafe_code)]

mod band;
mod canvas;
mod colours;
mod comparison;
mod figure;
mod html;
mod scale;
mod terminal;

pub use comparison::{Timing, comparison_page, comparison_svg};
pub use figure::write_svg;
pub use html::write_html;
pub use terminal::terminal_plot;

use std::io;

use nondom_core::Front;

fn check_form(front: &Front) -> io::Result<()> {
    front.validate().map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))
}

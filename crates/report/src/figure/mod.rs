//! A figure of a front, for a paper.

mod drawing;
mod parallel;
mod plane;
mod space;

use std::io::{self, Write};

use nondom_core::Front;

use crate::canvas::{Canvas, HEIGHT, WIDTH};
use drawing::Figure;

/// Writes a plot of two objectives, a view of three from beyond the ideal point, or parallel coordinates of more.
pub fn write_svg(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    crate::check_form(front)?;
    let (palette, colours) = crate::colours::colours(front);
    let mut figure =
        Figure { front, colours: colours.into_iter().map(|index| palette[index]).collect(), canvas: Canvas::default() };
    match front.objectives.len() {
        2 => plane::draw(&mut figure),
        3 => space::draw(&mut figure),
        _ => parallel::draw(&mut figure),
    }
    if front.status != nondom_core::Status::Complete {
        let size = |gap: f64| if gap < 1.0 { format!("{}%", (gap * 1e4).ceil() / 100.0) } else { "unknown".into() };
        let gap = front.gap.map_or(String::new(), |gap| format!(", gap {}; faint parts are not proven", size(gap)));
        figure.canvas.text([WIDTH - 4.0, 6.0], "end", &format!("{}{gap}", front.status.name()));
    }
    out.write_all(figure.canvas.into_svg([WIDTH, HEIGHT]).as_bytes())
}

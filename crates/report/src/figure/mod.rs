//! A figure of a front, for a paper.

mod alternatives;
mod drawing;
mod frame;
mod parallel;
mod plane;
mod rates;
mod space;

use std::io::{self, Write};

use nondom_core::{Front, ObjectiveRange, SolveError, Status};

use crate::canvas::{Canvas, HEIGHT, WIDTH};
use crate::view::View;
use drawing::Figure;
pub use rates::Steps;

/// Writes the [`svg`] of the default view.
pub fn write_svg(front: &Front, out: &mut dyn Write) -> io::Result<()> {
    let text = svg(front, &View::default()).map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
    out.write_all(text.as_bytes())
}

/// A plot of two objectives, a view of three from beyond the ideal point, or parallel coordinates of more.
///
/// A near-optimal space is a polygon for each pair of its quantities, and distinct plans are dots of their objective.
pub fn svg(front: &Front, view: &View) -> Result<String, SolveError> {
    if front.content.is_near_optimal() {
        return alternatives::svg(front, view);
    }
    let (curves, mut canvas) = (view.curves(front)?, Canvas::default());
    match curves[0].1.objectives.len() {
        2 => plane::draw(&curves, view, &mut canvas),
        3 => space::draw(&mut Figure::new(&curves[0].1, view, &mut canvas)),
        _ => parallel::draw(&mut Figure::new(&curves[0].1, view, &mut canvas)),
    }
    Ok(finished(canvas, front))
}

/// A plot of [`Front::rates`] against the second objective. Of the view, only the units count.
pub fn rates_svg(
    front: &Front,
    [first, second]: [&str; 2],
    bounds: &[ObjectiveRange],
    view: &View,
) -> Result<String, SolveError> {
    let (steps, mut canvas) = (Steps::new(front, [first, second], bounds, view)?, Canvas::default());
    rates::draw(&steps, &front.objectives[front.objective_named(second)?], &mut canvas);
    Ok(finished(canvas, front))
}

fn finished(mut canvas: Canvas, front: &Front) -> String {
    if front.status != Status::Complete {
        let size = |gap: f64| if gap < 1.0 { format!("{}%", (gap * 1e4).ceil() / 100.0) } else { "unknown".into() };
        let gap = front.gap.map_or(String::new(), |gap| format!(", gap {}; faint parts are not proven", size(gap)));
        canvas.text([WIDTH - 4.0, 6.0], "end", &format!("{}{gap}", front.status.name()));
    }
    canvas.into_svg([WIDTH, HEIGHT])
}

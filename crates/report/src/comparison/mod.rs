//! The pictures of a comparison of solvers: times by set, and a performance profile.

mod plot;
mod profile;
mod times;
mod timings;

use std::fmt::Write;
use std::ops::Range;

use crate::canvas::{Canvas, DIGIT, HEIGHT, WIDTH, escaped};
use crate::colours::PALETTE;
pub use timings::Timing;
use timings::{Series, distinct};

const DASHES: [&str; 3] = ["", " stroke-dasharray=\"6 3\"", " stroke-dasharray=\"2 3\""];

/// The height of a line of the legend.
const LINE: f64 = 18.0;

/// Both plots side by side, over their legend.
pub fn comparison_svg(timings: &[Timing]) -> String {
    let series = distinct(timings.iter().map(|timing| timing.solver.as_str())).into_iter().enumerate();
    let series = series.map(|(index, name)| Series {
        name,
        runs: timings.iter().filter(|timing| timing.solver == name).collect(),
        colour: PALETTE[index % PALETTE.len()],
        dashes: DASHES[index / PALETTE.len() % DASHES.len()],
    });
    let series: Vec<Series<'_>> = series.collect();
    let mut canvas = Canvas::default();
    times::draw(&mut canvas, timings, &series);
    profile::draw(&mut canvas, timings, &series);
    let height = draw_legend(&mut canvas, &series);
    canvas.into_svg([2.0 * WIDTH, height])
}

/// One page that needs no other file: the plots, and a table whose first row is its headings.
pub fn comparison_page(timings: &[Timing], table: &[Vec<String>], numbers: Range<usize>) -> String {
    let mut rows = String::new();
    for (index, row) in table.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        rows += "<tr>";
        for (column, cell) in row.iter().enumerate() {
            let class = if numbers.contains(&column) { " class=\"number\"" } else { "" };
            _ = write!(rows, "<{tag}{class}>{}</{tag}>", escaped(cell));
        }
        rows += "</tr>\n";
    }
    let head = include_str!("head.html");
    format!("{head}{}<div class=\"table\"><table>\n{rows}</table></div>\n</html>\n", comparison_svg(timings))
}

/// Returns the height of the whole picture.
fn draw_legend(canvas: &mut Canvas, series: &[Series<'_>]) -> f64 {
    let [mut x, mut y] = [plot::LEFT, HEIGHT + LINE / 2.0];
    for Series { name, colour, dashes, .. } in series {
        let width = 48.0 + DIGIT * name.chars().count() as f64;
        if x > plot::LEFT && x + width > 2.0 * WIDTH {
            [x, y] = [plot::LEFT, y + LINE];
        }
        canvas.path(&[[x, y], [x + 24.0, y]], colour, 2.0, dashes);
        canvas.text([x + 30.0, y], "start", name);
        x += width;
    }
    y + LINE
}

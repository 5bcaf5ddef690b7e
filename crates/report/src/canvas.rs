//! Vector graphics on white, with real text.

use std::fmt::Write;

/// Of one plot, which is legible at the width of one column.
pub(crate) const WIDTH: f64 = 504.0;
pub(crate) const HEIGHT: f64 = 360.0;

/// About the width of a digit.
pub(crate) const DIGIT: f64 = 7.0;

pub(crate) const GRID: &str = "#e5e5e5";

pub(crate) type Place = [f64; 2];

#[derive(Default)]
pub(crate) struct Canvas {
    markup: String,
}

impl Canvas {
    pub fn add(&mut self, element: std::fmt::Arguments<'_>) {
        _ = writeln!(self.markup, "{element}");
    }

    pub fn path(&mut self, places: &[Place], stroke: &str, width: f64, more: &str) {
        let mut points: Vec<String> = places.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect();
        points.dedup();
        let (points, fill) = (points.join(" "), if more.contains("fill=") { "" } else { " fill=\"none\"" });
        self.add(format_args!(
            "<polyline points=\"{points}\" stroke=\"{stroke}\" stroke-width=\"{width}\"{fill}{more}/>"
        ));
    }

    pub fn circle(&mut self, [x, y]: Place, radius: f64, colour: &str, is_open: bool, more: &str) {
        let fill = if is_open { "white" } else { colour };
        self.add(format_args!(
            "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\" fill=\"{fill}\" stroke=\"{colour}\"{more}/>"
        ));
    }

    /// Its middle is level with the place.
    pub fn text(&mut self, [x, y]: Place, anchor: &str, text: &str) {
        self.add(format_args!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{}</text>",
            y + 4.0,
            escaped(text)
        ));
    }

    pub fn upright_text(&mut self, [x, y]: Place, text: &str) {
        self.add(format_args!("<g transform=\"rotate(-90 {x:.1} {y:.1})\">"));
        self.text([x, y], "middle", text);
        self.add(format_args!("</g>"));
    }

    pub fn into_svg(self, [width, height]: [f64; 2]) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
            self.markup
        )
    }
}

pub(crate) fn escaped(text: &str) -> String {
    let is_illegal = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_illegal, "\u{fffd}").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
